"""list, show, extract, fetch and delete, and the command line around them."""
import mailbox
import os
import shutil
import subprocess

import pytest

from harness.messages import (first_line, message, multipart, sample, samples, subject,
                              subjects_in)
from harness.scripted import HangUp
from harness.terminal import ENTER
from harness.waiting import wait_until


def contents(folder):
    return sorted(file.read_bytes() for part in ("new", "cur") for file in folder.glob(part + "/*"))


@pytest.fixture
def server(home, dovecot):
    three = dovecot(samples(3))
    home.configure(three)
    return three


@pytest.mark.parametrize("arguments, words", [
    ("lsit", "Did you mean 'list'?"),
    ("list --jsno", "Did you mean '--json'?"),
    ("delete word -yes", "Did you mean '--yes'?"),
    ("-file other list", "Did you mean '--file'?"),
    ("list --raw", "goes with 'popview show'"),
    ("show", "Usage: popview show [--raw] NUMBER"),
    ("show 1 2", "too many"),
    ("-f", "needs a value"),
    ("fetch", "Name the Maildir"),
    ("fetch --to --delete", "needs a value"),
    ("delete --yes -n", "Unknown option '-n'"),
    ("delete word --uid 1", "not both"),
    ("alice@example.org", "pops://user@host"),
    ("-a work pops://alice@localhost", "not both"),
])
def test_a_bad_command_line_is_explained(home, arguments, words):
    result = home.run(*arguments.split(), status=64)
    assert words in result.err and not result.out


def test_help_and_version_need_no_settings(home):
    home.write(".popviewrc", "broken")
    lines = home.run("--help").out.splitlines()
    assert any("--to MAILDIR" in line for line in lines) and max(map(len, lines)) < 80
    assert home.run("help", "fetch").out.splitlines() == lines
    assert home.run("--version").out.startswith("popview 1.")


def test_list_json_has_the_promised_fields(home, dovecot):
    odd = message(subject='=?utf-8?q?Gr=C3=BC=C3=9Fe_"a\\b"?=', date=None, sender="b@example.net")
    server = dovecot([sample(1), odd])
    home.configure(server)
    result = home.run("list", "--json", env={"LANG": "C"})
    first, second = result.json_lines()
    assert first.pop("uid") != second["uid"]
    assert first == {"number": 1, "size": len(sample(1).replace(b"\n", b"\r\n")),
                     "date": "2024-01-01T00:01:00Z", "from_name": "Sample Sender 1",
                     "from_addr": "sender1@example.net", "subject": subject(1),
                     "seen": False, "marked": False}
    assert (second["date"], second["from_name"], second["subject"]) == (None, "", 'Grüße "a\\b"')
    assert not result.err and not server.commands("RETR") and server.seen() == []


def test_list_takes_a_filter_with_negations(home, server):
    assert subjects_in(home.run("list").out) == [1, 2, 3]
    assert subjects_in(home.run("list", "-from:sender2", "-a", "sample").out) == [1, 3]
    assert subjects_in(home.run("list", "--", "-json").out) == [1, 2, 3]
    assert home.run("list", "absent").out == ""


def test_a_bad_filter_is_pointed_at_before_connecting(home, server):
    *_, text, carets = home.run("list", "日本", "size:big", status=64).err.splitlines()
    assert text == "  日本 size:big" and carets.index("^") >= len("  .... ")
    assert server.sessions() == []


def test_the_table_fits_a_terminal(home, dovecot):
    home.configure(dovecot([message(subject="日本語" * 40, sender="漢字" * 20 + " <a@example.net>"),
                            sample(2)]))
    terminal = home.start("list", columns=70)
    assert terminal.wait_exit() == 0
    assert terminal.find("日")[1] == terminal.find(subject(2))[1] == terminal.find("Subject")[1]
    assert terminal.find(subject(2))[0] == 2
    assert "日本語" * 40 in home.run("list").out


def test_mail_cannot_act_on_the_terminal(home, scripted):
    attack = "\x1b]0;title\x07\x9b2J\u202e"
    server = scripted()
    server.deliver(message(f"body {attack}\n", subject=attack, sender=f"{attack} <a@example.net>"),
                   uid=attack.encode())
    home.configure(server)
    for arguments in (["list"], ["list", "--json"], ["show", 1]):
        assert not set(home.run(*arguments).out) & set("\x1b\x07\x9b\u202e")
    terminal = home.start("show", "--raw", 1)
    assert terminal.wait_exit() == 0
    assert b"body" in terminal.raw and b"\x1b]0" not in terminal.raw


def test_show_wraps_only_on_a_terminal_and_counts_as_reading(home, dovecot):
    line = " ".join(["word"] * 60)
    home.configure(dovecot([message(line + "\n"), sample(2)]))
    assert f"\n\n{line}\n" in home.run("show", 1).out
    terminal = home.start("show", 1, columns=42)
    assert terminal.wait_exit() == 0
    assert terminal.text().split().count("word") == 60
    assert [row["seen"] for row in home.run("list", "--json").json_lines()] == [True, False]


def test_show_raw_is_the_source(home, dovecot):
    source = message(b".\n..dots\n\xff\x1b raw\n", subject="=?utf-8?q?x?=")
    home.configure(dovecot([source]))
    assert home.run("show", "--raw", 1).raw == source


def test_show_refuses_what_is_no_message(home, server):
    assert "from 1 to 3" in home.run("show", 4, status=65).err
    assert "number" in home.run("show", "1x", status=64).err


def test_extract_saves_beside_what_is_there(home, dovecot):
    files = {"a.bin": bytes(range(256)), "../b.bin": b"b"}
    home.configure(dovecot([multipart(files=files)]))
    home.write("out/a.bin", "mine")
    paths = home.run("extract", 1, "out").out.splitlines()
    assert [(home.path / path).read_bytes() for path in paths] == list(files.values())
    assert len(list((home.path / "out").iterdir())) == 3
    assert (home.path / "out/a.bin").read_text() == "mine"


@pytest.mark.parametrize("arguments", ["list", "list --json", "show 1", "show --raw 1", "--help",
                                       "delete --yes Sample"])
def test_a_write_error_is_noticed(home, server, arguments):
    with open("/dev/full", "wb") as full:
        result = subprocess.run([home.binary, *arguments.split()], env=home.env, stdout=full,
                                stderr=subprocess.PIPE, text=True)
    assert result.returncode == 74 and "No space left" in result.stderr
    assert server.remaining() == [1, 2, 3]


def test_a_closed_pipe_is_no_cause_for_a_message(home, server):
    reading, writing = os.pipe()
    os.close(reading)
    result = subprocess.run([home.binary, "list"], env=home.env, stdout=writing,
                            stderr=subprocess.PIPE)
    os.close(writing)
    assert (result.returncode, result.stderr) == (74, b"")


def test_a_lost_connection_fails_at_once(home, scripted):
    def hang_up(session, argument):
        raise HangUp()
    server = scripted(samples(3), capabilities=["USER", "TOP", "UIDL"])
    server.on("TOP", hang_up)
    home.configure(server)
    result = home.run("list", status=75)
    assert result.err and not result.out


def test_fetch_is_exact_quiet_and_once(home, dovecot):
    mail = [sample(1), message(b".\nFrom here\n\xff\rno CRLF\n")]
    server = dovecot(mail)
    home.configure(server)
    result = home.run("fetch", "--to", "in")
    assert (result.out, result.err) == ("", "")
    assert contents(home.path / "in") == sorted(mail)
    assert len(mailbox.Maildir(home.path / "in")) == 2

    shutil.rmtree(home.path / "in")
    server.deliver(sample(3))
    home.run("fetch", "--to", "./in/")
    assert contents(home.path / "in") == [sample(3)]
    home.run("fetch", "--to", "other", subject(1))
    assert contents(home.path / "other") == [sample(1)]
    assert server.remaining() == [1, 2, 3]


def test_fetch_makes_no_duplicates_without_its_state(home, server):
    home.run("fetch", "--to", "in", subject(2))
    shutil.rmtree(home.state)
    shutil.rmtree(home.cache)
    home.run("fetch", "--to", "in")
    assert contents(home.path / "in") == sorted(samples(3))


def test_fetch_delete_trusts_only_copies_that_are_there(home, server):
    home.run("fetch", "--to", "in")
    next((home.path / "in/new").iterdir()).unlink()
    home.run("fetch", "--to", "in", "--delete", "-" + subject(3), "or", subject(3))
    assert contents(home.path / "in") == sorted(samples(3))
    assert server.remaining() == []


@pytest.mark.parametrize("options", [[], ["--delete"]])
def test_a_killed_fetch_resumes(home, dovecot, options):
    mail = samples(120)
    server = dovecot(mail)
    home.configure(server)
    for reached in (1, 30, 60, 90):
        process = home.spawn("fetch", "--to", "in", *options)
        wait_until(lambda: len(list(home.path.glob("in/new/*"))) >= reached)
        process.kill()
        process.wait()
    home.run("fetch", "--to", "in", *options)
    assert contents(home.path / "in") == sorted(mail)
    assert len(server.remaining()) == (0 if options else 120)


def test_fetches_that_overlap_take_turns(home, dovecot, relay):
    link = relay(dovecot(samples(3)))
    link.stall()
    home.configure(link)
    first = home.start("fetch", "--to", "in")
    first.wait_for("Connecting")
    second = home.start("fetch", "--to", "./in/")
    second.wait_for("Waiting for another fetch")
    link.resume()
    assert first.wait_exit() == second.wait_exit() == 0 and "nothing new" in second.text()
    assert contents(home.path / "in") == sorted(samples(3))


@pytest.mark.parametrize("lacks", [set(), {"UIDL"}])
def test_fetch_tells_look_alikes_apart(home, scripted, lacks):
    mail = [message("one\n"), message("two\n"), message("two\n")]
    server = scripted(lacks=lacks)
    home.configure(server)
    for count, data in enumerate(mail, 1):
        server.deliver(data, uid=b"same")
        home.run("fetch", "--to", "in")
        assert contents(home.path / "in") == mail[:count]


def test_fetch_goes_on_past_a_refused_message(home, scripted):
    server = scripted(samples(3), refuses={2})
    home.configure(server)
    result = home.run("fetch", "--to", "in", "--delete", status=None)
    assert result.status != 0 and result.err
    assert contents(home.path / "in") == sorted([sample(1), sample(3)])
    assert server.remaining() == [2]


def test_fetch_deletes_nothing_that_it_could_not_save(home, dovecot):
    server = dovecot([sample(1, lines=30000)])
    home.configure(server)
    result = subprocess.run(["sh", "-c", 'ulimit -f 1000; exec "$0" fetch --to in --delete',
                             home.binary], env=home.env, cwd=home.path, capture_output=True)
    assert result.returncode == 74 and b"too large" in result.stderr
    assert server.remaining() == [1] and contents(home.path / "in") == []


def test_progress_shows_on_a_terminal_and_is_cleared(home, dovecot, relay):
    link = relay(dovecot(samples(2)))
    link.stall()
    home.configure(link)
    terminal = home.start("fetch", "--to", "in")
    terminal.wait_for("Connecting")
    link.resume()
    assert terminal.wait_exit() == 0
    assert terminal.text().strip().startswith("Fetched 2 messages")


def test_delete_needs_a_yes(home, server):
    result = home.run("delete", subject(2), stdin="y\n", status=64)
    assert subjects_in(result.out) == [2] and "--yes" in result.err
    for answer, remaining in (("", [1, 2, 3]), ("yesterday", [1, 2, 3]), ("y", [1, 3])):
        terminal = home.start("delete", subject(2))
        terminal.wait_for("(y/n)")
        assert subjects_in(terminal.text()) == [2] and not server.commands("DELE")
        terminal.send(answer + ENTER)
        assert terminal.wait_exit() == 0 and server.remaining() == remaining


def test_delete_spares_mail_that_came_while_it_asked(home, server):
    terminal = home.start("delete", "Sample")
    terminal.wait_for("(y/n)")
    server.deliver(sample(4))
    terminal.send("y" + ENTER)
    assert terminal.wait_exit() == 0 and server.remaining() == [4]


@pytest.mark.parametrize("words", [[], [""], [" "], ['""'], ["()"], ["from:"], ["-"]])
def test_delete_refuses_an_empty_filter(home, server, words):
    home.run("delete", "--yes", *words, status=64)
    assert server.remaining() == [1, 2, 3]


def test_delete_by_uid_is_all_or_nothing(home, server):
    uids = [row["uid"] for row in home.run("list", "--json").json_lines()]
    assert "'unknown'" in home.run("delete", "--yes", "--uid", uids[0], "unknown", status=65).err
    assert server.remaining() == [1, 2, 3]
    home.run("delete", "--uid", uids[0], uids[2], "--uid", uids[0], "--yes")
    assert server.remaining() == [2]


def test_delete_by_uid_copes_with_odd_uids(home, scripted):
    server = scripted()
    for number, uid in enumerate([b"same", b"same", b"-\xff/.."], 1):
        server.deliver(sample(number), uid=uid)
    home.configure(server)
    assert "Several" in home.run("delete", "--yes", "--uid", "same", status=65).err
    home.run("delete", "--yes", "--uid", home.run("list", "--json").json_lines()[2]["uid"])
    assert server.remaining() == [1, 2]


def test_delete_respects_the_trash(home, server):
    home.configure(server, trash="~/trash")
    blocker = home.write("trash", "no folder")
    assert "trash" in home.run("delete", "--yes", subject(1), status=73).err
    assert server.remaining() == [1, 2, 3]
    blocker.unlink()
    home.run("delete", "--yes", subject(1))
    assert server.remaining() == [2, 3] and contents(home.path / "trash") == [sample(1)]


def test_delete_claims_nothing_that_quit_did_not_confirm(home, scripted):
    server = scripted(samples(2))
    server.on("QUIT", "-ERR some deleted messages not removed")
    home.configure(server)
    result = home.run("delete", "--yes", subject(1), status=None)
    assert result.status != 0 and "not removed" in result.err
    assert "deleted" not in result.out.lower()


def test_the_trace_holds_no_secret_and_no_mail(home, server):
    home.run("--trace", "trace", "show", 1)
    trace = home.path / "trace"
    text = trace.read_text()
    assert "C: RETR 1" in text and "S: +OK" in text and trace.stat().st_mode & 0o077 == 0
    assert server.password not in text and first_line(1) not in text


def test_the_demo_serves_subcommands_and_leaves_no_files(home):
    assert len(home.run("--demo", "list", "--json").json_lines()) >= 24
    assert list(home.path.iterdir()) == []
