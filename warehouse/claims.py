"""Keeps pruning away from the parts of runs that are not yet published.

A claim is a locked file. The system unlocks it when its process dies, so none goes stale.
"""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from skywave.warehouse.files import write_errors
from skywave.warehouse.store import Warehouse


@contextmanager
def claim(warehouse: Warehouse) -> Iterator[None]:
    """Held from a run's first part to its manifest. Any number may be held at once."""
    file = warehouse.root / "claims" / f"{secrets.token_hex(8)}.lock"
    lock = FileLock(file)
    with write_errors(warehouse.root), _gate(warehouse):
        warehouse.create()
        lock.acquire()
    try:
        yield
    finally:
        lock.release()
        _discard(file)


@contextmanager
def no_new_claims(warehouse: Warehouse) -> Iterator[bool]:
    """Makes new claims wait, and tells whether an earlier one is still held."""
    with _gate(warehouse):
        held = [file for file in (warehouse.root / "claims").glob("*.lock") if _is_held(file)]
        yield bool(held)


def _gate(warehouse: Warehouse) -> BaseFileLock:
    return FileLock(warehouse.root / "claims.lock")


def _is_held(file: Path) -> bool:
    try:
        with FileLock(file, blocking=False):
            pass
    except Timeout:
        return True
    _discard(file)
    return False


def _discard(file: Path) -> None:
    with suppress(OSError):  # An unlocked file claims nothing, so it may as well stay.
        file.unlink()
