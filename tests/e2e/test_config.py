"""~/.popviewrc, URLs and passwords, as the real program meets them."""
import signal
from pathlib import Path

import pytest

from harness import needs
from harness.home import PROMPT
from harness.messages import samples, subject, subjects_in
from harness.terminal import ENTER, ctrl

DOC = Path(__file__).parents[2] / "doc"


@pytest.fixture
def server(dovecot):
    return dovecot(samples(1))


def test_a_file_saved_on_windows_logs_in(home, dovecot):
    server = dovecot(samples(1), password='a #;"b=\'c')
    text = home.configure(server, top="# Grüße").read_text().replace("host =", "\tHOST=").strip()
    for encoding in ("utf-8-sig", "utf-16", "latin-1"):
        home.write(".popviewrc", text.replace("\n", "\r\n").encode(encoding))
        assert subject(1) in home.run("list").out


def test_a_mistake_names_file_line_and_fix(home):
    home.write("other", "[account a]\nhost = localhost\npasword = hunter2\n")
    error = home.run("-f", "other", "list", status=78).err
    assert error == "popview: other:3: Unknown setting 'pasword'. Did you mean 'password'?\n"


def test_without_settings_a_subcommand_says_how_to_start(home):
    assert "pops://user@host" in home.run("list", status=78).err
    assert not home.rc.exists()


def test_a_password_that_others_can_read_is_refused(home, server):
    home.configure(server).chmod(0o644)
    assert f"chmod 600 {home.rc}" in home.run("list", status=78).err
    assert server.sessions() == []


def test_a_picks_the_account(home, server, dovecot):
    other = "".join(f"{key} = {value}\n" for key, value in dovecot(samples(2)).account().items())
    home.configure(server, tail=f"[account Second one]\n{other}")
    assert subjects_in(home.run("list").out) == [1]
    assert subjects_in(home.run("-a", "second one", "list").out) == [1, 2]
    assert "Did you mean 'sample'?" in home.run("-a", "sampel", "list", status=78).err


def test_a_url_and_netrc_are_enough(home, server):
    home.write(".popviewrc", f"ca-file = {server.certificate.ca_file}")
    home.write(".netrc", f'machine localhost login alice password "{server.password}"')
    assert subject(1) in home.run(f"pops://localhost:{server.port}", "list").out
    home.run("list", f"pop://alice@localhost:{server.plain_port}", "--trace", "trace")
    assert "C: STLS" in (home.path / "trace").read_text()


def test_a_wrong_password_is_tried_once(home, scripted):
    server = scripted()
    home.configure(server, password=server.account()["password"] + " ")
    assert "ends in a blank" in home.run("list", status=77).err
    assert len(server.commands("PASS")) == 1


def test_without_a_terminal_nobody_is_asked(home, server):
    home.configure(server, password=None)
    assert "password-command" in home.run("list", stdin=server.password, status=78).err


def test_the_password_command_may_use_the_terminal(home, server):
    home.configure(server, password=None,
                   password_command='echo Unlock: >/dev/tty; read -r it </dev/tty; echo "$it"')
    terminal = home.start("list")
    terminal.wait_for("Unlock:")
    terminal.send(server.password + ENTER)
    assert terminal.wait_exit() == 0 and subject(1) in terminal.text()


def test_the_prompt_hides_the_password_even_across_a_stop(home, server):
    home.configure(server, password=None)
    shell = home.shell()
    shell.send("$POPVIEW list" + ENTER)
    shell.wait_for("Password for alice on localhost:")
    shell.send(ctrl("z"))
    shell.wait_for("Stopped")
    shell.send("fg" + ENTER)
    shell.wait_for(lambda text: text.count("Password for") == 2)
    shell.send(server.password + ENTER)
    shell.wait_for(subject(1))
    assert server.password.encode() not in shell.raw


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_at_the_prompt_restores_echo(home, server, number):
    home.configure(server, password=None)
    terminal = home.start("list")
    terminal.wait_for("Password for")
    assert not terminal.echoes()
    terminal.signal(number)
    assert terminal.wait_exit() == -number and terminal.is_restored()


@pytest.mark.parametrize("shell, arguments, setup", [
    ("bash", ["--norc"], f". {DOC}/popview.bash"),
    ("zsh", ["-f"], f"fpath=({DOC} $fpath); autoload compinit; compinit -u -D"),
])
def test_the_shells_complete(home, shell, arguments, setup):
    home.write(".popviewrc", "\ufeff[ACCOUNT workplace]\r\n#[account withdrawn]\r\n")
    home.write("second", "[account elsewhere]\n")
    home.write("mailfolder/cur/file", "")
    terminal = home.start(*arguments, program=needs.program(shell, shell), env={"PS1": PROMPT},
                          columns=200)
    terminal.wait_for(PROMPT)
    terminal.send(f"{setup}; echo ready-$((6 * 7)){ENTER}")
    terminal.wait_for("ready-42")
    for typed, completed in [("ext", "extract"), ("-a w", "-a workplace"),
                             ("-f second -a e", "-f second -a elsewhere"),
                             ("fetch --del", "fetch --delete"), ("list is:unr", "list is:unread"),
                             ("fetch --to mai", "fetch --to mailfolder/"),
                             ("send --attach sec", "send --attach second"),
                             ("-a list --demo sh", "-a list --demo show")]:
        terminal.send(f"{ctrl('u')}popview {typed}\t")
        terminal.wait_for(f"popview {completed}")
