"""The benchmark's maildrop and its link."""
import base64
import multiprocessing
import random
from contextlib import closing, contextmanager
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Iterator

from harness.home import Server
from harness.messages import sample
from harness.relay import Relay

TEN_KB_LINES = 165


def typical(number: int, lines: int | None = None) -> bytes:
    """Has 2.5 KB of headers, as mail does that has passed a few servers."""
    chance = random.Random(number)
    trace = b""
    for hop in range(4):
        seal = base64.encodebytes(chance.randbytes(300)).replace(b"\n", b"\n ").rstrip()
        trace += (b"Received: from relay%d.example.com by relay%d.example.org with ESMTPS\n"
                  b" id %x; Mon, 01 Jan 2024 00:00:00 +0000\nARC-Seal: i=%d; b=%s\n"
                  % (hop, hop + 1, chance.getrandbits(64), hop, seal))
    return trace + sample(number, lines or chance.choice([10, 20, 50, TEN_KB_LINES]))


def maildrop(count: int) -> Iterator[bytes]:
    """The newest hundred are 10 KB each."""
    for number in range(1, count + 1):
        yield typical(number, TEN_KB_LINES if number > count - 100 else None)


@dataclass(frozen=True)
class Speed:
    rtt_ms: float
    mbit: float

    def __str__(self) -> str:
        return f"{self.rtt_ms:g} ms, {self.mbit:g} Mbit/s"

    def round_trips(self, seconds: float, size: int = 0) -> float:
        """What is left of seconds when the time that size bytes need is taken off."""
        return (seconds - size * 8e-6 / self.mbit) / (self.rtt_ms / 1000)


USUAL, SLOW = Speed(50, 50), Speed(300, 1)


@dataclass(frozen=True)
class Link:
    settings: dict[str, object]

    def account(self) -> dict[str, object]:
        return dict(self.settings)


def _relay(server: Server, speed: Speed, pipe: Connection) -> None:
    with closing(Relay(server, speed.rtt_ms, speed.mbit)) as relay:
        pipe.send(relay.account())
        pipe.recv()


@contextmanager
def link(server: Server, speed: Speed) -> Iterator[Link]:
    """A relay in a process of its own, so that reading the screen does not delay it."""
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(
        target=_relay, args=[server, speed, theirs], daemon=True)
    process.start()
    try:
        yield Link(ours.recv())
    finally:
        ours.send(None)
        process.join()
