"""Throwaway certificates."""
import hashlib
import secrets
import ssl
import subprocess
from dataclasses import dataclass
from pathlib import Path

from . import needs

LOOPBACK_NAMES = "DNS:localhost,IP:127.0.0.1,IP:::1"


@dataclass(frozen=True)
class Certificate:
    path: Path
    key: Path
    ca_file: Path  # what a client must trust to accept it

    @property
    def fingerprint(self) -> str:
        """SHA-256, in lower-case hex without colons."""
        return hashlib.sha256(ssl.PEM_cert_to_DER_cert(self.path.read_text())).hexdigest()

    def server_context(self) -> ssl.SSLContext:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(self.path, self.key)
        return context


def _openssl(*arguments: str | Path) -> None:
    subprocess.run([needs.program("openssl", "openssl"), *arguments], check=True,
                   capture_output=True)


class Authority:
    """A certificate authority in folder. Its .localhost serves every loopback name."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.ca_file, self._key = self._request("Sample Authority", "-x509")
        self.localhost = self.issue()

    def _request(self, common_name: str, *options: str) -> tuple[Path, Path]:
        stem = self._folder / secrets.token_hex(4)
        path, key = stem.with_suffix(".pem"), stem.with_suffix(".key")
        _openssl("req", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-noenc",
                 "-subj", f"/CN={common_name}", "-keyout", key, "-out", path, *options)
        return path, key

    def issue(self, common_name: str = "localhost", names: str = LOOPBACK_NAMES,
              days: int = 30) -> Certificate:
        """For a server or a client. With days=-1 it has expired."""
        request, key = self._request(common_name, "-addext", f"subjectAltName={names}")
        path = request.with_suffix(".crt")
        _openssl("x509", "-req", "-in", request, "-copy_extensions", "copy", "-days", str(days),
                 "-CA", self.ca_file, "-CAkey", self._key, "-out", path)
        return Certificate(path, key, self.ca_file)

    def self_signed(self) -> Certificate:
        path, key = self._request("localhost", "-x509", "-addext",
                                  f"subjectAltName={LOOPBACK_NAMES}")
        return Certificate(path, key, path)
