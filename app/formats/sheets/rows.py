"""From a file to its rows of named, cleaned values."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, zip_longest
from pathlib import Path

from skywave.formats.sheets import hemispheres
from skywave.formats.sheets.body import data_rows
from skywave.formats.sheets.books import read_book
from skywave.formats.sheets.cells import Cells, use_decimal_points
from skywave.formats.sheets.delimited import read_delimited
from skywave.formats.sheets.grid import Grid
from skywave.formats.sheets.header import Column, Columns, match_columns
from skywave.formats.sheets.languages import side_called_o
from skywave.formats.sheets.vocabulary import Field, Header, Vocabulary
from skywave.formats.sniffing import is_workbook
from skywave.formats.text import decode_text, read_bytes
from skywave.schemas.errors import InputError, InputWarning
from skywave.warehouse.collector import collector_paused


@dataclass(frozen=True)
class _Layout:
    """What is kept of a file in order to name places in it."""

    grid: Grid
    columns: dict[str, Column]

    def place(self, line: int, name: str | None) -> str:
        if name is None or name not in self.columns:
            return self.grid.place(line)
        return self.grid.place(line, self.columns[name].position, self.columns[name].heading)


@dataclass(slots=True)
class Row:
    """One row of a list: its cleaned text by field name, without the empty cells."""

    values: dict[str, str]
    _line: int
    _layout: _Layout = field(repr=False)

    def place(self, field: str | None = None) -> str:
        """Where the row is, or its cell for a field, for the start of a message."""
        return self._layout.place(self._line, field)


@dataclass(frozen=True)
class Sheet:
    """A list's cleaned text by field name, a column for each. An empty cell is an empty text."""

    columns: dict[str, Sequence[str]]
    _lines: list[int]
    _layout: _Layout

    def __len__(self) -> int:
        return len(self._lines)

    def column(self, name: str) -> Sequence[str]:
        """Empty cells, if the list lacks it."""
        return self.columns.get(name) or [""] * len(self)

    def row(self, index: int) -> Row:
        values = {name: cell for name, cells in self.columns.items() if (cell := cells[index])}
        return Row(values, self._lines[index], self._layout)


@collector_paused()
def read_sheet(
    path: Path, fields: Sequence[Field], check_headings: Callable[[list[str]], None] | None = None
) -> list[Row]:
    """The rows of a list. `check_headings` may refuse it as a list of another kind."""
    sheet = read_columns(path, fields, check_headings)
    return list(map(sheet.row, range(len(sheet))))


@collector_paused()
def read_columns(
    path: Path, fields: Sequence[Field], check_headings: Callable[[list[str]], None] | None = None
) -> Sheet:
    """The same, by columns."""
    vocabulary = Vocabulary(fields)
    content = read_bytes(path)
    if is_workbook(content):
        grids = read_book(content, str(path))
    else:
        grids = [read_delimited(decode_text(content, str(path)), str(path), vocabulary)]
    grid, header = _choose_grid(path, grids, vocabulary)
    if check_headings:
        check_headings(grid.rows[header.row_index])
    columns = match_columns(grid, header.row_index, vocabulary)
    kept = data_rows(grid, columns)
    if not kept:
        raise InputError(
            f"{grid.place(grid.lines[header.row_index])}: there are no rows below this header. "
            "Add at least one."
        )
    return _cleaned(grid, kept, columns)


def _choose_grid(path: Path, grids: list[Grid], vocabulary: Vocabulary) -> tuple[Grid, Header]:
    """The visible sheet with the best header, and that header."""
    filled = [grid for grid in grids if any("".join(row).strip() for row in grid.rows)]
    if not filled:
        raise InputError(f"{path} is empty. It needs a header and at least one row.")
    headers = [(grid, vocabulary.find_header(grid.rows)) for grid in filled]
    found = [(grid, header) for grid, header in headers if not grid.is_hidden]
    hidden = [grid for grid, header in headers if grid.is_hidden and header.known_count > 1]
    if not found or (hidden and not any(header.known_count > 1 for _, header in found)):
        raise InputError(
            f"{path}: no visible sheet holds a list, and {_titles(hidden or filled)} is hidden. "
            "Unhide the sheet that you want."
        )
    best, header = max(found, key=lambda pair: pair[1].known_count)
    if not header.known_count:
        names = ", ".join(field.name for field in vocabulary.fields)
        raise InputError(
            f"{path} has no header that names a known column. Put one above the rows, with "
            f"commas, semicolons or tabs between names from: {names}."
        )
    rivals = [grid for grid, other in found if other.known_count == header.known_count]
    if len(rivals) > 1:
        raise InputError(
            f"{path}: the sheets {_titles(rivals)} each hold a list. "
            "Put all the rows on one sheet, or save the one that you want as a file of its own."
        )
    if others := [grid for grid in filled if grid is not best]:
        message = f"{path}: only the sheet '{best.sheet}' is read, not {_titles(others)}."
        warnings.warn(message, InputWarning, stacklevel=2)
    return best, header


def _titles(grids: list[Grid]) -> str:
    return ", ".join(f"'{grid.sheet}'" for grid in grids)


def _cleaned(grid: Grid, kept: list[int], matched: Columns) -> Sheet:
    columns = matched.known
    layout = _Layout(Grid(grid.source, [], [], sheet=grid.sheet), columns)
    lines = [grid.lines[index] for index in kept]
    _refuse_faults(grid, lines, layout)

    def place(name: str, index: int) -> str:
        return layout.place(lines[index], name)

    by_position = dict(enumerate(_transposed([grid.rows[index] for index in kept])))
    cells = {}
    for name, column in columns.items():
        cells[name] = Cells(
            by_position.get(column.position, [""] * len(kept)), partial(place, name)
        )
        cells[name].clean(text=column.field.text)
    numeric = [cells[name] for name, column in columns.items() if not column.field.text]
    use_decimal_points(numeric, grid.delimiter)
    _give_hemispheres(grid, kept, matched, cells)
    texts = {n: c.texts if grid.delimiter else [*map(str, c.texts)] for n, c in cells.items()}
    return Sheet(texts, lines, layout)


def _transposed(rows: list[list[str]]) -> Iterable[Sequence[str]]:
    width, *other_widths = set(map(len, rows))
    if other_widths:
        return zip_longest(*rows, fillvalue="")
    cells = list(chain.from_iterable(rows))  # Read in the order they were made, which is quicker.
    return (cells[position::width] for position in range(width))


def _give_hemispheres(
    grid: Grid, kept: list[int], matched: Columns, cells: dict[str, Cells]
) -> None:
    """Writes into each angle the side that its heading or another column gives it."""
    o_side = side_called_o(matched.headings)
    for name, column in matched.known.items():
        if not (sides := column.field.sides):
            continue
        if sides == "EW":
            hemispheres.spell_out_o(cells[name], o_side)
        if beside := matched.hemispheres.get(name):
            letters = _cells_of(grid, kept, beside)
            hemispheres.spell_out_o(letters, hemispheres.o_among(beside.heading) or o_side)
            hemispheres.apply_column(cells[name], letters, sides)
        elif side := hemispheres.positive_side(column.heading, o_side):
            place = grid.place(grid.lines[matched.header_index], column.position, column.heading)
            if side == "O":
                raise hemispheres.unclear_o(place)
            if side not in sides:
                raise InputError(f"{place}: this angle lies {' or '.join(sides)}, not {side}.")
            hemispheres.apply_heading(cells[name], side)


def _cells_of(grid: Grid, kept: list[int], column: Column) -> Cells:
    at = column.position
    return Cells(
        ["".join(grid.rows[index][at : at + 1]).strip().upper() for index in kept],
        lambda index: grid.place(grid.lines[kept[index]], at, column.heading),
    )


def _refuse_faults(grid: Grid, lines: list[int], layout: _Layout) -> None:
    names = {column.position: name for name, column in layout.columns.items()}
    data_lines = set(lines)
    for (line, position), fault in grid.faults.items():
        if line in data_lines and position in names:
            raise InputError(f"{layout.place(line, names[position])}: {fault}")
