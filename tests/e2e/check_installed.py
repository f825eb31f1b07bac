"""An installed copy, $POPVIEW being PREFIX/bin/popview. `make installcheck` runs this."""
import os
import re
import subprocess

import pytest

from harness import needs
from harness.messages import samples, subject
from harness.reader import Reader


@pytest.fixture
def prefix():
    return needs.popview().parents[1]


def output_of(*argv, stdin="", **env):
    return subprocess.run(argv, input=stdin, env={**os.environ, **env}, text=True, check=True,
                          stdout=subprocess.PIPE).stdout


def test_main_job(home, dovecot):
    server = dovecot(samples(3))
    reader = Reader(home, server).wait_rows([1, 2, 3])
    reader.open(3)
    reader.back()
    reader.mark(2)
    assert reader.commit_and_leave() == 0
    assert server.remaining() == [1, 3]


@pytest.mark.parametrize("name, section", [("popview", 1), ("libpopview", 3), ("popviewrc", 5)])
def test_manual_pages(prefix, name, section):
    page = (prefix / f"share/man/man{section}/{name}.{section}").read_text()
    assert re.search(rf"^\.TH {name} {section}", page, re.IGNORECASE | re.MULTILINE)


@pytest.mark.parametrize("locale, word", [("de_DE", "Nachricht"), ("zh_CN", "\u90ae\u4ef6")])
def test_translations(home, tmp_path, locale, word):
    output_of(needs.program("localedef", "locales"), "-i", locale, "-f", "UTF-8",
              tmp_path / f"{locale}.UTF-8")
    assert word in home.run("--help", env={"LANG": f"{locale}.UTF-8", "LOCPATH": str(tmp_path)}).out


def test_completions(prefix):
    script = prefix / "share/bash-completion/completions/popview.bash"
    assert "popview" in output_of("bash", "-c", '. "$0" && complete -p popview', script)
    assert (prefix / "share/zsh/site-functions/_popview").read_text().startswith("#compdef popview")


def test_library_is_versioned_and_exports_just_its_header(prefix):
    library = prefix / "lib/libpopview.so"
    dynamic = output_of("objdump", "-p", library)
    assert re.search(r"SONAME +libpopview\.so\.\d+\n", dynamic)
    assert not re.search("NEEDED +lib(glib|gmime|sqlite|ncurses)", dynamic)
    exported = output_of("nm", "-D", "--defined-only", "--format=just-symbols", library).split()
    header = re.sub(r"typedef [^;]*;", "", (prefix / "include/popview.h").read_text())
    assert set(exported) == set(re.findall(r"\b(popview_\w+)\(", header))


def test_example_builds_and_runs(prefix, dovecot, tmp_path):
    flags = output_of("pkg-config", "--cflags", "--libs", "popview",
                      PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig")
    output_of("cc", "-Wall", "-Werror", prefix / "share/doc/popview/example.c", *flags.split(),
              "-o", tmp_path / "example")
    server = dovecot(samples(3))
    lines = output_of(tmp_path / "example", "localhost", str(server.port), "alice",
                      server.certificate.ca_file, stdin=server.password + "\n",
                      LD_LIBRARY_PATH=f"{prefix}/lib")
    assert sorted(lines.splitlines()) == [f"{number}\t{subject(number)}" for number in (1, 2, 3)]
