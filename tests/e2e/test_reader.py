"""The reader's main job: listing, marking, committing, logging in."""
import re
import threading

import pytest

from harness.loopback import PASSWORD, unused_port
from harness.messages import first_line, last_line, sample, samples, subject, subjects_in
from harness.scripted import HangUp
from harness.terminal import DOWN, END, ENTER, HOME, PAGE_DOWN, PAGE_UP, UP, ctrl
from harness.waiting import wait_until
from reader import start, wait_for_cursor, wait_for_words


def test_lists_newest_first_with_bars_and_a_preview(home, dovecot):
    server = dovecot(samples(40))
    terminal = start(home, server, 40)
    terminal.wait_for(first_line(40))
    title, *_, status, hints = terminal.lines()
    assert subjects_in(terminal.text()) == list(range(40, 25, -1))
    assert re.search(r"Sample Sender 5 +Sample-000040 +2024-01-01 +\d+ B$", terminal.lines()[1])
    assert "sample" in title and "alice@localhost" in title and "TLSv1.3" in title
    assert "40 messages" in status and "40 unread" in status and "1/40" in status
    assert "d mark" in hints and "q quit" in hints and "? help" in hints
    terminal.send("j")
    terminal.wait_for(first_line(39))
    terminal.send("p")
    terminal.wait_for(subject(20))
    assert first_line(39) not in terminal.text()
    terminal.send("q")
    assert terminal.wait_exit() == 0
    assert server.commands("RETR") == [] and server.seen() == []


def test_moves_and_searches(home, dovecot):
    terminal = start(home, dovecot(samples(100)), 100, preview="no")
    for keys, number in [(PAGE_DOWN, 79), (END, 1), ("jk", 2), (PAGE_UP, 23), (UP, 24),
                         (DOWN, 23), (HOME, 100),
                         ("/sample-00004" + ENTER, 49), ("nn", 47),
                         ("/from:sender3@" + ENTER, 45)]:
        terminal.send(keys)
        wait_for_cursor(terminal, number)
    terminal.send("/(nowhere" + ENTER)
    terminal.wait_for("Not found: (nowhere")


def test_reads_and_marks_from_the_pager(home, dovecot):
    server = dovecot(samples(3))
    terminal = start(home, server, 3, preview="no")
    for keys, number in [(ENTER, 3), ("J", 2), ("K", 3), ("d", 2)]:
        terminal.send(keys)
        terminal.wait_for(last_line(number))
    terminal.send("Jd")  # past the last message, back in the list
    terminal.wait_for("2 marked")
    wait_for_cursor(terminal, 1)
    terminal.send("qy")
    assert terminal.wait_exit() == 0
    assert server.remaining() == [2]


def test_quit_asks_and_only_yes_deletes(home, dovecot):
    server = dovecot(samples(5))
    terminal = start(home, server, 5)
    terminal.send("dddkuq")
    terminal.wait_for(re.compile(r"Delete 2 messages \(\d+ B\) from the server and leave\? \(y/n"))
    terminal.send(ENTER + " n")
    terminal.wait_for("Nothing was deleted")
    assert server.remaining() == [1, 2, 3, 4, 5]
    terminal.send("qy")
    assert terminal.wait_exit() == 0
    assert "Deleted 2 messages" in terminal.text()
    assert server.remaining() == [1, 2, 3]


def test_commit_stays_and_keeps_the_cursor(home, dovecot):
    server = dovecot(samples(5))
    terminal = start(home, server, 5)
    terminal.send("$")
    terminal.wait_for("Nothing is marked")
    terminal.send("dj$y")
    terminal.wait_for("Deleted 1 message")
    wait_for_cursor(terminal, 3)
    terminal.wait_gone(subject(5))
    assert server.remaining() == [1, 2, 3, 4]


def test_exit_drops_the_marks(home, dovecot):
    server = dovecot(samples(3))
    terminal = start(home, server, 3)
    terminal.send("dd")
    wait_until(lambda: len(server.commands("DELE")) == 2)
    terminal.send("x")
    assert terminal.wait_exit() == 0
    assert "Dropped 2 marks" in terminal.text()
    assert "marked" not in start(home, server, 3).text()
    assert server.remaining() == [1, 2, 3]


@pytest.mark.parametrize("arrives", [False, True])
def test_an_unconfirmed_commit_is_not_called_deleted(home, dovecot, relay, arrives):
    server = dovecot(samples(3))
    link = relay(server, port=server.plain_port)
    terminal = start(home, link, 3, tls="none", ca_file=None)
    link.cut_at(b"QUIT", arrives)
    terminal.send("dqy")
    assert terminal.wait_exit() == 75
    assert "did not confirm" in terminal.text() and "Deleted" not in terminal.text()
    wait_until(lambda: server.remaining() == ([1, 2] if arrives else [1, 2, 3]))
    wait_for_words(home.start(), "did remove 1 message" if arrives else "It is still marked")


def test_a_commit_can_be_cancelled_and_holds_the_marks_meanwhile(home, scripted):
    server, release = scripted(samples(3)), threading.Event()
    server.on("DELE", lambda session, number: release.wait(30) and session.do_DELE(number))
    terminal = start(home, server, 3)
    terminal.send("dqyd")
    terminal.wait_for("Wait until this is over")
    terminal.send(ctrl("g"))
    terminal.wait_for("Nothing was deleted")
    release.set()
    assert "1 marked" in terminal.text()
    terminal.send("x")
    assert terminal.wait_exit() == 0
    wait_until(server.is_idle)
    assert server.remaining() == [1, 2, 3]


def test_keys_work_and_quit_ends_while_the_server_is_silent(home, dovecot, relay):
    link = relay(dovecot(samples(30)))
    terminal = start(home, link, 30)
    link.stall()
    terminal.send(ENTER + "qjj")
    wait_for_cursor(terminal, 28)
    terminal.send("q")
    assert terminal.wait_exit() == 0


def test_cached_rows_are_painted_before_the_network_answers(home, dovecot, relay):
    link = relay(dovecot(samples(30)))
    terminal = start(home, link, 30)
    terminal.send("q")
    assert terminal.wait_exit() == 0
    link.stall()
    terminal = home.start()
    terminal.wait_for(subject(30))
    terminal.wait_for("connecting")


def test_new_mail_comes_without_a_commit(home, dovecot):
    server = dovecot(samples(3))
    terminal = start(home, server, 3)
    terminal.send("dG")
    terminal.wait_for("No new mail")
    server.deliver(sample(4))
    terminal.send("G")
    terminal.wait_for(lambda text: subject(4) in text and "1 new message" in text)
    wait_for_cursor(terminal, 2)
    assert "1 marked" in terminal.text() and server.remaining() == [1, 2, 3, 4]


def test_shows_that_it_is_offline_and_recovers(home, dovecot, relay):
    link = relay(dovecot(samples(3)))
    terminal = start(home, link, 3)
    terminal.send("d")
    link.go_down()
    terminal.wait_for("offline, retry in")
    link.come_up()
    terminal.wait_for(lambda text: "online" in text and "? help" in text and "1 marked" in text)


def test_a_routine_hang_up_is_mended_without_a_warning(home, scripted):
    server = scripted(samples(1))
    terminal = start(home, server, 1)
    terminal.resize(50, 80)
    server.cut()
    terminal.wait_for(lambda text: server.logins == 2 and "online" in text)
    terminal.send("i")
    terminal.wait_for("Information")
    assert "Recent warnings" not in terminal.text()


def test_a_refused_connection_is_explained_in_full(home, dovecot):
    home.configure(dovecot(), port=unused_port())
    explanation = " ".join(home.run("list", status=None).err.split()).removeprefix("popview: ")
    terminal = home.start(columns=40)
    wait_for_words(terminal, explanation)
    terminal.send("j")
    wait_for_words(terminal, explanation)


def test_a_bad_certificate_is_explained(home, dovecot, authority):
    server = dovecot(samples(1), certificate=authority.self_signed())
    home.configure(server, ca_file=None)
    terminal = home.start()
    wait_for_words(terminal, "Press G to try again")
    assert "certificate" in terminal.text()
    terminal.send("q")
    assert terminal.wait_exit() == 0


def test_asks_for_the_password_again_and_never_shows_it(home, dovecot):
    server = dovecot(samples(1))
    home.configure(server, password=None)
    terminal = home.start()
    terminal.wait_for("Password for alice on localhost:")
    terminal.send("ddqy" + ENTER)
    terminal.wait_for(lambda text: "refused" in text and "Password for" in text)
    terminal.send(PASSWORD + ENTER)
    terminal.wait_for(lambda text: subject(1) in text and "refused" not in text)
    assert b"ddqy" not in terminal.raw and PASSWORD.encode() not in terminal.raw


def test_a_refused_stored_password_is_tried_once(home, scripted):
    server = scripted(samples(1))
    home.configure(server, password="wrong")
    terminal = home.start()
    wait_for_words(terminal, "Press G to type a password")
    terminal.send("G" + PASSWORD + ENTER)
    terminal.wait_for(subject(1))
    assert server.commands("PASS") == ["PASS wrong", f"PASS {PASSWORD}"]


def test_a_refusal_points_out_a_blank_after_the_password(home, scripted):
    home.configure(scripted(), password=PASSWORD + " ")
    wait_for_words(home.start(), "ends in a blank")


def test_password_command_has_the_terminal(home, dovecot):
    home.configure(dovecot(samples(1)), password=None,
                   password_command="echo Unlock: >/dev/tty; head -n 1 </dev/tty")
    terminal = home.start()
    terminal.wait_for("Unlock:")
    assert terminal.is_restored()
    terminal.send(PASSWORD + ENTER)
    terminal.wait_for(subject(1))


def test_a_failing_password_command_can_be_run_again(home, dovecot):
    home.configure(dovecot(samples(1)), password=None, password_command="cat ~/secret")
    terminal = home.start()
    wait_for_words(terminal, "failed with status 1")
    home.write("secret", PASSWORD)
    terminal.send("G")
    terminal.wait_for(subject(1))


def test_an_expired_token_is_renewed_but_a_refused_one_is_not_sent_again(home, scripted):
    server = scripted(samples(1), password="first", capabilities=["SASL XOAUTH2", "TOP", "UIDL"])
    home.write("token", "first")
    terminal = start(home, server, 1, auth="xoauth2", password=None, password_command="cat ~/token")
    server.behaviour.password = "second"
    home.write("token", "second")
    server.cut()
    terminal.wait_for(lambda text: server.logins == 2 and "online" in text)
    server.behaviour.password = "third"
    server.cut()
    wait_for_words(terminal, "Press G to run password-command again")
    assert len(server.commands("AUTH")) == 4


def test_information_screen(home, scripted):
    server = scripted(samples(1), tls="implicit", greeting=b"+OK Hello\x1b]0;title\x07",
                      capabilities=["USER", "TOP", "UIDL", "EXPIRE 30", "LOGIN-DELAY 120",
                                    "IMPLEMENTATION Sample-Server-9"])
    terminal = start(home, server, 1)
    terminal.resize(50, 130)
    terminal.send("i")
    terminal.wait_for("Capabilities")
    for words in ["Sample-Server-9", "30 days", "120 seconds", "TLSv1.3", "Fingerprint", "Hello"]:
        assert words in terminal.text()
    assert b"\x1b]0;title" not in terminal.raw


def test_an_empty_mailbox_says_so_and_takes_any_key(home, dovecot):
    home.configure(dovecot())
    terminal = home.start()
    terminal.wait_for("the mailbox is empty")
    terminal.send("jk" + ENTER + END + "duDUzNt-_O\tsS|Prgf/a" + ENTER + "wd" + ENTER + "qMdqq")
    assert terminal.wait_exit() == 0


def test_a_refused_message_says_so_and_is_not_marked(home, scripted):
    terminal = start(home, scripted(samples(2), refuses={1}), 2)
    terminal.wait_for("refuses this message")
    terminal.send("jd")
    terminal.wait_for("cannot be marked")


def test_a_server_that_hangs_up_at_once_is_reported_once(home, scripted):
    def hang_up(session, argument):
        raise HangUp
    server = scripted(samples(1))
    server.on("GREETING", hang_up, times=2)
    terminal = start(home, server, 1)
    terminal.resize(50, 200)
    terminal.send("i")
    terminal.wait_for("Recent warnings")
    assert len(re.findall(r"^ +\d\d:\d\d ", terminal.text(), re.MULTILINE)) == 1
