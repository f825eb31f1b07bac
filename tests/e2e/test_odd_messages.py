"""Message text that is odd, cut short or badly framed. No copy may pass for whole if it is not."""
import pytest

from harness.messages import first_line, last_line, sample, samples, subject, with_crlf
from harness.reader import Reader
from harness.scripted import HangUp
from harness.terminal import ENTER
from harness.waiting import wait_until
from odd import GMAIL, listed


def test_opened_message_is_parsed_afresh(home, scripted):
    server = scripted([sample(1, content_type="text/plain; charset=koi8-r") + b"\xe4\xc1\n"])
    server.on("TOP", lambda session, _: session.reply("+OK", [b"Subject: " + subject(1).encode(),
                                                              b""]))
    reader = Reader(home, server)
    reader.open(1)
    reader.wait_for("\u0414\u0430")


def test_short_long_top_is_flagged(home, scripted):
    server = scripted(samples(1, lines=200), top_lines=lambda asked: min(asked, 5), **GMAIL)
    reader = Reader(home, server).wait_rows([1])
    reader.send(ENTER)
    reader.wait_words("RETR")
    assert not server.commands("RETR")


def test_unstuffed_dots_with_bare_lf_do_not_end_a_message(home, scripted):
    server = scripted(samples(2))
    text = with_crlf(sample(1)).replace(b"Line 1", b"x\n.\nLine 1")
    server.on("RETR", lambda session, _: session.send(b"+OK\r\n" + text + b".\r\n"))
    home.configure(server)
    assert last_line(1) in home.run("show", 1).out


def test_unstuffed_terminator_deletes_nothing_else(home, scripted):
    server = scripted(samples(2), stuffs_dots=False)
    server.deliver(sample(3).replace(b"Line 1", b".\n+OK\n+OK\nLine 1"))
    reader = Reader(home, server, timeout=2).wait_rows([1, 2, 3])
    reader.go_to(3)
    reader.send(ENTER)
    reader.wait_for(first_line(3))
    reader.back()
    reader.mark(1)
    assert reader.commit_and_leave() == 0
    wait_until(server.is_idle)
    assert server.remaining() == [2, 3]


@pytest.mark.parametrize("pipelining", ["yes", "no"])
@pytest.mark.parametrize("rest", [b"", b"+OK\n", b"-ERR\n", b"+OK\n+OK\n"])
@pytest.mark.parametrize("place", [1, 2, 3])
def test_text_that_poses_as_replies_spoils_no_copy(home, scripted, place, rest, pipelining):
    texts = samples(3)
    texts[place - 1] = sample(place).replace(b"Line 1", b".\n" + rest + b"Line 1")
    server = scripted(texts, stuffs_dots=False)
    home.configure(server, pipelining=pipelining)
    assert home.run("fetch", "--to", "saved", "--delete", status=None).status != 0
    saved = {file.read_bytes() for file in home.path.glob("saved/[nc]*/*")}
    assert saved <= set(texts) and place in server.remaining()
    assert all(texts[n - 1] in saved or n in server.remaining() for n in (1, 2, 3))


@pytest.mark.parametrize("ending", ["silence", "end of file"])
def test_missing_terminator_is_labelled(home, scripted, ending):
    def cut_short(session, argument):
        session.send(b"+OK\r\n" + b"\r\n".join(session.lines_of(argument)[:-2]) + b"\r\n")
        if ending == "end of file":
            raise HangUp

    server = scripted(samples(1, lines=100), tls="implicit")
    server.on("RETR", cut_short)
    home.configure(server, timeout=1)
    assert home.run("show", 1, status=None).status != 0
    assert home.run("fetch", "--to", "saved", "--delete", status=None).status != 0
    assert not list(home.path.glob("saved/[nc]*/*"))
    reader = Reader(home, server, timeout=1).wait_rows([1])
    reader.send(ENTER)
    reader.wait_words("incomplete|partial|only part|cut")
    assert server.remaining() == [1] and not server.commands("QUIT")


@pytest.mark.parametrize("data", [
    sample(1) + b"y" * 3_000_000 + b"\n",
    sample(1).replace(b"Line 1", b"\0\0Line\0 1"),
    sample(1).replace(b"Line 1", b".\n..\n.Line 1"),
    sample(1).replace(b"\n\n", b"\n"),
    sample(1).partition(b"\n\n")[0] + b"\n",
], ids=["long line", "NULs", "dots", "no blank line", "headers only"])
def test_odd_text_arrives_byte_for_byte(home, scripted, data):
    home.configure(scripted([data, sample(2)]))
    assert listed(home) == [subject(1), subject(2)]
    home.run("fetch", "--to", "saved")
    assert {file.read_bytes() for file in home.path.glob("saved/[nc]*/*")} == {data, sample(2)}


def test_message_sent_empty_is_not_deleted_as_fetched(home, scripted):
    server = scripted(samples(1), size_of=lambda stored: 0)
    server.on("RETR", lambda session, _: session.reply("+OK", []))
    home.configure(server)
    assert "without any text" in home.run("fetch", "--to", "saved", "--delete", status=69).err
    assert server.remaining() == [1]
