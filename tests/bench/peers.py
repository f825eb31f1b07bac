"""Other readers, each with its header cache on and its pauses off."""
from typing import Callable

from harness.home import Home, Server
from harness.terminal import ENTER, Terminal

from .driving import COLUMNS, ROWS


def mutt(home: Home, server: Server) -> Terminal:
    account = server.account()
    (home.path / "headers").mkdir(exist_ok=True)
    settings = {"pop_user": account["user"], "pop_pass": account["password"],
                "pop_authenticators": "user", "ssl_ca_certificates_file": account["ca-file"],
                "header_cache": "~/headers", "folder": "~", "sleep_time": 0,
                "sort": "reverse-mailbox-order"}
    home.write(".muttrc", "".join(f'set {name}="{value}"\n' for name, value in settings.items()))
    return home.start("-n", "-f", f"pops://localhost:{account['port']}", program="mutt",
                      rows=ROWS, columns=COLUMNS)


def alpine(home: Home, server: Server) -> Terminal:
    account = server.account()
    inbox = f"localhost:{account['port']}/pop3/ssl/novalidate-cert/user={account['user']}"
    home.write("mail/sent-mail", "")
    home.write(".pinerc", f"inbox-path={{{inbox}}}INBOX\nsort-key=Arrival/Reverse\n"
               "user-domain=example.org\nlast-version-used=6.99\nlast-time-prune-questioned=999.1\n"
               "feature-list=disable-password-file-saving\n")
    terminal = home.start("-i", program="alpine", rows=ROWS, columns=COLUMNS)
    terminal.wait_for("PASSWORD")
    terminal.send(f"{account['password']}{ENTER}")
    return terminal


PEERS: dict[str, Callable[[Home, Server], Terminal]] = {"mutt": mutt, "alpine": alpine}
