"""Steps that the tests of the pager, the links and the parts share."""
from typing import Any

from harness.home import Home, Server
from harness.terminal import ENTER, Terminal


def open_newest(home: Home, server: Server, text: str, rows: int = 24, columns: int = 80,
                env: dict[str, str | None] | None = None, **settings: Any) -> Terminal:
    """The pager, once it has the whole of the newest message and shows text."""
    home.configure(server, preview="no", **settings)
    terminal = home.start(rows=rows, columns=columns, env=env)
    enter_newest(terminal, text)
    return terminal


def enter_newest(terminal: Terminal, text: str) -> None:
    terminal.wait_for(lambda screen: "online" in screen and "Sample Se" in screen)
    terminal.send(ENTER)
    terminal.wait_for(lambda screen: text in screen and "q back" in screen and not any(
        word in screen for word in ("on its way", "fetching", "cancels", "decoding")))


def page(terminal: Terminal) -> list[str]:
    """The rows between the bars, without the margin and the empty ones at the end."""
    return "\n".join(line[1:] for line in terminal.lines()[1:-2]).rstrip().splitlines()
