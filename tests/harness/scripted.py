"""A POP3 server whose faults can be switched on, and which really deletes."""
import base64
import hashlib
import re
import socket
import ssl
import threading
from dataclasses import dataclass, field
from typing import Callable, Iterable

from .certificates import Certificate
from .loopback import PASSWORD, USER, Listener, hang_up
from .messages import with_crlf


@dataclass(eq=False)
class Stored:
    number: int  # of its delivery, from 1
    data: bytes  # with CRLF
    uid: bytes


@dataclass
class Behaviour:
    """Any of these may change while the server runs."""
    greeting: bytes = b"+OK Sample server"
    capabilities: list[str] = field(default_factory=lambda: [
        "USER", "TOP", "UIDL", "PIPELINING", "RESP-CODES", "AUTH-RESP-CODE"])
    capabilities_after_login: list[str] | None = None  # None: the same
    lacks: set[str] = field(default_factory=lambda: {"LAST"})  # neither announced nor obeyed
    password: str = PASSWORD
    locks: bool = False  # one login at a time
    deletes_retrieved: bool = False  # at QUIT, and RSET does not prevent it
    deletes_without_quit: bool = False
    drops_pipelined: bool = False  # obeys only the first command of each read
    line_end: bytes = b"\r\n"
    stuffs_dots: bool = True
    size_of: Callable[[Stored], int] = lambda stored: len(stored.data)
    top_lines: Callable[[int], int] = lambda asked: asked
    refuses: set[int] = field(default_factory=set)  # delivery numbers that TOP and RETR refuse


class HangUp(ConnectionError):
    """Raised by a handler to end the connection."""


Handler = Callable[["Session", str], None]


class Session:
    """One connection. do_VERB(argument) is the honest answer to each command."""

    def __init__(self, server: "ScriptedServer", connection: socket.socket) -> None:
        self.server, self.behaviour, self.connection = server, server.behaviour, connection
        self.commands: list[str] = []
        self.messages: list[Stored] = []
        self.marked: set[Stored] = set()
        self.retrieved: set[Stored] = set()
        self.logged_in, self.is_open = False, True
        self._input, self._user = b"", ""

    def send(self, data: bytes) -> None:
        self.connection.sendall(data)

    def reply(self, status: str | bytes, lines: Iterable[bytes] | None = None) -> None:
        """A status line and, if lines are given, those and the terminator."""
        parts = [status.encode() if isinstance(status, str) else status]
        if lines is not None:
            stuff = self.behaviour.stuffs_dots
            parts += [b"." + line if stuff and line.startswith(b".") else line for line in lines]
            parts.append(b".")
        self.send(self.behaviour.line_end.join([*parts, b""]))

    def read_line(self) -> str:
        while b"\n" not in self._input:
            if not (data := self.connection.recv(1 << 16)):
                raise HangUp
            self._input += data
        line, _, self._input = self._input.partition(b"\n")
        if self.behaviour.drops_pipelined:
            self._input = b""
        self.commands.append(line.rstrip(b"\r").decode(errors="replace"))
        return self.commands[-1]

    def start_tls(self) -> None:
        self._input = b""
        self.connection = self.server.tls_context.wrap_socket(self.connection, server_side=True)

    def run(self) -> None:
        try:
            if self.server.tls == "implicit":
                self.start_tls()
            self._dispatch("GREETING", "")
            while True:
                verb, _, argument = self.read_line().partition(" ")
                self._dispatch(verb.upper(), argument)
        finally:
            if self.behaviour.deletes_without_quit:
                self.server.expunge(self.marked)
            self.logged_in = self.is_open = False
            self.connection.close()

    def _dispatch(self, verb: str, argument: str) -> None:
        handler = self.server.take_handler(verb)
        if handler:
            handler(self, argument)
        else:
            self.obey(verb, argument)

    def obey(self, verb: str, argument: str = "") -> None:
        logs_in = verb in ("GREETING", "USER", "PASS", "APOP", "AUTH", "STLS")
        if verb in self.behaviour.lacks or not hasattr(self, f"do_{verb}"):
            self.reply("-ERR Unknown command")
        elif verb not in ("CAPA", "QUIT") and logs_in == self.logged_in:
            self.reply("-ERR Not in this state")
        else:
            try:
                getattr(self, f"do_{verb}")(argument)
            except (LookupError, ValueError):
                self.reply("-ERR No such message")

    def message(self, argument: str) -> Stored:
        stored = self.messages[int(argument) - 1]
        if int(argument) < 1 or stored in self.marked:
            raise LookupError
        return stored

    def log_in(self, is_right: bool = True) -> None:
        if not is_right:
            self.reply("-ERR [AUTH] Wrong name or password")
        elif self.behaviour.locks and self.server.is_locked():
            self.reply("-ERR [IN-USE] The maildrop is locked")
        else:
            self.logged_in, self.messages = True, list(self.server.messages)
            self.server.logins += 1
            self.reply("+OK Logged in")

    def do_GREETING(self, _: str) -> None:
        self.reply(self.behaviour.greeting)

    def do_CAPA(self, _: str) -> None:
        names = self.behaviour.capabilities
        if self.logged_in and self.behaviour.capabilities_after_login is not None:
            names = self.behaviour.capabilities_after_login
        if self.server.tls == "starttls" and not isinstance(self.connection, ssl.SSLSocket):
            names = [*names, "STLS"]
        self.reply("+OK", [name.encode() for name in names if name not in self.behaviour.lacks])

    def do_STLS(self, _: str) -> None:
        self.reply("+OK Begin")
        self.start_tls()

    def do_USER(self, name: str) -> None:
        self._user = name
        self.reply("+OK")

    def do_PASS(self, password: str) -> None:
        self.log_in((self._user, password) == (USER, self.behaviour.password))

    def do_APOP(self, argument: str) -> None:
        stamp = b"".join(re.findall(rb"<.*>", self.behaviour.greeting))
        digest = hashlib.md5(stamp + self.behaviour.password.encode()).hexdigest()
        self.log_in(argument == f"{USER} {digest}")

    def do_AUTH(self, argument: str) -> None:
        mechanism, _, response = argument.partition(" ")
        if not response:
            self.reply("+")
            response = self.read_line()
        password = self.behaviour.password
        right = {"PLAIN": f"\0{USER}\0{password}",
                 "XOAUTH2": f"user={USER}\1auth=Bearer {password}\1\1"}
        self.log_in(base64.b64decode(response).decode() == right.get(mechanism))

    def do_STAT(self, _: str) -> None:
        sizes = [self.behaviour.size_of(m) for m in self.messages if m not in self.marked]
        self.reply(f"+OK {len(sizes)} {sum(sizes)}")

    def _listing(self, argument: str, describe: Callable[[Stored], bytes]) -> None:
        if argument:
            self.reply(b"+OK %d %s" % (int(argument), describe(self.message(argument))))
        else:
            self.reply("+OK", [b"%d %s" % (number, describe(stored)) for number, stored
                               in enumerate(self.messages, 1) if stored not in self.marked])

    def do_LIST(self, argument: str) -> None:
        self._listing(argument, lambda stored: b"%d" % self.behaviour.size_of(stored))

    def do_UIDL(self, argument: str) -> None:
        self._listing(argument, lambda stored: stored.uid)

    def lines_of(self, argument: str) -> list[bytes]:
        stored = self.message(argument)
        if stored.number in self.behaviour.refuses or stored not in self.server.messages:
            raise LookupError
        return stored.data.removesuffix(b"\r\n").split(b"\r\n")

    def do_TOP(self, argument: str) -> None:
        number, count = argument.split()
        lines = self.lines_of(number)
        body = lines.index(b"") + 1 if b"" in lines else len(lines)
        self.reply("+OK", lines[:body + self.behaviour.top_lines(int(count))])

    def do_RETR(self, argument: str) -> None:
        lines = self.lines_of(argument)
        self.retrieved.add(self.message(argument))
        self.server.last = max(self.server.last, int(argument))
        self.reply("+OK", lines)

    def do_DELE(self, argument: str) -> None:
        self.marked.add(self.message(argument))
        self.reply("+OK Marked")

    def do_RSET(self, _: str) -> None:
        self.marked.clear()
        self.server.last = 0
        self.reply("+OK")

    def do_NOOP(self, _: str) -> None:
        self.reply("+OK")

    def do_LAST(self, _: str) -> None:
        self.reply(f"+OK {self.server.last}")

    def update(self) -> None:
        """What QUIT does before it answers."""
        self.server.expunge(self.marked)
        if self.behaviour.deletes_retrieved:
            self.server.expunge(self.retrieved)
        self.logged_in = False

    def do_QUIT(self, _: str) -> None:
        self.update()
        self.reply("+OK Bye")
        raise HangUp


class ScriptedServer:
    """Listens on .port, with tls as popview's setting of that name."""

    def __init__(self, certificate: Certificate, messages: Iterable[bytes] = (),
                 behaviour: Behaviour | None = None, tls: str = "none") -> None:
        self.certificate, self.tls_context = certificate, certificate.server_context()
        self.behaviour, self.tls = behaviour or Behaviour(), tls
        self.messages: list[Stored] = []
        self.sessions: list[Session] = []
        self.logins = self.last = self._delivered = 0
        self._handlers: dict[str, tuple[Handler, int | None]] = {}
        self._lock = threading.Lock()
        for data in messages:
            self.deliver(data)
        self._listener = Listener(self._serve)
        self.port = self._listener.port

    def new_session(self, connection: socket.socket) -> Session:
        return Session(self, connection)

    def _serve(self, connection: socket.socket) -> None:
        session = self.new_session(connection)
        self.sessions.append(session)
        session.run()

    def account(self) -> dict[str, object]:
        return {"host": "localhost", "port": self.port, "tls": self.tls, "user": USER,
                "password": self.behaviour.password,
                "ca-file": None if self.tls == "none" else self.certificate.ca_file}

    def on(self, verb: str, handler: Handler | str | bytes, times: int | None = None) -> None:
        """Answers verb (or "GREETING") with a status line or by handler(session, argument)."""
        def answer(session: Session, argument: str) -> None:
            if isinstance(handler, (str, bytes)):
                session.reply(handler)
            else:
                handler(session, argument)
        self._handlers[verb] = answer, times

    def take_handler(self, verb: str) -> Handler | None:
        with self._lock:
            handler, times = self._handlers.get(verb, (None, 0))
            if handler and times:
                self._handlers[verb] = handler, times - 1
            return None if times == 0 else handler

    def deliver(self, data: bytes, uid: bytes | None = None) -> int:
        with self._lock:
            self._delivered += 1
            number = self._delivered
            self.messages.append(Stored(number, with_crlf(data), uid or b"uid-%d" % number))
        return number

    def expunge(self, doomed: set[Stored]) -> None:
        with self._lock:
            self.messages = [stored for stored in self.messages if stored not in doomed]

    def remove(self, number: int) -> None:
        """As another client would."""
        self.expunge({stored for stored in self.messages if stored.number == number})

    def remaining(self) -> list[int]:
        return [stored.number for stored in self.messages]

    def commands(self, verb: str = "") -> list[str]:
        """Every line from clients, logins too, or those that start with verb."""
        return [line for session in self.sessions for line in session.commands
                if line.startswith(verb)]

    def is_locked(self) -> bool:
        return any(session.logged_in for session in self.sessions)

    def is_idle(self) -> bool:
        """Whether every connection has ended, so that remaining() is final."""
        return not any(session.is_open for session in self.sessions)

    def cut(self) -> None:
        for session in self.sessions:
            hang_up(session.connection)

    def close(self) -> None:
        self._listener.close()
        self.cut()
