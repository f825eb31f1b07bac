"""Scenarios in which popview's own work is the cost."""
import random
import re
import time
from contextlib import closing
from itertools import islice, takewhile
from typing import Callable

from harness.messages import first_line, message, multipart, sample, subject, subjects_in
from harness.terminal import BACKSPACE, END, ENTER, HOME, Terminal
from harness.waiting import wait_until

from .bench import Bench
from .driving import (LONG, all_rows, cursor_moves, first_screen, is_listing, latency,
                      percentile_99, settle, start, wake_ups)
from .mailbox import USUAL, link

IDLE_SECONDS = 10
PAINT_GAP = 0.01  # writes that are closer than this belong to one paint
PAGE, REDRAW, CLEAR = " ", "\x0c", b"\x1b[2J"
BUSY = re.compile("fetching|cancels|decoding")


def keys(bench: Bench, count: int) -> None:
    """from a key to its paint, during the listing and after it"""
    bench.heading(f"keys: {count:,} messages, {USUAL}")
    with link(bench.shared(count), USUAL) as slow, bench.home() as home:
        terminal = start(home, slow)
        first_screen(terminal)
        terminal.wait_for(first_line(count))
        moves = iter(cursor_moves(terminal, count, span=10))
        during = list(takewhile(lambda _: is_listing(terminal), moves))
        assert during, "The listing ended too soon. Use more messages."
        bench.judge(f"99th percentile of {len(during)} moves during the listing",
                    percentile_99(during), 16, "ms")
        bench.note("  the slowest", max(during), "ms")
        terminal.send(HOME)
        settle(terminal)
        after = islice(cursor_moves(terminal, count, span=100), 400)
        bench.judge("99th percentile of 400 moves after it, scrolling", percentile_99(after), 16,
                    "ms")


def _paints(terminal: Terminal, since: float) -> list[float]:
    times = [moment for moment, _ in terminal.output_since(since)]
    return [now for before, now in zip([0.0, *times], times) if now - before > PAINT_GAP]


def quiet(bench: Bench, count: int) -> None:
    """what a remote terminal is sent"""
    bench.heading(f"quiet: {count:,} messages, {USUAL}, preview hidden")
    with link(bench.shared(count), USUAL) as slow, bench.home() as home:
        terminal = start(home, slow, preview="no")
        began = terminal.started + first_screen(terminal) + 0.2
        seconds = terminal.started + all_rows(terminal) - began
        assert seconds > 1, "The listing ended too soon. Use more messages."
        bench.judge("paints a second during the listing",
                    (len(_paints(terminal, began)) - 1) / seconds, 10)

        sizes = []
        for key in "j" * 100 + "k" * 100:
            sent = terminal.send(key)
            wait_until(lambda: terminal.output_since(sent))
            settle(terminal, 0.03)
            sizes.append(sum(len(data) for _, data in terminal.output_since(sent)))
        bench.judge("most bytes for one cursor move, scrolling too", max(sizes), 399, "B")

        settle(terminal, 5)
        began, before = time.monotonic(), wake_ups(terminal)
        time.sleep(IDLE_SECONDS)
        bench.judge(f"writes in {IDLE_SECONDS} idle seconds", len(terminal.output_since(began)), 0)
        bench.judge(f"wake-ups in {IDLE_SECONDS} idle seconds", wake_ups(terminal) - before, 0)


def filtering(bench: Bench, count: int) -> None:
    """narrowing the list while typing"""
    bench.heading(f"filter: {count:,} messages")
    with bench.home() as home:
        terminal = start(home, bench.shared(count), preview="no")
        all_rows(terminal)
        terminal.send("l")
        for text in (subject(7), f"from:SENDER0 size:>1K -subject:absent {subject(7).lower()}"):
            times: list[float] = []
            for key in [*text, *BACKSPACE * len(text)]:
                settle(terminal, 0.2)
                if len(times) == len(text):
                    assert subjects_in(terminal.text()) == [7], terminal.dump()
                sent = terminal.send(key)
                wait_until(lambda: terminal.output_since(sent))
                settle(terminal, 0.2)
                times.append((terminal.output_since(sent)[-1][0] - sent) * 1000)
            bench.judge(f"slowest key of a filter of {len(text.split())} terms", max(times), 50,
                        "ms")


def _changes(terminal: Terminal, key: str) -> float:
    before = terminal.lines()[2:-3]
    return latency(terminal, key, lambda _: terminal.lines()[2:-3] != before)


def _keys_until(terminal: Terminal, is_over: Callable[[str], bool]) -> list[float]:
    """Milliseconds from Ctrl-L to its paint, again and again."""
    times = []
    while not is_over(terminal.text()):
        sent = terminal.send(REDRAW)
        wait_until(lambda: CLEAR in b"".join(data for _, data in terminal.output_since(sent)))
        painted = next(moment for moment, data in terminal.output_since(sent) if CLEAR in data)
        times.append((painted - sent) * 1000)
        settle(terminal, 0.02)
    return times


def _attachment(bench: Bench, megabytes: int) -> None:
    data = random.Random(0).randbytes(megabytes * 1_000_000 * 57 // 77)
    mail = multipart("A large sample.\n", files={"large.bin": data}, subject=subject(2))
    with closing(bench.dovecot([sample(1), mail])) as server, bench.home() as home:
        terminal = start(home, server)
        terminal.wait_for(subject(2))
        began = terminal.send(ENTER)
        terminal.wait_for("Subject:")
        times = _keys_until(terminal, lambda text: not BUSY.search(text))
        bench.note(f"{megabytes} MB message opens", time.monotonic() - began, "s")
        terminal.send("v")
        terminal.wait_for(lambda text: "multipart/mixed" in text and "working" not in text, LONG)
        began = terminal.send(END + "s" + ENTER)
        saved = home.path / "large.bin"
        # The next key wipes "Saved", so that word is easy to miss.
        times += _keys_until(terminal, lambda text: saved.exists() and "working" not in text
                             and saved.stat().st_size == len(data))
        bench.note("  its attachment is saved", time.monotonic() - began, "s")
        bench.judge(f"  99th percentile of {len(times)} keys meanwhile", percentile_99(times), 16,
                    "ms")
        bench.note("  the slowest", max(times), "ms")
        assert saved.read_bytes() == data
        bench.judge("  peak memory with its attachment saved", terminal.peak_megabytes(), 40, "MB")


def _scrolling(bench: Bench, name: str, body: str) -> None:
    with closing(bench.dovecot([message(body, subject=subject(1))])) as server, \
            bench.home() as home:
        terminal = start(home, server, preview="no")
        terminal.wait_for(subject(1))
        began = terminal.send(ENTER)

        def shows_the_end(text: str) -> bool:
            terminal.send(END)
            time.sleep(0.01)
            return "the-end" in text
        bench.note(f"{name} opens to its end", terminal.wait_for(shows_the_end, LONG) - began, "s")
        settle(terminal)
        times = [_changes(terminal, key) for key in "-" * 50 + "k" * 100 + PAGE * 50]
        bench.judge("  99th percentile of 200 scrolls", percentile_99(times), 16, "ms")
        bench.note("  peak memory", terminal.peak_megabytes(), "MB")


def huge(bench: Bench, megabytes: int) -> None:
    """a huge attachment, a text a tenth of its size and one line a hundredth (size in MB)"""
    bench.heading(f"huge: {megabytes} MB")
    _attachment(bench, megabytes)
    lines = (f"This is line {n:08d} of a long text.\n" for n in range(megabytes * 100_000 // 38))
    _scrolling(bench, f"{megabytes / 10:g} MB text", "".join(lines) + "the-end\n")
    words = (f"word{n:07d} " for n in range(megabytes * 10_000 // 12))
    _scrolling(bench, f"{megabytes / 100:g} MB line", "".join(words) + "the-end\n")
