"""With trash set, a commit deletes only what has a copy there."""
from harness.messages import sample, samples
from harness.reader import Reader


def copies(home):
    return sorted(path.read_bytes() for path in (home.path / "trash").glob("*/*"))


def test_what_is_deleted_is_in_the_trash(home, dovecot):
    server = dovecot(samples(3))
    reader = Reader(home, server, trash="~/trash").wait_rows([1, 2, 3])
    reader.mark(1, 3)
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [2] and copies(home) == [sample(1), sample(3)]


def test_a_message_that_cannot_be_fetched_stays(home, scripted):
    server = scripted(samples(3))
    reader = Reader(home, server, trash="~/trash").wait_rows([1, 2, 3])
    reader.mark(1, 2)
    server.behaviour.refuses = {2}
    reader.confirm("$")
    reader.wait_words("Deleted 1 message")
    assert server.remaining() == [2, 3] and copies(home) == [sample(1)]


def test_a_trash_that_cannot_be_written_stops_the_commit(home, dovecot):
    server = dovecot(samples(3))
    home.write("trash", "a file, where a folder should be")
    reader = Reader(home, server, trash="~/trash").wait_rows([1, 2, 3])
    reader.mark(2)
    reader.confirm("$")
    reader.wait_words("Nothing was deleted")
    assert server.remaining() == [1, 2, 3] and reader.marks() == [2]
