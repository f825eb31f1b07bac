"""Servers that refuse, delay or bend the way in."""
import pytest

from harness.loopback import PASSWORD
from harness.messages import sample, samples
from harness.reader import Reader
from odd import GMAIL, listed, read_mark_and_commit


def test_microsoft_style_oauth(home, scripted):
    def two_steps_only(session, argument):
        if argument == "XOAUTH2":
            session.obey("AUTH", argument)
        else:
            session.reply("-ERR Protocol error")

    token = "t" * 6000
    server = scripted(samples(5), tls="implicit", password=token, drops_pipelined=True,
                      capabilities=["TOP", "UIDL", "SASL XOAUTH2"])
    server.on("AUTH", two_steps_only)
    home.write("token", token)
    read_mark_and_commit(home, server, auth="xoauth2", password=None, password_command="cat token")


def test_expired_token_is_fetched_again(home, scripted):
    server = scripted(samples(1), tls="implicit", password="first",
                      capabilities=["TOP", "UIDL", "SASL XOAUTH2"])
    home.write("token", "first")
    reader = Reader(home, server, auth="xoauth2", password=None, password_command="cat token")
    reader.wait_rows([1])
    server.behaviour.password = "second"
    home.write("token", "second")
    server.deliver(sample(2))
    reader.send("G")
    reader.wait_rows([1, 2])


def test_apop_only_when_asked_for(home, scripted):
    server = scripted(samples(1), greeting=b"+OK <1.2@example.net>")
    home.configure(server)
    assert listed(home) and not server.commands("APOP")
    home.configure(server, auth="apop")
    assert listed(home) and server.commands("APOP")


def test_capabilities_before_stls_are_forgotten(home, scripted):
    def offer(session, _):
        if "STLS" in session.commands:
            session.obey("CAPA")
        else:
            session.reply("+OK", [b"STLS", b"SASL CRAM-MD5"])

    server = scripted(samples(1), tls="starttls")
    server.on("CAPA", offer)
    home.configure(server)
    assert listed(home) and not server.commands("AUTH")


def test_sni_is_sent_and_close_notify_is_not_needed(home, scripted):
    server, names = scripted(samples(5), tls="implicit"), set()
    server.tls_context.sni_callback = lambda _, name, __: names.add(name)
    read_mark_and_commit(home, server)
    assert names == {"localhost"}


@pytest.mark.parametrize("code, status", [
    ("IN-USE", 75), ("LOGIN-DELAY", 75), ("SYS/TEMP", 75), ("SYS/TEMP/DISK", 75),
    ("SYS/PERM", 69), ("AUTH", 77)])
def test_refusals_are_told_apart(home, scripted, code, status):
    server = scripted(samples(1))
    server.on("PASS", f"-ERR [{code}] ".encode() + b"Acc\xe8s \x1b[31mrefus\xe9")
    home.configure(server)
    result = home.run("list", status=status)
    assert "refus" in result.err and "\x1b" not in result.err and PASSWORD not in result.err
    assert len(server.commands("PASS")) == 1


@pytest.mark.parametrize("code", ["IN-USE", "SYS/TEMP"])
def test_passing_refusal_is_retried(home, scripted, code):
    server = scripted(samples(1))
    server.on("PASS", f"-ERR [{code}] Later", times=1)
    Reader(home, server).wait_rows([1])


def test_refused_password_is_not_retried(home, scripted):
    server = scripted(samples(1))
    reader = Reader(home, server, password="wrong", refresh=1)
    reader.wait_words("Wrong name or password")
    reader.terminal.hang_up()
    reader.terminal.wait_exit()
    assert server.commands("PASS") == ["PASS wrong"]


def test_login_delay_holds_back_a_refresh(home, scripted):
    server = scripted(samples(2), **GMAIL)
    reader = Reader(home, server, refresh=1, release=1).wait_rows([1, 2])
    reader.send("G")
    reader.wait_words("minutes|seconds|LOGIN-DELAY")
    reader.open(1)
    assert server.logins == 1
