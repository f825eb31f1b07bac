"""Links that break, servers that fall silent and readers that are killed lose no mail."""
import signal

import pytest

from harness.messages import first_line, last_line, sample, samples, subject
from harness.reader import Reader
from harness.scripted import HangUp
from harness.terminal import END, ENTER
from harness.waiting import wait_until

ALL = [1, 2, 3, 4, 5]
OFFLINE = "offline|retry|reconnect|trying again"


def plain_link(relay, server):
    """A relay that can see the commands, and the settings that go with it."""
    return relay(server, port=server.plain_port), {"tls": "none", "ca_file": None}


def test_reconnect_keeps_cursor_and_marks_while_numbers_shift(home, dovecot, relay):
    server = dovecot(samples(5))
    link = relay(server)
    reader = Reader(home, link).wait_rows(ALL)
    reader.mark(4)
    wait_until(lambda: server.commands("DELE"))
    link.go_down()
    reader.send("G")
    reader.wait_words(OFFLINE)
    server.remove(1)
    server.deliver(sample(6))
    link.come_up()
    reader.wait_rows([2, 3, 4, 5, 6])
    assert reader.marks() == [4]
    reader.send(ENTER)
    reader.wait_for(last_line(3))
    reader.back()
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [2, 3, 5, 6]


def test_marks_made_offline_are_committed_later(home, dovecot, relay):
    server = dovecot(samples(5))
    link = relay(server)
    reader = Reader(home, link).wait_rows(ALL)
    link.go_down()
    reader.mark(2, 5)
    reader.unmark(5)
    server.remove(1)
    link.come_up()
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [3, 4, 5]


def test_open_message_completes_after_a_cut(home, dovecot, relay):
    link = relay(dovecot([sample(1, lines=20_000)]))
    reader = Reader(home, link).wait_rows([1])
    link.cut_after(300_000)
    reader.send(ENTER)
    reader.wait_for(lambda _: link.connections == 2)

    def shows_the_end(text):
        reader.send(END)
        return last_line(1) in text
    reader.wait_for(shows_the_end)
    assert "Line 19999 " in reader.terminal.text()


@pytest.mark.parametrize("budget", [1, 30, 150, 400, 2000, 9000])
def test_listing_survives_a_cut_anywhere(home, dovecot, relay, budget):
    link, settings = plain_link(relay, dovecot(samples(25)))
    link.cut_after(budget)
    Reader(home, link, **settings).wait_rows(range(1, 26)).leave()
    assert link.cuts == 1


@pytest.mark.parametrize("arrives, left", [(True, [1, 3, 4, 5]), (False, ALL)])
def test_cut_around_quit_is_settled_by_the_next_login(home, dovecot, relay, arrives, left):
    server = dovecot(samples(5))
    link, settings = plain_link(relay, server)
    reader = Reader(home, link, **settings).wait_rows(ALL)
    reader.mark(2)
    link.cut_at(b"QUIT", arrives)
    assert reader.commit_and_leave() != 0
    assert "may not be gone" in reader.terminal.text().replace("\n", " ")
    wait_until(lambda: server.remaining() == left)

    reader = Reader(home).wait_rows(left)
    reader.wait_marks([] if arrives else [2])
    reader.open(1)
    assert server.remaining() == left


def test_cut_at_dele_during_a_commit_deletes_the_right_message(home, dovecot, relay):
    server = dovecot(samples(5))
    link, settings = plain_link(relay, server)
    reader = Reader(home, link, defer_deletes="yes", **settings).wait_rows(ALL)
    reader.mark(3)
    server.remove(1)
    link.cut_at(b"DELE", arrives=True)
    status = reader.commit_and_leave()
    assert (status == 0, server.remaining()) in [(True, [2, 4, 5]), (False, [2, 3, 4, 5])]


def test_refused_quit_keeps_the_marks(home, scripted):
    def refuse(session, _):
        session.reply("-ERR [SYS/TEMP] Disk trouble")
        raise HangUp

    server = scripted(samples(5))
    reader = Reader(home, server).wait_rows(ALL)
    reader.mark(2)
    server.on("QUIT", refuse, times=1)
    assert reader.commit_and_leave() != 0
    assert "Disk trouble" in reader.terminal.text().replace("\n", "")
    reader = Reader(home).wait_rows(ALL)
    reader.wait_marks([2])
    assert server.remaining() == ALL


def test_refused_rset_never_leads_to_deleting_the_unmarked(home, scripted):
    server = scripted(samples(5))
    server.on("RSET", "-ERR No")
    reader = Reader(home, server).wait_rows(ALL)
    reader.mark(2, 3)
    wait_until(lambda: len(server.commands("DELE")) == 2)
    reader.unmark(3)
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [1, 3, 4, 5]


@pytest.mark.parametrize("ending", ["SIGHUP", "SIGTERM", "SIGKILL", "lost terminal"])
def test_sudden_end_commits_nothing_and_the_marks_return(home, dovecot, ending):
    server = dovecot(samples(5))
    reader = Reader(home, server).wait_rows(ALL)
    reader.mark(2, 4)
    wait_until(lambda: len(server.commands("DELE")) == 2)
    if ending == "lost terminal":
        reader.terminal.hang_up()
    else:
        reader.terminal.signal(signal.Signals[ending])
    assert reader.terminal.wait_exit() != 0
    assert ending in ("SIGKILL", "lost terminal") or reader.terminal.is_restored()
    wait_until(lambda: "Disconnected" in server.log())
    assert server.remaining() == ALL

    assert len(home.run("list", "--json").json_lines()) == 5
    reader = Reader(home).wait_rows(ALL)
    reader.wait_marks([2, 4])
    reader.wait_words("2 marks")
    assert server.remaining() == ALL
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [1, 3, 5]


def test_signal_at_the_question_commits_nothing(home, scripted):
    server = scripted(samples(5))
    reader = Reader(home, server).wait_rows(ALL)
    reader.mark(2)
    reader.send("q")
    reader.wait_words("y/n")
    reader.terminal.hang_up()
    reader.terminal.wait_exit()
    wait_until(server.is_idle)
    assert server.remaining() == ALL


def test_subcommand_leaves_a_readers_marks_alone(home, dovecot):
    server = dovecot(samples(5))
    reader = Reader(home, server).wait_rows(ALL)
    reader.mark(2)
    reader.terminal.hang_up()
    reader.terminal.wait_exit()
    home.run("delete", "--yes", f"subject:{subject(4)}")
    assert server.remaining() == [1, 2, 3, 5]
    Reader(home).wait_rows([1, 2, 3, 5]).wait_marks([2])


def only_listen(session, _):
    while True:
        session.read_line()


@pytest.mark.parametrize("verb", ["GREETING", "PASS", "STAT", "TOP"])
def test_silent_server_times_out(home, scripted, verb):
    server = scripted(samples(2))
    server.on(verb, only_listen)
    home.configure(server, timeout=1)
    assert ("no greeting" if verb == "GREETING" else "1 second") in home.run("list", status=75).err


def test_keys_work_while_the_link_is_silent(home, dovecot, relay):
    server = dovecot(samples(5, lines=100))
    link = relay(server)
    reader = Reader(home, link).wait_rows(ALL)
    link.stall()
    reader.send(ENTER)
    reader.wait_for("Subject:")
    reader.back()
    reader.mark(3)
    reader.send("x")
    assert reader.terminal.wait_exit() == 0
    link.resume()
    wait_until(lambda: "Disconnected" in server.log())
    assert server.remaining() == ALL


def test_silent_link_is_replaced(home, dovecot, relay):
    link = relay(dovecot(samples(2)))
    reader = Reader(home, link, timeout=1).wait_rows([1, 2])
    link.stall()
    reader.send(ENTER)
    reader.wait_for(lambda _: link.connections > 1)
    link.resume()
    reader.wait_for(last_line(2))


def test_idle_reader_releases_the_lock_and_returns_on_demand(home, scripted):
    server = scripted(samples(5), locks=True)
    reader = Reader(home, server, release=1).wait_rows(ALL)
    wait_until(lambda: not server.is_locked(), "the lock to be released")
    server.remove(1)
    reader.open(3)
    assert server.logins == 2 and first_line(2) not in reader.terminal.text()


def test_releasing_the_lock_commits_no_mark(home, scripted):
    server = scripted(samples(5), locks=True)
    reader = Reader(home, server, release=1).wait_rows(ALL)
    reader.mark(3)
    wait_until(lambda: server.commands("DELE"))
    wait_until(server.is_idle, "the lock to be released")
    assert server.remaining() == ALL and reader.marks() == [3]
    server.remove(1)
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [2, 4, 5]


def test_refresh_shows_changes_commits_nothing_and_fetches_only_news(home, dovecot):
    server = dovecot(samples(5))
    reader = Reader(home, server).wait_rows(ALL)
    reader.mark(3)
    server.deliver(sample(6))
    server.remove(1)
    reader.send("G")
    reader.wait_rows([2, 3, 4, 5, 6])
    assert reader.marks() == [3] and server.remaining() == [2, 3, 4, 5, 6]


def test_new_mail_arrives_on_the_timer(home, dovecot):
    server = dovecot(samples(1))
    reader = Reader(home, server, refresh=1).wait_rows([1])
    server.deliver(sample(2))
    reader.wait_rows([1, 2])


def test_marked_message_deleted_elsewhere_takes_no_other_with_it(home, dovecot, relay):
    server = dovecot(samples(5))
    link = relay(server)
    reader = Reader(home, link).wait_rows(ALL)
    reader.mark(2, 4)
    server.remove(2)
    link.cut()
    reader.send("G")
    reader.wait_rows([1, 3, 4, 5])
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [1, 3, 5]


def test_without_uidl_a_reconnect_never_moves_a_mark(home, scripted):
    server = scripted(samples(5), lacks={"UIDL", "LAST"})
    reader = Reader(home, server).wait_rows(ALL)
    reader.mark(3)
    server.remove(1)
    server.cut()
    reader.send("G")
    reader.wait_rows([2, 3, 4, 5])
    reader.wait_words("mark.*dropped|dropped.*mark")
    reader.leave()
    assert server.remaining() == [2, 3, 4, 5]


def test_twins_with_one_uid_lose_their_mark_at_a_reconnect(home, scripted):
    server = scripted()
    for ending in (b"first\n", b"other\n"):
        server.deliver(sample(1) + ending, b"same")
    reader = Reader(home, server).wait_rows([1, 1])
    reader.send("d")
    reader.wait_marks([1])
    server.remove(2)
    server.cut()
    reader.send("G")
    reader.wait_rows([1])
    reader.wait_marks([])
    reader.leave()
    assert server.remaining() == [1]


def test_seen_mail_stays_readable_offline(home, dovecot):
    server = dovecot(samples(3))
    reader = Reader(home, server).wait_rows([1, 2, 3])
    reader.open(2)
    reader.back()
    reader.leave()
    server.stop()
    reader = Reader(home).wait_rows([1, 2, 3])
    reader.open(2)


def test_two_readers_commit_only_their_own_marks(home, dovecot):
    server = dovecot(samples(5))
    first = Reader(home, server).wait_rows(ALL)
    second = Reader(home).wait_rows(ALL)
    first.mark(2)
    second.mark(4)
    assert second.commit_and_leave() == 0
    assert server.remaining() == [1, 2, 3, 5]
    assert first.commit_and_leave() == 0
    assert server.remaining() == [1, 3, 5]
