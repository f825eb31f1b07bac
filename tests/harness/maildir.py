"""The Maildir behind a real server."""
import zlib
from pathlib import Path

from .messages import with_crlf


class Maildir:
    """Messages are known by their delivery numbers, which count from 1."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._delivered = 0
        for name in ("tmp", "new", "cur"):
            (path / name).mkdir(parents=True)

    def deliver(self, data: bytes, seen: bool = False) -> int:
        self._delivered += 1
        number = self._delivered
        # Names that only count collide in Dovecot's hash table, and a big maildrop takes minutes.
        salt = zlib.crc32(str(number).encode())
        name = (f"{1_600_000_000 + number}.{number}.sample{salt},"
                f"S={len(data)},W={len(with_crlf(data))}")
        draft = self.path / "tmp" / name
        draft.write_bytes(data)
        draft.chmod(0o666)  # the server may run as another user, and Mailutils writes to it
        draft.rename(self.path / "cur" / f"{name}:2,{'S' if seen else ''}")
        return number

    def _files(self) -> dict[int, Path]:
        return {int(file.name.split(".")[1]): file for file in (self.path / "cur").iterdir()}

    def remaining(self) -> list[int]:
        return sorted(self._files())

    def seen(self) -> list[int]:
        """Those that other clients would show as read."""
        return sorted(number for number, file in self._files().items()
                      if "S" in file.name.partition(":2,")[2])

    def remove(self, number: int) -> None:
        """As another client would."""
        self._files()[number].unlink()
