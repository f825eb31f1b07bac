"""A real SMTP server, aiosmtpd, on loopback. It keeps what it accepts and relays nothing."""
import asyncio
import email
import email.policy
import threading
from dataclasses import dataclass
from email.message import EmailMessage
from typing import Any, cast

from aiosmtpd.smtp import SMTP, AuthResult

from .certificates import Certificate
from .loopback import PASSWORD, USER
from .waiting import wait_until

SENDER = "alice@example.org"


def parse(raw: bytes) -> EmailMessage:
    """By Python's parser, which must find no fault."""
    parsed = cast(EmailMessage, email.message_from_bytes(raw.replace(b"\r\n", b"\n"),
                                                         policy=email.policy.default))
    assert not [defect for part in parsed.walk() for defect in part.defects], raw
    return parsed


@dataclass(frozen=True)
class Arrival:
    sender: str
    recipients: list[str]
    options: list[str]  # of MAIL
    raw: bytes

    @property
    def message(self) -> EmailMessage:
        return parse(self.raw)

    @property
    def text(self) -> str:
        return str(cast(EmailMessage, self.message.get_body(("plain",))).get_content())

    @property
    def files(self) -> dict[str | None, object]:
        return {part.get_filename(): part.get_payload(decode=True)
                for part in self.message.iter_attachments()}


class SmtpServer:
    """Tests may change refusals, verdict and hold at any time."""

    def __init__(self, certificate: Certificate, tls: str = "implicit", login: bool = True,
                 **options: Any) -> None:
        """options go to aiosmtpd's SMTP."""
        self.arrivals: list[Arrival] = []
        self.logins: list[str] = []  # the mechanism of each attempt
        self.refusals: dict[str, str] = {}  # the reply to RCPT, by address
        self.verdict: str | None = "250 Taken"  # the reply to the text; None hangs up instead
        self.hold: str | None = None  # "RCPT" or "DATA": the reply waits until this changes
        self.holding = False
        self._certificate, self._tls = certificate, tls
        context = certificate.server_context()
        self._options: dict[str, Any] = {
            "hostname": "localhost", "enable_SMTPUTF8": True, "data_size_limit": 1 << 28,
            "authenticator": self._authenticate, "auth_required": login,
            # aiosmtpd knows only of the TLS that it started itself.
            "auth_require_tls": tls == "starttls" or not login, "require_starttls": True,
            "tls_context": context if tls == "starttls" else None, **options}
        self._loop = asyncio.new_event_loop()
        self._server = self._loop.run_until_complete(self._loop.create_server(
            lambda: SMTP(self, loop=self._loop, **self._options), "127.0.0.1", 0,
            ssl=context if tls == "implicit" else None))
        self.port: int = self._server.sockets[0].getsockname()[1]
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    def account(self) -> dict[str, object]:
        return {"from": f"Alice <{SENDER}>", "send-host": "localhost", "send-port": self.port,
                "send-tls": self._tls, "send-ca-file": self._certificate.ca_file,
                "send-user": USER, "send-password": PASSWORD}

    def only(self) -> Arrival:
        """Waits for a message, which must be the only one."""
        (arrival,) = wait_until(lambda: self.arrivals, "a message at the SMTP server")
        return arrival

    def wait_holding(self) -> None:
        wait_until(lambda: self.holding, f"the client to reach {self.hold}")

    def _authenticate(self, _server: Any, _session: Any, _envelope: Any, mechanism: str,
                      given: Any) -> Any:
        self.logins.append(mechanism)
        right = (given.login, given.password) == (USER.encode(), PASSWORD.encode())
        return AuthResult(success=right, handled=False)

    async def _pause_at(self, step: str) -> None:
        while self.hold == step:
            self.holding = True
            await asyncio.sleep(0.01)

    async def handle_RCPT(self, _server: Any, _session: Any, envelope: Any, address: str,
                          _options: list[str]) -> str:
        await self._pause_at("RCPT")
        if address not in self.refusals:
            envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server: Any, _session: Any, envelope: Any) -> str:
        verdict = self.verdict
        if verdict is None or verdict.startswith("2"):
            self.arrivals.append(Arrival(envelope.mail_from, envelope.rcpt_tos,
                                         envelope.mail_options, envelope.original_content))
        await self._pause_at("DATA")
        if verdict is None:
            server.transport.abort()
        return verdict or ""

    async def _stop(self) -> None:
        self._server.close()
        sessions = asyncio.all_tasks() - {asyncio.current_task()}
        for task in sessions:
            task.cancel()
        await asyncio.gather(*sessions, return_exceptions=True)

    def close(self) -> None:
        if self._loop.is_closed():
            return
        asyncio.run_coroutine_threadsafe(self._stop(), self._loop).result()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()
