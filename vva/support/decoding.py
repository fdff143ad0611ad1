"""From the bytes of a text file, however it was saved, to its text."""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from vva.support.errors import VvaError

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950", "cp1252"]


@dataclass(frozen=True)
class Decoded:
    """Text whose lines end in a line feed. `note` says so when the encoding had to be assumed."""

    text: str
    note: str | None


def read_text(path: Path, *, encoding: str | None = None) -> Decoded:
    raw = path.read_bytes()
    note = None
    encoding = _marked_encoding(raw) or encoding
    try:
        text = raw.decode(encoding or "utf-8")
    except LookupError:
        raise VvaError(path, f"'{encoding}' is not an encoding", "use a name such as utf-8 or cp1252") from None
    except UnicodeDecodeError as error:
        if encoding or raw.startswith(codecs.BOM_UTF8):
            why = f"byte {error.start} is not valid {error.encoding}"
            raise VvaError(path, why, "save it again as UTF-8") from None
        encoding = _code_page(raw)
        text = raw.decode(encoding, errors="replace")
        note = f"the file is not UTF-8, and was read as {encoding}"
    # Old DOS programs end a file with Ctrl-Z, and an interrupted write may pad it with zeros.
    text = text.rstrip("\x1a\x00")
    if "\x00" in text:
        raise VvaError(path, "this is not a text file, nor a binary format that vva reads", "export it as CSV")
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.replace("\ufeff", ""))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(text, note)


def _marked_encoding(raw: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    head = raw[:2000]
    for zeros, others, encoding in ((head[1::2], head[::2], "utf-16-le"), (head[::2], head[1::2], "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros) and others.count(0) < 0.1 * len(others):
            return encoding
    return None


def _code_page(raw: bytes) -> str:
    """Western text has lone accents and degree signs, from which no detector can tell; other scripts come in runs."""
    head = raw[:100_000]
    if re.search(rb"[\x80-\xff]{4}", head):
        from charset_normalizer import from_bytes

        lines = b"\n".join(line for line in head.splitlines() if not line.isascii())
        if best := from_bytes(lines, cp_isolation=_CODE_PAGES).best():
            return best.encoding
    return "cp1252"
