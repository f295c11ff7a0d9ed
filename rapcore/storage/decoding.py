"""From a user's file to text: the one place that deals with size, file type and encoding."""

import codecs
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rapcore.model import InputError
from rapcore.model.limits import MAX_FILE_BYTES

ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SIGNATURES = {
    ZIP: "a spreadsheet or another zip archive",
    OLD_OFFICE: "an old or password-protected Office document",
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"{\\rtf": "a formatted (RTF) document",
}
_MARKS = (  # UTF-32's mark begins like UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


@contextmanager
def naming(place: object) -> Iterator[None]:
    """Puts a place, such as the file's name, before the message of any InputError."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as stream:
            content = stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{error.strerror}.") from error
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"The file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB.")
    return content


def unicode_encoding(content: bytes) -> str | None:
    """The Unicode encoding that the bytes announce or plainly have, or None."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:  # ASCII in UTF-16 is half zeros
        return "utf-16-be" if even > odd else "utf-16-le"
    text = content.decode("utf-8", "replace")
    broken = text.count("\ufffd") - content.count("\ufffd".encode())
    whole = len(text) - len(text.encode("ascii", "ignore")) - broken
    return "utf-8" if whole >= 2 * broken else None  # a stray byte is damage, and no sign of a legacy code page


def decode(content: bytes, encoding: str, expected: str) -> str:
    """`expected` says what the file should have been, such as “a table”."""
    for signature, kind in _SIGNATURES.items():
        if content.startswith(signature):
            raise InputError(f"This is {kind}, not {expected}.")
    try:
        text = content.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")
    except UnicodeDecodeError as error:
        if b"\0" in content and not encoding.startswith(("utf-16", "utf-32")):
            raise InputError(f"This is a binary file, not {expected}.") from error
        lines = content[: error.start].decode(encoding, "replace").split("\n")
        raise InputError(
            f"Line {len(lines)}, column {len(lines[-1]) + 1}: this is not {encoding.upper()} text. "
            "Save the file as UTF-8."
        ) from error
    except (LookupError, ValueError) as error:
        raise InputError(f"There is no encoding “{encoding}”. Try utf-8, cp1252 or cp1250.") from error
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"Line {line} holds a zero byte, so the file is damaged or is not {expected}.")
    if not text.strip():
        raise InputError("The file is empty.")
    return text
