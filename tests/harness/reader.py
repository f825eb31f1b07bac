"""The reader on a mailbox of samples, driven in a person's terms."""
import re
from typing import Any, Iterable

from .home import Home, Server
from .messages import last_line, subject, subjects_in
from .terminal import ENTER, HOME

QUESTION = re.compile(r"y/n", re.IGNORECASE)
MARK = re.compile(r"^\W{0,3}D\b")


class Reader:
    """Starts at once, with the preview hidden. With a server, it writes ~/.popviewrc first."""

    def __init__(self, home: Home, server: Server | None = None, **settings: Any) -> None:
        if server:
            home.configure(server, preview="no", **settings)
        self.terminal = home.start(rows=30, columns=160)
        self.send, self.wait_for = self.terminal.send, self.terminal.wait_for

    def rows(self) -> list[int]:
        """The samples on screen, top first."""
        return [number for line in self.terminal.lines() for number in subjects_in(line)]

    def marks(self) -> list[int]:
        return sorted(number for line in self.terminal.lines() if MARK.match(line)
                      for number in subjects_in(line))

    def wait_rows(self, numbers: Iterable[int]) -> "Reader":
        """Until exactly these samples show, the last one on top."""
        wanted = list(numbers)[::-1]
        self.wait_for(lambda _: self.rows() == wanted)
        return self

    def wait_marks(self, numbers: Iterable[int]) -> None:
        wanted = sorted(numbers)
        self.wait_for(lambda _: self.marks() == wanted)

    def wait_words(self, pattern: str) -> None:
        """Wherever the lines break."""
        self.wait_for(re.compile(pattern.replace(" ", r"\s+"), re.IGNORECASE))

    def go_to(self, number: int) -> None:
        """Moves to a sample on the first page."""
        self.wait_for(subject(number))
        self.send(HOME + "j" * self.rows().index(number))

    def open(self, number: int) -> None:
        self.go_to(number)
        self.send(ENTER)
        self.wait_for(lambda text: last_line(number) in text and "on its way" not in text)

    def back(self) -> None:
        self.send("q")
        self.terminal.wait_gone("Subject:")

    def mark(self, *numbers: int) -> None:
        for number in numbers:
            self.go_to(number)
            self.send("d")
            self.wait_for(lambda _: number in self.marks())

    def unmark(self, number: int) -> None:
        self.go_to(number)
        self.send("u")
        self.wait_for(lambda _: number not in self.marks())

    def confirm(self, key: str) -> None:
        """Presses a key that asks a question, and says yes."""
        self.send(key)
        self.wait_for(QUESTION)
        self.send("y")

    def commit_and_leave(self) -> int:
        self.confirm("q")
        return self.terminal.wait_exit()

    def leave(self) -> None:
        """For when there are no marks."""
        self.send("q")
        assert self.terminal.wait_exit() == 0, self.terminal.dump()
