"""The sheets of an Excel 97-2003 workbook (.xls) as grids."""

import io
from datetime import timedelta
from typing import Any

import xlrd

from skywave.formats.sheets.grid import Grid
from skywave.formats.sheets.stored_values import stored_text
from skywave.schemas.errors import InputError

# Below this many days, a cell in the format of a date holds a time or a duration.
_LONGEST_DURATION_DAYS = 61


def read_old_excel(content: bytes, source: str) -> list[Grid]:
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        return [_grid(book, sheet, source) for sheet in book.sheets()]
    except Exception as error:  # A damaged file can make xlrd raise almost anything.
        raise InputError(
            f"{source} is not a readable XLS workbook, or has a password ({error}). Open it in a "
            "spreadsheet, and save it again as XLSX or CSV, without a password."
        ) from error


def _grid(book: Any, sheet: Any, source: str) -> Grid:
    rows = [[_text(book, cell) for cell in sheet.row(index)] for index in range(sheet.nrows)]
    grid = Grid.of_sheet(source, sheet.name, rows, is_hidden=bool(sheet.visibility))
    grid.hidden_lines.update(index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden)
    for top, below, left, beyond in sheet.merged_cells:
        grid.spread(top + 1, left + 1, below, beyond)
    return grid


def _text(book: Any, cell: Any) -> str:
    value = cell.value
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[value])
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        value = bool(value)
    elif cell.ctype == xlrd.XL_CELL_DATE and value < _LONGEST_DURATION_DAYS:
        value = timedelta(days=value)
    elif cell.ctype == xlrd.XL_CELL_DATE:
        value = xlrd.xldate_as_datetime(value, book.datemode)
    its = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    return stored_text(value, (its and its.format_str) or "General")
