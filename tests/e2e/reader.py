"""Steps that the tests of the reader share."""
import re

from harness.home import Home, Server
from harness.messages import subject, subjects_in
from harness.terminal import Terminal


def start(home: Home, server: Server, newest: int, tail: str = "", **settings: object) -> Terminal:
    """The reader, once it shows the newest sample and the listing is over."""
    home.configure(server, "", tail, **settings)
    terminal = home.start()
    terminal.wait_for(lambda text: subject(newest) in text and "online" in text)
    return terminal


def wait_for_cursor(terminal: Terminal, number: int) -> None:
    terminal.wait_for(re.compile(f"^[›>].*{subject(number)}", re.MULTILINE))


def wait_for_rows(terminal: Terminal, numbers: list[int]) -> None:
    terminal.wait_for(lambda text: subjects_in(text) == numbers)


def wait_for_words(terminal: Terminal, words: str) -> None:
    """Wherever the lines break."""
    terminal.wait_for(lambda text: words in " ".join(text.split()))
