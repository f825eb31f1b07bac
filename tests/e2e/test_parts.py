"""The tree of parts: saving, piping and opening."""
import random
import re

import pytest

from harness.messages import multipart
from harness.terminal import ENTER
from harness.waiting import wait_until
from pager import open_newest, page
from reader import wait_for_words

DATA = random.Random(1).randbytes(3000)
NAMES = {"../../up.bin": "up.bin", "/etc/rooted.bin": "rooted.bin", "C:\\a\\dos.bin": "dos.bin",
         ".popviewrc": "popviewrc", "-rf": "rf", "..": "part-8.bin", "Счёт 日本.bin": "Счёт 日本.bin",
         "$(touch owned).bin": "$(touch owned).bin", "gpj.\u202eexe": "gpj.exe"}


@pytest.fixture
def server(dovecot):
    return dovecot([multipart("Plain words", "<p>Marked-up words",
                              {"$(touch owned); a.bin": DATA, "notes.txt": b"Noted words\n"})])


def open_parts(home, server, **options):
    terminal = open_newest(home, server, "From:", **options)
    terminal.send("v")
    terminal.wait_for(lambda text: "multipart/mixed" in text and "working" not in text)
    return terminal


def test_the_tree_has_types_sizes_and_names(home, server):
    terminal = open_parts(home, server)
    assert [re.sub(" +", " ", row).strip() for row in page(terminal)] == [
        "multipart/mixed",
        "├─ multipart/alternative",
        "│ ├─ text/plain 13 B",
        "│ └─ text/html 20 B",
        "├─ application/octet-stream 2.9 KB $(touch owned); a.bin",
        "└─ application/octet-stream 12 B notes.txt"]
    assert terminal.line_with("a.bin").startswith("›")


def test_text_parts_open_inside(home, server):
    terminal = open_parts(home, server)
    terminal.send("k" + ENTER)
    terminal.wait_for("Marked-up words")
    terminal.send("qjj" + ENTER)
    terminal.wait_for("Noted words")


def test_saving_overwrites_nothing(home, server):
    older = home.write("saved/notes.txt", "older")
    terminal = open_parts(home, server, save_dir=older.parent, columns=200)
    terminal.send("js" + ENTER)
    terminal.wait_for("notes-2.txt")
    assert older.read_text() == "older"
    assert (older.parent / "notes-2.txt").read_text() == "Noted words\n"


def test_a_failed_save_says_why(home, server):
    home.write("file", "")
    terminal = open_parts(home, server)
    terminal.send("sfile/below" + ENTER)
    wait_for_words(terminal, "Cannot use the folder file/below: Not a directory.")


@pytest.mark.parametrize("way", ["reader", "extract"])
def test_hostile_names_stay_in_the_folder(home, dovecot, way):
    server = dovecot([multipart(files=dict.fromkeys(NAMES, DATA))])
    if way == "reader":
        terminal = open_parts(home, server)
        terminal.send("Sa/b/c" + ENTER)
        terminal.wait_for("Saved 9 files in a/b/c.")
    else:
        home.configure(server)
        home.run("extract", 1, "a/b/c")
    saved = {path: path.read_bytes() for path in (home.path / "a").rglob("*") if path.is_file()}
    assert saved == {home.path / "a/b/c" / name: DATA for name in NAMES.values()}
    assert not (home.path / "owned").exists()


def test_a_pipe_gets_the_decoded_part(home, server):
    terminal = open_parts(home, server)
    terminal.send("|cat >piped; echo piping | tr p w" + ENTER)
    terminal.wait_for("wiwing")
    assert (home.path / "piped").read_bytes() == DATA
    terminal.send(ENTER)
    terminal.wait_for("multipart/mixed")


def test_mailcap_output_is_shown_as_safe_text(home, server):
    home.write(".mailcap", "application/*; echo wrong; test=false\n"
               "application/*; printf '\\\\033[2J'\\; wc -c <%s; copiousoutput\n")
    terminal = open_parts(home, server)
    terminal.send(ENTER)
    terminal.wait_for("�[2J3000")


def test_a_mailcap_program_has_the_terminal_and_no_name_from_the_mail(home, server):
    home.write(".mailcap", "application/*; echo Viewing %s\\; read answer; needsterminal\n")
    temporary = home.path.parent / "tmp"
    temporary.mkdir()
    terminal = open_parts(home, server, env={"TMPDIR": str(temporary)}, columns=200)
    terminal.send(ENTER)
    terminal.wait_for(re.compile(r"Viewing \S+/part\.bin$", re.MULTILINE))
    terminal.send(ENTER)
    terminal.wait_for("multipart/mixed")
    wait_until(lambda: not list(temporary.iterdir()))
    assert not (home.path / "owned").exists()


def test_a_desktop_opens_the_rest_and_the_file_goes_at_the_end(home, server):
    home.write("bin/xdg-open", '#!/bin/sh\nln -s "$1" opened\n', 0o700)
    opened = home.path / "opened"
    terminal = open_parts(home, server, env={"PATH": f"{home.path}/bin:{home.env['PATH']}",
                                             "DISPLAY": "sample", "MAILCAPS": "/dev/null"})
    terminal.send(ENTER)
    wait_until(opened.exists)
    assert opened.read_bytes() == DATA
    terminal.send("qqq")
    assert terminal.wait_exit() == 0 and not opened.exists()


def test_without_a_viewer_it_says_what_to_do(home, server):
    terminal = open_parts(home, server, env={"MAILCAPS": "/dev/null"})
    terminal.send(ENTER)
    wait_for_words(terminal, "Add one to ~/.mailcap, or save the part.")
