"""Writes a schedule in HFCC's layout, or as a workbook or CSV file that can be read again."""

from collections.abc import Collection, Sequence
from pathlib import Path

import duckdb
import pandas as pd

from skywave.formats.hfcc.files import SHEET_SUFFIXES, parts_of
from skywave.formats.hfcc.layout import LAYOUT, cells_of
from skywave.formats.writers.files import write_csv
from skywave.formats.writers.workbook import write_workbook
from skywave.schemas.errors import InputError
from skywave.schemas.study.requirements import Requirement
from skywave.schemas.study.schedule import ScheduleFile

_NUMBERS = ("channel_khz", "power_kw", "bearing_deg", "slew_deg", "design_khz", "requirement")


def require_writable_kind(target: Path) -> None:
    if target.suffix.lower() in set(SHEET_SUFFIXES) - {".xlsx", ".csv"}:
        raise InputError(
            f"{target}: a schedule cannot be written in this form. Name a file that ends in .txt "
            "for HFCC's layout, in .xlsx or in .csv."
        )


def write_schedule(
    file: ScheduleFile,
    rows: Sequence[Requirement],
    output: Path,
    suffix: str,
    left_out: Collection[int] = (),
) -> None:
    """`suffix` tells the form. `left_out` has the numbers of lines that are not to be written."""
    if suffix.lower() not in SHEET_SUFFIXES:
        text = "".join(line for n, line in enumerate(file.lines, 1) if n not in left_out)
        try:
            output.write_bytes(text.encode(file.encoding))
        except UnicodeEncodeError as error:
            raise InputError(
                f"The schedule's file is in {file.encoding}, which has no '{text[error.start]}'. "
                "Write the change without it, or save the schedule as UTF-8."
            ) from None
        return
    kept = [
        one for one in rows if one.line not in left_out and parts_of(file.lines[one.line - 1])[1]
    ]
    table = pd.DataFrame([_cells(file, one) for one in kept], columns=list(LAYOUT))
    table = table.where(table != "")
    for name in _NUMBERS:  # A column that has a field which is no number stays text.
        numbers = pd.to_numeric(table[name], errors="coerce")
        if numbers.notna().equals(table[name].notna()):
            table[name] = numbers.convert_dtypes()
    with duckdb.connect() as connection:
        if suffix.lower() == ".csv":
            write_csv(connection.from_df(table), output)
        else:
            write_workbook({"requirements": connection.from_df(table)}, output)


def _cells(file: ScheduleFile, row: Requirement) -> dict[str, str]:
    """A sheet has no line that names the season, so its dates are never left blank."""
    days = {"first_day": row.first_day, "last_day": row.last_day}
    written = cells_of(parts_of(file.lines[row.line - 1])[1])
    return written | {name: day.isoformat() for name, day in days.items() if day}
