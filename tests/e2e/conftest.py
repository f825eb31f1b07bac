"""Fixtures for the end-to-end tests. Whatever a fixture starts ends with the test."""
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator

import pytest

from harness.certificates import Authority, Certificate
from harness.dovecot import Dovecot
from harness.home import Home, Server
from harness.relay import Relay
from harness.scripted import Behaviour, ScriptedServer


@pytest.fixture(scope="session")
def authority(tmp_path_factory: pytest.TempPathFactory) -> Authority:
    return Authority(tmp_path_factory.mktemp("certificates"))


@pytest.fixture
def cleanup() -> Iterator[ExitStack]:
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def home(tmp_path: Path, cleanup: ExitStack) -> Iterator[Home]:
    """Asks for cleanup so that popview ends before the servers do."""
    with closing(Home(tmp_path)) as folder:
        yield folder


@pytest.fixture
def dovecot(authority: Authority, cleanup: ExitStack) -> Callable[..., Dovecot]:
    """dovecot(messages, certificate=..., **options of Dovecot)"""
    def start(messages: Iterable[bytes] = (), certificate: Certificate | None = None,
              **options: Any) -> Dovecot:
        server = Dovecot(certificate or authority.localhost, messages, **options)
        return cleanup.enter_context(closing(server))
    return start


@pytest.fixture
def scripted(authority: Authority, cleanup: ExitStack) -> Callable[..., ScriptedServer]:
    """scripted(messages, tls=..., certificate=..., **fields of Behaviour)"""
    def start(messages: Iterable[bytes] = (), tls: str = "none",
              certificate: Certificate | None = None, **behaviour: Any) -> ScriptedServer:
        server = ScriptedServer(certificate or authority.localhost, messages,
                                Behaviour(**behaviour), tls)
        return cleanup.enter_context(closing(server))
    return start


@pytest.fixture
def relay(cleanup: ExitStack) -> Callable[..., Relay]:
    """relay(server, rtt_ms=..., mbit=..., port=...)"""
    def start(server: Server, **options: Any) -> Relay:
        return cleanup.enter_context(closing(Relay(server, **options)))
    return start


@pytest.hookimpl(hookwrapper=True)  # type: ignore[misc]
def pytest_runtest_makereport(item: pytest.Function) -> Iterator[None]:
    """Adds the screens to a failure, and turns a skip into one."""
    outcome: Any = yield
    report = outcome.get_result()
    if report.skipped:
        report.outcome, report.longrepr = "failed", f"Tests may not be skipped: {report.longrepr}"
    folder = item.funcargs.get("home")
    if report.failed and isinstance(folder, Home):
        report.sections += [("screen", terminal.dump()) for terminal in folder.terminals]
