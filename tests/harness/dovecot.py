"""A private Dovecot."""
import shutil
from typing import Iterable

from . import needs
from .certificates import Certificate
from .daemon import Daemon
from .loopback import PASSWORD, USER, unused_port
from .maildir import Maildir

CONFIGURATION = """
base_dir = {folder}/run
state_dir = {folder}/run
log_path = /dev/stderr
default_internal_user = {owner}
default_internal_group = {group}
default_login_user = {owner}
default_vsz_limit = 0
first_valid_uid = 1
protocols = pop3
listen = {listen}
ssl_cert = <{folder}/server.pem
ssl_key = <{folder}/server.key
auth_mechanisms = {mechanisms}
auth_failure_delay = 0
auth_verbose = yes
mail_location = maildir:~/Maildir
mail_fsync = never
mail_max_userip_connections = 0
rawlog_dir = {folder}/commands
passdb {{
  driver = passwd-file
  args = {folder}/users
}}
userdb {{
  driver = static
  args = uid={uid} gid={gid} home={folder}
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service pop3-login {{
  chroot =
  service_count = 0
  inet_listener pop3 {{
    port = {plain_port}
  }}
  inet_listener pop3s {{
    port = {port}
  }}
}}
"""

CLIENT_CERTIFICATES = """
ssl_ca = <{folder}/ca.pem
ssl_require_crl = no
ssl_verify_client_cert = yes
auth_ssl_require_client_cert = yes
auth_ssl_username_from_cert = yes
passdb {{
  driver = static
  args = nopassword=y
  mechanisms = external
}}
"""


class Dovecot(Maildir):
    """Implicit TLS on .port; STLS or plaintext on .plain_port.

    settings are further lines of dovecot.conf. The OAuth mechanisms take the password as their
    token. With client_certificates, a login needs one from the server's own authority, whose
    common name is the user's.
    """

    def __init__(self, certificate: Certificate, messages: Iterable[bytes] = (), *,
                 settings: str = "", mechanisms: str = "plain", password: str = PASSWORD,
                 listen: str = "127.0.0.1", client_certificates: bool = False) -> None:
        self._program = needs.program("dovecot", "dovecot-pop3d")
        self._daemon = Daemon()
        self._folder = self._daemon.folder
        super().__init__(self._folder / "Maildir")
        self.certificate, self.password = certificate, password
        for data in messages:
            self.deliver(data)
        (self._folder / "commands").mkdir()
        (self._folder / "users").write_text(f"{USER}:{{PLAIN}}{password}\n")
        shutil.copy(certificate.path, self._folder / "server.pem")
        shutil.copy(certificate.key, self._folder / "server.key")
        shutil.copy(certificate.ca_file, self._folder / "ca.pem")
        template = CONFIGURATION + (CLIENT_CERTIFICATES if client_certificates else "")
        for _ in range(3):  # another process may take a port before Dovecot does
            self.port, self.plain_port = unused_port(), unused_port()
            (self._folder / "dovecot.conf").write_text(template.format(
                folder=self._folder, owner=self._daemon.owner.pw_name, listen=listen,
                group=self._daemon.group.gr_name, uid=self._daemon.owner.pw_uid,
                gid=self._daemon.group.gr_gid, mechanisms=mechanisms, port=self.port,
                plain_port=self.plain_port) + settings + "\n")
            if self.start():
                return
        log = self.log()
        self.close()
        raise RuntimeError(f"Dovecot did not start:\n{log}")

    def start(self) -> bool:
        """Starts again after stop(), on the same ports."""
        pid_file = self._folder / "run/master.pid"  # written once the ports are bound
        pid_file.unlink(missing_ok=True)
        return self._daemon.start([self._program, "-F", "-c", f"{self._folder}/dovecot.conf"],
                                  pid_file.exists)

    def stop(self) -> None:
        self._daemon.stop()

    def close(self) -> None:
        self._daemon.close()

    def account(self) -> dict[str, object]:
        return {"host": "localhost", "port": self.port, "tls": "implicit", "user": USER,
                "password": self.password, "ca-file": self.certificate.ca_file}

    def log(self) -> str:
        """Has a line such as "Login: user=<alice>, method=PLAIN, rip=::1" for each login."""
        return self._daemon.output()

    def sessions(self) -> list[list[str]]:
        """The commands that followed each login, oldest login first."""
        records = [file.read_text(errors="replace").splitlines()
                   for file in (self._folder / "commands").glob("*.in")]
        return [[line.partition(" ")[2] for line in lines] for lines in sorted(records)]

    def commands(self, verb: str = "") -> list[str]:
        """All commands after logins, or those that start with verb."""
        return [line for lines in self.sessions() for line in lines if line.startswith(verb)]
