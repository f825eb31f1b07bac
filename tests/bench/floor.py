"""The floor: a bare pipelining client, which parses, stores and draws nothing."""
import select
import socket
import ssl
import time
from contextlib import closing

from harness.home import Server

FIRST_SCREEN = 15


class BareClient:
    def __init__(self, server: Server) -> None:
        account = server.account()
        connection = socket.create_connection(("127.0.0.1", int(str(account["port"]))))
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        context = ssl.create_default_context(cafile=str(account["ca-file"]))
        self._tls = context.wrap_socket(connection, server_hostname="localhost")
        self._tls.setblocking(False)
        self._exchange(b"", b"\r\n", 1)
        self.ask_lists(["CAPA"])
        self.ask([f"USER {account['user']}", f"PASS {account['password']}"])
        self.count = int(self.ask(["STAT"]).split()[1])

    def _exchange(self, output: bytes, ending: bytes, count: int) -> bytes:
        """Sends output while reading until count endings have come. Returns the last read."""
        unsent, tail, data = memoryview(output), b"", b""
        while count > 0:
            try:
                while unsent:
                    unsent = unsent[self._tls.send(unsent[:16384]):]
            except ssl.SSLWantWriteError:
                pass
            try:
                data = self._tls.recv(1 << 16)
            except ssl.SSLWantReadError:
                select.select([self._tls], [self._tls] if unsent else [], [])
                continue
            if not data:
                raise ConnectionError("The server hung up on the bare client.")
            count -= (tail + data).count(ending)
            tail = (tail + data)[1 - len(ending):]
        return data

    def ask(self, commands: list[str]) -> bytes:
        return self._exchange("\r\n".join([*commands, ""]).encode(), b"\r\n", len(commands))

    def ask_lists(self, commands: list[str]) -> None:
        self._exchange("\r\n".join([*commands, ""]).encode(), b"\r\n.\r\n", len(commands))

    def close(self) -> None:
        self._tls.close()


def listing(server: Server, whole: bool = True) -> tuple[float, float]:
    """Seconds to the headers of the first screen, and to all of them."""
    began = time.monotonic()
    with closing(BareClient(server)) as client:
        tops = (f"TOP {number} 0" for number in range(client.count, 0, -1))
        client.ask_lists([next(tops) for _ in range(FIRST_SCREEN)])
        first = time.monotonic()
        if whole:
            client.ask_lists(["UIDL", "LIST", *tops])
        return first - began, time.monotonic() - began


def deleting(server: Server) -> float:
    """Seconds to mark every message, unmark the newest and commit."""
    with closing(BareClient(server)) as client:
        began = time.monotonic()
        deletes = [f"DELE {number}" for number in range(1, client.count + 1)]
        client.ask([*deletes, "RSET", *deletes[:-1]])
        client.ask(["QUIT"])
        return time.monotonic() - began
