"""The main job on each packaged server."""
from contextlib import closing

import pytest

from harness.dovecot import Dovecot
from harness.mailutils import Mailutils
from harness.messages import last_line, multipart, sample, samples, subject
from harness.reader import Reader

ALL = [1, 2, 3, 4, 5]


@pytest.fixture(params=[Dovecot, Mailutils])
def server(request, authority, cleanup):
    return cleanup.enter_context(closing(request.param(authority.localhost, samples(5))))


@pytest.mark.parametrize("tls", ["implicit", "starttls"])
def test_read_mark_and_commit(home, server, tls):
    port = server.port if tls == "implicit" else server.plain_port
    reader = Reader(home, server, tls=tls, port=port).wait_rows(ALL)
    reader.mark(4, 3, 2)
    reader.unmark(3)
    reader.open(2)
    reader.back()
    reader.open(5)
    reader.back()
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [1, 3, 5]
    assert server.seen() == [5]


def test_commit_and_stay_then_new_mail(home, server):
    reader = Reader(home, server).wait_rows(ALL)
    reader.mark(1)
    reader.confirm("$")
    reader.wait_rows([2, 3, 4, 5])
    server.deliver(sample(6))
    reader.send("G")
    reader.wait_rows([2, 3, 4, 5, 6])
    reader.mark(3)
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [2, 4, 5, 6]


def test_marks_outlive_a_hang_up_and_delete_nothing(home, server):
    reader = Reader(home, server).wait_rows(ALL)
    reader.mark(2)
    reader.open(3)
    reader.terminal.hang_up()
    reader.terminal.wait_exit()
    assert len(home.run("list", "--json").json_lines()) == 5
    assert server.remaining() == ALL
    reader = Reader(home).wait_rows(ALL)
    reader.wait_marks([2])
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [1, 3, 4, 5]


def test_subcommands(home, server):
    data = bytes(range(256)) * 400
    server.deliver(multipart(files={"data.bin": data}))
    home.configure(server)
    home.run("check")
    rows = {row["subject"]: row for row in home.run("list", "--json").json_lines()}
    assert last_line(3) in home.run("show", rows[subject(3)]["number"]).out
    home.run("extract", rows["Sample"]["number"], "parts")
    assert (home.path / "parts/data.bin").read_bytes() == data
    home.run("delete", "--yes", "--uid", rows[subject(2)]["uid"])
    assert server.remaining() == [1, 3, 4, 5, 6]
    for _ in range(2):
        home.run("fetch", "--to", "saved")
        assert len(list(home.path.glob("saved/[nc]*/*"))) == 5
    assert server.remaining() == [1, 3, 4, 5, 6]


def test_fetch_takes_each_message_once(home, server):
    """Mailutils adds a header at the first login, which changes every size."""
    home.configure(server)
    for _ in range(2):
        home.run("fetch", "--to", "saved")
        assert len(list(home.path.glob("saved/[nc]*/*"))) == 5


def test_wrong_password(home, server):
    home.configure(server, password="wrong")
    assert "password" in home.run("list", status=77).err
