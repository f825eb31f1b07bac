"""A link between popview and a server that can be slow, fall silent or break."""
import contextlib
import queue
import socket
import threading
import time
from dataclasses import dataclass

from .home import Server
from .loopback import Listener, hang_up

# What the sender may have queued ahead of the wire, as in a modest router.
QUEUE_SECONDS = 0.02


@dataclass
class _Trap:
    to_server: bool
    pattern: bytes | None = None
    passes: bool = False
    budget: int = 0


class Relay:
    """Listens on .port and forwards to the server's own port, or to the one given."""

    def __init__(self, server: Server, rtt_ms: float = 0, mbit: float | None = None,
                 port: int | None = None) -> None:
        self.rtt_ms, self.mbit = rtt_ms, mbit
        self.connections = self.cuts = self.bytes_to_server = self.bytes_to_client = 0
        self._account = server.account()
        self._target = port or int(str(self._account["port"]))
        self._open: set[socket.socket] = set()
        self._trap: _Trap | None = None
        self._flowing = threading.Event()
        self._flowing.set()
        self._listener: Listener | None = Listener(self._serve)
        self.port = self._listener.port

    def account(self) -> dict[str, object]:
        return {**self._account, "port": self.port}

    def is_connected(self) -> bool:
        return bool(self._open)

    def cut(self) -> None:
        """Breaks the open connections. New ones work."""
        self.cuts += 1
        for connection in list(self._open):
            hang_up(connection)

    def cut_after(self, count: int) -> None:
        """Breaks a connection once, when count more bytes have reached the client."""
        self._trap = _Trap(to_server=False, budget=count)

    def cut_at(self, command: bytes, arrives: bool) -> None:
        """Breaks a plaintext connection once, as the client sends command. No reply gets back."""
        self._trap = _Trap(to_server=True, pattern=command, passes=arrives)

    def go_down(self) -> None:
        """Breaks the open connections and refuses new ones, until come_up()."""
        if self._listener:
            self._listener.close()
            self._listener = None
        self.cut()

    def come_up(self) -> None:
        self._listener = self._listener or Listener(self._serve, self.port)

    def stall(self) -> None:
        """Holds all traffic, until resume()."""
        self._flowing.clear()

    def resume(self) -> None:
        self._flowing.set()

    def close(self) -> None:
        self.go_down()
        self.resume()

    def _serve(self, client: socket.socket) -> None:
        self.connections += 1
        self._open.add(client)
        try:
            time.sleep(self.rtt_ms / 1000)  # stands for the TCP handshake
            with socket.create_connection(("127.0.0.1", self._target)) as server:
                server.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                upward = threading.Thread(target=self._carry, args=[client, server, True],
                                          daemon=True)
                upward.start()
                self._carry(server, client, False)
                upward.join()
        finally:
            self._open.discard(client)

    def _carry(self, source: socket.socket, sink: socket.socket, to_server: bool) -> None:
        wire: queue.Queue[tuple[float, bytes]] = queue.Queue(maxsize=4096)
        receiver = threading.Thread(target=self._deliver, args=[wire, source, sink, to_server],
                                    daemon=True)
        receiver.start()
        busy_until = 0.0
        with contextlib.suppress(OSError):
            while data := source.recv(int(min(self.mbit or 64, 64) * 1000) + 1):
                now = time.monotonic()
                busy_until = max(busy_until, now) + (len(data) * 8e-6 / self.mbit
                                                     if self.mbit else 0)
                wire.put((busy_until + self.rtt_ms / 2000, data))
                if busy_until - now > QUEUE_SECONDS:
                    time.sleep(busy_until - now - QUEUE_SECONDS / 2)
        wire.put((max(busy_until, time.monotonic()) + self.rtt_ms / 2000, b""))
        receiver.join()

    def _deliver(self, wire: "queue.Queue[tuple[float, bytes]]", source: socket.socket,
                 sink: socket.socket, to_server: bool) -> None:
        broken = False
        while True:
            due, data = wire.get()
            if not broken and (early := due - time.monotonic()) > 0:
                time.sleep(early)
            self._flowing.wait()
            if not data:
                with contextlib.suppress(OSError):
                    sink.shutdown(socket.SHUT_WR if to_server else socket.SHUT_RDWR)
                return
            if not broken and not self._forward(data, source, sink, to_server):
                broken = True
                hang_up(source)

    def _forward(self, data: bytes, source: socket.socket, sink: socket.socket,
                 to_server: bool) -> bool:
        end = self._spring_trap(data, to_server)
        if end is not None and to_server:
            hang_up(source)
        data = data[:end]
        if to_server:
            self.bytes_to_server += len(data)
        else:
            self.bytes_to_client += len(data)
        try:
            sink.sendall(data)
        except OSError:
            return False
        return end is None

    def _spring_trap(self, data: bytes, to_server: bool) -> int | None:
        """How much of data passes before the cut, or None if there is no cut."""
        trap = self._trap
        if trap is None or trap.to_server != to_server:
            return None
        if trap.pattern is None:
            end, trap.budget = trap.budget, trap.budget - len(data)
            if trap.budget > 0:
                return None
        elif trap.pattern in data:
            end = len(data) if trap.passes else data.index(trap.pattern)
        else:
            return None
        self._trap = None
        self.cuts += 1
        return end
