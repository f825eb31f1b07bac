"""A POP2 server that follows the server decision table of RFC 937."""
import re
import socket
from typing import Iterable

from .certificates import Certificate
from .loopback import USER
from .scripted import Behaviour, HangUp, ScriptedServer, Session

ALLOWED = {"AUTH": {"HELO", "QUIT"},
           "MBOX": {"FOLD", "READ", "QUIT"},
           "ITEM": {"FOLD", "READ", "RETR", "QUIT"},
           "NEXT": {"ACKS", "ACKD", "NACK"}}


def unquote(arguments: str) -> list[str]:
    return [re.sub(r"\\(.)", r"\1", word) for word in re.findall(r"(?:\\.|[^\\ ])+", arguments)]


class Pop2Session(Session):
    server: "Pop2Server"
    state, current = "AUTH", 1

    def obey(self, verb: str, argument: str = "") -> None:
        if verb == "GREETING":
            self.reply("+ POP2 localhost Sample server")
        elif verb in ALLOWED[self.state]:
            getattr(self, f"do_{verb}")(argument)
        else:
            self.server.violations.append(f"{verb} in state {self.state}")
            self.fail("Garbage")

    def fail(self, reason: str) -> None:
        self.reply(f"- {reason}")
        raise HangUp

    def _select(self, folder: str) -> None:
        self.messages = [stored for stored in self.server.messages
                         if self.server.folder_of.get(stored.number, "") == folder]
        self.state, self.current, self.logged_in = "MBOX", 1, True
        self.reply(f"#{len(self.messages)} messages")

    def _current_data(self) -> bytes:
        try:
            return self.message(str(self.current)).data
        except LookupError:
            return b""

    def _announce(self, number: int) -> None:
        self.state, self.current = "ITEM", number
        self.reply(f"={len(self._current_data())} characters")

    def do_HELO(self, argument: str) -> None:
        if unquote(argument) != [USER, self.behaviour.password]:
            self.fail("Wrong name or password")
        self.server.logins += 1
        self._select("")

    def do_FOLD(self, argument: str) -> None:
        self.update()
        self._select(" ".join(unquote(argument)))

    def do_READ(self, argument: str) -> None:
        self._announce(int(argument) if argument else self.current)

    def do_RETR(self, _: str) -> None:
        if not (data := self._current_data()):
            self.server.violations.append("RETR of no message")
            raise HangUp
        self.server.fetched.append(self.message(str(self.current)).number)
        self.state = "NEXT"
        self.send(data)

    def do_ACKS(self, _: str) -> None:
        self._announce(self.current + 1)

    def do_ACKD(self, _: str) -> None:
        if not self.server.read_only:
            self.marked.add(self.message(str(self.current)))
        self._announce(self.current + 1)

    def do_NACK(self, _: str) -> None:
        self._announce(self.current)

    def do_QUIT(self, _: str) -> None:
        self.update()
        self.reply("+ Bye")
        raise HangUp


class Pop2Server(ScriptedServer):
    """.violations lists what a client did against the table; .fetched, what RETR sent."""

    def __init__(self, certificate: Certificate, messages: Iterable[bytes] = (),
                 behaviour: Behaviour | None = None) -> None:
        self.folder_of: dict[int, str] = {}
        self.violations: list[str] = []
        self.fetched: list[int] = []
        self.read_only = False  # ACKD is then answered as ever, and does nothing
        super().__init__(certificate, messages, behaviour)

    def new_session(self, connection: socket.socket) -> Session:
        return Pop2Session(self, connection)

    def account(self) -> dict[str, object]:
        return {**super().account(), "protocol": "pop2"}

    def deliver_to(self, folder: str, data: bytes) -> None:
        self.folder_of[self.deliver(data)] = folder
