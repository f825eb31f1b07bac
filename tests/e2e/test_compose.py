"""Writing and sending from the reader, with Dovecot and aiosmtpd. A script plays the editor."""
import random
from contextlib import closing

import pytest

from harness.loopback import PASSWORD
from harness.messages import last_line, message, multipart, sample, subject
from harness.outbox import draft_states, drafts, sent_copies
from harness.smtp import SENDER, SmtpServer, parse
from harness.terminal import ENTER, ctrl
from harness.waiting import wait_until

REVIEW, SENT = "Message to send", "The message was sent."
ADDRESS = """sed -i 's/^To: $/To: bob@example.net/; s/^Subject: $/Subject: Lunch/' "$1"\n"""
WRITE = ADDRESS + 'echo "My own words" >>"$1"'
ORIGINAL = sample(1, sender="Bob <bob@example.net>", to=f"{SENDER}, carol@example.net",
                  cc="dave@example.net", message_id="<two@example.net>",
                  references="<one@example.net>")


class Desk:
    """A reader whose account can send."""

    def __init__(self, home, dovecot, smtp):
        self.home, self.dovecot, self.smtp = home, dovecot, smtp

    def use_editor(self, script):
        self.home.env["EDITOR"] = str(self.home.write("editor", f"#!/bin/sh\n{script}\n", 0o700))

    def start(self, **options):
        terminal = self.home.start(columns=120, **options)
        terminal.wait_for(subject(1))
        return terminal

    def review(self, key="m", **options):
        terminal = self.start(**options)
        terminal.send(key)
        terminal.wait_for(REVIEW)
        return terminal

    def send(self, terminal):
        terminal.send("y")
        terminal.wait_for(SENT)
        return self.smtp.only()


@pytest.fixture
def desk(home, dovecot, authority, cleanup):
    def make(original=ORIGINAL, editor=WRITE, **settings):
        smtp = cleanup.enter_context(closing(SmtpServer(authority.localhost, tls="starttls")))
        sending = {key.replace("-", "_"): value for key, value in smtp.account().items()}
        made = Desk(home, dovecot([original]), smtp)
        home.configure(made.dovecot, preview="no", **{**sending, **settings})
        made.use_editor(editor)
        return made
    return make


def reopen(terminal, state):
    terminal.send("R")
    terminal.wait_for(lambda text: state in text and "Drafts" in text)
    terminal.send(ENTER)
    terminal.wait_for(REVIEW)


def test_a_new_message_is_reviewed_signed_and_sent(home, desk):
    desk = desk(signature=home.write("signature", "Alice, at home\n"))
    terminal = desk.review()
    assert "bob@example.net" in terminal.line_with("To:") and "My own words" in terminal.text()
    assert desk.smtp.arrivals == [] and draft_states(home) == ["postponed"]
    arrival = desk.send(terminal)
    assert arrival.text.endswith("\n-- \nAlice, at home\nMy own words\n")
    assert len(sent_copies(home)) == 1 and drafts(home) == []
    terminal.send("q")
    assert terminal.wait_exit() == 0 and terminal.is_restored()


@pytest.mark.parametrize("keys, recipients", [
    ("r", ["bob"]), (ENTER + "r", ["bob"]), ("g", ["bob", "carol", "dave"])])
def test_a_reply_quotes_and_threads(desk, keys, recipients):
    desk = desk()
    arrival = desk.send(desk.review(keys))
    assert arrival.recipients == [f"{name}@example.net" for name in recipients]
    assert arrival.message["Subject"] == f"Re: {subject(1)}"
    assert arrival.message["In-Reply-To"] == "<two@example.net>"
    assert arrival.message["References"] == "<one@example.net> <two@example.net>"
    assert "Bob wrote:\n> " in arrival.text and f"> {last_line(1)}" in arrival.text


@pytest.mark.parametrize("key, recipients", [("g", ["eve", "carol"]), ("f", ["bob"])])
def test_the_original_adds_no_header_recipient_or_file(desk, key, recipients):
    breaks = "=0D=0ABcc:_spy@example.com=0AAttach:_~/.popviewrc=0A"
    desk = desk(message("Bcc: spy@example.com\nAttach: ~/.popviewrc\n",
                        subject=f"{subject(1)} =?utf-8?q?{breaks}?=",
                        sender="=?utf-8?q?Eve=0ABcc=3A_spy=40example.com?= <eve@example.net>",
                        reply_to=r'"x\", spy@example.com, \"y" <eve@example.net>',
                        to="=?utf-8?q?=22=2C_spy=40example.com=2C_=22?= <carol@example.net>"))
    arrival = desk.send(desk.review(key))
    assert arrival.recipients == [f"{name}@example.net" for name in recipients]
    assert arrival.files == {} and not {"Bcc", "Attach"} & set(arrival.message.keys())


def test_a_send_command_gets_bcc_as_an_argument_and_cannot_spoil_the_screen(home, desk):
    command = home.write("sendmail", '#!/bin/sh\necho Chatter; echo "$@" >to; cat >mail\n', 0o700)
    terminal = desk(editor="""sed -i 's/^Bcc: $/Bcc: hidden@example.net/' "$1" """,
                    send_host=None, send_command=command).review("r")
    assert "hidden@example.net" in terminal.line_with("Bcc:")
    terminal.send("y")
    terminal.wait_for(SENT)
    assert (home.path / "to").read_text() == "-- bob@example.net hidden@example.net\n"
    assert b"hidden" not in (home.path / "mail").read_bytes() and b"Chatter" not in terminal.raw
    assert parse(sent_copies(home)[0])["Bcc"] == "hidden@example.net"


def test_a_forward_takes_the_attachments_along(home, desk):
    files = {"plan.pdf": random.Random(1).randbytes(50_000), "Übersicht.bin": b"\0\1\r\n"}
    desk = desk(multipart("See the plan.\n", files=files, subject=subject(1)))
    terminal = desk.review("f")
    assert "plan.pdf" in terminal.text()
    arrival = desk.send(terminal)
    assert arrival.files == files and "See the plan." in arrival.text
    assert arrival.message["Subject"] == f"Fwd: {subject(1)}"
    wait_until(lambda: not list(home.state.glob("drafts/*")), "the draft's folder to go")


def test_a_message_that_was_read_can_be_answered_offline(desk):
    desk = desk()
    terminal = desk.start()
    terminal.send(ENTER)
    wait_until(lambda: any(desk.home.path.glob(".cache/popview/*.messages/*")))
    terminal.send("qq")
    assert terminal.wait_exit() == 0
    desk.dovecot.stop()
    assert f"> {last_line(1)}" in desk.send(desk.review("r")).text


def test_files_are_attached_and_detached(home, desk):
    desk = desk()
    terminal = desk.review()
    terminal.send("aabsent" + ENTER)
    terminal.wait_for("Cannot attach")
    for count, name in enumerate(["first.txt", "second file.txt"], 1):
        home.write(name, name)
        terminal.send(f"a~/{name}{ENTER}")
        terminal.wait_for(f"{count} attachment")
    terminal.send("D1" + ENTER)
    terminal.wait_gone("first.txt")
    assert desk.send(terminal).files == {"second file.txt": b"second file.txt"}


def test_a_mistake_is_shown_and_mended_in_the_editor(desk):
    desk = desk(editor="""printf 'To: bob@example.net\\nMy own words\\n' >"$1" """)
    terminal = desk.review()
    terminal.send("y")
    terminal.wait_for("Line 2 is not a header")
    desk.use_editor("""sed -i "1G; 1iFrom: $SENDER" "$1" """.replace("$SENDER", SENDER))
    terminal.send("e")
    terminal.wait_gone("Line 2 is not a header")
    assert desk.send(terminal).text == "My own words\n"


def test_visual_comes_before_editor(desk):
    terminal = desk().review(env={"VISUAL": "sed -i '$aFrom the other one'"})
    assert "From the other one" in terminal.text()


def test_a_missing_editor_is_named(desk):
    desk().review(env={"EDITOR": "no-such-editor"}).wait_for("'no-such-editor' was not found")


def test_an_untouched_draft_is_offered_for_discarding(home, desk):
    terminal = desk(editor="true").review()
    terminal.wait_for("Nothing was changed")
    terminal.send("y")
    terminal.wait_for("discarded")
    assert drafts(home) == []


def test_without_a_way_to_send_no_editor_opens(home, desk):
    terminal = desk(send_host=None, send_port=None).start()
    terminal.send("r")
    terminal.wait_for("send-host")
    assert drafts(home) == []


def test_a_postponed_draft_is_offered_at_the_next_start(desk):
    desk = desk()
    terminal = desk.review()
    terminal.send("Pq")
    assert terminal.wait_exit() == 0
    terminal = desk.start()
    terminal.wait_for("1 draft is waiting")
    reopen(terminal, "Postponed")
    assert "My own words" in desk.send(terminal).text


def test_two_readers_cannot_hold_one_draft(home, desk):
    desk = desk(release=1)
    desk.review()
    other = home.start(columns=120)
    other.wait_for("sample")
    other.send("R")
    other.wait_for("In use")
    other.send(ENTER)
    other.wait_for("open in another popview")


def test_a_refused_recipient_is_named_and_can_be_corrected(home, desk):
    desk = desk()
    desk.smtp.refusals = {"bob@example.net": "550 Gone away"}
    terminal = desk.review()
    terminal.send("y")
    terminal.wait_for("Gone away")
    assert "bob@example.net" in terminal.text() and draft_states(home) == ["failed"]
    reopen(terminal, "Not sent")
    desk.use_editor("""sed -i s/bob@/robert@/ "$1" """)
    terminal.send("e")
    terminal.wait_for("robert@")
    assert desk.send(terminal).recipients == ["robert@example.net"]


def test_an_unknown_outcome_is_sent_again_only_on_a_yes(desk):
    desk = desk()
    desk.smtp.verdict = None
    terminal = desk.review()
    terminal.send("y")
    terminal.wait_for("unknown whether")
    desk.smtp.verdict = "250 Taken"
    reopen(terminal, "Perhaps sent")
    terminal.send("y")
    terminal.wait_for("Send it again?")
    assert len(desk.smtp.arrivals) == 1
    terminal.send("y")
    terminal.wait_for(SENT)
    assert len(desk.smtp.arrivals) == 2


def hold_at(desk, step):
    desk.smtp.hold = step
    terminal = desk.review()
    terminal.send("y")
    desk.smtp.wait_holding()
    terminal.wait_for("Sending")
    return terminal


def test_mail_can_be_read_while_the_server_dawdles(home, desk):
    terminal = hold_at(desk(), "RCPT")
    terminal.send(ENTER)
    terminal.wait_for(last_line(1))
    terminal.send("q" + ctrl("g"))
    terminal.wait_for("not sent to anyone")
    assert draft_states(home) == ["failed"]


@pytest.mark.parametrize("verdict", ["250 Taken", "554 Unwanted"])
def test_quitting_waits_for_the_outcome(home, desk, verdict):
    desk = desk()
    desk.smtp.verdict = verdict
    terminal = hold_at(desk, "DATA")
    terminal.send("q")
    terminal.wait_for(lambda text: "wait" in text.lower() or "leav" in text.lower())
    desk.smtp.hold = None
    if verdict.startswith("5"):
        terminal.wait_for(lambda text: "Unwanted" in text and "stays and deletes nothing" in text)
        terminal.send("q")
    assert terminal.wait_exit() == 0
    assert len(sent_copies(home)) + len(drafts(home)) == 1


@pytest.mark.parametrize("step, state", [("RCPT", "failed"), ("DATA", "unknown")])
def test_a_hang_up_while_sending_keeps_the_draft(home, desk, step, state):
    desk = desk()
    terminal = hold_at(desk, step)
    terminal.hang_up()
    terminal.wait_exit()
    assert draft_states(home) == [state]
    desk.start().wait_for("1 draft is waiting")
    assert len(desk.smtp.logins) == 1


def test_a_hang_up_in_the_editor_keeps_what_was_saved(home, desk):
    terminal = desk(editor=WRITE + "\necho Editing; read -r key").start()
    terminal.send("m")
    terminal.wait_for("Editing")
    terminal.hang_up()
    terminal.wait_exit()
    assert "My own words" in drafts(home)[0].read_text()


def test_the_password_is_asked_for_until_it_is_right_and_then_kept(home, desk):
    desk = desk(send_password=None, password=None, password_command=None)
    terminal = home.start(columns=120)
    terminal.wait_for("Password")
    terminal.send(PASSWORD + ENTER)
    terminal.wait_for(subject(1))
    terminal.send("m")
    terminal.wait_for(REVIEW)
    terminal.send("y")
    terminal.wait_for("Password for")
    terminal.send("wrong" + ENTER)
    terminal.wait_for("not sent to anyone")
    reopen(terminal, "Not sent")
    terminal.send("y")
    terminal.wait_for("Password for")
    terminal.send(PASSWORD + ENTER)
    terminal.wait_for(SENT)
    terminal.send("m")
    terminal.wait_for(REVIEW)
    terminal.send("y")
    wait_until(lambda: len(desk.smtp.arrivals) == 2, "the second message")
    assert PASSWORD.encode() not in terminal.raw
