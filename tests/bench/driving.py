"""Starting popview and timing what it shows."""
import re
import time
from pathlib import Path
from typing import Any, Callable, Iterable

from harness.home import Home, Server
from harness.messages import subject, subjects_in
from harness.terminal import Terminal

from .floor import FIRST_SCREEN

ROWS, COLUMNS = 40, 120
LONG = 600  # seconds; only so that a hang ends
LISTING = re.compile("connecting|logging in|listing", re.IGNORECASE)


def start(home: Home, server: Server, **settings: Any) -> Terminal:
    home.configure(server, **settings)
    return home.start(rows=ROWS, columns=COLUMNS)


def first_screen(terminal: Terminal, timeout: float = LONG) -> float:
    """Seconds from the start."""
    shown = terminal.wait_for(lambda text: len(subjects_in(text)) >= FIRST_SCREEN, timeout)
    return shown - terminal.started


def all_rows(terminal: Terminal) -> float:
    """Seconds from the start."""
    first_screen(terminal)
    return terminal.wait_gone(LISTING, LONG) - terminal.started


def is_listing(terminal: Terminal) -> bool:
    return bool(LISTING.search(terminal.text()))


def leave(terminal: Terminal) -> None:
    terminal.send("q")
    assert terminal.wait_exit() == 0, terminal.dump()


def settle(terminal: Terminal, seconds: float = 0.3) -> None:
    """Waits until nothing has been written for so long."""
    while terminal.output_since(time.monotonic() - seconds):
        time.sleep(seconds / 4)


def latency(terminal: Terminal, keys: str, shown: Callable[[str], object]) -> float:
    """Milliseconds from the keys to the output that makes shown true."""
    terminal.text()
    sent = terminal.send(keys)
    return (terminal.wait_for(shown, LONG) - sent) * 1000


def cursor_moves(terminal: Terminal, newest: int, span: int) -> Iterable[float]:
    """The latencies of going down from the newest row by span rows, and up again, for ever."""
    def look(number: int) -> object:
        style = terminal.style_of(subject(number))
        return style.bg, style.reverse

    selected, number = look(newest), newest
    assert selected != look(newest - 1), "The cursor's row cannot be told from the others."
    while True:
        for key, step in [("j", -1)] * span + [("k", 1)] * span:
            number += step
            yield latency(terminal, key,
                          lambda text: subject(number) in text and look(number) == selected)
            time.sleep(0.02)


def percentile_99(values: Iterable[float]) -> float:
    ordered = sorted(values)
    return ordered[(len(ordered) * 99 + 99) // 100 - 1]


def wake_ups(terminal: Terminal) -> int:
    """How often any of the program's threads has been given the processor."""
    return sum(int(count) for status in Path(f"/proc/{terminal.process.pid}").glob("task/*/status")
               for count in re.findall(r"ctxt_switches:\s*(\d+)", status.read_text()))
