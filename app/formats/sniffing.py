"""A first look at a file, to tell which reader it needs."""

import warnings
from pathlib import Path

from skywave.formats.text import decode_text, read_bytes
from skywave.schemas.errors import InputError

_SNIFFED_BYTES = 2**16


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def first_text(path: Path) -> str:
    """Enough of a file to tell its kind. It is empty if that is not text."""
    start = read_bytes(path)[:_SNIFFED_BYTES]
    try:
        with warnings.catch_warnings(action="ignore"):
            return decode_text(start, str(path), "latin-1")
    except InputError:
        return ""  # The reader will say what is wrong, if the whole file has the fault too.
