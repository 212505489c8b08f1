"""Writing a file so that it is either whole or absent."""

import errno
import hashlib
import os
import secrets
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from skywave.schemas.errors import SkywaveError

UNFINISHED = ".unfinished"

Write = Callable[[Path, bytes | memoryview], None]

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def unfinished_name(target: Path) -> Path:
    """A name beside the target that no other writer has."""
    return target.with_name(f"{secrets.token_hex(8)}{UNFINISHED}")


@contextmanager
def write_errors(target: Path) -> Iterator[None]:
    """Says what a failure to write means for the user."""
    try:
        yield
    except OSError as error:
        cure = (
            "Make room on the disk (`skywave prune --help` shows one way)"
            if error.errno in _NO_ROOM
            else "Check that you may write there"
        )
        raise SkywaveError(
            f"{target} could not be written: {error.strerror or error}. {cure}, and try again. "
            "The published runs are unharmed."
        ) from error


def write_whole(target: Path, content: bytes | memoryview) -> None:
    with write_errors(target):
        target.parent.mkdir(parents=True, exist_ok=True)
        unfinished = unfinished_name(target)
        try:
            with unfinished.open("xb") as file:
                file.write(content)
            put_in_place(unfinished, target)
        finally:
            unfinished.unlink(missing_ok=True)


@contextmanager
def writing_behind() -> Iterator[Write]:
    """Gives a `write_whole` that does not wait for the disk. The end of the block does."""
    writes = []
    with ThreadPoolExecutor(1) as writer:
        yield lambda target, content: writes.append(writer.submit(write_whole, target, content))
    for write in writes:
        write.result()


def put_in_place(unfinished: Path, target: Path) -> None:
    """Renames a file once its bytes are on the disk."""
    with unfinished.open("r+b") as file:
        os.fsync(file.fileno())
    try:
        unfinished.replace(target)
    except PermissionError:
        # Windows keeps a file that is being read, as one just made by another run may be.
        if not (target.is_file() and sha256_of(target) == sha256_of(unfinished)):
            raise


def sha256_of(file: Path) -> str:
    with file.open("rb") as opened:
        return hashlib.file_digest(opened, "sha256").hexdigest()
