"""Each kind of login, against Dovecot."""
import base64

import pytest

from harness.loopback import PASSWORD, USER
from harness.messages import samples
from harness.waiting import wait_until

EX_NOPERM = 77
MECHANISMS = ["plain", "login", "cram-md5", "scram-sha-256", "xoauth2", "oauthbearer", "apop"]
EVERYTHING = " ".join(MECHANISMS)


def assert_logs_in(home, server, method):
    assert len(home.run("list", "--json").json_lines()) == 2
    wait_until(lambda: f"Login: user=<{USER}>, method={method}," in server.log())


@pytest.mark.parametrize("auth", [*MECHANISMS, "user"])
def test_each_mechanism_logs_in_and_leaves_no_secret_in_the_trace(home, dovecot, auth):
    server = dovecot(samples(2), mechanisms=EVERYTHING, password="sesame-1234")
    home.configure(server, auth=auth)
    assert_logs_in(home, server, "PLAIN" if auth == "user" else auth.upper())

    home.run("--trace", "trace", "list")
    trace = (home.path / "trace").read_text()
    assert "STAT" in trace and "sesame" not in trace
    for padding in ("", "x", "xx"):
        assert base64.b64encode(f"{padding}sesame-1234".encode())[4:12].decode() not in trace


@pytest.mark.parametrize("auth", [*MECHANISMS, "user"])
def test_a_wrong_password_is_tried_once_and_explained(home, dovecot, auth):
    server = dovecot(samples(2), mechanisms=EVERYTHING)
    home.configure(server, auth=auth, password="wrong")
    assert "password" in home.run("list", status=EX_NOPERM).err
    wait_until(lambda: "auth failed, 1 attempts" in server.log())
    assert server.log().count("auth failed") == 1


@pytest.mark.parametrize("offered, tls, method", [
    (EVERYTHING, "implicit", "PLAIN"),
    (EVERYTHING, "starttls", "PLAIN"),
    (EVERYTHING, "none", "SCRAM-SHA-256"),
    ("plain login cram-md5", "none", "CRAM-MD5"),
    ("scram-sha-256 cram-md5", "implicit", "SCRAM-SHA-256"),
    ("login xoauth2 apop", "implicit", "LOGIN"),
])
def test_auto_takes_the_best_on_offer(home, dovecot, offered, tls, method):
    server = dovecot(samples(2), mechanisms=offered)
    home.configure(server, tls=tls, port=server.port if tls == "implicit" else server.plain_port)
    assert_logs_in(home, server, method)


@pytest.mark.parametrize("auth", ["plain", "login", "cram-md5", "scram-sha-256", "user"])
def test_a_password_may_hold_anything(home, dovecot, auth):
    server = dovecot(samples(2), mechanisms=EVERYTHING, password='p#ä;ß "=,\\ 密码')
    home.configure(server, auth=auth)
    assert len(home.run("list", "--json").json_lines()) == 2


@pytest.mark.parametrize("auth", ["xoauth2", "oauthbearer"])
def test_a_long_token_comes_from_the_password_command(home, dovecot, auth):
    token = "t0k3n" * 1000
    server = dovecot(samples(2), mechanisms=auth, password=token)
    home.configure(server, auth=auth, password=None,
                   password_command=f"cat {home.write('token', token)}")
    assert_logs_in(home, server, auth.upper())


@pytest.mark.parametrize("in_one_file", [False, True])
def test_external_logs_in_by_certificate_alone(home, dovecot, authority, in_one_file):
    server = dovecot(samples(2), mechanisms="external", client_certificates=True)
    client = authority.issue(USER)
    both = home.write("both.pem", client.key.read_text() + client.path.read_text())
    home.configure(server, auth="external", password=None,
                   client_cert=both if in_one_file else client.path,
                   client_key=None if in_one_file else client.key)
    assert_logs_in(home, server, "EXTERNAL")


def test_a_client_certificate_accompanies_a_password(home, dovecot, authority):
    server = dovecot(samples(2), client_certificates=True)
    home.configure(server)
    home.run("list", status=EX_NOPERM)
    client = authority.issue(USER)
    home.configure(server, client_cert=client.path, client_key=client.key)
    assert_logs_in(home, server, "PLAIN")


@pytest.mark.parametrize("greeting", [
    b"+OK", b"+OK <no-at-sign>", b"+OK ready <\x80\x81@example.org>",
    b"+OK <\xff\x80@example.net>"])
def test_apop_gives_nothing_away_for_a_lax_timestamp(home, scripted, greeting):
    server = scripted(samples(2), greeting=greeting)
    home.configure(server, auth="apop")
    result = home.run("list", status=None)
    assert result.status != 0 and "timestamp" in result.err and "APOP" in result.err
    assert not server.commands("PASS")
    assert not [line for line in server.commands() if "APOP" in line or PASSWORD in line]


def test_a_scram_server_must_prove_itself(home, scripted):
    server = scripted(samples(2), capabilities=["SASL SCRAM-SHA-256", "TOP", "UIDL"])
    server.on("AUTH", lambda session, _: session.log_in())
    home.configure(server)
    result = home.run("list", status=None)
    assert result.status != 0 and "impostor" in result.err and result.out == ""
