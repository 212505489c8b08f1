"""Writing results for other programs: whole or not at all, and never over an existing file."""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from skywave.schemas.errors import InputError
from skywave.warehouse.files import unfinished_name, write_errors

_SWEEPER = "import shutil, sys; sys.stdin.read(); shutil.rmtree(sys.argv[1], ignore_errors=True)"


@contextmanager
def new_output(target: Path) -> Iterator[Path]:
    """A path at which to make a file or folder, which becomes the target if nothing fails.

    It lies in a folder of its own, where other working files may go.
    """
    _require_absent(target)
    if not target.parent.is_dir():
        raise InputError(f"There is no folder {target.parent}. Make it, or name another.")
    with write_errors(target):
        # Not `mkdtemp`, whose private permissions the output would keep on Windows.
        scratch = target.with_name(f"skywave-{unfinished_name(target).name}")
        with _removed_afterwards(scratch):
            scratch.mkdir()
            yield scratch / "output"
            _require_absent(target)
            (scratch / "output").rename(target)


@contextmanager
def _removed_afterwards(folder: Path) -> Iterator[None]:
    """By a process that waits for this one to let go of a pipe, as it does even when killed."""
    command = [sys.executable, "-I", "-S", "-c", _SWEEPER, str(folder)]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True
    ):
        try:
            yield
        finally:
            shutil.rmtree(folder, ignore_errors=True)


def _require_absent(target: Path) -> None:
    if target.exists() or target.is_symlink():
        raise InputError(f"{target} exists already. Give a new name, or remove it first.")
