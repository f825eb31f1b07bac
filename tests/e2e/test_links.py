"""The list of links: warnings, copying and opening."""
import base64
import re
import subprocess

import pytest

from harness import needs
from harness.messages import message, multipart
from harness.terminal import ENTER
from harness.waiting import wait_until
from pager import enter_newest, open_newest

LONG = "https://example.org/track?" + "&".join(f"key{n}=value{n}" for n in range(60))
HTML = (f'<p><a href="{LONG}">Your order</a> <a href="https://example.net/x">bank.example</a> '
        '<a href="https://example.org/$(touch${IFS}owned);\'">Odd</a> '
        '<a href="file:///etc/passwd">File</a>')


@pytest.fixture
def server(dovecot):
    return dovecot([multipart(None, HTML)])


def open_links(home, server, **env):
    terminal = open_newest(home, server, "Your order[1] bank.example[2]", env=env)
    terminal.send("L")
    terminal.wait_for("Leads to example.org")
    return terminal


def copied(terminal):
    """What the terminal was asked to put on its clipboard."""
    return [base64.b64decode(text).decode()
            for text in re.findall(rb"\x1b]52;c?;([\w+/=]*)(?:\a|\x1b\\)", terminal.raw)]


def test_shows_the_whole_target_and_warns_of_another_host(home, server):
    terminal = open_links(home, server)
    terminal.wait_for(lambda text: LONG in text.replace("\n", ""))
    assert "!" in terminal.line_with("bank.example") and "!" not in terminal.line_with("Your order")
    terminal.send("/2" + ENTER)
    terminal.wait_for("The text names bank.example, but the link leads to example.net.")


def test_a_wrapped_url_in_plain_text_is_copied_whole(home, dovecot):
    terminal = open_newest(home, dovecot([message(f"See <{LONG}>.\n")]), "value59")
    terminal.send("Ly")
    terminal.wait_for("clipboard")
    assert copied(terminal) == [LONG]


def test_a_copy_passes_through_tmux_as_it_comes(home, server, cleanup):
    home.configure(server, preview="no")
    tmux = [needs.program("tmux", "tmux"), "-S", "tmux.socket", "-f", "/dev/null"]
    cleanup.callback(subprocess.run, [*tmux, "kill-server"], cwd=home.path, capture_output=True)
    terminal = home.start(*tmux[1:], "new-session", home.binary, program=tmux[0])
    enter_newest(terminal, "Your order[1]")
    terminal.send("Ly")
    terminal.wait_for(lambda _: LONG in copied(terminal))


def test_a_copy_is_wrapped_for_gnu_screen(home, server):
    terminal = open_links(home, server, TERM="screen", STY="1.sample")
    terminal.send("y")
    wanted = b"\x1b]52;c;" + base64.b64encode(LONG.encode()) + b"\a"
    wait_until(lambda: b"".join(re.findall(rb"\x1bP(.{1,250}?)\x1b\\", terminal.raw)) == wanted)


def test_the_browser_gets_the_target_as_one_argument(home, server):
    browser = home.write("browser", '#!/bin/sh\nprintf "%s\\n" "$@" >>opened\n', 0o700)
    opened = home.write("opened", "")
    terminal = open_links(home, server, BROWSER=f"{browser} %s")
    terminal.send("j" + ENTER)
    terminal.wait_for("This link may mislead. Open it anyway?")
    terminal.send("njj" + ENTER)
    terminal.wait_for("Only web and mail links are opened.")
    terminal.send("k" + ENTER)
    wait_until(opened.read_text)
    assert opened.read_text() == "https://example.org/$(touch${IFS}owned);'\n"
    assert not (home.path / "owned").exists()


def test_without_a_browser_opening_copies(home, server):
    terminal = open_links(home, server)
    terminal.send(ENTER)
    terminal.wait_for("There is no browser here")
    assert copied(terminal) == [LONG]


def test_a_message_without_links_says_so(home, dovecot):
    terminal = open_newest(home, dovecot([message()]), "Sample text.")
    terminal.send("L")
    terminal.wait_for("This message has no links.")
