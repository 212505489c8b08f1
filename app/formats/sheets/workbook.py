"""An XLSX workbook's sheets as grids."""

import io
import re
import warnings
import zipfile
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.cell import coordinate_to_tuple

from skywave.formats.sheets.grid import MAX_CELLS, NO_SAVED_RESULT, Grid, too_large
from skywave.formats.sheets.stored_values import stored_text
from skywave.schemas.errors import InputError

# openpyxl's streaming reader shows no merged cells, hidden rows, or formulas beside their values.
_MERGE = re.compile(rb'mergeCell ref="([A-Z]+\d+):([A-Z]+\d+)"')
_FORMULA = re.compile(rb' r="([A-Z]+\d+)"([^<>]*)>\s*<(?:\w+:)?f[ >/]')
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\b[^<>]* hidden="(?:1|true)"[^<>]*>')
_ROW_NUMBER = re.compile(rb' r="(\d+)"')


def read_workbook(content: bytes, source: str) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            # They are about styles and extensions that would be lost on saving.
            warnings.filterwarnings("ignore", module="openpyxl")
            uncalculated = bool(_NEVER_CALCULATED.search(archive.read("xl/workbook.xml")))
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets: list[Any] = book.worksheets
            grids = []
            for sheet in sheets:
                grids.append(_read_cells(sheet, source))
                xml = archive.read(sheet._worksheet_path)
                _mark_formulas(grids[-1], xml, uncalculated)
                for corners in _MERGE.findall(xml):
                    first, last = (coordinate_to_tuple(corner.decode()) for corner in corners)
                    grids[-1].spread(*first, *last)
                hidden = (_ROW_NUMBER.search(tag) for tag in _HIDDEN_ROW.findall(xml))
                grids[-1].hidden_lines.update(int(found[1]) for found in hidden if found)
            return grids
    except InputError:
        raise
    except Exception as error:  # A damaged file can make openpyxl raise almost anything.
        raise InputError(
            f"{source} is not a readable XLSX workbook ({error}). "
            "Open it in a spreadsheet, and save it again as XLSX or CSV."
        ) from error


def _read_cells(sheet: Any, source: str) -> Grid:
    # Some programs declare too small a size, which would cut the list short.
    sheet.reset_dimensions()
    rows = []
    size = 0
    for cells in sheet.iter_rows():
        size += max(len(cells), 10)
        if size > MAX_CELLS:
            raise too_large(source, sheet.title)
        rows.append([stored_text(cell.value, cell.number_format) for cell in cells])
    return Grid.of_sheet(source, sheet.title, rows, is_hidden=sheet.sheet_state != "visible")


def _mark_formulas(grid: Grid, xml: bytes, uncalculated: bool) -> None:
    """Programs that write formulas without working them out store no value, or a false 0."""
    for reference, attributes in _FORMULA.findall(xml):
        line, column = coordinate_to_tuple(reference.decode())
        row = grid.rows[line - 1]
        missing = not row[column - 1] and (uncalculated or b't="str"' not in attributes)
        if missing or (uncalculated and row[column - 1] == "0"):
            row[column - 1] = "="
            grid.faults[line, column - 1] = NO_SAVED_RESULT
