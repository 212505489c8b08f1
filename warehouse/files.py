"""Writing a file so that it is either whole or absent."""

import hashlib
import os
import secrets
from pathlib import Path

UNFINISHED = ".unfinished"


def unfinished_name(target: Path) -> Path:
    """A name beside the target that no other writer has."""
    return target.with_name(f"{secrets.token_hex(8)}{UNFINISHED}")


def write_whole(target: Path, content: bytes | memoryview) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    unfinished = unfinished_name(target)
    try:
        with unfinished.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)


def sha256_of(file: Path) -> str:
    with file.open("rb") as opened:
        return hashlib.file_digest(opened, "sha256").hexdigest()
