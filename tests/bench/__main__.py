"""Measures popview against its targets. Ends with status 1 if one is missed."""
import argparse
import os
import platform
import sys
from typing import Callable

from harness import needs

from . import interaction, network
from .bench import ROW, Bench
from .peers import PEERS

Scenario = Callable[[Bench, int], None]

SCENARIOS: dict[str, tuple[Scenario, list[int]]] = {
    "start": (network.starting, [10_000, 100_000]),
    "cache": (network.caching, [100_000]),
    "open": (network.opening, [100_000]),
    "local": (network.undelayed, [100_000]),
    "serial": (network.unpipelined, [10_000]),
    "commit": (network.committing, [10_000]),
    "keys": (interaction.keys, [100_000]),
    "quiet": (interaction.quiet, [10_000]),
    "filter": (interaction.filtering, [100_000]),
    "huge": (interaction.huge, [100]),
}


def runs_of(word: str) -> list[tuple[Scenario, int]]:
    name, _, size = word.partition("=")
    if name not in SCENARIOS or size and not size.isdigit():
        raise argparse.ArgumentTypeError(f"{word} is not NAME or NAME=SIZE; see --help")
    scenario, sizes = SCENARIOS[name]
    return [(scenario, each) for each in ([int(size)] if size else sizes)]


def parse_arguments() -> argparse.Namespace:
    names = "".join(f"\n  {name:8}{scenario.__doc__} {sizes}"
                    for name, (scenario, sizes) in SCENARIOS.items())
    parser = argparse.ArgumentParser(
        prog="bench", description=__doc__, epilog=f"scenarios, with their usual sizes:{names}",
        formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("runs", nargs="*", type=runs_of, metavar="NAME[=SIZE]",
                        default=[runs_of(name) for name in SCENARIOS], help="default: all")
    parser.add_argument("--no-peers", action="store_true", help="leave out mutt and Alpine")
    parser.add_argument("--peer-timeout", type=float, default=60, metavar="SECONDS",
                        help="how long another reader may take for its first screen (default: 60)")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    sys.setswitchinterval(0.0002)  # output gets its time of arrival from a thread
    peers = [name for name in PEERS if not arguments.no_peers and needs.find_program(name)]
    print(f"{needs.popview()} on {platform.machine()}, {os.cpu_count()} cores, "
          f"load {os.getloadavg()[0]:.1f}; other readers: {', '.join(peers) or 'none'}")
    print(ROW.format("", "measured", "target", "").rstrip())
    with Bench(peers, arguments.peer_timeout) as bench:
        for runs in arguments.runs:
            for scenario, size in runs:
                scenario(bench, size)
    print(f"\n{bench.met} targets met, {bench.missed} missed")
    return 1 if bench.missed else 0


if __name__ == "__main__":
    sys.exit(main())
