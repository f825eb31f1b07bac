"""A scripted MTP receiver after RFC 780, of the minimal kind: one MAIL for each recipient."""
import re
import socket
from typing import Collection

from .loopback import Listener
from .smtp import SENDER, Arrival


class MtpServer:
    def __init__(self, unknown: Collection[str] = ()) -> None:
        self.arrivals: list[Arrival] = []
        self._unknown = unknown
        self._listener = Listener(self._serve)
        self.close = self._listener.close

    def account(self) -> dict[str, object]:
        return {"from": SENDER, "send-protocol": "mtp", "send-host": "localhost",
                "send-port": self._listener.port, "send-tls": "none"}

    def _serve(self, connection: socket.socket) -> None:
        connection.sendall(b"220 localhost MTP ready\r\n")
        with connection.makefile("rb") as lines:
            for line in lines:
                mail = re.fullmatch(r"MAIL FROM:<(.*)> TO:<(.*)>\r\n", line.decode())
                if not mail:
                    connection.sendall(b"502 Not implemented\r\n")
                elif mail[2] in self._unknown:
                    connection.sendall(b"550 No such mailbox\r\n")
                else:
                    connection.sendall(b"354 Go ahead\r\n")
                    rows = iter(lines.__next__, b".\r\n")
                    text = b"".join(row.removeprefix(b".") for row in rows)
                    self.arrivals.append(Arrival(mail[1], [mail[2]], [], text))
                    connection.sendall(b"250 Taken\r\n")
