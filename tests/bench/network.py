"""Scenarios in which the link is the cost."""
import re
import time
from contextlib import closing
from statistics import median

from harness.dovecot import Dovecot
from harness.home import Server
from harness.messages import first_line, last_line, subject, subjects_in
from harness.scripted import Behaviour, ScriptedServer
from harness.terminal import END, ENTER, Terminal
from harness.waiting import wait_until

from . import floor
from .bench import Bench
from .driving import LONG, all_rows, first_screen, is_listing, latency, leave, settle, start
from .mailbox import SLOW, TEN_KB_LINES, USUAL, Speed, link, maildrop, typical
from .peers import PEERS

STARTS = 5


def _headers_served(server: Dovecot) -> int:
    """Dovecot logs how many TOPs a connection sent when it ends."""
    wait_until(lambda: server.log().count("Login: ") == server.log().count(" top="))
    return sum(int(count) for count in re.findall(r" top=(\d+)", server.log()))


def _cold_start(bench: Bench, server: Server) -> float:
    with bench.home() as home:
        return first_screen(start(home, server))


def _peer(bench: Bench, name: str, server: Server) -> None:
    with bench.home() as home:
        for cache in ("empty cache", "next start"):
            terminal = PEERS[name](home, server)
            try:
                seconds = first_screen(terminal, bench.peer_timeout)
            except AssertionError:
                if terminal.process.poll() is not None:
                    raise
                bench.note(f"{name}: first screen, {cache}", f"> {bench.peer_timeout:g} s")
                return
            bench.note(f"{name}: first screen, {cache}", seconds, "s")
            bench.note(f"{name}: peak memory by then", terminal.peak_megabytes(), "MB")
            terminal.close()


def starting(bench: Bench, count: int) -> None:
    """first screen, all rows and memory, beside the floor and other readers"""
    server = bench.shared(count)
    bench.heading(f"start: {count:,} messages, {USUAL}; first screens are medians of {STARTS}")
    with link(server, USUAL) as slow, bench.home() as home:
        least = median(floor.listing(slow, whole=False)[0] for _ in range(STARTS))
        least_for_all = floor.listing(slow)[1]
        cold = median(_cold_start(bench, slow) for _ in range(STARTS))
        terminal = start(home, slow)
        whole, memory = all_rows(terminal), terminal.peak_megabytes()
        leave(terminal)
        warm = []
        for _ in range(STARTS):
            terminal = start(home, slow)
            warm.append(first_screen(terminal))
            all_rows(terminal)
            memory = max(memory, terminal.peak_megabytes())
            leave(terminal)
        bench.note("floor: first screen", least, "s")
        bench.note("floor: all rows", least_for_all, "s")
        for name, seconds, base, limit in [("first screen, empty cache", cold, least, 1.15),
                                           ("first screen, next start", median(warm), least, 0.25),
                                           ("all rows", whole, least_for_all, 1.15)]:
            bench.note(name, seconds, "s")
            bench.judge("  against the floor", seconds / base, limit, "x")
        bench.judge("peak memory, all rows loaded", memory, 48, "MB")
        for name in bench.peers:
            _peer(bench, name, slow)


def caching(bench: Bench, count: int) -> None:
    """headers fetched again by a start and a refresh with nothing new"""
    server = bench.shared(count)
    bench.heading(f"cache: {count:,} messages")
    with bench.home() as home:
        terminal = start(home, server)
        all_rows(terminal)
        leave(terminal)
        before, logins = _headers_served(server), server.log().count("Login: ")
        terminal = start(home, server)
        for login in (1, 2):
            wait_until(lambda: server.log().count("Login: ") >= logins + login)
            settle(terminal, 1)
            all_rows(terminal)
            terminal.send("G" if login == 1 else "q")
        terminal.wait_exit()
        bench.judge("TOPs in the next start and a refresh", _headers_served(server) - before, 0)


def _open(terminal: Terminal, number: int) -> float:
    """Seconds from Enter until the last line shows. End is pressed again with every paint."""
    def shows_the_end(text: str) -> bool:
        terminal.send(END)
        time.sleep(0.002)
        return last_line(number) in text

    terminal.wait_for(first_line(number))
    seconds = latency(terminal, ENTER, shows_the_end) / 1000
    terminal.send("q")
    terminal.wait_gone(last_line(number))
    return seconds


def _jump(terminal: Terminal, visible: int) -> float:
    wanted = set(range(1, visible + 1))
    return latency(terminal, END, lambda text: wanted <= set(subjects_in(text))) / 1000


def _during_the_listing(bench: Bench, count: int, speed: Speed) -> None:
    bench.heading(f"open: {count:,} messages, {speed}; round trips beyond the bytes' own time")
    message = typical(count, TEN_KB_LINES)
    with link(bench.shared(count), speed) as slow, bench.home() as home:
        terminal = start(home, slow)
        first_screen(terminal)
        opens = [_open(terminal, count)]
        for number in range(count - 1, count - 5, -1):
            time.sleep(2 * speed.rtt_ms / 1000)  # lets the listing fill the link again
            terminal.send("j")
            opens.append(_open(terminal, number))
        visible = len(subjects_in(terminal.text()))
        time.sleep(2 * speed.rtt_ms / 1000)
        jump = _jump(terminal, visible)
        assert is_listing(terminal), "The listing ended too soon. Use more messages."
    bench.judge("10 KB message, at the first screen",
                speed.round_trips(opens[0], len(message)), 3, "RTT")
    bench.judge("10 KB message, slowest of the next 4",
                speed.round_trips(max(opens[1:]), len(message)), 3, "RTT")
    bench.judge(f"jump to {visible} unloaded rows",
                speed.round_trips(jump, visible * message.index(b"\n\n")), 3, "RTT")


def opening(bench: Bench, count: int) -> None:
    """opening and jumping while the listing runs, on the usual and on a slow link"""
    for speed in (USUAL, SLOW):
        _during_the_listing(bench, count, speed)


def undelayed(bench: Bench, count: int) -> None:
    """all rows with no delay on the link, and how time and memory grow"""
    bench.heading(f"local: {count // 10:,} and {count:,} messages, no relay; medians of 3")
    costs = []
    for size in (count // 10, count):
        server, runs = bench.shared(size), []
        for _ in range(3):
            with bench.home() as home:
                least, terminal = floor.listing(server)[1], start(home, server)
                runs.append((least, all_rows(terminal), terminal.peak_megabytes()))
        least, seconds, memory = (float(median(column)) for column in zip(*runs))
        bench.note(f"floor: all of {size:,} rows", least, "s")
        bench.note(f"all of {size:,} rows", seconds, "s")
        costs.append((seconds, memory))
    bench.judge("  against the floor", seconds / least, 2, "x")
    bench.judge("time for ten times the messages", costs[1][0] / costs[0][0], 11, "x")
    bench.judge("memory for ten times the messages", costs[1][1] / costs[0][1], 11, "x")


def unpipelined(bench: Bench, count: int) -> None:
    """the first screen from a server without PIPELINING"""
    bench.heading(f"serial: {count:,} messages on a scripted server, {USUAL}")
    behaviour = Behaviour(capabilities=["USER", "TOP", "UIDL"], drops_pipelined=True)
    with (closing(ScriptedServer(bench.certificate, maildrop(count), behaviour, "implicit"))
          as server, link(server, USUAL) as slow, bench.home() as home):
        terminal = start(home, slow)
        seconds = first_screen(terminal)
        verbs = [line.split()[0] for line in server.commands()]
    tops = [index for index, verb in enumerate(verbs) if verb == "TOP"][:floor.FIRST_SCREEN]
    bench.note("first screen", seconds, "s")
    bench.note("commands between the login and the first row", tops[0] - verbs.index("PASS") - 1)
    bench.judge("round trips for each visible row", (tops[-1] - tops[0] + 1) / len(tops), 1)


def committing(bench: Bench, count: int) -> None:
    """marking every message, unmarking one and committing"""
    bench.heading(f"commit: {count:,} messages, {USUAL}")
    with closing(bench.dovecot(maildrop(count))) as server, link(server, USUAL) as slow:
        least = floor.deleting(slow)
    with (closing(bench.dovecot(maildrop(count))) as server, link(server, USUAL) as slow,
          bench.home() as home):
        terminal = start(home, slow)
        all_rows(terminal)
        terminal.wait_for(subject(count))
        began = terminal.send("Duq")
        terminal.wait_for("y/n")
        terminal.send("y")
        assert terminal.wait_exit(LONG) == 0, terminal.dump()
        seconds = time.monotonic() - began
        assert server.remaining() == [count]
    bench.note("floor: mark, unmark and commit", least, "s")
    bench.note("mark, unmark and commit", seconds, "s")
    bench.judge("  against the floor", seconds / least, 2, "x")
