"""Marks, read flags and caches on disk, and a reader that works when they cannot be kept."""
import signal
import sqlite3
from contextlib import closing

import pytest

from harness.messages import last_line, sample, samples, subject
from harness.terminal import ENTER
from harness.waiting import wait_until


@pytest.fixture
def server(home, dovecot):
    three = dovecot(samples(3))
    home.configure(three)
    return three


def flagged(home, flag):
    return [row["subject"] for row in home.run("list", "--json").json_lines() if row[flag]]


def start_reader(home):
    terminal = home.start(columns=160)
    terminal.wait_for(lambda text: subject(1) in text and subject(3) in text)
    return terminal


def mark_newest(home):
    terminal = start_reader(home)
    terminal.send("d")
    wait_until(lambda: flagged(home, "marked") == [subject(3)])
    return terminal


def assert_quitting_deletes_the_newest(terminal, server):
    terminal.send("q")
    terminal.wait_for("y/n")
    terminal.send("y")
    assert terminal.wait_exit() == 0 and server.remaining() == [1, 2]


def assert_reader_works(terminal, server):
    terminal.send(ENTER)
    terminal.wait_for(last_line(3))
    terminal.send("qd")
    assert_quitting_deletes_the_newest(terminal, server)


def test_marks_survive_kill_and_are_committed_later(home, server):
    terminal = mark_newest(home)
    terminal.signal(signal.SIGKILL)
    terminal.wait_exit()
    assert server.remaining() == [1, 2, 3]
    assert_quitting_deletes_the_newest(start_reader(home), server)


def test_subcommands_neither_commit_nor_clear_the_readers_marks(home, server):
    terminal = mark_newest(home)
    home.run("show", 3)
    terminal.hang_up()
    terminal.wait_exit()
    home.run("delete", "--yes", subject(1))
    home.run("fetch", "--to", "in", "--delete", subject(2))
    assert server.remaining() == [3]
    assert flagged(home, "marked") == flagged(home, "seen") == [subject(3)]
    home.run("delete", "--yes", "is:marked")
    assert server.remaining() == []


def test_a_second_reader_says_so_and_leaves_the_marks(home, server):
    mark_newest(home)
    second = start_reader(home)
    second.wait_for("Another popview")
    second.send("x")
    assert second.wait_exit() == 0
    assert flagged(home, "marked") == [subject(3)]


@pytest.mark.parametrize("fault", ["damaged", "newer"])
def test_an_unknown_file_is_left_alone(home, server, fault):
    home.run("show", 1)
    [file] = home.state.glob("*.sqlite")
    if fault == "damaged":
        file.write_bytes(file.read_bytes()[:4096] + b"junk" * 4096)
    else:
        with closing(sqlite3.connect(file)) as database:
            database.execute("PRAGMA user_version = 2")
    before = file.read_bytes()
    error = home.run("list").err
    assert fault in error and str(file) in error
    terminal = start_reader(home)
    terminal.wait_for(fault)
    assert_reader_works(terminal, server)
    assert file.read_bytes() == before


def test_a_home_that_cannot_be_written_to(home, server):
    # Modes would not stop root, so files stand where the folders should be.
    home.write(".local", "")
    home.write(".cache", "")
    assert "not being saved" in home.run("list").err
    terminal = start_reader(home)
    terminal.wait_for("not being")
    assert_reader_works(terminal, server)


def test_a_full_disk(home, server):
    terminal = home.start("-c", 'ulimit -f 2; exec "$0"', home.binary, program="/bin/sh",
                          columns=160)
    terminal.wait_for(subject(3))
    terminal.wait_for("not being")
    assert_reader_works(terminal, server)


def test_headers_are_fetched_once_and_damage_heals(home, server):
    listing = home.run("list", "--json").out
    fetched = len(server.commands("TOP"))
    assert home.run("list", "--json").out == listing and len(server.commands("TOP")) == fetched
    [file] = home.cache.glob("*.headers")
    file.write_bytes(b"junk" * 4096)
    result = home.run("list", "--json")
    assert (result.out, result.err) == (listing, "")


def test_the_cache_follows_the_server(home, server):
    home.run("list")
    server.remove(1)
    server.deliver(sample(4))
    rows = home.run("list", "--json").json_lines()
    assert [(row["number"], row["subject"]) for row in rows] == [
        (1, subject(2)), (2, subject(3)), (3, subject(4))]


def test_files_are_private_and_hold_no_password(home, server):
    places = {"XDG_STATE_HOME": str(home.path / "s"), "XDG_CACHE_HOME": str(home.path / "c")}
    for arguments in (["list"], ["show", 1], ["fetch", "--to", "in"]):
        home.run(*arguments, env=places)
    assert list(home.path.glob("s/popview/*.sqlite")) and list(home.path.glob("c/popview/*"))
    assert not home.state.exists() and not home.cache.exists()
    for path in set(home.path.rglob("*")) - {home.rc}:
        assert path.stat().st_mode & 0o077 == 0, path
        assert path.is_dir() or server.password.encode() not in path.read_bytes()


def test_with_the_cache_off_no_mail_is_kept(home, server):
    home.configure(server, cache="no")
    home.run("list")
    home.run("show", 1)
    assert not [path for path in home.path.rglob("*")
                if path.is_file() and subject(1).encode() in path.read_bytes()]
