"""Going through a big mailbox: filters, groups, sorting, saving, accounts and settings."""
import mailbox
import re
import threading

from harness.home import account_section
from harness.messages import last_line, sample, samples, subject, subjects_in
from harness.terminal import BACKSPACE, END, ENTER, ESCAPE, TAB, UP, ctrl
from harness.waiting import wait_until
from reader import start, wait_for_cursor, wait_for_rows, wait_for_words


def test_the_filter_narrows_with_each_key_and_escape_takes_it_back(home, dovecot):
    terminal = start(home, dovecot(samples(20)), 20, preview="no")
    terminal.send("jjlfrom:sender3")
    wait_for_rows(terminal, [17, 10, 3])
    terminal.send(" -000010")
    wait_for_rows(terminal, [17, 3])
    terminal.send(ESCAPE)
    wait_for_cursor(terminal, 18)
    terminal.send("lsender4" + ENTER + "lsender5" + ENTER)
    wait_for_rows(terminal, [19, 12, 5])
    terminal.send("l or sender6" + ENTER)
    terminal.wait_for("6 of 20")
    terminal.send("l" + UP * 3 + ENTER)
    wait_for_rows(terminal, [18, 11, 4])
    terminal.send(ESCAPE)
    terminal.wait_for("20 messages")


def test_a_bad_filter_is_pointed_at_and_cannot_be_entered(home, dovecot):
    terminal = start(home, dovecot(samples(3)), 3, preview="no")
    terminal.send("l000002 size:>big" + ENTER)
    terminal.wait_for("Filter: 000002 size:>big")
    wait_for_rows(terminal, [2])
    *_, pointer, line = terminal.lines()
    assert "big" in line[pointer.index("▾"):len(pointer)] and pointer.index("▾") > line.index("2")
    terminal.send(BACKSPACE * 3 + "1" + ENTER)
    terminal.wait_for(lambda text: "? help" in text and subjects_in(text) == [2])


def test_mark_all_review_undo_and_commit(home, dovecot):
    server = dovecot(samples(20))
    terminal = start(home, server, 20, preview="no")
    terminal.send("dlsender3" + ENTER + "D")
    terminal.wait_for("Marked 3 messages")
    terminal.send("U")
    terminal.wait_for("Unmarked 4 messages")
    for marked in ["4 marked", "1 marked"]:
        terminal.send("z")
        terminal.wait_for(marked)
    terminal.send("DM")
    wait_for_rows(terminal, [20, 17, 10, 3])  # with the one that the filter hides
    terminal.send("ju$")
    terminal.wait_for("Delete 3 messages")
    terminal.send("y")
    terminal.wait_for("Deleted 3 messages")
    assert set(range(1, 21)) - set(server.remaining()) == {20, 10, 3}


def test_mark_all_warns_while_headers_are_loading(home, scripted):
    server, release = scripted(samples(200)), threading.Event()

    def hold_back_the_oldest(session, argument):
        if int(argument.split()[0]) <= 100:
            release.wait(30)
        session.do_TOP(argument)
    server.on("TOP", hold_back_the_oldest)
    home.configure(server)
    terminal = home.start()
    terminal.wait_for(re.compile("listing.* 50%"))
    terminal.send("lsender0" + ENTER + "D")
    wait_for_words(terminal, "Marked 14 messages. Headers are still loading (100 to go)")
    release.set()
    terminal.wait_for("28 of 200")
    terminal.send("qy")
    assert terminal.wait_exit() == 0
    assert server.remaining() == [n for n in range(1, 201) if n <= 100 or n % 7]


def test_a_crowded_status_bar_keeps_the_filter_and_the_marks(home, dovecot):
    terminal = start(home, dovecot(samples(3)), 3, threads="yes", sort="size")
    terminal.resize(24, 60)
    terminal.send("dlsubject:sample from:sender" + ENTER)
    terminal.wait_for(re.compile("Filter: subject:sample from.* 1 marked, frees"))


def test_sorts(home, dovecot):
    server = dovecot([sample(1, 50, sender="c@example.net"), sample(2, 1, sender="a@example.net"),
                      sample(3, 9, sender="B@example.net", date="1 Jan 2001 00:00 +0000")])
    terminal = start(home, server, 3, preview="no")
    for keys, numbers in [("oz", [1, 3, 2]), ("O", [2, 3, 1]), ("od", [2, 1, 3]),
                          ("os", [1, 2, 3]), ("of", [2, 3, 1]), ("or", [3, 2, 1])]:
        terminal.send(keys)
        wait_for_rows(terminal, numbers)


def test_threads_fold_and_mark_all_reaches_into_them(home, dovecot):
    server = dovecot([sample(1), sample(2), sample(3, in_reply_to="<sample1@example.net>")])
    terminal = start(home, server, 3, preview="no")
    terminal.send("t")
    terminal.wait_for(f"└─ {subject(3)}")
    terminal.send("-")
    terminal.wait_for(f"(+1) {subject(1)}")
    assert subject(3) not in terminal.text()
    terminal.send("D_")
    terminal.wait_for(lambda text: "3 marked" in text and subject(3) in text)


def test_a_thread_s_branches_are_joined(home, dovecot):
    parents = {2: 1, 3: 2, 4: 1, 5: 4}
    server = dovecot([sample(1), *(sample(n, in_reply_to=f"<sample{parent}@example.net>")
                                   for n, parent in parents.items())])
    terminal = start(home, server, 5, preview="no", threads="yes", columns="subject")
    wait_for_rows(terminal, [1, 2, 3, 4, 5])
    assert [line[1:line.index("S")] for line in terminal.lines()[1:6]] == [
        "", "├─ ", "│ └─ ", "└─ ", "  └─ "]


def test_help_explains_filters_and_signs(home, dovecot):
    terminal = start(home, dovecot(samples(1)), 1)
    terminal.send("?")
    terminal.wait_for("Space more")
    terminal.send("/size:" + ENTER)
    terminal.wait_for(re.compile("size:>5M size:<10K +Larger or smaller"))
    terminal.send(END)
    terminal.wait_for(re.compile("@ +Has an attachment"))


def test_toggles_read_and_finds_the_next_unread(home, dovecot):
    server = dovecot(samples(3))
    terminal = start(home, server, 3, preview="no")
    terminal.send("jN=" + TAB)
    wait_for_cursor(terminal, 1)
    terminal.wait_for("2 unread")
    assert terminal.style_of(subject(3)).bold and not terminal.style_of(subject(2)).bold


def test_groups_rank_open_and_mark(home, dovecot):
    letters = [sample(n, 1, list_id="Sample News <news.example.net>") for n in range(1, 5)]
    server = dovecot([*letters, sample(5, 500, sender="Big <big@example.net>"), sample(6)])
    terminal = start(home, server, 6, preview="no")
    terminal.send("w")
    terminal.wait_for("by size")
    assert re.search(r"Big +big@example.net +█{10}.* 9\d% +1 +2\d KB", terminal.lines()[2])
    terminal.send("o")
    terminal.wait_for(re.compile(r"^›.*\[list\] Sample News.* 67% +4", re.MULTILINE))
    terminal.send(ENTER)
    wait_for_rows(terminal, [4, 3, 2, 1])
    terminal.send(ESCAPE)
    terminal.wait_for("by count")
    terminal.send("d$y")
    terminal.wait_for("Deleted 4 messages")
    terminal.wait_gone("Sample News")
    assert server.remaining() == [5, 6]


def test_saves_one_or_all_and_does_not_mark(home, dovecot):
    server = dovecot(samples(10))
    (home.path / "kept/archive").mkdir(parents=True)
    terminal = start(home, server, 10, save_dir="~/kept")
    terminal.send("sarc" + TAB + "one.eml" + ENTER)
    terminal.wait_for("Saved 1 message")
    assert (home.path / "kept/archive/one.eml").read_bytes().replace(b"\r", b"") == sample(10)
    terminal.send("Olsender3" + ENTER + "S~/box" + ENTER)
    terminal.wait_for("Saved 2 messages")
    assert [m["subject"] for m in mailbox.mbox(home.path / "box")] == [subject(3), subject(10)]
    terminal.send(ESCAPE + "Sall/" + ENTER)
    terminal.wait_for("Saved 10 messages")
    assert len(mailbox.Maildir(home.path / "kept/all")) == 10
    assert server.commands("DELE") == []


def test_with_a_trash_only_what_is_copied_is_deleted(home, dovecot):
    server = dovecot(samples(3))
    obstacle = home.write("trash", "a file where the Maildir should be")
    terminal = start(home, server, 3, trash="~/trash")
    terminal.send("dd$")
    wait_for_words(terminal, "Copies go to")
    terminal.send("y")
    wait_for_words(terminal, "Nothing was deleted")
    assert server.remaining() == [1, 2, 3]
    obstacle.unlink()
    terminal.send("qy")
    assert terminal.wait_exit() == 0 and server.remaining() == [1]
    assert sorted(m["subject"] for m in mailbox.Maildir(obstacle)) == [subject(2), subject(3)]


def test_a_commit_waits_for_the_save_and_gives_up_if_that_fails(home, scripted):
    server, release = scripted(samples(2)), threading.Event()
    server.on("RETR", lambda session, _: release.wait(30) and session.reply("-ERR Broken"))
    terminal = start(home, server, 2)
    terminal.send("sbox" + ENTER + "dqy")
    terminal.wait_for("Waiting until saving")
    release.set()
    terminal.wait_for("stays and deletes nothing")
    assert server.remaining() == [1, 2]


def test_pipes_to_a_command_in_the_foreground(home, dovecot):
    terminal = start(home, dovecot(samples(3)), 3, preview="no")
    terminal.send("|grep Closing" + ENTER)
    terminal.wait_for(lambda text: last_line(3) in text and "Press any key" in text)
    terminal.send("d")
    terminal.wait_for("? help")
    assert "marked" not in terminal.text()
    terminal.send("Pgrep -c '^From '; exit 3" + ENTER)
    terminal.wait_for(lambda text: "\n3\n" in text and "Press any key" in text)
    terminal.send(" ")
    terminal.wait_for("failed with status 3")


def test_switching_accounts_keeps_each_one_s_marks(home, dovecot, scripted):
    first, second = dovecot(samples(2)), scripted([sample(7)])
    terminal = start(home, first, 2, tail=account_section("other", second))
    terminal.send("dAj" + ENTER)
    terminal.wait_for(subject(7))
    assert "other" in terminal.lines()[0] and "not encrypted" in terminal.lines()[0]
    terminal.send("Ak" + ENTER)
    terminal.wait_for(lambda text: "1 marked" in text and "online" in text)
    assert first.remaining() == [1, 2]
    terminal.send("qy")
    assert terminal.wait_exit() == 0
    wait_until(second.is_idle)
    assert (first.remaining(), second.remaining()) == ([1], [1])


def test_keys_colours_and_columns_follow_the_settings(home, dovecot):
    terminal = start(home, dovecot(samples(2)), 2, preview="no", date_format="%d.%m.%Y",
                     columns="mark number date subject",
                     tail="[keys]\nmark = Ctrl-X\n[colors]\ncursor = black on green\n")
    assert re.fullmatch(rf"›. 2  01.01.2024  {subject(2)}", terminal.lines()[1])
    assert terminal.style_of(subject(2)).bg == "green"
    assert "Ctrl-X mark" in terminal.lines()[-1]
    terminal.send("d")
    terminal.wait_for("The key d does nothing here")
    terminal.send(ctrl("x"))
    terminal.wait_for("1 marked")
    terminal.send("?")
    terminal.wait_for(re.compile("Ctrl-X +Mark for deletion"))


def test_a_mistake_in_keys_stops_the_start(home, scripted):
    server = scripted()
    home.configure(server, tail="[keys]\nmrak = d\n")
    terminal = home.start()
    assert terminal.wait_exit() == 78
    assert "Did you mean 'mark'?" in "".join(terminal.lines()) and not server.sessions


def test_the_mouse_is_off_unless_asked_for(home, dovecot):
    server = dovecot(samples(9))
    assert b"?1000h" not in start(home, server, 9).raw
    terminal = start(home, server, 9, mouse="yes", preview="no")
    terminal.send("\x1b[<65;5;5M")
    wait_for_cursor(terminal, 6)
    terminal.send("\x1b[<0;5;3M\x1b[<0;5;3m" * 2)
    terminal.wait_for(last_line(8))
    terminal.send("qq")
    assert terminal.wait_exit() == 0
    assert terminal.raw.rindex(b"?1000l") > terminal.raw.rindex(b"?1000h")
