"""The one place where users' files are opened, decoded and noted as a run's inputs."""

import codecs
import hashlib
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from skywave.formats import code_pages
from skywave.schemas.errors import InputError, InputWarning, suggest

MAX_FILE_BYTES = 256 * 2**20

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_WIDE_ENCODINGS = {
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
}
_BINARY_KINDS = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF-": "a PDF document",
    b"PAR1\x15": "a Parquet file",
}
_SAMPLE_SIZE = 4096
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f]")
# How Python's "surrogateescape" marks a byte that it could not decode.
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_DOS_END_OF_FILE = "\x1a"

_recorders: ContextVar[tuple[dict[str, str], ...]] = ContextVar("recorders", default=())


@contextmanager
def recording_inputs() -> Iterator[dict[str, str]]:
    """Collect the SHA-256 of everything read inside the block, by resolved path or URL."""
    hashes: dict[str, str] = {}
    token = _recorders.set((*_recorders.get(), hashes))
    try:
        yield hashes
    finally:
        _recorders.reset(token)


def record_input(source: str, content: bytes) -> None:
    """Note an input for every `recording_inputs` block that is open."""
    for hashes in _recorders.get():
        hashes[source] = hashlib.sha256(content).hexdigest()


def read_bytes(path: Path) -> bytes:
    """The content of a user's file, or an InputError that says why it cannot be had."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file in it.")
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. {_cure_for_missing(path)}") from None
    except PermissionError:
        raise InputError(
            f"{path}: no permission to read it. Check its permissions, "
            "and close any program that has it locked."
        ) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path} cannot be read: {reason}. Check the name.") from None
    if len(content) > MAX_FILE_BYTES:
        raise InputError(
            f"{path} is over the limit of {MAX_FILE_BYTES // 2**20} MB for an input file. "
            "Check that it is the right file, or split it."
        )
    record_input(str(path.resolve()), content)
    return content


def read_text(path: Path, legacy_encoding: str | None = None) -> str:
    """A user's text file, in whichever Unicode form it was saved, with "\\n" for line ends.

    A file that is not Unicode is read in `legacy_encoding`, the format's own. Without one, the
    code page that the user has named is taken, or else Windows-1252, with a warning.
    """
    return decode_text(read_bytes(path), str(path), legacy_encoding)


def decode_text(content: bytes, source: str, legacy_encoding: str | None = None) -> str:
    """What `read_text` makes of a file's content. `source` names it in messages."""
    for signature, kind in _BINARY_KINDS.items():
        if content.startswith(signature):
            raise InputError(f"{source} is {kind}, not text. Save or unpack it as UTF-8 text.")
    encoding = wide_encoding(content) or "utf-8"
    if encoding == "utf-8" and not legacy_encoding:
        content = code_pages.as_utf8(content, source)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(
                f"{source} starts as {encoding.upper()} text, but is damaged or cut short at "
                f"byte {error.start:,}. Save it again as UTF-8."
            ) from None
        text = content.decode(legacy_encoding or "utf-8", errors="surrogateescape")
    # Files that were joined end to end have byte-order marks in the middle too.
    text = text.replace("\ufeff", "")
    before, _, after = text.partition(_DOS_END_OF_FILE)
    if not after.replace(_DOS_END_OF_FILE, "").strip():
        text = before
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    _refuse_binary(text, source)
    return _read_stray_bytes(text, source)


def _cure_for_missing(path: Path) -> str:
    try:
        cure = suggest(path.name, (entry.name for entry in path.parent.iterdir()))
    except OSError:
        return f"Check the folder {path.parent.absolute()}."
    return cure if cure.startswith("Did you mean") else f"Looked in {path.parent.absolute()}."


def wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32, told by the byte-order mark, or else by which reads as most ASCII."""
    for encoding, mark in _WIDE_ENCODINGS.items():
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE_SIZE]
    if b"\0" not in sample:
        return None

    def ascii_share(encoding: str) -> float:
        text = sample.decode(encoding, errors="replace")
        return 0 if "\0" in text else sum(map(str.isascii, text)) / len(text)

    likeliest = max(_WIDE_ENCODINGS, key=ascii_share)
    return likeliest if ascii_share(likeliest) > 0.25 else None


def _refuse_binary(text: str, source: str) -> None:
    if found := _CONTROL_CHARACTER.search(text):
        raise InputError(
            f"{source} is binary or damaged, not text: line {_line_of(found)} has the control "
            f"character 0x{ord(found[0]):02X}. Check that it is the right file, and save it as "
            "UTF-8 text."
        )


def _read_stray_bytes(text: str, source: str) -> str:
    """Read only the undecoded bytes as Windows-1252, so that one does not garble UTF-8 round it."""
    first = None if text.isascii() else _STRAY_BYTE.search(text)
    if first is None:
        return text
    table = {
        0xDC00 + byte: bytes([byte]).decode("cp1252", "surrogateescape") for byte in range(128, 256)
    }
    text = text.translate(table)
    if unknown := _STRAY_BYTE.search(text):
        raise InputError(
            f"{source}, line {_line_of(unknown)}: the encoding is neither UTF-8 nor Windows-1252. "
            f"{code_pages.CURE}"
        )
    at = first.start()
    start = re.split(r"\W", text[max(at - 30, 0) : at])[-1]
    end = re.split(r"\W", text[at + 1 : at + 30])[0]
    warnings.warn(
        f"{source}, line {_line_of(first)}: this is not UTF-8, so it was read as Windows-1252, "
        f"which gives '{start}{text[at]}{end}'. {code_pages.CURE}",
        InputWarning,
        stacklevel=2,
    )
    return text


def _line_of(found: re.Match[str]) -> int:
    return found.string.count("\n", 0, found.start()) + 1
