"""An XLSX workbook's sheets as grids."""

import io
import re
import warnings
import zipfile
from datetime import date, datetime, time, timedelta
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.cell import coordinate_to_tuple

from skywave.formats.sheets.grid import Grid, StoredValue
from skywave.schemas.errors import InputError

MAX_UNPACKED_BYTES = 512 * 2**20
MAX_CELLS = 20_000_000

# openpyxl's streaming reader shows neither merged cells nor formulas beside their values.
_MERGE = re.compile(rb'mergeCell ref="([A-Z]+\d+):([A-Z]+\d+)"')
_FORMULA = re.compile(rb' r="([A-Z]+\d+)"([^<>]*)>\s*<(?:\w+:)?f[ >/]')
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_FORMAT_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^]]*\]')


def read_workbook(content: bytes, source: str) -> list[Grid]:
    """Every worksheet. Hidden sheets and rows count like any others."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            # They are about styles and extensions that would be lost on saving.
            warnings.filterwarnings("ignore", module="openpyxl")
            _check_archive(archive, source)
            uncalculated = bool(_NEVER_CALCULATED.search(archive.read("xl/workbook.xml")))
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets: list[Any] = book.worksheets
            grids = []
            for sheet in sheets:
                grids.append(_read_cells(sheet, source))
                xml = archive.read(sheet._worksheet_path)
                _mark_formulas(grids[-1], xml, uncalculated)
                _spread_merged_cells(grids[-1], xml)
            return grids
    except InputError:
        raise
    except Exception as error:  # A damaged file can make openpyxl raise almost anything.
        raise InputError(
            f"{source} is not a readable XLSX workbook ({error}). "
            "Open it in a spreadsheet, and save it again as XLSX or CSV."
        ) from error


def _check_archive(archive: zipfile.ZipFile, source: str) -> None:
    if "xl/workbook.xml" not in archive.namelist():
        raise InputError(
            f"{source} is a zip archive or another kind of workbook, not XLSX. "
            "Save the list as XLSX or CSV."
        )
    # zipfile never unpacks more than a member declares, so the declarations can be trusted.
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{source} unpacks to over the limit of {MAX_UNPACKED_BYTES // 2**20} MB. "
            "Save the list alone as CSV."
        )


def _read_cells(sheet: Any, source: str) -> Grid:
    # Some programs declare too small a size, which would cut the list short.
    sheet.reset_dimensions()
    rows = []
    size = 0
    for cells in sheet.iter_rows():
        size += max(len(cells), 10)
        if size > MAX_CELLS:
            raise InputError(
                f"{source}, sheet '{sheet.title}' spans over the limit of {MAX_CELLS:,} cells. "
                "Delete its unused rows and columns, or save the list as CSV."
            )
        rows.append([_text(cell) for cell in cells])
    return Grid(source, rows, list(range(1, len(rows) + 1)), sheet=sheet.title)


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return StoredValue(_number_text(value, cell.number_format))
    return StoredValue(_moment_text(value))


def _number_text(value: float, number_format: str) -> str:
    """Every digit of a number, shown as the sheet shows it where that changes the meaning."""
    if number_format != "General":
        if "%" in _FORMAT_LITERAL.sub("", number_format):
            return f"{value * 100:.15g}%"
        if not number_format.strip("0") and value == int(value):
            return str(int(value)).zfill(len(number_format))
        if number_format == "0.00E+00" and float(f"{value:.2E}") == value:
            return f"{value:.2E}"
    return repr(value).removesuffix(".0")


def _moment_text(value: date | time | timedelta) -> str:
    # Typing 24:00 stores one whole day, which reads back as the calendar's first midnight.
    if value in (datetime(1900, 1, 1), datetime(1904, 1, 2)):
        value = timedelta(days=1)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return value.isoformat().removesuffix("T00:00:00")


def _mark_formulas(grid: Grid, xml: bytes, uncalculated: bool) -> None:
    """Programs that write formulas without working them out store no value, or a false 0."""
    for reference, attributes in _FORMULA.findall(xml):
        line, column = coordinate_to_tuple(reference.decode())
        row = grid.rows[line - 1]
        missing = not row[column - 1] and (uncalculated or b't="str"' not in attributes)
        if missing or (uncalculated and row[column - 1] == "0"):
            row[column - 1] = "="
            grid.faults[line, column - 1] = (
                "this formula has no saved result. Open the workbook in a spreadsheet, "
                "recalculate it and save it."
            )


def _spread_merged_cells(grid: Grid, xml: bytes) -> None:
    """A cell merged downward holds for each of its rows. One merged across fields is unclear."""
    for first, last in _MERGE.findall(xml):
        top, left = coordinate_to_tuple(first.decode())
        bottom, right = coordinate_to_tuple(last.decode())
        if top > len(grid.rows) or left > len(grid.rows[top - 1]):
            continue
        value = grid.rows[top - 1][left - 1]
        for line, row in enumerate(grid.rows[top - 1 : bottom], start=top):
            if value and any(row):
                row += [""] * (left - len(row))
                row[left - 1] = value
                if right > left:
                    grid.faults[line, left] = (
                        "it is merged with the cell to its left. Unmerge them and fill in each."
                    )
