"""POP2, against a scripted server that hangs up on anything outside its decision table."""
from contextlib import closing

import pytest

from harness.messages import last_line, sample, samples, subject
from harness.pop2 import Pop2Server
from harness.reader import Reader
from harness.scripted import Behaviour, HangUp
from harness.terminal import END, ENTER
from harness.waiting import wait_until

ALL = [1, 2, 3, 4, 5]


@pytest.fixture
def pop2(authority, cleanup):
    def start(messages=(), **behaviour):
        server = cleanup.enter_context(closing(
            Pop2Server(authority.localhost, messages, Behaviour(**behaviour))))
        servers.append(server)
        return server

    servers = []
    yield start
    assert not [violation for server in servers for violation in server.violations]


def change_folder(reader, name):
    reader.send("c")
    reader.wait_words("folder")
    reader.send(name + ENTER)


def test_read_mark_and_commit(home, pop2):
    server = pop2(samples(5))
    reader = Reader(home, server).wait_rows(ALL)
    reader.mark(4, 3, 2)
    reader.unmark(3)
    reader.open(2)
    reader.back()
    assert not server.commands("ACKD")
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [1, 3, 5]


def test_subcommands(home, pop2):
    tricky = sample(2).replace(b"Line 1", b".\n=12\n#3\n+ Bye\nLine 1")
    server = pop2([sample(1), tricky, sample(3)])
    home.configure(server)
    assert len(home.run("list", "--json").json_lines()) == 3
    assert last_line(2) in home.run("show", 2).out
    home.run("fetch", "--to", "saved")
    saved = {file.read_bytes() for file in home.path.glob("saved/[nc]*/*")}
    assert saved == {sample(1), tricky, sample(3)}
    home.run("delete", "--yes", f"subject:{subject(1)}")
    assert server.remaining() == [2, 3]


def test_helo_quotes_spaces_and_backslashes(home, pop2):
    server = pop2(samples(1), password=r"a b\c")
    home.configure(server)
    home.run("--trace", "trace", "list")
    assert server.commands("HELO") == [r"HELO alice a\ b\\c"]
    assert "b\\" not in (home.path / "trace").read_text()


def test_wrong_password(home, pop2):
    home.configure(pop2(samples(1)), password="wrong")
    assert "Wrong name or password" in home.run("list", status=77).err


def test_needs_tls_none(home, pop2):
    server = pop2(samples(1))
    home.configure(server, tls=None)
    assert "tls = none" in home.run("list", status=78).err
    assert not server.sessions


def test_empty_mailbox_is_not_read(home, pop2):
    server = pop2()
    home.configure(server)
    assert home.run("list", "--json").out == ""
    assert not server.commands("READ")


def test_rows_are_fetched_on_demand(home, pop2):
    server = pop2(samples(300))
    reader = Reader(home, server)
    reader.wait_for(subject(280))
    reader.send(END)
    reader.wait_for(subject(1))
    reader.leave()
    assert 150 not in server.fetched


def test_folders(home, pop2):
    server = pop2(samples(2))
    server.deliver_to("old mail", sample(3))
    server.deliver_to("old mail", sample(4))
    reader = Reader(home, server).wait_rows([1, 2])
    change_folder(reader, "old mail")
    reader.wait_rows([3, 4])
    reader.mark(3)
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [1, 2, 4]
    home.configure(server, folder="old mail")
    assert [row["subject"] for row in home.run("list", "--json").json_lines()] == [subject(4)]


def test_changing_folder_commits_no_mark(home, pop2):
    server = pop2(samples(2))
    reader = Reader(home, server).wait_rows([1, 2])
    reader.mark(1)
    change_folder(reader, "old mail")
    reader.wait_words("commit or remove the marks")
    reader.terminal.hang_up()
    reader.terminal.wait_exit()
    wait_until(server.is_idle)
    assert server.remaining() == [1, 2]


def test_cut_during_the_commit_deletes_nothing_unmarked(home, pop2):
    def cut(session, _):
        session.server.remove(1)
        raise HangUp

    server = pop2(samples(5))
    reader = Reader(home, server).wait_rows(ALL)
    reader.mark(3)
    server.on("ACKD", cut, times=1)
    assert reader.commit_and_leave() != 0
    assert server.remaining() == [2, 3, 4, 5]


def test_garbage_after_ackd_is_not_answered_with_quit(home, pop2):
    def garble(session, _):
        session.marked.add(session.message(str(session.current)))
        session.state = "ITEM"
        session.reply("#7 Out of step")

    server = pop2(samples(5))
    server.on("ACKD", garble)
    home.configure(server)
    assert home.run("delete", "--yes", "from:sender", status=None).status != 0
    wait_until(server.is_idle)
    assert server.remaining() == ALL


def test_read_only_mailbox_is_not_called_emptied(home, pop2):
    server = pop2(samples(2))
    server.read_only = True
    home.configure(server)
    result = home.run("delete", "--yes", f"subject:{subject(1)}", status=75)
    assert "read-only" in result.err and "Deleted" not in result.out


def test_short_message_is_not_saved(home, pop2):
    def fall_short(session, _):
        session.send(session.messages[0].data[:-20])
        raise HangUp

    server = pop2(samples(1))
    server.on("RETR", fall_short)
    home.configure(server)
    assert home.run("fetch", "--to", "saved", "--delete", status=None).status != 0
    assert server.remaining() == [1] and not list(home.path.glob("saved/[nc]*/*"))
