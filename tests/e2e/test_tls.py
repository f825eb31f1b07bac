"""Reaching a server: addresses, certificates, STLS and tunnels."""
import shlex
import shutil
import ssl
import subprocess
import sys

import pytest

from harness.certificates import Authority
from harness.loopback import unused_port
from harness.messages import samples, subject
from harness.waiting import wait_until

PIPE = """
import os, select, socket, sys
print("tunnel chatter", file=sys.stderr, flush=True)
server = socket.create_connection(("localhost", int(sys.argv[1]))).detach()
while True:
    for source in select.select([0, server], [], [])[0]:
        data = os.read(source, 65536) or sys.exit()
        os.write(1 if source == server else server, data)
"""


def assert_lists(home, **options):
    assert len(home.run("list", "--json", **options).json_lines()) == 2


def refusal(home, **options):
    result = home.run("list", status=None, **options)
    assert result.status != 0 and result.out == ""
    return " ".join(result.err.split())


def assert_no_login(server):
    assert [line for line in server.commands() if line not in ("CAPA", "STLS", "QUIT")] == []


def tunnel_to(home, port):
    return shlex.join([sys.executable, str(home.write("pipe.py", PIPE)), str(port)])


@pytest.mark.parametrize("listen, host", [
    ("127.0.0.1", "localhost"), ("127.0.0.1", "127.0.0.1"), ("::1", "::1"), ("::1", "[::1]")])
def test_names_and_addresses_of_both_families(home, dovecot, listen, host):
    home.configure(dovecot(samples(2), listen=listen), host=host)
    assert_lists(home)


def test_a_refused_connection_says_what_to_check(home):
    port = unused_port()
    home.configure(None, host="localhost", port=port, user="alice", password="x")
    assert f"refused the connection on port {port}. Check the host and port" in refusal(home)


@pytest.mark.parametrize("tls", ["implicit", "starttls"])
@pytest.mark.parametrize("issued, host, words", [
    ({"names": "DNS:mail.example.org"}, "localhost", "not for localhost but for mail.example.org"),
    ({"names": "DNS:localhost"}, "127.0.0.1", "not for 127.0.0.1"),
    ({"days": -1}, "localhost", "expired on"),
])
def test_a_bad_certificate_stops_the_login(home, scripted, authority, tls, issued, host, words):
    server = scripted(samples(2), tls=tls, certificate=authority.issue(**issued))
    home.configure(server, host=host)
    assert words in refusal(home)
    assert_no_login(server)


def test_an_unknown_authority_is_refused(home, dovecot):
    home.configure(dovecot(samples(2)), ca_file=None)
    assert "not signed by a trusted authority. Set ca-file" in refusal(home)


def test_a_self_signed_certificate_needs_its_pin(home, dovecot, authority):
    certificate = authority.self_signed()
    server = dovecot(samples(2), certificate=certificate)
    home.configure(server, ca_file=None)
    assert "self-signed" in refusal(home)
    with_colons = bytes.fromhex(certificate.fingerprint).hex(":").upper()
    for spelling in (certificate.fingerprint, with_colons, f"sha256 Fingerprint={with_colons}"):
        home.configure(server, ca_file=None, fingerprint=spelling)
        assert_lists(home)


def test_a_pin_overrules_a_trusted_authority(home, scripted, authority):
    server = scripted(samples(2), tls="implicit")
    home.configure(server, fingerprint=authority.self_signed().fingerprint)
    assert "not the pinned one" in refusal(home)
    assert_no_login(server)


def test_authorities_may_come_in_any_usual_form(home, dovecot, authority, tmp_path):
    server = dovecot(samples(2))
    pem = authority.ca_file.read_text()
    others = "".join(authority.self_signed().path.read_text() for _ in range(9))
    hashed = tmp_path / "hashed"
    hashed.mkdir()
    shutil.copy(authority.ca_file, hashed)
    subprocess.run(["openssl", "rehash", hashed], check=True)
    for ca_file in (home.write("bundle.pem", others + pem), hashed, authority.localhost.path,
                    home.write("ca.der", ssl.PEM_cert_to_DER_cert(pem)),
                    home.write("windows.pem", "\ufeff" + pem.replace("\n", "\r\n"))):
        home.configure(server, ca_file=ca_file)
        assert_lists(home)
    home.configure(server, ca_file=None)
    assert_lists(home, env={"SSL_CERT_DIR": str(hashed)})
    assert_lists(home, env={"SSL_CERT_FILE": str(authority.ca_file)})


def test_a_ca_file_replaces_the_system_s_authorities(home, dovecot, authority, tmp_path):
    home.configure(dovecot(samples(2)), ca_file=Authority(tmp_path).self_signed().path)
    assert "not signed" in refusal(home, env={"SSL_CERT_FILE": str(authority.ca_file)})


def test_unusable_files_are_named(home, dovecot, authority):
    server, client = dovecot(samples(2)), authority.issue("alice")
    locked = home.path / "locked.key"
    subprocess.run(["openssl", "pkey", "-in", client.key, "-aes128", "-passout", "pass:sample",
                    "-out", locked], check=True)
    for settings, words in [
        ({"ca_file": "~/missing.pem"}, "missing.pem cannot be read"),
        ({"ca_file": home.write("empty.pem", "text")}, "empty.pem holds no certificate"),
        ({"client_cert": client.key}, "holds no usable certificate"),
        ({"client_cert": client.path, "client_key": authority.localhost.key}, "no usable key"),
        ({"client_cert": client.path, "client_key": locked}, "without a passphrase"),
    ]:
        home.configure(server, **settings)
        assert words in refusal(home)


def test_the_host_name_is_sent_but_an_address_is_not(home, scripted):
    server, names = scripted(samples(2), tls="implicit"), []
    server.tls_context.sni_callback = lambda _, name, __: names.append(name)
    for host in ("localhost", "127.0.0.1"):
        home.configure(server, host=host)
        assert_lists(home)
    assert names == ["localhost", None]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_tls_1_2_is_the_oldest(home, scripted):
    server = scripted(samples(2), tls="implicit")
    home.configure(server)
    server.tls_context.maximum_version = ssl.TLSVersion.TLSv1_2
    assert_lists(home)
    server.tls_context.set_ciphers("DEFAULT@SECLEVEL=0")
    server.tls_context.minimum_version = server.tls_context.maximum_version = ssl.TLSVersion.TLSv1_1
    assert "too old" in refusal(home)


def test_a_demand_for_a_client_certificate_is_explained(home, scripted, authority):
    server = scripted(samples(2), tls="implicit")
    server.tls_context.load_verify_locations(authority.ca_file)
    server.tls_context.verify_mode = ssl.CERT_REQUIRED
    home.configure(server)
    assert "Set client-cert" in refusal(home)


def test_the_wrong_kind_of_port_is_recognised(home, dovecot):
    server = dovecot(samples(2))
    home.configure(server, port=server.plain_port)
    assert "Set tls = starttls" in refusal(home)
    home.configure(server, tls="starttls", timeout=1)
    assert "set tls = implicit" in refusal(home)


def inject(session, _):
    session.send(b"+OK Begin\r\n+OK Planted\r\n")
    session.start_tls()


@pytest.mark.parametrize("answer", ["-ERR Not today", inject, None])
def test_stls_fails_closed(home, scripted, answer):
    server = scripted(samples(2), tls="starttls", lacks=set() if answer else {"STLS"})
    if answer:
        server.on("STLS", answer)
    home.configure(server)
    assert "TLS" in refusal(home)
    assert_no_login(server)


def test_an_end_without_close_notify_is_truncation_only_inside_a_reply(home, scripted):
    def cut_short(session, _):
        session.send(b"+OK\r\nSubject: Half\r\n\r\nof it\r\n")
        server.cut()

    server = scripted(samples(2), tls="implicit")
    home.configure(server)
    home.run("delete", "--yes", "--uid", "uid-1")
    assert server.remaining() == [2]
    server.on("RETR", cut_short)
    assert home.run("show", "--raw", "1", status=None).status != 0


@pytest.mark.parametrize("tls", ["implicit", "starttls", "none"])
def test_a_tunnel_replaces_the_socket(home, dovecot, tls):
    server = dovecot(samples(2))
    port = server.port if tls == "implicit" else server.plain_port
    home.configure(server, tls=tls, port=unused_port(), tunnel_command=tunnel_to(home, port))
    result = home.run("list", "--json")
    assert len(result.json_lines()) == 2 and result.err == ""


def test_a_tunnel_cannot_write_on_the_screen_and_ends_with_popview(home, dovecot):
    server = dovecot(samples(2))
    home.configure(server, tunnel_command="echo chatter > /dev/tty; "
                   f"{tunnel_to(home, server.port)}")
    terminal = home.start()
    terminal.wait_for(subject(1))
    terminal.send("q")
    assert terminal.wait_exit() == 0 and b"chatter" not in terminal.raw
    wait_until(lambda: "Disconnected" in server.log())


def test_a_failed_tunnel_is_quoted_safely(home):
    home.configure(None, user="alice", password="x", tls="none",
                   tunnel_command=r"printf 'Permission \033[2Jdenied\n' >&2")
    words = refusal(home)
    assert "tunnel-command ended" in words and "denied" in words and "\x1b" not in words
