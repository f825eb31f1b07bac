"""A person's home folder, and popview run from it."""
import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Mapping, Protocol

from . import needs
from .terminal import Terminal
from .waiting import PATIENCE

PROMPT = "shell-prompt>"


class Server(Protocol):
    def account(self) -> dict[str, object]:
        """The settings that reach it."""


@dataclass(frozen=True)
class Result:
    status: int
    raw: bytes  # standard output
    err: str

    @property
    def out(self) -> str:
        return self.raw.decode(errors="replace")

    def json_lines(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.raw.splitlines()]


def account_section(name: str, server: Server | None, **settings: object) -> str:
    """ca_file= sets ca-file, and None leaves a setting out."""
    values = server.account() if server else {}
    values.update((key.replace("_", "-"), value) for key, value in settings.items())
    return f"[account {name}]\n" + "".join(f"{key} = {value}\n" for key, value in values.items()
                                           if value is not None)


class Home:
    """Programs get .env and nothing else of our environment."""

    def __init__(self, folder: Path) -> None:
        self.path, self._reports = folder / "home", folder / "sanitizers"
        self.rc = self.path / ".popviewrc"
        self.state, self.cache = self.path / ".local/state/popview", self.path / ".cache/popview"
        self.binary = needs.popview()
        self.terminals: list[Terminal] = []
        self._processes: list[subprocess.Popen[bytes]] = []
        self.path.mkdir()
        self._reports.mkdir()
        self.env = {"HOME": str(self.path), "PATH": os.environ["PATH"], "LANG": "C.UTF-8",
                    "TERM": "xterm-256color", "TZ": "UTC", "G_DEBUG": "fatal-criticals"}
        self.env.update((name, value) for name, value in os.environ.items()
                        if name.endswith("SAN_OPTIONS") or name == "G_SLICE")
        for name in ("ASAN_OPTIONS", "UBSAN_OPTIONS"):
            self.env[name] = f"{self.env.get(name, '')}:log_path={self._reports}/report"

    def write(self, name: str, content: str | bytes, mode: int = 0o600) -> Path:
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        path.chmod(mode)
        return path

    def configure(self, server: Server | None, top: str = "", tail: str = "",
                  **settings: object) -> Path:
        """Writes ~/.popviewrc: top, the account "sample" (see account_section), tail."""
        return self.write(".popviewrc",
                          f"{top}\n{account_section('sample', server, **settings)}{tail}\n")

    def _environment(self, changes: Mapping[str, str | None] | None) -> dict[str, str]:
        merged = [*self.env.items(), *(changes or {}).items()]
        return {name: value for name, value in dict(merged).items() if value is not None}

    def spawn(self, *arguments: object,
              env: Mapping[str, str | None] | None = None) -> "subprocess.Popen[bytes]":
        """Starts popview on pipes, with no terminal."""
        process = subprocess.Popen(
            [str(self.binary), *map(str, arguments)], env=self._environment(env), cwd=self.path,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            start_new_session=True)
        self._processes.append(process)
        return process

    def run(self, *arguments: object, stdin: str | bytes = b"", status: int | None = 0,
            env: Mapping[str, str | None] | None = None, timeout: float = PATIENCE) -> Result:
        """Runs popview to its end and checks its exit status, unless status is None."""
        process = self.spawn(*arguments, env=env)
        out, err = process.communicate(stdin.encode() if isinstance(stdin, str) else stdin, timeout)
        result = Result(process.returncode, out, err.decode(errors="replace"))
        assert result.status >= 0 and status in (None, result.status), (
            f"popview {arguments} ended with {result.status}:\n{result.out[-2000:]}{result.err}")
        return result

    def start(self, *arguments: object, rows: int = 24, columns: int = 80,
              env: Mapping[str, str | None] | None = None, program: str | None = None) -> Terminal:
        """Starts popview, or another program, on a terminal."""
        terminal = Terminal([program or self.binary, *map(str, arguments)],
                            self._environment(env), self.path, rows, columns)
        self.terminals.append(terminal)
        return terminal

    def shell(self, rows: int = 24, columns: int = 80) -> Terminal:
        """A shell with job control at its PROMPT, in which $POPVIEW is the binary."""
        terminal = self.start("--norc", "--noediting", rows=rows, columns=columns,
                              env={"PS1": PROMPT, "POPVIEW": str(self.binary)},
                              program=needs.program("bash", "bash"))
        terminal.wait_for(PROMPT)
        return terminal

    def close(self) -> None:
        """Ends what still runs, and fails if a sanitizer has reported anything."""
        for terminal in self.terminals:
            terminal.close()
        for process in self._processes:
            with process:
                process.kill()
        reports = [file.read_text(errors="replace") for file in self._reports.iterdir()]
        assert not reports, "\n".join(reports)
