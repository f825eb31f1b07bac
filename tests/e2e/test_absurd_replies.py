"""Endless or impossible replies, which get a quick refusal."""
import pytest

from harness.messages import samples


def endless(start, piece):
    def flood(session, _):
        session.send(start)
        while True:
            session.send(piece * 10_000)
    return flood


@pytest.mark.parametrize("verb, answer", [
    ("GREETING", endless(b"+OK ", b"x")),
    ("CAPA", endless(b"+OK\r\n", b"X-MORE\r\n")),
    ("STAT", "+OK 4000000000 1"),
    ("STAT", "+OK 99999999999999999999999 1"),
    ("STAT", "+OK -1 1"),
    ("STAT", "+OK 999999 1"),
    ("UIDL", endless(b"+OK\r\n", b"1 again\r\n")),
    ("UIDL", endless(b"+OK\r\n1 ", b"x")),
    ("LIST", endless(b"+OK\r\n", b"1 100\r\n")),
    ("GREETING", "HTTP/1.1 400 Bad Request"),
], ids=["greeting", "CAPA", "count", "huge count", "negative count", "false count", "UIDL", "UID",
        "LIST", "HTTP"])
def test_absurd_replies_are_refused(home, scripted, verb, answer):
    server = scripted(samples(2))
    server.on(verb, answer)
    home.configure(server)
    assert home.run("list", status=76).err


def test_endless_top_is_refused(home, scripted):
    server = scripted(samples(2))
    server.on("TOP", endless(b"+OK\r\n", b"X-More: header\r\n"))
    home.configure(server)
    assert home.run("list", status=76).err
