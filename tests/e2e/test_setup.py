"""The first-run dialogue and popview check. No proposal but localhost is ever accepted."""
import re
import signal
from contextlib import closing

import pytest

from harness.loopback import PASSWORD, USER, unused_port
from harness.messages import samples, subject
from harness.smtp import SmtpServer
from harness.terminal import ENTER, ctrl

EX_NOPERM, EX_CONFIG = 77, 78
SEND, KEEP, PIN, CHOICE = "Set up sending", "Keep the password", "Pin this", "Your choice"


class Person:
    def __init__(self, home, authority, address="alice@example.org", **options):
        options["env"] = {"SSL_CERT_FILE": str(authority.ca_file), **options.get("env", {})}
        self.terminal = home.start(**{"rows": 100, **options})
        self.answered = 0
        self.answer("mail address", address)

    def wait_for_question(self, question):
        def is_asked(text):
            last = text.rstrip().rpartition("\n")[2]
            return len(text.rstrip()) > self.answered and question in last and last.endswith(":")
        self.terminal.wait_for(is_asked)

    def answer(self, question, answer=""):
        self.wait_for_question(question)
        self.answered = len(self.terminal.text().rstrip()) + len(answer) + 1
        self.terminal.send(answer + ENTER)

    def name_server(self, port, tls=""):
        self.answer("Server", f"localhost:{port}")
        self.answer("Encryption", tls)
        self.answer("User name", USER)

    def log_in(self, port):
        self.name_server(port)
        self.answer("Password", PASSWORD)

    def finish(self, keep="n"):
        self.answer(SEND, "n")
        self.answer(KEEP, keep)

    def sees(self, words):
        return words in " ".join(self.terminal.text().split())


def settings(home):
    return dict(re.findall(r"^([a-z-]+) = (.*)$", home.rc.read_text(), re.MULTILINE))


@pytest.fixture
def smtp(authority, cleanup):
    return lambda **options: cleanup.enter_context(
        closing(SmtpServer(authority.localhost, **options)))


def test_a_first_run_ends_in_the_mailbox(home, dovecot, authority):
    server = dovecot(samples(2))
    person = Person(home, authority)
    person.answer("Server (POP3) [pop.example.org]", "localhost")
    person.answer("Port [995]", "many")
    person.answer("Port [995]", str(server.port))
    person.answer("Encryption (implicit, starttls or none) [implicit]")
    person.answer("User name [alice@example.org]", USER)
    person.answer("Password", PASSWORD)
    person.answer(SEND, "n")
    assert person.sees("2 messages")
    person.answer(KEEP)
    person.terminal.wait_for(subject(2))
    assert home.rc.stat().st_mode & 0o777 == 0o600
    assert settings(home) == {"host": "localhost", "port": str(server.port), "tls": "implicit",
                              "user": USER, "from": "alice@example.org"}
    assert "#password-command" in home.rc.read_text()
    assert PASSWORD.encode() not in person.terminal.raw and server.seen() == []


def test_the_written_file_reads_and_sends(home, dovecot, smtp, authority):
    server, sender = dovecot(samples(2)), smtp(tls="starttls")
    person = Person(home, authority)
    person.log_in(server.port)
    person.answer(SEND)
    person.answer("(SMTP) [localhost]")
    person.answer("Port [465]", str(sender.port))
    person.answer("Encryption", "starttls")
    person.answer(f"User name [{USER}]")
    person.answer(KEEP, "yes")
    person.terminal.wait_for(subject(2))
    assert sender.logins == ["PLAIN"] and sender.arrivals == []
    trust = {"SSL_CERT_FILE": str(authority.ca_file)}
    assert len(home.run("list", "--json", env=trust).json_lines()) == 2
    home.run("send", stdin="To: bob@example.net\n\nHello\n", env=trust)
    assert sender.only().sender == "alice@example.org"


def test_failures_are_explained_and_can_be_corrected(home, dovecot, authority):
    server = dovecot(samples(2))
    person = Person(home, authority, address="alice")
    person.answer("mail address", "alice@example.org")
    person.name_server(unused_port())
    person.answer(f"{CHOICE} [2]")
    assert person.sees("refused the connection")
    person.name_server(server.plain_port)
    person.answer(f"{CHOICE} [2]")
    assert person.sees("answers in plain text")
    person.answer("Server")
    person.answer(f"Port [{server.plain_port}]")
    person.answer("or none) [starttls]")
    person.answer("User name")
    person.answer("Password")
    person.answer(f"{CHOICE} [1]")
    person.answer("User name")
    person.answer("Password", "wrong")
    person.answer(f"{CHOICE} [1]")
    assert person.sees("refused the user name or password")
    person.answer(f"User name [{USER}]")
    person.answer("Password", PASSWORD)
    person.finish(keep="y")
    person.terminal.wait_for(subject(2))
    assert (settings(home)["tls"], settings(home)["password"]) == ("starttls", PASSWORD)


def test_a_certificate_is_pinned_only_on_request(home, scripted, authority):
    certificate = authority.self_signed()
    fingerprint = bytes.fromhex(certificate.fingerprint).hex(":").upper()
    server = scripted(samples(2), tls="implicit", certificate=certificate)
    person = Person(home, authority)
    person.name_server(server.port)
    person.answer(PIN)
    assert fingerprint in "".join(person.terminal.text().split())
    person.answer(CHOICE, "1")
    assert server.commands() == []
    person.answer(PIN, "y")
    person.answer("Password", PASSWORD)
    person.finish(keep="y")
    person.terminal.wait_for(subject(2))
    assert settings(home)["fingerprint"] == fingerprint
    assert len(home.run("list", "--json").json_lines()) == 2


@pytest.mark.parametrize("address, host", [
    ("alice@GMail.com", "pop.gmail.com"), ("alice@hotmail.com", "outlook.office365.com")])
def test_a_known_provider_is_proposed(home, authority, address, host):
    person = Person(home, authority, address=address)
    person.wait_for_question(f"[{host}]")
    person.terminal.send(ctrl("c"))
    assert person.terminal.wait_exit() == -signal.SIGINT and not home.rc.exists()


def gmail_like(scripted):
    return scripted(samples(2), tls="implicit",
                    capabilities=["USER", "TOP", "UIDL", "EXPIRE 0", "LOGIN-DELAY 300"])


def test_recent_is_offered_for_a_server_like_gmail(home, scripted, authority):
    server = gmail_like(scripted)
    server.on("USER", lambda session, name: session.do_USER(name.removeprefix("recent:")))
    person = Person(home, authority)
    person.log_in(server.port)
    person.answer("recent:", "y")
    person.finish()
    person.terminal.wait_for(subject(2))
    assert settings(home)["user"] == "recent:alice" and server.remaining() == [1, 2]


@pytest.mark.parametrize("mechanism", ["xoauth2", "oauthbearer"])
def test_a_server_that_takes_only_tokens_gets_a_command(home, dovecot, authority, mechanism):
    person = Person(home, authority)
    person.name_server(dovecot(samples(2), mechanisms=mechanism).port)
    person.answer("Use a token?")
    person.answer("prints the token", f"echo {PASSWORD}")
    person.answer(SEND, "n")
    person.terminal.wait_for(subject(2))
    assert settings(home)["auth"] == mechanism


def test_a_password_may_be_used_although_tokens_are_asked_for(home, scripted, authority):
    server = scripted(samples(2), tls="implicit", capabilities=["USER", "TOP", "SASL XOAUTH2"])
    person = Person(home, authority)
    person.name_server(server.port)
    person.answer("Use a token?", "n")
    person.answer("Password", PASSWORD)
    person.finish()
    person.terminal.wait_for(subject(2))


def test_reading_is_kept_when_sending_is_given_up(home, dovecot, authority):
    person = Person(home, authority)
    person.log_in(dovecot(samples(2)).port)
    person.answer(SEND)
    person.name_server(unused_port())
    person.answer(CHOICE, "4")
    person.answer(KEEP)
    person.terminal.wait_for(subject(2))
    assert set(settings(home)) == {"host", "port", "tls", "user", "from"}


@pytest.mark.parametrize("keys", [ctrl("d"), f"4{ENTER}"])
def test_giving_up_writes_nothing(home, authority, keys):
    person = Person(home, authority)
    person.name_server(unused_port())
    person.wait_for_question(CHOICE)
    person.terminal.send(keys)
    assert person.terminal.wait_exit() == EX_CONFIG and not home.rc.exists()


def test_a_file_that_appears_meanwhile_is_not_overwritten(home, dovecot, authority):
    person = Person(home, authority)
    person.log_in(dovecot(samples(2)).port)
    home.write(".popviewrc", "# mine\n")
    person.finish()
    person.answer("write it again")
    person.terminal.wait_for(subject(2))
    assert home.rc.read_text() == "# mine\n"


def test_check_reports_both_servers_and_changes_nothing(home, dovecot, smtp, authority):
    server, sender = dovecot(samples(2)), smtp()
    home.configure(server, **sender.account())
    report = home.run("check").out
    for fact in ("127.0.0.1", "TLSv1.3", "CN=localhost", "Sample Authority", "PIPELINING", "PLAIN",
                 "2 messages", "Reading mail works", "SMTPUTF8", "ready to take mail",
                 bytes.fromhex(authority.localhost.fingerprint).hex(":").upper()):
        assert fact in report
    assert server.commands("RETR") + server.commands("DELE") == [] and sender.arrivals == []


def test_check_says_what_to_fix_on_each_side(home, dovecot, smtp):
    server, sender = dovecot(samples(2)), smtp()
    home.configure(server, password="wrong # mine",
                   **{**sender.account(), "send-port": unused_port()})
    result = home.run("check", status=EX_NOPERM)
    assert "Reading mail does not work" in result.out and "Sending mail does not work" in result.out
    assert "a comment counts" in result.err and "send-port" in result.err


@pytest.mark.parametrize("setting, words", [({"from": "Doe, Alice <alice@example.org>"}, "quotes"),
                                            ({"signature": "absent"}, "signature in")])
def test_check_finds_what_would_stop_a_new_message(home, scripted, setting, words):
    home.configure(scripted(), send_command="true", **setting)
    assert words in home.run("check", status=EX_CONFIG).err


def test_check_shows_an_unknown_certificate_before_it_wants_a_password(home, dovecot, authority):
    certificate = authority.self_signed()
    home.configure(dovecot(certificate=certificate), ca_file=None, password=None)
    result = home.run("check", status=None)
    assert result.status != 0 and "self-signed" in result.err
    assert certificate.fingerprint.upper() in result.out.replace(":", "")


def test_check_asks_once_for_a_password_that_both_servers_take(home, dovecot, smtp):
    home.configure(dovecot(), password=None, **{**smtp().account(), "send-password": None})
    terminal = home.start("check", rows=60)
    terminal.wait_for("Password")
    terminal.send(PASSWORD + ENTER)
    assert terminal.wait_exit() == 0 and "ready to take mail" in terminal.text()


def test_check_explains_a_server_like_gmail(home, scripted):
    home.configure(gmail_like(scripted))
    report = home.run("check").out
    assert "user = recent:alice" in report and "every 300 seconds" in report


def test_check_looks_for_the_send_command_and_does_not_run_it(home, scripted):
    home.configure(scripted(), send_command="touch ran")
    home.run("check")
    assert not (home.path / "ran").exists()
    home.configure(scripted(), send_command="no-such-mailer -t")
    assert "no-such-mailer was not found" in home.run("check", status=EX_CONFIG).err


def test_check_makes_the_server_s_words_safe(home, scripted):
    home.configure(scripted(greeting=b"+OK \x1b]0;title\x07 \x9b2J \xff",
                            capabilities=["USER", "IMPLEMENTATION \x1b[31mred"]))
    report = home.run("check").raw.decode()
    assert "red" in report and not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f]", report)
