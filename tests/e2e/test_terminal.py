"""Terminals of every kind and size, signals, and what goes over a slow link."""
import re
import signal

import pytest

from harness.home import PROMPT
from harness.messages import first_line, last_line, sample, samples, subject, subjects_in
from harness.terminal import END, ENTER, ctrl
from harness.waiting import wait_until
from reader import start, wait_for_cursor, wait_for_rows

COLOUR = re.compile(rb"\x1b\[(?:\d+;)*(?:[34][0-8]|9[0-7])[;m]")


def start_with_a_mark(home, server):
    terminal = start(home, server, 3)
    terminal.send("d")
    wait_until(lambda: server.commands("DELE"))
    return terminal


def assert_mark_is_back(home, server):
    terminal = start(home, server, 3)
    terminal.wait_for("1 marked")
    assert server.remaining() == [1, 2, 3]


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGINT, signal.SIGTERM])
def test_a_signal_commits_nothing_even_at_the_question(home, dovecot, number):
    server = dovecot(samples(3))
    terminal = start_with_a_mark(home, server)
    terminal.send("q")
    terminal.wait_for("y/n")
    terminal.signal(number)
    assert terminal.wait_exit() == 128 + number and terminal.is_restored()
    assert_mark_is_back(home, server)


def test_ctrl_c_leaves_and_keeps_the_marks(home, dovecot):
    server = dovecot(samples(3))
    terminal = start_with_a_mark(home, server)
    terminal.send(ctrl("c"))
    assert terminal.wait_exit() == 130 and terminal.is_restored()
    assert "1 mark is kept" in terminal.text()
    assert_mark_is_back(home, server)


def test_a_lost_terminal_ends_it_and_commits_nothing(home, dovecot):
    server = dovecot(samples(3))
    terminal = start_with_a_mark(home, server)
    terminal.hang_up()
    assert terminal.wait_exit() == 128 + signal.SIGHUP
    assert_mark_is_back(home, server)


def test_a_crash_restores_the_terminal(home, dovecot):
    server = dovecot(samples(3))
    terminal = start_with_a_mark(home, server)
    terminal.signal(signal.SIGABRT)
    assert terminal.wait_exit() == -signal.SIGABRT and terminal.is_restored()
    assert_mark_is_back(home, server)


def test_ctrl_z_and_fg(home, dovecot):
    home.configure(dovecot(samples(3)))
    terminal = home.shell()
    terminal.send("$POPVIEW" + ENTER)
    terminal.wait_for(subject(3))
    for number in (2, 1):
        terminal.send(ctrl("z"))
        terminal.wait_for(lambda text: text.count("Stopped") == 3 - number)
        assert terminal.is_restored()
        terminal.resize(20 + number, 60)
        terminal.send("fg" + ENTER)
        terminal.wait_for(lambda _: "? help" in terminal.lines()[-1])
        terminal.send("j")
        wait_for_cursor(terminal, number)
    terminal.send("q")
    terminal.wait_for(lambda text: text.rstrip().endswith(PROMPT))
    assert terminal.is_restored()


def test_every_screen_survives_every_size(home, dovecot):
    server = dovecot(samples(70))
    terminal = start(home, server, 70)
    for rows, columns in [(1, 1), (2, 200), (60, 3), (5, 20), (13, 41)]:
        terminal.resize(rows, columns)
        for screen, way_out in [("?", "q"), ("i", "q"), ("w", "q"), ("dM", "qU"), (ENTER, "q"),
                                ("o", ctrl("g")), ("l(x", ctrl("g")), ("d$", "nU")]:
            for keys in (screen, way_out):
                written = len(terminal.raw)
                terminal.send(keys + ctrl("l"))
                wait_until(lambda: len(terminal.raw) > written)
    terminal.resize(60, 200)
    terminal.send("=")
    terminal.wait_for(lambda text: len(subjects_in(text)) == 57 and "Opening-000070" in text)
    terminal.send("q")
    assert terminal.wait_exit() == 0 and terminal.is_restored()


@pytest.mark.parametrize("env", [{"NO_COLOR": "1"}, {"TERM": "vt100"}])
def test_works_without_colour(home, dovecot, env):
    home.configure(dovecot(samples(3)), preview="no")
    terminal = home.start(env=env)
    wait_for_cursor(terminal, 3)
    assert terminal.style_of(subject(3)).reverse and not terminal.style_of(subject(2)).reverse
    terminal.send("d" + ENTER)
    terminal.wait_for(last_line(2))
    terminal.send("qx")
    assert terminal.wait_exit() == 0 and terminal.is_restored()
    assert not COLOUR.search(terminal.raw)


def test_the_default_background_is_left_alone(home, dovecot):
    terminal = start(home, dovecot(samples(3)), 3, preview="no")
    assert COLOUR.search(terminal.raw)
    assert terminal.style_of(subject(2))[1:3] == ("default", "default")


def test_an_ascii_locale_gets_only_ascii_and_straight_columns(home, dovecot):
    home.configure(dovecot([sample(1), sample(2, sender="Größe 中文 <a@example.net>")]))
    terminal = home.start(env={"LANG": "C"})
    terminal.wait_for("Opening-000002")
    assert terminal.find(subject(2))[1] == terminal.find(subject(1))[1]
    terminal.send("w")
    terminal.wait_for("#####")
    assert terminal.raw.isascii()


def test_wide_and_combining_characters_keep_the_columns_straight(home, dovecot):
    senders = ["中文" * 20, "e\u0301" * 30, "x" + "😀" * 20, "\x1b[2J\u202eevil"]
    server = dovecot([sample(n, sender=f'"{name}" <a@example.net>')
                      for n, name in enumerate(senders, 1)])
    terminal = start(home, server, 4, preview="no")
    wait_for_rows(terminal, [4, 3, 2, 1])
    assert len({terminal.find(subject(n))[1] for n in range(1, 5)}) == 1
    assert "\u202e".encode() not in terminal.raw


@pytest.mark.parametrize("term, words", [("no-such-terminal", "is not known"), (None, "not set"),
                                         ("dumb", "cannot show a full screen")])
def test_an_unusable_terminal_is_explained(home, scripted, term, words):
    home.configure(scripted())
    terminal = home.start(env={"TERM": term}, columns=200)
    assert terminal.wait_exit() == 78 and terminal.is_restored()
    assert words in terminal.text()


def test_without_a_terminal_it_points_to_list(home, scripted):
    home.configure(scripted())
    assert "popview list" in home.run(status=64).err


def test_pasted_text_and_unknown_keys_fire_no_action(home, dovecot):
    server = dovecot(samples(3))
    terminal = start(home, server, 3, preview="no")
    assert b"\x1b[?2004h" in terminal.raw
    terminal.send("\x1b[1;5D\x1b[200~Dqy\x1b[201~")
    terminal.wait_for("Pasted text")
    terminal.send("dq\x1b[200~y\x1b[201~nl\x1b[200~000001\rD\x1b[201~")
    terminal.wait_for("Filter: 000001D")
    assert "1 marked" in terminal.text() and server.remaining() == [1, 2, 3]


@pytest.mark.parametrize("term", ["screen-256color", "xterm-256color"])
@pytest.mark.parametrize("rows, columns", [(24, 80), (30, 96), (40, 120), (60, 200), (70, 400)])
def test_a_cursor_move_is_cheap_also_when_it_scrolls(home, dovecot, term, rows, columns):
    """Subjects and senders are long, and unlike those of the next row."""
    home.configure(dovecot([sample(n, sender=f"{chr(65 + n % 26) * 30} <a@example.net>",
                                   subject=f"{subject(n)} {chr(97 + n % 26) * 64}")
                            for n in range(1, 101)]), preview="no")
    terminal = home.start(rows=rows, columns=columns, env={"TERM": term})
    terminal.wait_for(lambda text: subject(100) in text and "online" in text)
    terminal.send(END + "k" * (rows - 6))
    terminal.wait_for(f" {100 - (rows - 6)}/100")
    for position in range(99 - (rows - 6), 94 - (rows - 6), -1):
        written = len(terminal.raw)
        terminal.send("k")
        terminal.wait_for(f" {position}/100")
        wait_for_cursor(terminal, 101 - position)
        assert len(terminal.raw) - written < 400


@pytest.mark.parametrize("language", ["C", "C.UTF-8"])
def test_sequences_that_many_terminals_lack_are_not_used(home, dovecot, language):
    home.configure(dovecot(samples(100)))
    terminal = home.start(rows=40, env={"LANG": language})
    wait_for_cursor(terminal, 100)
    for keys, number in [("]", 87), ("[", 100)]:
        terminal.wait_for(lambda text: "online" in text and first_line(187 - number) in text)
        terminal.send(keys)
        wait_for_cursor(terminal, number)
    assert not re.search(rb"\x1b\[\d*[bST]", terminal.raw)
