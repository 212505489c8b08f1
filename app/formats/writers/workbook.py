"""Queries' results as the sheets of an XLSX workbook, a row at a time."""

import math
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import duckdb
import xlsxwriter  # type: ignore[import-untyped]
from xlsxwriter.exceptions import FileCreateError  # type: ignore[import-untyped]

from skywave.formats.cells import rows_of
from skywave.formats.writers.files import as_cells
from skywave.schemas.errors import InputError, InputWarning
from skywave.schemas.glossary import GLOSSARY

# Excel's limits. The header takes one row.
MOST_ROWS = 1_048_575
_LONGEST_TEXT = 32_767
_LONGEST_NAME = 31

_BATCH_ROWS = 10_000


def write_workbook(
    sheets: Mapping[str, duckdb.DuckDBPyRelation], file: Path, cure: str = "Write CSV or Parquet."
) -> None:
    """Working files go beside the file. `cure` is what to say if a sheet would be too long."""
    for name, result in sheets.items():
        [(rows,)] = result.count("*").fetchall()
        if rows > MOST_ROWS:
            raise InputError(f"{name} has {rows:,} rows, and a sheet holds {MOST_ROWS:,}. {cure}")
    options = {"constant_memory": True, "tmpdir": file.parent, "use_zip64": True}
    book = xlsxwriter.Workbook(file, options)
    bold = book.add_format({"bold": True})
    try:
        for title, result in zip(sheet_titles(sheets), sheets.values(), strict=True):
            _fill(book.add_worksheet(title), result, bold)
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None  # The OSError that it wraps.


def sheet_titles(names: Iterable[str]) -> list[str]:
    return [
        name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 4]}~{number}"
        for number, name in enumerate(names, 1)
    ]


def _fill(sheet: Any, result: duckdb.DuckDBPyRelation, bold: Any) -> None:
    for column, name in enumerate(result.columns):
        unit = GLOSSARY[name].unit if name in GLOSSARY else ""
        heading = f"{name} [{unit}]" if unit else name
        sheet.set_column(column, column, max(len(heading) + 4, 12))
        write_text(sheet, 0, column, heading, bold)
    row = 0
    for batch in as_cells(result).arrow(_BATCH_ROWS):
        for values in rows_of(batch):
            row += 1
            for column, value in enumerate(values):
                if isinstance(value, bool):
                    sheet.write_boolean(row, column, value)
                elif isinstance(value, int | float) and math.isfinite(value):
                    sheet.write_number(row, column, value)
                elif value is not None:
                    write_text(sheet, row, column, str(value))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, row, len(result.columns) - 1)


def write_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> None:
    if len(text) > _LONGEST_TEXT:
        warnings.warn(
            f"Sheet {sheet.name}, row {row + 1}: a text is cut to the {_LONGEST_TEXT:,} characters "
            "that a cell holds. CSV and Parquet keep it whole.",
            InputWarning,
            stacklevel=1,
        )
        text = text[: _LONGEST_TEXT - 1] + "…"
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own XML, and copy it in as it stands.
        sheet.write_rich_string(row, column, "<", "r", text[2:], *style)
    else:
        sheet.write_string(row, column, text, *style)
