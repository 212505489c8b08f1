"""Writing results for other programs: whole or not at all, and never over an existing file."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from skywave.schemas.errors import InputError
from skywave.warehouse.files import unfinished_name, write_errors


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
        scratch.mkdir()
        try:
            yield scratch / "output"
            _require_absent(target)
            (scratch / "output").rename(target)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)


def _require_absent(target: Path) -> None:
    if target.exists() or target.is_symlink():
        raise InputError(f"{target} exists already. Give a new name, or remove it first.")
