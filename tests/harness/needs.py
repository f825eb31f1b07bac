"""Prerequisites. One that is missing is an error that names its package, never a skip."""
import os
import shutil
import subprocess
from pathlib import Path


class Missing(Exception):
    pass


def find_program(name: str) -> str | None:
    # Servers live in sbin, which an ordinary user's PATH lacks.
    return shutil.which(name, path=os.environ["PATH"] + ":/usr/local/sbin:/usr/sbin:/sbin")


def program(name: str, package: str) -> str:
    path = find_program(name)
    if path is None:
        raise Missing(f"The tests need {name} (Debian package {package}).")
    return path


def preloadable(name: str, package: str) -> str:
    """The value for LD_PRELOAD, as the library's pkg-config file gives it."""
    answer = subprocess.run([program("pkg-config", "pkgconf"), "--libs", name],
                            capture_output=True, text=True)
    if answer.returncode != 0:
        raise Missing(f"The tests need {name} (Debian package {package}).")
    return answer.stdout.strip()


def popview() -> Path:
    """The binary under test: $POPVIEW, or else the one in _build."""
    path = Path(os.environ.get("POPVIEW") or Path(__file__).parents[2] / "_build/popview")
    if not os.access(path, os.X_OK):
        raise Missing(f"There is no popview at {path}. Build it, or set POPVIEW to its path.")
    return path.resolve()
