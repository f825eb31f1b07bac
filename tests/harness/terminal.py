"""A program on a pseudo-terminal, and the screen that a person would see."""
import contextlib
import os
import re
import select
import signal
import subprocess
import termios
import threading
import time
from pathlib import Path
from typing import Any, Callable, Mapping, Sequence

from . import needs
from .screen import Screen, Stream
from .waiting import PATIENCE

ENTER, ESCAPE, TAB, BACKSPACE = "\r", "\x1b", "\t", "\x7f"
UP, DOWN, RIGHT, LEFT = "\x1bOA", "\x1bOB", "\x1bOC", "\x1bOD"
HOME, END, PAGE_UP, PAGE_DOWN = "\x1bOH", "\x1bOF", "\x1b[5~", "\x1b[6~"

Wanted = str | re.Pattern[str] | Callable[[str], object]


def ctrl(letter: str) -> str:
    return chr(ord(letter.upper()) & 0x1F)


def _holds(wanted: Wanted, text: str) -> bool:
    if isinstance(wanted, str):
        return wanted in text
    return bool(wanted.search(text) if isinstance(wanted, re.Pattern) else wanted(text))


class Terminal:
    """Output is drained all the time, so the program never blocks on it."""

    def __init__(self, argv: Sequence[str | Path], env: Mapping[str, str], cwd: Path,
                 rows: int = 24, columns: int = 80) -> None:
        self._screen = Screen(columns, rows)
        self._stream = Stream(self._screen)
        self._chunks: list[tuple[float, bytes]] = []
        self._fed = 0
        self._arrival = threading.Condition()
        self._master, self._slave = os.openpty()
        self._stop_reading, self._stop_writing = os.pipe()
        termios.tcsetwinsize(self._master, (rows, columns))
        self._first_modes = termios.tcgetattr(self._master)
        self.started = time.monotonic()
        self.process = subprocess.Popen(
            [needs.program("setsid", "util-linux"), "--ctty", *argv], env=env, cwd=cwd,
            stdin=self._slave, stdout=self._slave, stderr=self._slave)
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self) -> None:
        while self._stop_reading not in select.select([self._master, self._stop_reading],
                                                      [], [])[0]:
            self._drain()

    def _drain(self) -> None:
        with self._arrival, contextlib.suppress(OSError):
            while self._master >= 0 and select.select([self._master], [], [], 0)[0]:
                data = os.read(self._master, 1 << 16)
                self._chunks.append((time.monotonic(), data))
                self._arrival.notify_all()

    # What the program has shown

    @property
    def screen(self) -> Screen:
        for _, data in self._chunks[self._fed:]:
            self._stream.feed(data)
            self._fed += 1
        return self._screen

    @property
    def raw(self) -> bytes:
        return b"".join(data for _, data in self._chunks)

    def output_since(self, moment: float) -> list[tuple[float, bytes]]:
        """Each piece of output, with the time.monotonic() of its arrival."""
        return [chunk for chunk in self._chunks if chunk[0] >= moment]

    def lines(self) -> list[str]:
        screen = self.screen
        return [screen.row_text(row) for row in range(screen.lines)]

    def text(self) -> str:
        return "\n".join(self.lines())

    def line_with(self, text: str) -> str:
        return self._screen.row_text(self.find(text)[0])

    def find(self, text: str) -> tuple[int, int]:
        """The row and column of the first cell of text."""
        for row, line in enumerate(self.lines()):
            if text in line:
                cells, left = self._screen.buffer[row], line.index(text)
                for column in range(self._screen.columns):
                    if left <= 0 and cells[column].data:
                        return row, column
                    left -= len(cells[column].data)
        raise AssertionError(f"{text!r} is not on the screen.\n{self.dump()}")

    def cell(self, row: int, column: int) -> Any:
        """A pyte Char: data, fg, bg, bold, italics, underscore, reverse."""
        return self.screen.buffer[row][column]

    def style_of(self, text: str) -> Any:
        """The first cell of text, without its character, so that styles compare."""
        return self.cell(*self.find(text))._replace(data="")

    def dump(self) -> str:
        rule = "-" * self._screen.columns
        return f"{rule}\n{self.text()}\n{rule}\nexit status: {self.process.poll()}"

    def is_restored(self) -> bool:
        """Whether the modes, the cursor and the main screen are as the program found them."""
        screen = self.screen
        return (termios.tcgetattr(self._master) == self._first_modes
                and not screen.cursor.hidden and not screen.on_alternate_screen)

    def echoes(self) -> bool:
        return bool(termios.tcgetattr(self._master)[3] & termios.ECHO)

    # Waiting

    def wait_for(self, wanted: Wanted, timeout: float = PATIENCE) -> float:
        """Waits for a text, a pattern or a test of the screen's text, and returns the time at
        which the latest output arrived. A test may look at other things too."""
        deadline = time.monotonic() + timeout
        while True:
            ended = self.process.poll() is not None
            if ended:
                self._drain()
            if _holds(wanted, self.text()):
                return self._chunks[self._fed - 1][0] if self._fed else self.started
            if ended or time.monotonic() > deadline:
                raise AssertionError(f"The screen never showed {wanted!r}.\n{self.dump()}")
            with self._arrival:
                self._arrival.wait_for(lambda: self._fed < len(self._chunks), 0.02)

    def wait_gone(self, wanted: Wanted, timeout: float = PATIENCE) -> float:
        return self.wait_for(lambda text: not _holds(wanted, text), timeout)

    def wait_exit(self, timeout: float = PATIENCE) -> int:
        """The exit status, or minus the number of the fatal signal."""
        try:
            status = self.process.wait(timeout)
        except subprocess.TimeoutExpired:
            raise AssertionError(f"The program did not end.\n{self.dump()}") from None
        self._drain()
        return status

    # Acting

    def send(self, keys: str | bytes) -> float:
        """Returns the time of sending."""
        moment = time.monotonic()
        os.write(self._master, keys.encode() if isinstance(keys, str) else keys)
        return moment

    def resize(self, rows: int, columns: int) -> None:
        self.screen.resize(rows, columns)
        self._screen.set_margins()
        termios.tcsetwinsize(self._master, (rows, columns))

    def signal(self, number: int) -> None:
        self.process.send_signal(number)

    def hang_up(self) -> None:
        """Takes the terminal away, as a dropped SSH connection does."""
        if self._master >= 0:
            os.write(self._stop_writing, b".")
            self._reader.join()
            for descriptor in (self._master, self._slave, self._stop_reading, self._stop_writing):
                os.close(descriptor)
            self._master = -1

    def peak_megabytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024

    def close(self) -> None:
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
        self.hang_up()
