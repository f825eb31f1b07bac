"""popview --demo."""
import re

import pytest

from harness.terminal import ENTER

WELCOME = "Welcome to popview"


@pytest.fixture
def temporary(home, tmp_path):
    """The demo's TMPDIR. The home folder holds a file that the demo would choke on."""
    folder = tmp_path / "temporary"
    folder.mkdir()
    home.env["TMPDIR"] = str(folder)
    home.write(".popviewrc", "not a setting\n")
    yield folder
    assert [file.name for file in home.path.iterdir()] == [".popviewrc"]
    assert list(folder.iterdir()) == []


def start(home, **options):
    terminal = home.start("--demo", rows=60, columns=140, **options)
    terminal.wait_for(WELCOME)
    return terminal


def test_the_samples_are_varied_and_all_open(home, temporary):
    rows = home.run("--demo", "list", "--json").json_lines()
    assert len(rows) >= 36 and max(row["size"] for row in rows) > 1 << 20
    assert [row["date"] for row in sorted(rows, key=lambda row: row["number"])] == sorted(
        row["date"] for row in rows)
    assert all(re.search(r"[@.]example\.(com|net|org)$", row["from_addr"]) for row in rows)
    subjects = {row["subject"]: row["number"] for row in rows}
    for title, words in [("ご予約の本が届きました", "利用者カード"), ("新茶到店，欢迎品尝", "品茶会"),
                         ("Турнир переносится на воскресенье", "Здравствуйте"),
                         ("Geänderte Öffnungszeiten", "Viele Grüße"),
                         ("Your receipt for order 1042", "€79.00")]:
        assert words in home.run("--demo", "show", subjects[title]).out


def test_deleting_takes_a_commit(home, temporary):
    terminal = start(home)
    terminal.send("ddku$")
    terminal.wait_for("y/n")
    terminal.send("y")
    terminal.wait_gone(WELCOME)
    terminal.wait_for("Tour 2")
    terminal.send("q")
    assert terminal.wait_exit() == 0 and terminal.is_restored()


def test_a_reply_arrives_in_the_mailbox(home, temporary):
    editor = 'echo "state=[$XDG_STATE_HOME] home=[$HOME]" | tee -a'
    terminal = start(home, env={"EDITOR": editor})
    terminal.send("r")
    terminal.wait_for("Message to send")
    assert f"state=[] home=[{home.path}]".encode() in terminal.raw
    terminal.send("y")
    terminal.wait_for("The message was sent.")
    terminal.wait_for(f"Re: {WELCOME}")
    terminal.send("x")
    assert terminal.wait_exit() == 0


def test_a_hang_up_leaves_nothing_behind(home, temporary):
    terminal = start(home)
    terminal.send(ENTER)
    terminal.wait_for("Getting around")
    assert list(temporary.iterdir())
    terminal.hang_up()
    terminal.wait_exit()
