"""The harness itself, judged by Python's own POP3 client: a test is only as good as its tools."""
import poplib
import ssl

import pytest

from harness.home import PROMPT
from harness.loopback import PASSWORD, USER
from harness.messages import sample, samples, with_crlf
from harness.terminal import ctrl
from harness.waiting import wait_until


def log_in(client):
    client.user(USER)
    client.pass_(PASSWORD)
    return client


@pytest.mark.parametrize("address", ["127.0.0.1", "::1"])
def test_dovecot_records_commands_flags_and_deletions(dovecot, authority, address):
    server = dovecot(samples(3), listen=address)
    context = ssl.create_default_context(cafile=authority.ca_file)
    client = log_in(poplib.POP3_SSL(address, server.port, context=context))
    client.retr(3)
    client.dele(1)
    assert server.remaining() == [1, 2, 3]
    client.quit()
    assert (server.remaining(), server.seen()) == ([2, 3], [3])
    assert server.commands() == ["RETR 3", "DELE 1", "QUIT"]
    wait_until(lambda: f"method=PLAIN, rip={address}" in server.log())


def test_scripted_server_deletes_only_at_quit(scripted):
    server = scripted(samples(3), deletes_retrieved=True)
    client = log_in(poplib.POP3("localhost", server.port))
    assert b"\r\n".join([*client.retr(2)[1], b""]) == with_crlf(sample(2))
    client.dele(1)
    assert server.remaining() == [1, 2, 3]
    client.quit()
    assert server.remaining() == [3]


@pytest.mark.parametrize("arrives, left", [(True, [2]), (False, [1, 2])])
def test_relay_cuts_on_either_side_of_a_command(scripted, relay, arrives, left):
    server = scripted(samples(2))
    link = relay(server)
    client = log_in(poplib.POP3("localhost", link.port))
    client.dele(1)
    link.cut_at(b"QUIT", arrives)
    with pytest.raises(poplib.error_proto):
        client.quit()
    wait_until(server.is_idle)
    assert server.remaining() == left


def test_terminal_has_colours_job_control_and_modes(home):
    shell = home.shell()
    shell.send("printf '\\033[31mr%sd\\033[m' e; cat\n")
    shell.wait_for("red")
    assert shell.style_of("red").fg == "red"
    shell.send("twice\n")
    shell.wait_for(lambda text: text.count("twice") == 2)
    shell.send(ctrl("z"))
    shell.wait_for(lambda text: "Stopped" in text and text.count(PROMPT) == 2)
    assert shell.is_restored()
    shell.send("stty -echo\n")
    wait_until(lambda: not shell.is_restored())
