"""Steps that the tests of odd servers, messages and logins share."""
from typing import Any

from harness.home import Home
from harness.reader import Reader
from harness.scripted import ScriptedServer
from harness.waiting import wait_until

ALL = [1, 2, 3, 4, 5]
GMAIL = {"capabilities": ["USER", "RESP-CODES", "EXPIRE 0", "LOGIN-DELAY 300", "TOP", "UIDL"],
         "deletes_retrieved": True}


def listed(home: Home) -> list[str]:
    return sorted(row["subject"] for row in home.run("list", "--json").json_lines())


def read_mark_and_commit(home: Home, server: ScriptedServer, **settings: Any) -> None:
    reader = Reader(home, server, **settings).wait_rows(ALL)
    reader.open(5)
    reader.back()
    reader.mark(4, 3, 2)
    reader.unmark(3)
    reader.open(2)
    reader.back()
    assert reader.commit_and_leave() == 0
    wait_until(server.is_idle)
    assert server.remaining() == [1, 3, 5]
