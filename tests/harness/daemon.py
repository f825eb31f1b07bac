"""A packaged server, run without privileges in a folder of its own."""
import contextlib
import grp
import os
import pwd
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path
from typing import Callable

from .waiting import wait_until


class Daemon:
    """Under root the server runs as nobody, so that it behaves alike for everyone."""

    def __init__(self) -> None:
        self._as_root = os.geteuid() == 0
        self.owner = pwd.getpwnam("nobody") if self._as_root else pwd.getpwuid(os.geteuid())
        self.group = grp.getgrgid(self.owner.pw_gid if self._as_root else os.getegid())
        # Short, because it holds sockets, and open to the owner whatever TMPDIR is.
        self.folder = Path(tempfile.mkdtemp(prefix="popview-", dir="/tmp"))
        self._process: subprocess.Popen[bytes] | None = None

    def start(self, argv: list[str], is_ready: Callable[[], bool], **env: str) -> bool:
        """False if the server ended instead; output() then says why."""
        if self._as_root:
            for path in [self.folder, *self.folder.rglob("*")]:
                os.chown(path, self.owner.pw_uid, self.group.gr_gid, follow_symlinks=False)
        with open(self.folder / "output", "ab") as output:
            process = self._process = subprocess.Popen(
                argv, stdin=subprocess.DEVNULL, stdout=output, stderr=output, cwd=self.folder,
                env={"PATH": os.environ["PATH"], "HOME": str(self.folder), **env},
                start_new_session=True, user=self.owner.pw_uid, group=self.group.gr_gid,
                extra_groups=[] if self._as_root else None)
        wait_until(lambda: process.poll() is not None or is_ready(), f"{argv[0]} to start")
        return process.poll() is None

    def output(self) -> str:
        return (self.folder / "output").read_text(errors="replace")

    def stop(self) -> None:
        if self._process is not None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
            self._process = None

    def close(self) -> None:
        self.stop()
        shutil.rmtree(self.folder, ignore_errors=True)
