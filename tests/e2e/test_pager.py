"""The pager: what it shows of each kind of mail, and its keys."""
import base64
import re
import subprocess
import threading

import pytest

from harness import needs
from harness.messages import first_line, last_line, message, multipart, sample
from harness.terminal import END, ENTER, HOME, ctrl
from pager import open_newest, page
from reader import wait_for_words

RUSSIAN = "Ваш заказ отправлен и прибудет в четверг."
MIXED = "multipart/mixed; boundary=b"
HOSTILE = "a\x1b]0;owned\x07b\x1b[2Jc\x9b31md\u202ee\u2066f"


def parts(*texts):
    return "".join(f"--b\n{text}\n" for text in texts) + "--b--\n"


KINDS = {
    "split words": (message(subject="=?utf-8?B?5pc=?=\n =?utf-8?B?peacrA==?="), ["Subject: 日本"]),
    "raw header": (message(RUSSIAN.encode("koi8-r"), subject="Заказ".encode("koi8-r")),
                   ["Subject: Заказ", RUSSIAN]),
    "wrong label": (message(RUSSIAN.encode("cp1251"), content_type="text/plain; charset=koi8-r"),
                    [RUSSIAN]),
    "wrong label on a word": (message(RUSSIAN.encode("koi8-r"), subject="=?utf-8?q?=E4=C1?="),
                              ["Subject: Да"]),
    "odd date": (message(date="1 Jan 24 9:30 PM EST"), ["Tue, 02 Jan 2024 02:30:00 +0000"]),
    "flowed": (message("One \nparagraph.\n", content_type="text/plain; format=flowed"),
               ["One paragraph."]),
    "damaged encodings": (
        message(parts("Content-Transfer-Encoding: base64\n\nSW4g!Y2g=\ndW5rcw==",
                      "Content-Transfer-Encoding: quoted-printable\n\n1 = 1 caf=c3=\n=a9"),
                content_type=MIXED), ["In chunks", "1 = 1 café"]),
    "no boundary": (message("Only text.\n", content_type=MIXED),
                    ["cannot be told apart", "Only text."]),
    "digest": (message(parts("\nSubject: First\n\nOne.", "\nSubject: Second\n\nTwo."),
                       content_type="multipart/digest; boundary=b"),
               ["[Enclosed message]\n Subject: First", "[Enclosed message]\n Subject: Second"]),
    "report": (message(parts("\nIt failed.", "Content-Type: message/delivery-status\n\n"
                             "Action: failed\nStatus: 5.1.1"),
                       content_type="multipart/report; boundary=b"),
               ["It failed.", "[Delivery report]", "Status: 5.1.1"]),
    "signed": (message(parts("\nVouched for.", "Content-Type: application/pgp-signature\n\nx"),
                       content_type='multipart/signed; protocol="application/pgp-signature"; '
                       "boundary=b"), ["The signature was not checked.", "Vouched for."]),
    "encrypted": (message("AAAA\n", content_transfer_encoding="base64",
                          content_type="application/pkcs7-mime; smime-type=enveloped-data"),
                  ["Encrypted with S/MIME"]),
}


@pytest.mark.parametrize("kind", KINDS)
def test_shows_each_kind_of_message(home, dovecot, kind):
    data, texts = KINDS[kind]
    terminal = open_newest(home, dovecot([data]), "From:")
    terminal.wait_for(lambda screen: all(text in screen for text in texts))


def test_the_preview_is_the_first_words_of_cut_off_html(home, dovecot):
    html = "<style>p{margin:0}</style><p hidden>Teaser</p>" + "<p>Own words.</p>" * 2000
    home.configure(dovecot([message(base64.encodebytes(html.encode()), content_type="text/html",
                                    content_transfer_encoding="base64")]))
    terminal = home.start()
    terminal.wait_for("Own words.")
    assert "margin" not in terminal.text() and "Teaser" not in terminal.text()


def test_opens_with_the_preview_and_keeps_its_place_when_the_rest_comes(home, scripted):
    server, release = scripted([sample(1, lines=2000)]), threading.Event()

    def hold(session, argument):
        release.wait()
        session.obey("RETR", argument)

    server.on("RETR", hold)
    home.configure(server)
    terminal = home.start()
    terminal.wait_for(first_line(1))
    terminal.send(ENTER)
    terminal.wait_for(lambda text: "Ctrl-G cancels" in text and "Line 12 " in text)
    terminal.send("j" * 8)
    terminal.wait_for(lambda _: page(terminal)[0].startswith("Line 2 "))
    release.set()
    terminal.wait_gone(re.compile("cancels|decoding"))
    assert page(terminal)[0].startswith("Line 2 ")
    terminal.send(END)
    terminal.wait_for(last_line(1))


def test_a_long_transfer_shows_progress_and_can_be_cancelled(home, dovecot, relay):
    link = relay(dovecot([sample(1, lines=100_000)]), mbit=0.5)
    home.configure(link)
    terminal = home.start()
    terminal.wait_for(first_line(1))
    terminal.send(ENTER)
    terminal.wait_for(re.compile(r"Ctrl-G cancels.* [1-9]\d?%"))
    terminal.send(ctrl("g"))
    terminal.wait_for("Cancelled: this is only the start. Press R")
    assert first_line(1) in terminal.text()
    link.mbit = None
    terminal.send("R")
    terminal.wait_gone(re.compile("Cancelled|cancels|decoding"))
    terminal.send(END)
    terminal.wait_for(last_line(1))


def test_scrolls_and_keeps_its_place_across_a_resize(home, dovecot):
    text = "".join(f"Paragraph {n}: " + "word " * 20 + "\n" for n in range(100))
    terminal = open_newest(home, dovecot([message(text)]), "Paragraph 0:")
    terminal.send("j" * 26 + "k")
    terminal.wait_for(lambda _: page(terminal)[0].startswith("Paragraph 10:"))
    terminal.resize(40, 40)
    terminal.wait_for(lambda _: "q back" in terminal.lines()[-1] and
                      page(terminal)[3].startswith("Paragraph 11:"))
    assert page(terminal)[0].startswith("Paragraph 10:")
    terminal.send(HOME)
    terminal.wait_for("From:")


def test_search_finds_and_marks_each_match(home, dovecot):
    filler = "filler\n" * 60
    terminal = open_newest(home, dovecot([message(
        f"{filler}first Straße\n{filler}{'x' * 72} two words\n{filler}last STRASSE\n")]), "filler")
    terminal.send("/strasse" + ENTER)
    terminal.wait_for("first Straße")
    assert terminal.style_of("Straße") != terminal.style_of("first")
    terminal.send("n")
    terminal.wait_for("last STRASSE")
    terminal.send("/two words" + ENTER)
    terminal.wait_for("x two\n words")
    assert terminal.style_of("words") == terminal.style_of("two") != terminal.style_of("xxx")
    terminal.send("/absent" + ENTER)
    terminal.wait_for("Not found: absent")


def test_quotes_keep_their_marks_and_colours_when_wrapped(home, dovecot):
    terminal = open_newest(home, dovecot([message(
        f"own\n> first {'word ' * 20}wrapped\n>> second\n-- \nsigner\n")]), "signer")
    assert terminal.line_with("wrapped").startswith(" > word")
    assert terminal.style_of("wrapped") == terminal.style_of("first")
    assert len({terminal.style_of(word) for word in ("own", "first", "second", "signer")}) == 4


def test_all_headers_and_the_raw_text(home, dovecot):
    terminal = open_newest(home, dovecot([message(x_note="=?utf-8?q?caf=C3=A9?=")]), "Sample text")
    assert "X-Note" not in terminal.text()
    terminal.send("h")
    terminal.wait_for("X-Note: café")
    terminal.send("e")
    terminal.wait_for("X-Note: =?utf-8?q?caf=C3=A9?=")
    terminal.send("eh")
    terminal.wait_gone("X-Note")


def test_a_key_reads_it_in_another_charset(home, dovecot):
    data = message("Text: да".encode("cp1251"), subject="Re: да".encode("cp1251"))
    terminal = open_newest(home, dovecot([data]), "Text: äà")
    terminal.send("c")
    terminal.wait_for("(windows-1251)")
    terminal.send(re.findall(r"(\w) Cyrillic \(windows-1251\)", terminal.text())[0])
    terminal.wait_for(lambda text: "Text: да" in text and "Subject: Re: да" in text)
    terminal.send("c1nonsense" + ENTER)
    terminal.wait_for("There is no charset named nonsense")
    terminal.send("c1koi8-r" + ENTER)
    terminal.wait_for("Text: ДЮ")
    terminal.send("c0")
    terminal.wait_for("Text: äà")


@pytest.mark.parametrize("prefer, first, second", [(None, "As plain", "As markup"),
                                                   ("html", "As markup", "As plain")])
def test_a_key_switches_between_plain_and_html(home, dovecot, prefer, first, second):
    server = dovecot([multipart("As plain", "<p>As <b>markup</b>")])
    terminal = open_newest(home, server, first, prefer=prefer)
    terminal.send("H")
    terminal.wait_for(lambda text: second in text and first not in text)


def test_a_table_follows_the_window(home, dovecot):
    html = f"<table><tr><th>Item<th>Price<tr><td>{'tea ' * 25}<td><i>$18</i></table>"
    terminal = open_newest(home, dovecot([multipart(None, html)]), "$18", rows=60, columns=200)
    assert terminal.find("Price")[1] == terminal.find("$18")[1] > 80
    assert terminal.style_of("Price").bold and terminal.style_of("$18").italics
    terminal.resize(24, 60)
    terminal.wait_for(re.compile(r"Item +Price\n.*\n.*tea +\$18"))


@pytest.mark.parametrize("command, text", [("tr a-z A-Z", "<P>WORDS"), ("exit 3", "filter failed")])
def test_an_external_filter_renders_html(home, dovecot, command, text):
    terminal = open_newest(home, dovecot([multipart(None, "<p>words")]), text, html_filter=command)
    assert ("words" in terminal.text()) == (command == "exit 3")


def test_wide_characters_wrap_whole(home, dovecot):
    text = "x" + "日本語🙂e\u0301" * 30
    terminal = open_newest(home, dovecot([message(text + "\nend\n")]), "end", columns=41)
    assert "".join(page(terminal)[5:-1]) == text.replace("e\u0301", "é")


def test_nothing_in_a_message_acts_on_the_terminal(home, dovecot):
    word = f"=?utf-8?b?{base64.b64encode(HOSTILE.encode()).decode()}?="
    data = message(parts(f"\n{HOSTILE}", f"Content-Type: text/html\n\n<a href='x:{HOSTILE}'>&#27;c",
                         f'Content-Type: image/png; name="{word}"\n\nx'),
                   subject=word, content_type=MIXED)
    terminal = open_newest(home, dovecot([data]), "a�]0;owned�b�[2Jc�31mdef")
    for keys, text in [("L", "x:a�]0"), ("qv", "1 file"), ("qe", "raw text")]:
        terminal.send(keys)
        terminal.wait_for(text)
    assert not re.search("\x1b]0;|d\x07|\x1bc|[\x80-\x9f\u202e\u2066]", terminal.raw.decode())


def test_an_ascii_locale_gets_look_alikes(home, dovecot):
    terminal = open_newest(home, dovecot([multipart(None, "<li>“Café” 日本")]), '* "Cafe" ??',
                           env={"LANG": "C"})
    assert terminal.raw.isascii()


@pytest.mark.parametrize("source, charset, word", [("de_DE", "ISO-8859-1", "Grüße"),
                                                   ("ja_JP", "EUC-JP", "日本語")])
def test_output_is_in_the_locales_encoding(home, dovecot, source, charset, word):
    name = f"{source}.{charset}"
    subprocess.run([needs.program("localedef", "locales"), "-i", source, "-f", charset,
                    home.path / name], check=True)
    env = {"LOCPATH": str(home.path), "LC_CTYPE": name, "LANG": "C"}
    terminal = open_newest(home, dovecot([message(f"<{word}> <🙂>\nend\n")]), "end", env=env)
    wanted = f"<{word}> <?>".encode(charset)
    assert wanted in terminal.raw and wanted in home.run("show", 1, env=env).raw


@pytest.mark.parametrize("separator", ["\n", " "], ids=["many lines", "one line"])
def test_a_huge_text_can_be_searched_and_scrolled(home, dovecot, separator):
    text = f"some filling words{separator}" * 500_000
    terminal = open_newest(home, dovecot([message(f"start {text}needle {text[:9500]}finish\n")]),
                           "start")
    terminal.send("/needle" + ENTER)
    terminal.wait_for("needle some")
    terminal.send(END)
    terminal.wait_for("finish")


LIMITS = {
    "nesting": (message("".join(f"--{n}\nContent-Type: multipart/mixed; boundary={n + 1}\n\n"
                                for n in range(100)), content_type="multipart/mixed; boundary=0"),
                "limit of 64 levels"),
    "parts": (message(parts(*["\nx"] * 6000), content_type=MIXED), "limit of 5000 parts"),
    "header": (message(x_long="x" * 70 + ("\n " + "x" * 70) * 16_000), "Headers pass the limit"),
    "html": (message("<p>Words</p>" + "<!-- padding -->\n" * 500_000, content_type="text/html"),
             "HTML passes the limit"),
    "text": (message("some filling words\n" * 700_000), "is cut short"),
}


@pytest.mark.parametrize("limit", LIMITS)
def test_a_limit_is_named_at_once_and_the_raw_text_offered(home, dovecot, limit):
    data, words = LIMITS[limit]
    terminal = open_newest(home, dovecot([data]), "Press e for its raw text")
    wait_for_words(terminal, words)
    terminal.send("e")
    terminal.wait_for("Date: Mon, 01 Jan 2024")
    terminal.wait_for(lambda _: "raw text" in terminal.lines()[-2])
