"""popview in German and in Chinese, on a terminal of 80 columns."""
import re
import subprocess
import unicodedata

import pytest

from harness import needs
from harness.messages import samples, subject
from harness.waiting import PATIENCE
from reader import wait_for_rows

GERMAN, CHINESE, LATIN_1 = "de_DE.UTF-8", "zh_CN.UTF-8", "de_DE.ISO-8859-1"
SIZE = r"[\d,.]+ K?B"


@pytest.fixture(scope="session")
def locale_env(tmp_path_factory):
    """locale_env(name) compiles a locale, once, and gives the variables that select it."""
    folder = tmp_path_factory.mktemp("locales")

    def compiled(name):
        if not (folder / name).exists():
            language, charset = name.split(".")
            subprocess.run([needs.program("localedef", "locales"), "-i", language, "-f", charset,
                            folder / name], check=True)
        return {"LANG": name, "LOCPATH": str(folder)}
    return compiled


def columns_of(line):
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in line)


def wait_for_line(terminal, row, pattern):
    terminal.wait_for(lambda _: re.search(pattern, terminal.lines()[row]))


@pytest.mark.parametrize("locale, status, hints", [
    (GERMAN, "3 Nachrichten +3 ungelesen", r"^ Enter öffnen  d markieren .* \? Hilfe *$"),
    (CHINESE, "3 封邮件 +3 封未读", r"^ Enter 打开  d 标记 .* \? 帮助 *$"),
], ids=["de", "zh"])
def test_the_bar_and_the_hints(home, dovecot, locale_env, locale, status, hints):
    home.configure(dovecot(samples(3)))
    terminal = home.start(env=locale_env(locale))
    wait_for_line(terminal, -2, status)
    wait_for_line(terminal, -1, hints)


@pytest.mark.parametrize("locale, count, marked, question, outcome", [
    (GERMAN, 1, "1 markiert", rf"1 Nachricht \({SIZE}\) vom Server löschen\?",
     rf"1 Nachricht \({SIZE}\) gelöscht\."),
    (GERMAN, 2, "2 markiert", rf"2 Nachrichten \({SIZE}\) vom Server löschen\?",
     rf"2 Nachrichten \({SIZE}\) gelöscht\."),
    (CHINESE, 1, "已标记 1 封", f"从服务器删除 1 封邮件（{SIZE}）？", f"已删除 1 封邮件（{SIZE}）。"),
    (CHINESE, 2, "已标记 2 封", f"从服务器删除 2 封邮件（{SIZE}）？", f"已删除 2 封邮件（{SIZE}）。"),
], ids=["de-singular", "de-plural", "zh-one", "zh-two"])
def test_mark_and_commit_with_y(home, dovecot, locale_env, locale, count, marked, question,
                                outcome):
    server = dovecot(samples(3))
    home.configure(server, preview="no")
    terminal = home.start(env=locale_env(locale))
    wait_for_rows(terminal, [3, 2, 1])
    terminal.send("d" * count)
    wait_for_line(terminal, -2, marked)
    terminal.send("$")
    wait_for_line(terminal, -1, question + r" ?\(y/n\)")
    terminal.send("y")
    terminal.wait_for(re.compile(outcome))
    assert server.remaining() == [1, 2, 3][:-count]


@pytest.mark.parametrize("locale, usage", [(GERMAN, "Aufruf: popview"), (CHINESE, "用法：popview")],
                         ids=["de", "zh"])
def test_help_fits_in_80_columns(home, locale_env, locale, usage):
    text = home.run("--help", env=locale_env(locale)).raw.decode()
    assert text.startswith(usage)
    assert [line for line in text.splitlines() if columns_of(line) > 80] == []


def test_help_comes_out_in_latin_1(home, locale_env):
    text = home.run("--help", env=locale_env(GERMAN)).raw.decode()
    assert "ä" in text
    assert home.run("--help", env=locale_env(LATIN_1)).raw == text.encode("latin-1")


def test_an_error_comes_out_in_latin_1(home, locale_env):
    _, error = home.spawn("--hlep", env=locale_env(LATIN_1)).communicate(timeout=PATIENCE)
    assert "Unbekannte Option »--hlep«".encode("latin-1") in error


def test_the_reader_comes_out_in_latin_1(home, dovecot, locale_env):
    home.configure(dovecot(samples(3)))
    terminal = home.start(env=locale_env(LATIN_1))
    terminal.wait_for(lambda text: subject(3) in text and "Hilfe" in text)
    assert "öffnen".encode("latin-1") in terminal.raw
    assert "öffnen".encode() not in terminal.raw
