"""The sheets of an OpenDocument spreadsheet (.ods) as grids."""

import io
import re
from typing import Any

from odfdo import Document

from skywave.formats.sheets.grid import MAX_CELLS, NO_SAVED_RESULT, Grid, StoredValue, too_large
from skywave.formats.sheets.stored_values import moment_text, number_text, with_what_is_shown
from skywave.schemas.errors import InputError

_HIDDEN_STYLES = "//style:style[style:table-properties/@table:display='false']"
_ERROR_CODE = re.compile(r"Err:\d{3}")


def read_open_document(content: bytes, source: str) -> list[Grid]:
    try:
        document: Any = Document(io.BytesIO(content))
        hidden = {style.name for style in document.content.get_elements(_HIDDEN_STYLES)}
        return [_grid(table, source, table.style in hidden) for table in document.body.tables]
    except InputError:
        raise
    except Exception as error:  # A damaged file can make the parser raise almost anything.
        raise InputError(
            f"{source} is not a readable ODS workbook, or has a password ({error}). Open it in a "
            "spreadsheet, and save it again as XLSX or CSV, without a password."
        ) from error


def _grid(table: Any, source: str, is_hidden: bool) -> Grid:
    """Empty rows and cells are stored as a million repeats, so only filled ones are spelt out."""
    grid = Grid.of_sheet(source, table.name, [], is_hidden=is_hidden)
    merges, line, size = [], 1, 0
    for row in table.get_elements("descendant::table:table-row"):
        texts: list[str] = []
        column, repeats = 0, row.repeated or 1
        for cell in row.get_elements("table:table-cell|table:covered-table-cell"):
            count = cell.repeated or 1
            if text := _text(cell):
                if size + (column + count) * repeats > MAX_CELLS:
                    raise too_large(source, table.name)
                texts += [""] * (column - len(texts)) + [text] * count
                down, across = (_spanned(cell, way) for way in ("rows", "columns"))
                if down * across > 1:
                    merges.append((line, column + 1, line + down - 1, column + across))
                if text == "=" or _ERROR_CODE.fullmatch(text):
                    grid.faults[line, column] = NO_SAVED_RESULT
            column += count
        if texts:
            if (size := size + max(len(texts), 10) * repeats) + 10 * line > MAX_CELLS:
                raise too_large(source, table.name)
            grid.rows.extend([] for _ in range(line - 1 - len(grid.rows)))
            grid.rows.extend(list(texts) for _ in range(repeats))
            if row.get_attribute("table:visibility") in ("collapse", "filter"):
                grid.hidden_lines.update(range(line, line + repeats))
        line += repeats
    grid.lines.extend(range(1, len(grid.rows) + 1))
    for merge in merges:
        grid.spread(*merge)
    return grid


def _spanned(cell: Any, way: str) -> int:
    return int(cell.get_attribute(f"table:number-{way}-spanned") or 1)


def _text(cell: Any) -> str:
    shown = "\n".join(one.inner_text for one in cell.get_elements("text:p"))
    match cell.type:
        case "float" | "currency":
            if (
                (number := float(cell.value)).is_integer()
                and shown.isdigit()
                and int(shown) == number
            ):
                return StoredValue(shown)
            if "E+" in shown:  # It may be 3E01, a longitude, which is for the user to settle.
                return StoredValue(f"{number:.2E}" if float(f"{number:.2E}") == number else number)
            return with_what_is_shown(
                number_text(number), shown.replace("−", "-").replace("E-", "")
            )
        case "percentage":
            return StoredValue(f"{float(cell.value) * 100:.15g}%")
        case "date":
            return StoredValue(moment_text(cell.value))
        case "time":
            return with_what_is_shown(moment_text(cell.value), shown)
        case "boolean":
            return str(cell.value).upper()
    return "=" if cell.formula and not (shown or cell.type or cell.children) else str(shown)
