"""Telling a list's data from the titles, comments, totals and notes round it."""

import math
import re
import warnings
from contextlib import suppress

from skywave.formats.sheets.cells import ERROR_VALUE
from skywave.formats.sheets.grid import Grid
from skywave.formats.sheets.header import Column, Columns
from skywave.schemas.errors import InputError, InputWarning

_TOTAL = re.compile(r"(?:grand |sub)?(?:totals?|totale|totaal|sum|summe|somme|gesamt)\b", re.I)
_STARTS_AS_NUMBER = re.compile(r"\s*[+-]?\d")


def data_rows(grid: Grid, matched: Columns) -> list[int]:
    """The indices of the rows of data. Leaving out anything that might be data is said aloud."""
    columns, headings = matched.known, grid.rows[matched.header_index]
    # A header that is repeated on each page may bring its units with it.
    repeated = [headings, *(grid.rows[index] for index in matched.unit_rows)]
    width = max(position for position, cell in enumerate(headings, start=1) if cell.strip())
    named_first = min(columns.values(), key=lambda column: column.position).field.text
    for index in range(matched.header_index):
        if _looks_like_data(grid.rows[index]):
            _leave_out(grid, index, "is above the header", "move it below")
    kept = []
    hashed = []
    for index in range(matched.header_index + 1, len(grid.rows)):
        row = grid.rows[index]
        start = "".join(row).lstrip()[:2]
        if not start or row in repeated:
            continue
        if start[0] == "#" and not ERROR_VALUE.fullmatch(_filled(row)[0]):
            if start == "# " or not named_first or len(_filled(row)) == 1:
                if _looks_like_data(row):
                    _leave_out(grid, index, "starts with #", "remove the #")
                continue
            hashed.append(index)
        kept.append(index)
    if hashed:
        name = _filled(grid.rows[hashed[0]])[0]
        _warn(
            f"{grid.place(grid.lines[hashed[0]])}: '{name}' is read as a name, "
            "as are others like it. To make a row a comment, put a space after the #."
        )
    _drop_footer(grid, kept, columns)
    if grid.delimiter:
        _refuse_ragged_rows(grid, kept, len(headings), width)
    _report_headless_columns(grid, kept, matched)
    _report_hidden_rows(grid, kept)
    return kept


def _filled(row: list[str]) -> list[str]:
    return [text for cell in row if (text := cell.strip())]


def _looks_like_data(row: list[str]) -> bool:
    return sum(bool(_STARTS_AS_NUMBER.match(cell)) for cell in row) >= 2


def _drop_footer(grid: Grid, kept: list[int], columns: dict[str, Column]) -> None:
    """Drop the last rows if they are totals, or lone notes set off by an empty row."""
    while len(kept) > 1:
        filled = _filled(grid.rows[kept[-1]])
        first_note = len(kept)
        while first_note and len(_filled(grid.rows[kept[first_note - 1]])) == 1:
            first_note -= 1
        set_off = 0 < first_note < len(kept) and not _filled(grid.rows[kept[first_note] - 1])
        if set_off and len(columns) > 2:
            for index in kept[first_note:]:
                _leave_out(grid, index, "looks like a note", "remove the empty row above it")
            del kept[first_note:]
        elif _TOTAL.match(filled[0]) and _has_gap(grid, kept, columns):
            _leave_out(grid, kept.pop(), "looks like a total", "fill it in like the others")
        elif _TOTAL.match(filled[0]) and _sums_a_column(grid, kept):
            _leave_out(grid, kept.pop(), "looks like a total", "rename it")
        else:
            return


def _sums_a_column(grid: Grid, kept: list[int]) -> bool:
    for cells in zip(*(grid.rows[index] for index in kept), strict=False):
        with suppress(ValueError):
            *above, last = (float(cell.replace(",", ".")) for cell in cells)
            if sum(map(bool, above)) > 1 and math.isclose(sum(above), last, rel_tol=1e-4):
                return True
    return False


def _has_gap(grid: Grid, kept: list[int], columns: dict[str, Column]) -> bool:
    """Whether the last row lacks something that all others have, as a total does."""

    def has(index: int, position: int) -> bool:
        return any(_filled(grid.rows[index][position : position + 1]))

    return any(
        not has(kept[-1], column.position) and all(has(i, column.position) for i in kept[:-1])
        for column in columns.values()
    )


def _refuse_ragged_rows(grid: Grid, kept: list[int], header_length: int, width: int) -> None:
    lengths = {len(grid.rows[index]) for index in kept}
    if lengths == {header_length}:
        return
    # Spare empty cells are harmless, unless they may be the tail of a row that a comma shifted.
    spare_is_safe = grid.delimiter != "," or len(lengths) == 1
    for index in kept:
        row = grid.rows[index]
        too_long = len(row) > header_length and (_filled(row[header_length:]) or not spare_is_safe)
        if too_long or len(row) < width:
            cure = (
                f"Put quotation marks round any cell that holds {grid.delimiter!r}."
                if too_long
                else f"Give every column a cell, even if empty, with {grid.delimiter!r} between."
            )
            raise InputError(
                f"{grid.place(grid.lines[index])}: the header has {width} cells, "
                f"but this row has {len(row)}. {cure}"
            )


def _report_headless_columns(grid: Grid, kept: list[int], matched: Columns) -> None:
    taken = {column.position for column in matched.hemispheres.values()}
    rows = [grid.rows[index] for index in kept]
    for position in range(max(map(len, rows), default=0)):
        if position in taken or _filled(matched.headings[position : position + 1]):
            continue
        for index, row in zip(kept, rows, strict=True):
            if position < len(row) and row[position].strip():
                _warn(
                    f"{grid.place(grid.lines[index], position)}: '{row[position]}' has no heading "
                    "above it, so its column is not read. Name the column or remove it."
                )
                break


def _report_hidden_rows(grid: Grid, kept: list[int]) -> None:
    if not grid.hidden_lines:
        return
    if hidden := [grid.lines[index] for index in kept if grid.lines[index] in grid.hidden_lines]:
        others = f", as are {len(hidden) - 1:,} more" if len(hidden) > 1 else ""
        _warn(
            f"{grid.place(hidden[0])}: this row is hidden or filtered out{others}. Hidden rows "
            "are read like the others, so delete any that you do not want."
        )


def _leave_out(grid: Grid, index: int, reason: str, cure: str) -> None:
    _warn(
        f"{grid.place(grid.lines[index])}: the row '{_filled(grid.rows[index])[0]}' {reason}, "
        f"so it is not read. If it is data, {cure}."
    )


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)
