"""Servers that bend POP3. On each, popview must list, open, and delete just what was marked."""
import sqlite3
import time
from contextlib import closing

import pytest

from harness.messages import last_line, sample, samples, subject
from harness.reader import Reader
from harness.scripted import HangUp
from harness.terminal import ENTER
from harness.waiting import wait_until
from odd import ALL, GMAIL, listed, read_mark_and_commit

BARE = {"lacks": {"CAPA", "UIDL", "TOP", "LAST"}, "deletes_retrieved": True}

BEHAVIOURS = {
    "honest": {},
    "no CAPA": {"lacks": {"CAPA", "LAST"}},
    "no UIDL": {"lacks": {"UIDL", "LAST"}},
    "no TOP, deletes what was retrieved": {"lacks": {"TOP", "LAST"}, "deletes_retrieved": True},
    "no CAPA or TOP": {"lacks": {"CAPA", "TOP", "LAST"}, "deletes_retrieved": True},
    "RFC 1460": {"lacks": {"CAPA", "UIDL"}},
    "more capabilities after login": {
        "capabilities": ["USER"], "capabilities_after_login": ["TOP", "UIDL", "PIPELINING"]},
    "EXPIRE 0 only after login": {
        "capabilities_after_login": ["TOP", "UIDL", "EXPIRE 0"], "deletes_retrieved": True},
    "capabilities in lower case": {
        "capabilities": ["user", "top", "uidl", "expire 0"], "deletes_retrieved": True},
    "sizes of zero": {"size_of": lambda stored: 0},
    "sizes too small": {"size_of": lambda stored: len(stored.data) // 3},
    "sizes too large": {"size_of": lambda stored: len(stored.data) * 3},
    "sizes that overflowed": {"size_of": lambda stored: -2**31 + stored.number},
    "sizes past 64 bits": {"size_of": lambda stored: 2**70},
    "PIPELINING broken": {"drops_pipelined": True},
    "no PIPELINING": {"capabilities": ["USER", "TOP", "UIDL"], "drops_pipelined": True},
    "TOP gives everything": {"top_lines": lambda asked: 10**6},
    "TOP gives no text": {"top_lines": lambda asked: 0},
    "LF line ends": {"line_end": b"\n"},
    "locks": {"locks": True},
    "locks, and no TOP": {"locks": True, "lacks": {"TOP", "LAST"}, "deletes_retrieved": True},
    "EXPIRE 0, and no UIDL": {"capabilities": ["TOP", "EXPIRE 0"], "lacks": {"UIDL", "LAST"},
                              "deletes_retrieved": True},
    "Gmail, with sizes too large": {**GMAIL, "size_of": lambda stored: len(stored.data) + 9},
    "Gmail, with a short TOP": {**GMAIL, "top_lines": lambda asked: min(asked, 100)},
    "Gmail": GMAIL,
}

UIDS = {
    "equal": lambda n: b"same",
    "equal in pairs": lambda n: b"pair%d" % (n // 2),
    "too long": lambda n: b"x" * 300 + b"%d" % n,
    "far too long": lambda n: b"x" * 3000 + b"%d" % n,
    "padded": lambda n: b"  %d   " % n,
    "with spaces inside": lambda n: b"one and %d" % n,
    "not ASCII": lambda n: b"\xff\xfe\x1b[2J\xc3\xa9%d" % n,
    "like paths": lambda n: b"../../../escaped/%d" % n,
    "differing in case": lambda n: [b"ab", b"Ab", b"aB", b"AB", b"abc"][n - 1],
}


def list_show_and_fetch(home, server, **settings):
    home.configure(server, **settings)
    assert listed(home) == [subject(n) for n in ALL]
    assert last_line(3) in home.run("show", 3).out
    home.run("fetch", "--to", "saved")
    assert sorted(file.read_bytes() for file in home.path.glob("saved/[nc]*/*")) == samples(5)
    wait_until(server.is_idle)
    assert server.remaining() == ALL


def use_subcommands(home, server, **settings):
    list_show_and_fetch(home, server, **settings)
    home.run("delete", "--yes", f"subject:{subject(2)}")
    wait_until(server.is_idle)
    assert server.remaining() == [1, 3, 4, 5]


flows = pytest.mark.parametrize("flow", [read_mark_and_commit, use_subcommands])


@flows
@pytest.mark.parametrize("name", BEHAVIOURS)
def test_behaviour(home, scripted, name, flow):
    timeout = 2 if name == "PIPELINING broken" else None
    flow(home, scripted(samples(5), **BEHAVIOURS[name]), timeout=timeout)


def hang_up(session, _):
    raise HangUp


def refuse_and_hang_up(session, _):
    session.reply("-ERR Unknown command")
    raise HangUp


def listing(line, order=list):
    """Answers LIST or UIDL with line(number, stored) for each message, in that order."""
    return lambda session, _: session.reply("+OK", order(
        [line(number, stored) for number, stored in enumerate(session.messages, 1)
         if stored not in session.marked]))


def top_without(unwelcome):
    def answer(session, argument):
        if unwelcome(int(argument.split()[1])):
            session.reply("-ERR Bad line count")
        else:
            session.obey("TOP", argument)
    return answer


ANSWERS = {
    "CAPA hangs up": ("CAPA", hang_up),
    "CAPA is refused and hangs up": ("CAPA", refuse_and_hang_up),
    "CAPA is empty": ("CAPA", lambda session, _: session.reply("+OK", [])),
    "TOP is announced and refused": ("TOP", "-ERR Not implemented"),
    "TOP refuses a count of zero": ("TOP", top_without(lambda count: count == 0)),
    "UIDL is announced and refused": ("UIDL", "-ERR Not implemented"),
    "UIDL is empty": ("UIDL", lambda session, _: session.reply("+OK", [])),
    "UIDL runs backwards": ("UIDL", listing(lambda n, s: b"%d %s" % (n, s.uid), reversed)),
    "UIDs change at each login": ("UIDL", listing(lambda n, _: b"%d %r" % (n, time.time()))),
    "LIST is refused": ("LIST", "-ERR Not implemented"),
    "LIST has more columns": ("LIST", listing(lambda n, s: b" %d\t%d octets" % (n, len(s.data)))),
    "NOOP is refused": ("NOOP", "-ERR Not implemented"),
    "RSET is refused": ("RSET", "-ERR Not implemented"),
}


@flows
@pytest.mark.parametrize("name", ANSWERS)
def test_answer(home, scripted, name, flow):
    server = scripted(samples(5))
    server.on(*ANSWERS[name])
    flow(home, server)


@flows
@pytest.mark.parametrize("name", UIDS)
def test_uids(home, scripted, tmp_path, name, flow):
    server = scripted()
    for number in ALL:
        server.deliver(sample(number), UIDS[name](number))
    flow(home, server)
    assert not list(tmp_path.rglob("escaped"))


@pytest.mark.parametrize("name", [*BEHAVIOURS, "equal UIDs"])
def test_fetch_twice_and_then_delete(home, scripted, name):
    texts = samples(3, lines=200)
    server = scripted(**BEHAVIOURS.get(name, {}))
    for text in texts:
        server.deliver(text, b"same" if name == "equal UIDs" else None)
    home.configure(server, timeout=2 if name == "PIPELINING broken" else None)
    for options, left in ([], [1, 2, 3]), ([], [1, 2, 3]), (["--delete"], []):
        home.run("fetch", "--to", "saved", *options)
        wait_until(server.is_idle)
        assert sorted(file.read_bytes() for file in home.path.glob("saved/[nc]*/*")) == texts
        assert server.remaining() == left


@pytest.mark.parametrize("name", ["no UIDL", "no CAPA or TOP", "PIPELINING broken", "Gmail"])
def test_maildrop_too_large_for_whole_listings(home, scripted, name):
    server = scripted(samples(300), **BEHAVIOURS[name])
    reader = Reader(home, server)
    reader.wait_for(subject(280))
    reader.mark(299, 297)
    reader.open(299)
    reader.back()
    assert reader.commit_and_leave() == 0
    wait_until(server.is_idle)
    assert server.remaining() == [*range(1, 297), 298, 300]


def test_without_top_and_uidl_mail_is_read_but_a_commit_is_refused(home, scripted):
    """Listing needs RETR, so rule 4 asks for a fresh connection, where rule 3 drops the marks."""
    server = scripted(samples(5), **BARE)
    list_show_and_fetch(home, server)
    assert "neither TOP nor UIDL" in home.run("delete", "--yes", subject(2), status=69).err
    reader = Reader(home).wait_rows(ALL)
    reader.mark(2)
    reader.confirm("$")
    reader.wait_words("neither TOP nor UIDL")
    reader.send("x")
    reader.terminal.wait_exit()
    wait_until(server.is_idle)
    assert server.remaining() == ALL


@pytest.mark.parametrize("behaviour", [GMAIL, BEHAVIOURS["EXPIRE 0 only after login"], BARE],
                         ids=["Gmail", "EXPIRE 0 after login", "bare"])
@pytest.mark.parametrize("key", ["q", "x"])
def test_reading_alone_deletes_nothing(home, scripted, behaviour, key):
    server = scripted(samples(5), **behaviour)
    reader = Reader(home, server).wait_rows(ALL)
    reader.open(4)
    reader.back()
    reader.send(key)
    assert reader.terminal.wait_exit() == 0
    wait_until(server.is_idle)
    assert server.remaining() == ALL


def test_forced_retr_on_expire_0_commits_on_a_fresh_connection(home, scripted):
    server = scripted(samples(5), capabilities=["USER", "TOP", "UIDL", "EXPIRE 0"],
                      deletes_retrieved=True)
    read_mark_and_commit(home, server, read_with="retr")
    assert server.commands("RETR")


def test_deferred_deletes_protect_from_a_server_that_deletes_without_quit(home, scripted):
    server = scripted(samples(5), deletes_without_quit=True)
    reader = Reader(home, server, defer_deletes="yes").wait_rows(ALL)
    reader.mark(5)
    reader.open(4)
    reader.terminal.close()
    wait_until(server.is_idle)
    assert server.remaining() == ALL


def test_no_rset_without_dele(home, scripted):
    server = scripted(samples(5), lacks={"CAPA", "UIDL"})
    server.last = 3
    home.configure(server)
    rows = home.run("list", "--json").json_lines()
    assert sorted(row["number"] for row in rows if row["seen"]) == [1, 2, 3]
    reader = Reader(home, server).wait_rows(ALL)
    reader.send("U")
    reader.leave()
    assert server.last == 3 and not server.commands("RSET")


def test_reused_uids_drop_the_mark(home, scripted):
    server = scripted(samples(3))
    reader = Reader(home, server).wait_rows([1, 2, 3])
    reader.mark(2)
    reader.terminal.hang_up()
    reader.terminal.wait_exit()
    for number in (1, 2, 3):
        server.remove(number)
        server.deliver(sample(number + 3, lines=9), b"uid-%d" % number)
    reader = Reader(home).wait_rows([4, 5, 6])
    reader.wait_words("mark.*dropped|dropped.*mark")
    assert reader.marks() == []
    reader.leave()
    assert server.remaining() == [4, 5, 6]


def test_reused_uid_of_the_same_size_is_not_deleted(home, scripted):
    server = scripted(samples(2))
    reader = Reader(home, server).wait_rows([1, 2])
    reader.mark(2)
    reader.terminal.hang_up()
    reader.terminal.wait_exit()
    server.remove(2)
    server.deliver(sample(3), b"uid-2")
    reader = Reader(home).wait_rows([1, 3])
    assert reader.marks() == []
    reader.leave()
    assert server.remaining() == [1, 3]


def test_broken_pipelining_is_remembered(home, scripted):
    server = scripted(samples(5), drops_pipelined=True)
    Reader(home, server, timeout=2, cache="no").wait_rows(ALL).leave()
    connections = len(server.sessions)
    Reader(home).wait_rows(ALL).leave()
    assert len(server.sessions) == connections + 1


def test_pipelining_that_works_again_is_no_longer_held_broken(home, scripted):
    def verdict():
        [file] = home.state.glob("*.sqlite")
        with closing(sqlite3.connect(file)) as state:
            return state.execute("SELECT value FROM fact").fetchone()[0]

    server = scripted(samples(5), drops_pipelined=True)
    Reader(home, server, timeout=2).wait_rows(ALL).leave()
    assert verdict() > 0
    server.behaviour.drops_pipelined = False
    for message in samples(400)[5:]:
        server.deliver(message)
    assert len(home.run("list", "--json").json_lines()) == 400
    assert verdict() == 0


def test_empty_maildrop(home, scripted):
    reader = Reader(home, scripted())
    reader.wait_words("empty|no m(ail|essages)")
    reader.send("jd" + ENTER)
    reader.leave()
    assert listed(home) == []


def test_refused_message_says_so_and_is_never_marked(home, scripted):
    server = scripted(samples(5), refuses={5})
    reader = Reader(home, server).wait_rows([1, 2, 3, 4])
    reader.wait_words("refuse|not hand|unavailable")
    reader.send("dD")
    reader.wait_marks([1, 2, 3, 4])
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [5]


def test_message_gone_in_mid_connection(home, scripted):
    server = scripted(samples(3))
    reader = Reader(home, server).wait_rows([1, 2, 3])
    server.remove(3)
    reader.send(ENTER)
    reader.wait_words("No such message")
    reader.back()
    reader.open(2)


def test_refused_dele_is_not_called_deleted(home, scripted):
    server = scripted(samples(3))
    server.on("DELE", "-ERR Read-only maildrop")
    home.configure(server)
    result = home.run("delete", "--yes", "--uid", "uid-2", status=None)
    assert result.status != 0 and "Read-only maildrop" in result.err
    assert server.remaining() == [1, 2, 3]


@pytest.mark.parametrize("pipelining", ["yes", "no"])
def test_server_that_keeps_cutting_connections(home, scripted, pipelining):
    def tiring(verb):
        def answer(session, argument):
            if len(session.commands) > 15:
                raise HangUp
            session.obey(verb, argument)
        return answer

    server = scripted(samples(20))
    for verb in ("TOP", "RETR"):
        server.on(verb, tiring(verb))
    Reader(home, server, pipelining=pipelining, cache="no").wait_rows(range(1, 21)).leave()
    assert server.logins > 1
    assert listed(home) == [subject(n) for n in range(1, 21)]
    home.configure(server, pipelining="no")
    home.run("fetch", "--to", "saved")
    assert {file.read_bytes() for file in home.path.glob("saved/[nc]*/*")} == set(samples(20))
