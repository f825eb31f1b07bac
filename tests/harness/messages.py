"""Sample mail. Every builder returns bytes with LF line ends."""
import re
from datetime import datetime, timedelta, timezone
from email.message import EmailMessage
from email.utils import format_datetime
from typing import Mapping

FIRST_DATE = datetime(2024, 1, 1, tzinfo=timezone.utc)
Headers = dict[str, str | bytes | None]


def subject(number: int) -> str:
    return f"Sample-{number:06d}"


def first_line(number: int) -> str:
    return f"Opening-{number:06d}"


def last_line(number: int) -> str:
    return f"Closing-{number:06d}"


def subjects_in(text: str) -> list[int]:
    """The numbers of the samples whose subjects stand in text, in order and once each."""
    return list(dict.fromkeys(int(digits) for digits in re.findall(r"Sample-(\d{6})", text)))


def message(body: str | bytes = "Sample text.\n", **headers: str | bytes | None) -> bytes:
    """Headers and body as given, unencoded. content_type= is Content-Type, sender= is From, and
    None leaves a header out."""
    fields: Headers = {
        "sender": "Sample Sender <sender@example.net>", "to": "alice@example.org",
        "subject": "Sample", "date": format_datetime(FIRST_DATE), **headers}
    head = b""
    for key, value in fields.items():
        name = "From" if key == "sender" else key.replace("_", "-").title()
        if value is not None:
            head += name.encode() + b": " + _as_bytes(value) + b"\n"
    return head + b"\n" + _as_bytes(body)


def _as_bytes(text: str | bytes) -> bytes:
    return text.encode() if isinstance(text, str) else text


def sample(number: int, lines: int = 3, **headers: str | bytes | None) -> bytes:
    """Has subject(number), and `lines` lines between first_line(number) and last_line(number)."""
    filler = "".join(f"Line {n} of a text that only fills the space.\n" for n in range(lines))
    fields: Headers = {
        "sender": f"Sample Sender {number % 7} <sender{number % 7}@example.net>",
        "subject": subject(number), "message_id": f"<sample{number}@example.net>",
        "date": format_datetime(FIRST_DATE + timedelta(minutes=number)), **headers}
    return message(f"{first_line(number)}\n{filler}{last_line(number)}\n", **fields)


def samples(count: int, lines: int = 3) -> list[bytes]:
    """Samples 1 to count."""
    return [sample(number, lines) for number in range(1, count + 1)]


def multipart(text: str | None = "Sample text.\n", html: str | None = None,
              files: Mapping[str, bytes] | None = None, **headers: str | bytes | None) -> bytes:
    """Well-formed MIME with a plain text, an HTML text and attachments, each optional."""
    content = EmailMessage()
    if text is not None:
        content.set_content(text)
    if html is not None:
        (content.set_content if text is None else content.add_alternative)(html, subtype="html")
    for name, data in (files or {}).items():
        content.add_attachment(data, "application", "octet-stream", filename=name)
    return message("", **headers)[:-1] + content.as_bytes()


def with_crlf(data: bytes) -> bytes:
    return data.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n")
