"""The header cache: what it spares the link and the disk, and what it may never decide."""
import pytest

from harness.messages import message, sample, samples, subject
from harness.reader import Reader
from harness.scripted import HangUp


def tops(server):
    return [int(line.split()[1]) for line in server.commands("TOP")]


def test_a_start_with_nothing_new_writes_no_row(home, dovecot):
    home.configure(dovecot(samples(400)))
    home.run("list")
    [file] = home.cache.glob("*.headers")
    before = file.stat().st_mtime_ns
    assert len(home.run("list", "--json").json_lines()) == 400
    assert file.stat().st_mtime_ns == before


def test_an_interrupted_listing_resumes(home, scripted):
    server = scripted(samples(600))

    def hang_up_half_way(session, argument):
        if int(argument.split()[0]) <= 300:
            session.send(b"+OK\r\nSubject: cut")
            session.connection.shutdown(1)
            while session.connection.recv(1 << 16):
                pass
            raise HangUp
        session.obey("TOP", argument)

    server.on("TOP", hang_up_half_way)
    home.configure(server)
    assert home.run("list", status=None).status != 0
    server.on("TOP", "", times=0)
    asked = len(tops(server))
    assert len(home.run("list", "--json").json_lines()) == 600
    assert sorted(tops(server)[asked:]) == list(range(1, 301))


def test_turning_the_cache_off_removes_it(home, dovecot):
    server = dovecot(samples(2))
    reader = Reader(home, server).wait_rows([1, 2])
    reader.open(2)
    reader.back()
    reader.leave()

    def holders():
        return [path for path in home.cache.rglob("*")
                if path.is_file() and subject(2).encode() in path.read_bytes()]

    assert len(holders()) == 2
    home.configure(server, cache="no")
    home.run("list")
    assert holders() == []


@pytest.mark.parametrize("lines", [3, 9], ids=["same size", "another size"])
def test_a_cached_row_never_deletes_the_message_that_took_its_uid(home, scripted, relay, lines):
    server = scripted(samples(2))
    link = relay(server)
    Reader(home, link).wait_rows([1, 2]).leave()
    server.remove(2)
    server.deliver(sample(7, lines), uid=b"uid-2")

    link.stall()
    reader = Reader(home).wait_rows([1, 2])
    reader.mark(2)
    link.resume()
    reader.wait_words("mark was dropped")
    reader.wait_rows([1, 7]).leave()
    assert server.remaining() == [1, 3] and not server.commands("DELE")


@pytest.mark.parametrize("rules, words", [(300, "The first words"), (900, "no text near")])
def test_html_that_starts_with_styles_gets_one_longer_top(home, scripted, rules, words):
    styles = "".join(f".class{n} {{ color: red }}\n" for n in range(rules))
    server = scripted([message(f"<html><style>\n{styles}</style><p>The first words",
                               content_type="text/html")])
    home.configure(server)
    for _ in range(2):
        terminal = home.start()
        terminal.wait_for(words)
        terminal.wait_for("online")
        terminal.send("q")
        assert terminal.wait_exit() == 0
    assert server.commands("TOP") == ["TOP 1 40", "TOP 1 800"] and not server.commands("RETR")
