"""What the scenarios share: servers, home folders and the table of results."""
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Iterable

from harness.certificates import Authority
from harness.dovecot import Dovecot
from harness.home import Home

from . import floor
from .mailbox import maildrop

ROW = "  {:<58} {:>16} {:>14}  {}"


class Bench(ExitStack):
    def __init__(self, peers: list[str], peer_timeout: float) -> None:
        super().__init__()
        self.peers, self.peer_timeout = peers, peer_timeout
        self.met = self.missed = 0
        self._folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="popview-")))
        self.certificate = Authority(self._folder).localhost
        self._shared: dict[int, Dovecot] = {}

    def home(self) -> "closing[Home]":
        return closing(Home(Path(tempfile.mkdtemp(dir=self._folder))))

    def dovecot(self, messages: Iterable[bytes]) -> Dovecot:
        return Dovecot(self.certificate, messages, settings="rawlog_dir =")

    def shared(self, count: int) -> Dovecot:
        """A server for scenarios that delete nothing, with its index built and its files read."""
        if count not in self._shared:
            self._shared[count] = self.enter_context(closing(self.dovecot(maildrop(count))))
            floor.listing(self._shared[count])
        return self._shared[count]

    def heading(self, text: str) -> None:
        print(f"\n{text}", flush=True)

    def note(self, name: str, value: float | str, unit: str = "") -> None:
        print(ROW.format(name, _amount(value, unit), "", "").rstrip(), flush=True)

    def judge(self, name: str, value: float, limit: float, unit: str = "") -> None:
        self.met += value <= limit
        self.missed += value > limit
        print(ROW.format(name, _amount(value, unit), f"<= {limit:g} {unit}".rstrip(),
                         "ok" if value <= limit else "MISSED"), flush=True)


def _amount(value: float | str, unit: str) -> str:
    digits = 3 if unit == "s" else 2
    return f"{value:.{digits}f} {unit}" if isinstance(value, float) else f"{value} {unit}".rstrip()
