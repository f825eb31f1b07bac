"""Keys that come faster than the screen: a y deletes only what the person could have seen."""
import random

import pytest

from harness.home import PROMPT
from harness.loopback import PASSWORD
from harness.messages import sample, samples, subject
from harness.terminal import END, ENTER, ctrl
from harness.waiting import wait_until
from reader import start, wait_for_cursor, wait_for_words

TOO_EARLY = "That y came before the question"


@pytest.mark.parametrize("keys, gone", [("dqy", {50}), ("djjddqy", {50, 47, 46}),
                                        ("l000049" + ENTER + "Dqy", {49}), ("ｄｑｙ", {50})])
def test_a_burst_deletes_rows_that_are_on_screen(home, dovecot, keys, gone):
    server = dovecot(samples(50))
    terminal = start(home, server, 50)
    terminal.wait_for(subject(46))
    terminal.send(keys)
    assert terminal.wait_exit() == 0
    assert set(range(1, 51)) - set(server.remaining()) == gone


@pytest.mark.parametrize("keys, count", [("Dqy", 50), (END + "dqyy", 1), ("wd$y", 8),
                                         ("lsender3" + ENTER + "D$y", 7)])
def test_a_burst_stops_at_the_question_for_rows_that_are_not(home, dovecot, keys, count):
    server = dovecot(samples(50))
    terminal = start(home, server, 50)
    terminal.send(keys)
    terminal.wait_for(lambda text: TOO_EARLY in text and f"Delete {count} message" in text)
    assert len(server.remaining()) == 50
    terminal.send("y")
    terminal.wait_for(f"Deleted {count} message")
    assert len(server.remaining()) == 50 - count


@pytest.mark.parametrize("earlier, ahead", [("", "dqy"), ("d", "qy")])
def test_keys_typed_before_the_start_confirm_nothing(home, dovecot, earlier, ahead):
    server = dovecot(samples(3))
    terminal = start(home, server, 3)
    terminal.send(earlier + ctrl("c"))
    terminal.wait_exit()
    terminal = home.shell()
    terminal.send("$POPVIEW" + ENTER + ahead)
    terminal.wait_for(lambda text: TOO_EARLY in text and "online" in text)
    terminal.send("nx")
    terminal.wait_for(lambda text: text.rstrip().endswith(PROMPT))
    assert server.remaining() == [1, 2, 3]


def test_keys_typed_during_password_command_confirm_nothing(home, dovecot):
    server = dovecot(samples(3))
    terminal = start(home, server, 3)
    terminal.send("q")
    terminal.wait_exit()
    home.configure(server, password=None,
                   password_command="echo Unlock: >/dev/tty; head -n 1 </dev/tty")
    terminal = home.start()
    terminal.wait_for("Unlock:")
    terminal.send(PASSWORD + ENTER + "dqy")
    terminal.wait_for(TOO_EARLY)
    assert server.remaining() == [1, 2, 3]


def test_keys_are_answered_before_any_row_has_come(home, dovecot, relay):
    link = relay(dovecot(samples(3)))
    home.configure(link)
    link.stall()
    terminal = home.start()
    terminal.wait_for("Connecting to")
    terminal.send("jd")
    terminal.wait_for("There is no message here")
    link.resume()
    wait_for_cursor(terminal, 3)
    assert "marked" not in terminal.text()


def test_a_yes_does_not_cover_marks_that_changed_meanwhile(home, dovecot, relay):
    server = dovecot(samples(3))
    link = relay(server)
    terminal = start(home, link, 3)
    terminal.send("ddq")
    terminal.wait_for("Delete 2 messages")
    server.remove(3)
    link.cut()
    terminal.wait_for("1 marked")
    terminal.send("yy")
    wait_for_words(terminal, "the marks have changed since you were asked")
    terminal.send("x")
    assert terminal.wait_exit() == 0 and server.remaining() == [1, 2]


def test_another_language_s_yes_is_no_answer(home, dovecot):
    terminal = start(home, dovecot(samples(1)), 1)
    terminal.send("dqj")
    terminal.wait_for(lambda text: "Press y for yes or n for no" in text and "(y/n)" in text)


@pytest.mark.parametrize("seed", range(3))
def test_any_keys_without_a_y_delete_nothing(home, dovecot, relay, seed):
    """Left out: yes, the keys that leave, and those that run a program or write a file."""
    keys = [*"jkduUDzMN$Glw/noOtpiJKhvL?-_=*[] \t\r\r\x0c\x07é(:", "\x1b[<0;9;9M", END, "\x1b "]
    server = dovecot([sample(n, in_reply_to=f"<sample{n // 3}@example.net>") for n in range(1, 81)])
    link = relay(server, rtt_ms=10)
    terminal = start(home, link, 80, mouse="yes")
    chance = random.Random(seed)
    for _ in range(60):
        if chance.random() < 0.05:
            link.cut()
        terminal.resize(chance.randint(1, 50), chance.randint(1, 180))
        written = len(terminal.raw)
        terminal.send("".join(chance.choices(keys, k=20)) + ctrl("l"))
        wait_until(lambda: len(terminal.raw) > written)
    terminal.send(ctrl("g") + ctrl("c"))
    assert terminal.wait_exit() == 130 and terminal.is_restored()
    assert len(server.remaining()) == 80
