"""What sending leaves in a home folder."""
import configparser
from pathlib import Path

from .home import Home


def drafts(home: Home) -> list[Path]:
    return sorted(home.state.glob("drafts/*/draft.eml"))


def draft_states(home: Home) -> list[str]:
    states = []
    for draft in drafts(home):
        status = configparser.ConfigParser(interpolation=None)
        status.read(draft.with_name("status"), encoding="utf-8")
        states.append(status["draft"]["state"])
    return states


def sent_copies(home: Home) -> list[bytes]:
    return [file.read_bytes() for file in home.path.glob(".local/share/popview/sent/cur/*")]
