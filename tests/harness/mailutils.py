"""A private GNU Mailutils pop3d, with an account that exists only in its own folder."""
import shutil
import subprocess
from typing import Iterable

from . import needs
from .certificates import Certificate
from .daemon import Daemon
from .loopback import PASSWORD, USER, is_listening, unused_port
from .maildir import Maildir

DOMAIN = "example.org"
CONFIGURATION = """
mode daemon;
foreground yes;
logging {{ syslog no; }};
auth {{ authentication generic; authorization virtdomain; }};
virtdomain {{ passwd-dir {folder}/domains; }};
tls {{ ssl-certificate-file {folder}/server.pem; ssl-key-file {folder}/server.key; }};
tls-file-checks {{ key-file none; cert-file none; }};
mandatory-locking {{ lock-directory {folder}; }};
server 127.0.0.1:{port} {{ tls-mode connection; }};
server 127.0.0.1:{plain_port} {{ tls-mode ondemand; }};
"""


class Mailutils(Maildir):
    """Implicit TLS on .port; STLS or plaintext on .plain_port."""

    def __init__(self, certificate: Certificate, messages: Iterable[bytes] = ()) -> None:
        program = needs.program("pop3d", "mailutils-pop3d")
        nss_wrapper = needs.preloadable("nss_wrapper", "libnss-wrapper")
        self._daemon = Daemon()
        folder, owner = self._daemon.folder, self._daemon.owner
        super().__init__(folder / "INBOX")
        self.certificate, self.port, self.plain_port = certificate, unused_port(), unused_port()
        for data in messages:
            self.deliver(data)
        hashed = subprocess.check_output(["openssl", "passwd", "-6", "-stdin"], input=PASSWORD,
                                         text=True).strip()
        (folder / "domains").mkdir()
        (folder / "domains" / DOMAIN).write_text(
            f"{USER}:{hashed}:{owner.pw_uid}:{self._daemon.group.gr_gid}::{folder}:/bin/false\n")
        shutil.copy(certificate.path, folder / "server.pem")
        shutil.copy(certificate.key, folder / "server.key")
        (folder / "pop3d.conf").write_text(
            CONFIGURATION.format(folder=folder, port=self.port, plain_port=self.plain_port))
        # pop3d insists on joining the group "mail", so it is shown one that it is already in.
        (folder / "group").write_text(f"mail:x:{self._daemon.group.gr_gid}:\n")
        if not self._daemon.start([program, f"--config-file={folder}/pop3d.conf"],
                                  lambda: is_listening(self.plain_port), LD_PRELOAD=nss_wrapper,
                                  NSS_WRAPPER_GROUP=f"{folder}/group",
                                  NSS_WRAPPER_PASSWD=f"{folder}/domains/{DOMAIN}"):
            log = self._daemon.output()
            self.close()
            raise RuntimeError(f"pop3d did not start:\n{log}")

    def account(self) -> dict[str, object]:
        return {"host": "localhost", "port": self.port, "tls": "implicit",
                "user": f"{USER}@{DOMAIN}", "password": PASSWORD,
                "ca-file": self.certificate.ca_file}

    def close(self) -> None:
        self._daemon.close()
