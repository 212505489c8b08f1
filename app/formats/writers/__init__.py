"""Writing results for other programs: whole or not at all, and never over an existing file."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from skywave.formats.writers.files import write_csv, write_parquet
from skywave.formats.writers.workbook import write_workbook
from skywave.schemas.errors import InputError
from skywave.warehouse.files import UNFINISHED, write_errors


def write_result(result: duckdb.DuckDBPyRelation, target: Path, name: str = "result") -> None:
    """One query's result as a new .csv, .parquet or .xlsx file, whose sheet has the `name`."""
    suffix = target.suffix.lower()
    if suffix not in (".csv", ".parquet", ".xlsx"):
        raise InputError(f"{target}: end the name in .csv, .xlsx or .parquet.")
    with new_output(target) as file:
        if suffix == ".xlsx":
            write_workbook({name: result}, file)
        else:
            (write_csv if suffix == ".csv" else write_parquet)(result, file)


@contextmanager
def new_output(target: Path) -> Iterator[Path]:
    """A path at which to make a file or folder, which becomes the target if nothing fails.

    It lies in a folder of its own, where other working files may go.
    """
    _require_absent(target)
    if not target.parent.is_dir():
        raise InputError(f"There is no folder {target.parent}. Make it, or name another.")
    with write_errors(target):
        scratch = Path(tempfile.mkdtemp(UNFINISHED, "skywave-", target.parent))
        try:
            yield scratch / "output"
            _require_absent(target)
            (scratch / "output").rename(target)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)


def _require_absent(target: Path) -> None:
    if target.exists() or target.is_symlink():
        raise InputError(f"{target} exists already. Give a new name, or remove it first.")
