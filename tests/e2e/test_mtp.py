"""popview send over MTP. No receiver is packaged, so this one follows RFC 780's reply table."""
import email
import re
from contextlib import closing

import pytest

from harness.loopback import Listener

NAMES = ["bob@example.org", "carol@example.org", "dave@example.org"]
DRAFT = f"To: {NAMES[0]}\nCc: {NAMES[1]}\nBcc: {NAMES[2]}\nSubject: Dots\n\n.\n..two\nend\n"


class Receiver:
    """scheme is "R", "T", or None for the minimal receiver. Its table holds two names."""

    def __init__(self, scheme, greeting="220 SAMPLE ready"):
        self.scheme, self.greeting = scheme, greeting
        self.commands, self.delivered = [], []
        self.listener = Listener(self.serve)

    def say(self, reply):
        self.stream.write(reply.encode() + b"\r\n")
        self.stream.flush()

    def hear(self):
        self.commands.append(self.stream.readline().decode().removesuffix("\r\n"))
        return self.commands[-1]

    def propose(self, reply):
        self.say(reply)
        if self.hear() == "CONT":
            return True
        self.say("201 Aborted")
        return False

    def accepts(self, name):
        if name.startswith("carol"):
            return self.propose("151 User not local; will forward")
        return not name.startswith("nobody") or self.propose("152 User unknown")

    def take_text(self):
        self.say("354 Start mail input")
        return b"".join(line.removeprefix(b".") for line in iter(self.stream.readline, b".\r\n"))

    def deliver(self, names, text):
        self.delivered += [(name, text) for name in names]
        self.say("250-Done,\r\n250 and well done")

    def serve(self, connection):
        self.stream, table, text = connection.makefile("rwb"), [], None
        if self.greeting.startswith("1") and not self.propose(self.greeting):
            return
        self.say("220 SAMPLE ready")
        while (command := self.hear()) not in ("", "QUIT"):
            verb, names = command[:4], re.findall(r"TO:<(.*)>", command)
            if verb == "MRSQ" and self.scheme:
                self.say({"?": f"215 {self.scheme}", self.scheme: "200 OK"}.get(command[5], "504"))
            elif verb == "MRCP" and len(table) == 2:
                self.say("452 Recipient table full")
            elif names and not self.accepts(names[0]):
                continue
            elif verb == "MRCP" and self.scheme == "R":
                table += names
                self.say("200 Stored")
            elif verb == "MRCP":
                self.deliver(names, text)
            elif verb == "MAIL":
                text = self.take_text()
                self.deliver(names or table, text)
                table = []
            else:
                self.say("200 OK" if verb == "NOOP" else "500 Not implemented")


@pytest.fixture
def receiver(home, scripted, cleanup):
    def start(*arguments):
        server = Receiver(*arguments)
        cleanup.enter_context(closing(server.listener))
        home.configure(scripted(), send_protocol="mtp", send_host="localhost", send_tls="none",
                       send_port=server.listener.port, **{"from": "alice@example.org"})
        return server
    return start


@pytest.mark.parametrize("scheme, mails", [("R", 2), ("T", 1), (None, 3)])
def test_each_recipient_gets_one_whole_copy(home, receiver, scheme, mails):
    server = receiver(scheme, "120 SAMPLE ready in 1 minutes")
    home.run("send", stdin=DRAFT)
    assert [name for name, _ in server.delivered] == NAMES
    assert sum(command.startswith("MAIL FROM:<alice@") for command in server.commands) == mails
    for _, text in server.delivered:
        assert email.message_from_bytes(text).get_payload(decode=True) == b".\r\n..two\r\nend\r\n"
        assert b"dave" not in text


def test_text_in_any_language_travels_as_ascii(home, receiver):
    server = receiver(None)
    home.run("send", stdin="To: bob@example.org\nSubject: Grüße\n\nGrüße, 你好\n")
    [(_, text)] = server.delivered
    assert text.isascii()
    assert email.message_from_bytes(text).get_payload(decode=True).decode() == "Grüße, 你好\r\n"


@pytest.mark.parametrize("scheme, reached", [("R", []), ("T", NAMES[:1]), (None, NAMES[:1])])
def test_an_unknown_user_is_named_and_the_operator_gets_nothing(home, receiver, scheme, reached):
    server = receiver(scheme)
    result = home.run("send", stdin=f"To: {NAMES[0]}, nobody@example.org\n\nHi\n", status=None)
    assert result.status != 0 and "nobody@example.org" in result.err
    assert "ABRT" in server.commands and [name for name, _ in server.delivered] == reached


def test_check_sends_no_mail(home, receiver):
    server = receiver("R")
    assert "ready to take mail" in home.run("check").out
    assert server.commands[:2] == ["NOOP", "HELP"] and server.delivered == []
