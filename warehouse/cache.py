"""The user's own folder for what can be made or fetched again."""

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from skywave.schemas.errors import SkywaveError
from skywave.warehouse.files import write_whole


def cache_folder() -> Path:
    own = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(own or Path.home() / ".cache") / "skywave"


def kept(kind: str, made_from: object, make: Callable[[], bytes]) -> bytes:
    """What `make` gives, which must follow from `made_from` alone. A damaged copy is replaced."""
    name = _checksum(repr(made_from).encode())[:32].decode()
    with suppress(OSError, RuntimeError):  # There may be no copy, or no home folder at all.
        checksum, _, content = (cache_folder() / kind / name).read_bytes().partition(b"\n")
        if checksum == _checksum(content):
            return content
    content = make()
    with suppress(SkywaveError, RuntimeError):
        write_whole(cache_folder() / kind / name, _checksum(content) + b"\n" + content)
    return content


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()
