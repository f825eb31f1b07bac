"""popview send, against aiosmtpd, a send-command and a scripted MTP receiver."""
import random
import signal
from contextlib import closing

import pytest

from harness.mtp import MtpServer
from harness.outbox import draft_states, drafts, sent_copies
from harness.smtp import SENDER, SmtpServer, parse
from harness.waiting import wait_until

DRAFT = "To: bob@example.net\nSubject: Lunch\n\nAt noon?\n"
DATAERR, NOINPUT, NOUSER, UNAVAILABLE, CANTCREAT = 65, 66, 67, 69, 73
TEMPFAIL, MAY_HAVE_ARRIVED, NOPERM, CONFIG = 75, 76, 77, 78


@pytest.fixture
def smtp(home, authority, cleanup):
    def start(settings=None, **options):
        server = cleanup.enter_context(closing(SmtpServer(authority.localhost, **options)))
        home.configure(server, **(settings or {}))
        return server
    return start


def start_sending(home, draft=DRAFT):
    process = home.spawn("send")
    process.stdin.write(draft.encode())
    process.stdin.close()
    return process


@pytest.mark.parametrize("tls", ["implicit", "starttls"])
@pytest.mark.parametrize("auth", ["plain", "login"])
def test_a_draft_arrives_and_a_copy_is_kept(home, smtp, tls, auth):
    server = smtp({"send_auth": auth}, tls=tls)
    result = home.run("send", stdin=DRAFT)
    arrival = server.only()
    assert (result.out, result.err) == ("", "")
    assert server.logins == [auth.upper()]
    assert (arrival.sender, arrival.recipients) == (SENDER, ["bob@example.net"])
    assert arrival.message["From"] == f"Alice <{SENDER}>"
    assert arrival.message["Date"].datetime and arrival.message["Message-ID"]
    assert arrival.text == "At noon?\n"
    assert sent_copies(home) == [arrival.raw.replace(b"\r\n", b"\n")]
    assert not list(home.state.glob("drafts/*"))


def test_a_server_without_a_login_needs_no_password(home, smtp):
    server = smtp({"send_password": None, "send_user": None, "send_auth": "none"}, login=False)
    home.run("send", stdin=DRAFT)
    assert server.only() and server.logins == []


def test_bcc_is_only_in_the_envelope_and_the_own_copy(home, smtp):
    server = smtp()
    home.run("send", stdin="to: bob@example.net\nBCC: hidden1@example.net,\n hidden2@example.net\n"
                           "Cc: Carol <carol@example.net>, bob@EXAMPLE.net\n"
                           "bcc : hidden3@example.net\n\nHello\n")
    arrival = server.only()
    assert arrival.recipients == ["bob@example.net", "carol@example.net"] + [
        f"hidden{number}@example.net" for number in (1, 2, 3)]
    assert b"hidden" not in arrival.raw and b"bcc" not in arrival.raw.lower()
    assert len(parse(sent_copies(home)[0])["Bcc"].addresses) == 3


def test_any_script_survives_as_seven_bits(home, smtp):
    server = smtp(enable_SMTPUTF8=False)
    subject = "Привет 你好 🎂 " * 9 + "end"
    body = "Grüße\n.\n..two\nFrom here\n-- \n" + "long " * 900 + "\n"
    home.run("send", stdin=f'To: "Müller, Jörg" <joerg@bücher.example>\n'
                           f"Subject: {subject}\n\n{body}")
    arrival = server.only()
    assert arrival.raw.isascii() and max(map(len, arrival.raw.splitlines())) <= 78
    assert arrival.recipients == ["joerg@xn--bcher-kva.example"]
    assert [to.display_name for to in arrival.message["To"].addresses] == ["Müller, Jörg"]
    assert (arrival.message["Subject"], arrival.text) == (subject, body)


def test_an_international_mailbox_uses_smtputf8(home, smtp):
    server = smtp()
    home.run("send", stdin="To: 用户@example.net\n\nHello\n")
    assert server.only().recipients == ["用户@example.net"]
    assert "SMTPUTF8" in server.only().options


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_a_draft_reads_the_same_however_it_was_saved(home, smtp, encoding):
    server = smtp()
    home.run("send", stdin="TO: bob@example.net\r\nsubject: Café\r\n\r\nCrème".encode(encoding))
    assert (server.only().message["Subject"], server.only().text) == ("Café", "Crème\n")


def test_a_mime_message_keeps_its_body(home, smtp):
    server = smtp()
    body = b"--b\nContent-Type: text/plain; charset=koi8-r\n\n\xf0\xd2\xc9\xd7\xc5\xd4\n--b--\n"
    home.run("send", stdin=b"From: other@example.org\nBcc: hidden@example.net\n"
                           b"Message-ID: <own@example.org>\nSubject: =?utf-8?q?Caf=C3=A9?=\n"
                           b"Content-Type: multipart/mixed;\n\tboundary=b\n\n" + body)
    arrival = server.only()
    assert arrival.raw.endswith(b"\r\n\r\n" + body.replace(b"\n", b"\r\n"))
    assert (arrival.sender, arrival.text) == ("other@example.org", "Привет")
    assert arrival.message.get_all("Message-ID") == ["<own@example.org>"]
    assert arrival.message["Subject"] == "Café"
    assert "BODY=8BITMIME" in arrival.options and b"hidden" not in arrival.raw


def test_attachments_arrive_byte_for_byte(home, smtp):
    server = smtp()
    files = {"résumé 履歴書.pdf": random.Random(1).randbytes(3 << 20), "empty": b"",
             "notes.txt": b"one\r\ntwo\nno end", "mail.eml": DRAFT.encode()}
    arguments = [word for name, data in files.items()
                 for word in ("--attach", home.write(name, data).name)]
    home.run("send", *arguments, stdin=DRAFT)
    assert server.only().files == files
    assert server.only().text == "At noon?\n"


@pytest.mark.parametrize("draft, arguments, status, words", [
    ("", [], DATAERR, "no recipient"),
    ("To: bob@example.net\nHello\n", [], DATAERR, "Line 2"),
    ("To: bob@example.net carol@example.net\n\n", [], DATAERR, "is not an address"),
    ("To: bob@example.net\n\n\0", [], DATAERR, "not text"),
    ("To: bob@example.net\nAttach: ~/.popviewrc\n\n", [], DATAERR, "--attach"),
    (DRAFT, ["--attach", "absent.txt"], NOINPUT, "absent.txt"),
])
def test_a_bad_draft_is_refused_before_connecting(home, smtp, draft, arguments, status, words):
    server = smtp()
    assert words in home.run("send", *arguments, stdin=draft, status=status).err
    assert server.logins == []


def test_an_account_that_cannot_send_says_what_to_set(home):
    home.configure(None, host="localhost", user="alice")
    assert "send-host" in home.run("send", stdin=DRAFT, status=CONFIG).err


def test_every_refused_recipient_is_named_and_nobody_gets_it(home, smtp):
    server = smtp()
    server.refusals = {"x@example.net": "550 No \x1b[2Jx here", "y@example.net": "550 Moved"}
    draft = "To: x@example.net, bob@example.net\nBcc: y@example.net\n\nHello\n"
    err = home.run("send", stdin=draft, status=NOUSER).err
    assert "x@example.net" in err and "y@example.net" in err and "Moved" in err
    assert "bob@" not in err and "\x1b" not in err
    assert server.arrivals == [] and sent_copies(home) == []
    assert draft_states(home) == ["failed"] and str(drafts(home)[0]) in err


def test_a_retry_takes_over_the_draft_that_was_left(home, smtp):
    server = smtp()
    server.verdict = "451 Try later"
    for _ in range(2):
        assert "Try later" in home.run("send", stdin=DRAFT, status=TEMPFAIL).err
        assert draft_states(home) == ["failed"]
    server.verdict = "250 Taken"
    home.run("send", stdin=DRAFT)
    assert server.only() and drafts(home) == []


def test_a_refused_password_is_not_tried_again(home, smtp):
    server = smtp({"send_password": '"wrong"'})
    assert "in quotes" in home.run("send", stdin=DRAFT, status=NOPERM).err
    assert len(server.logins) == 1 and draft_states(home) == ["failed"]


def test_an_untrusted_server_gets_no_password(home, smtp, authority):
    server = smtp({"send_ca_file": authority.self_signed().ca_file})
    result = home.run("send", stdin=DRAFT, status=None)
    assert result.status not in (0, MAY_HAVE_ARRIVED) and "certificate" in result.err
    assert server.logins == []


def test_a_message_over_the_size_limit_is_not_sent(home, smtp):
    server = smtp(data_size_limit=1000)
    result = home.run("send", stdin=DRAFT + "text\n" * 500, status=None)
    assert result.status not in (0, MAY_HAVE_ARRIVED)
    assert server.arrivals == [] and draft_states(home) == ["failed"]


def test_a_cut_after_the_final_dot_is_unknown_and_stays_so(home, smtp):
    server = smtp()
    server.verdict = None
    err = home.run("send", stdin=DRAFT, status=MAY_HAVE_ARRIVED).err
    assert "unknown whether" in err and "Try again" not in err
    assert server.only() and sent_copies(home) == [] and draft_states(home) == ["unknown"]
    server.verdict = "451 Try later"
    home.run("send", stdin=DRAFT, status=TEMPFAIL)
    assert draft_states(home) == ["unknown"]
    server.verdict = "250 Taken"
    home.run("send", stdin=DRAFT)
    assert len({arrival.message["Message-ID"] for arrival in server.arrivals}) == 1


@pytest.mark.parametrize("step, number, state", [
    ("RCPT", signal.SIGHUP, "failed"), ("DATA", signal.SIGTERM, "unknown"),
    ("DATA", signal.SIGKILL, "unknown")])
def test_the_draft_outlives_a_signal(home, smtp, step, number, state):
    server = smtp()
    server.hold = step
    process = start_sending(home)
    server.wait_holding()
    process.send_signal(number)
    assert process.wait() != 0
    assert draft_states(home) == [state] and "At noon?" in drafts(home)[0].read_text()


def test_nothing_is_sent_unless_the_draft_is_on_disk(home, smtp):
    server = smtp()
    home.write(".local/state/popview/drafts", "a file where the folder should be")
    assert "Cannot save the draft" in home.run("send", stdin=DRAFT, status=CANTCREAT).err
    assert server.logins == []


def test_a_message_without_a_copy_is_kept_as_sent(home, smtp):
    server = smtp({"sent": home.write("in-the-way", "")})
    assert "The message was sent, but" in home.run("send", stdin=DRAFT).err
    assert server.only() and draft_states(home) == ["sent"]


def use_command(home, script):
    command = home.write("sendmail", f"#!/bin/sh\n{script}\n", 0o700)
    home.configure(None, send_command=f"{command} -oi", **{"from": SENDER})


def test_a_command_gets_recipients_as_plain_arguments(home):
    use_command(home, 'printf "%s\\n" "$@" >arguments; cat >message')
    odd = "`touch${IFS}run`'$HOME@example.net"
    home.run("send", stdin=f"To: {odd}\nBcc: hidden@example.net\n\none\n.\ntwo\n")
    assert (home.path / "arguments").read_text().split() == ["-oi", "--", odd, "hidden@example.net"]
    raw = (home.path / "message").read_bytes()
    assert parse(raw).get_content().splitlines() == ["one", ".", "two"]
    assert b"hidden" not in raw and b"\n.\n" not in raw and len(sent_copies(home)) == 1
    assert not (home.path / "run").exists()


@pytest.mark.parametrize("address", ["-Xlog@example.net", '"|cat"@example.net', "/x@example.net"])
def test_a_command_never_gets_an_address_that_could_instruct_it(home, address):
    use_command(home, "touch ran")
    assert address in home.run("send", stdin=f"To: {address}\n\nHello\n", status=DATAERR).err
    assert not (home.path / "ran").exists()


@pytest.mark.parametrize("script, status, state, words", [
    ("echo No route >&2; exit 1", UNAVAILABLE, "failed", "No route"),
    ("echo Try later >&2; exit 75", TEMPFAIL, "failed", "Try later"),
    ("exit 76", UNAVAILABLE, "failed", "status 76"),
    ("cat >/dev/null; kill -9 $$", MAY_HAVE_ARRIVED, "unknown", "unknown whether")])
def test_a_failing_command_keeps_the_draft(home, script, status, state, words):
    use_command(home, script)
    assert words in home.run("send", stdin=DRAFT, status=status).err
    assert draft_states(home) == [state] and sent_copies(home) == []


def test_a_stuck_command_can_be_interrupted(home):
    use_command(home, "touch started; exec sleep 60")
    process = start_sending(home)
    wait_until((home.path / "started").exists)
    process.send_signal(signal.SIGINT)
    assert process.wait() == MAY_HAVE_ARRIVED
    assert draft_states(home) == ["unknown"]


def test_mtp_says_who_got_the_message_and_who_did_not(home, cleanup):
    server = cleanup.enter_context(closing(MtpServer(unknown=["x@example.net"])))
    home.configure(server)
    err = home.run("send", stdin="To: bob@example.net, x@example.net\n\n.Grüße\n",
                   status=MAY_HAVE_ARRIVED).err
    (arrival,) = server.arrivals
    assert (arrival.recipients, arrival.text) == (["bob@example.net"], ".Grüße\n")
    assert "took it for bob@example.net" in err and "x@example.net" in err
    assert draft_states(home) == ["partial"]
