"""What delimited text and a worksheet have in common: rows of cells, and where each one is."""

from dataclasses import dataclass, field
from typing import Self

from skywave.schemas.errors import InputError

MAX_CELLS = 20_000_000
NO_SAVED_RESULT = (
    "this formula has no saved result. Open the workbook in a spreadsheet, recalculate it and "
    "save it."
)


class StoredValue(str):
    """The text of a workbook's own number or date, whose point is never a thousands mark."""

    __slots__ = ()


@dataclass(frozen=True)
class Grid:
    """Cells as text, before any is known to be a title, a heading or data."""

    source: str
    rows: list[list[str]]
    lines: list[int]
    delimiter: str | None = None
    sheet: str | None = None
    # Why a cell, by line and column, cannot be used. It matters only if it turns out to be data.
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    is_hidden: bool = False
    hidden_lines: set[int] = field(default_factory=set)

    @classmethod
    def of_sheet(cls, source: str, title: str, rows: list[list[str]], *, is_hidden: bool) -> Self:
        return cls(source, rows, list(range(1, len(rows) + 1)), sheet=title, is_hidden=is_hidden)

    def spread(self, top: int, left: int, bottom: int, right: int) -> None:
        """A cell merged downward holds for each of its rows. One merged across is unclear."""
        if top > len(self.rows) or left > len(self.rows[top - 1]):
            return
        value = self.rows[top - 1][left - 1]
        for line, row in enumerate(self.rows[top - 1 : bottom], start=top):
            if value and any(row):
                row += [""] * (left - len(row))
                row[left - 1] = value
                if right > left:
                    self.faults[line, left] = (
                        "it is merged with the cell to its left. Unmerge them and fill in each."
                    )

    def place(self, line: int, column: int | None = None, heading: str = "") -> str:
        """Where a row or a cell is, in the terms of the program that shows the file."""
        if self.sheet is None:
            row = f"{self.source}, line {line}"
            if column is None:
                return row
            return f"{row}, column '{heading}'" if heading else f"{row}, column {column + 1}"
        sheet = f"{self.source}, sheet '{self.sheet}'"
        if column is None:
            return f"{sheet}, row {line}"
        cell = f"{sheet}, cell {_letters(column)}{line}"
        return f"{cell}, column '{heading}'" if heading else cell


def too_large(source: str, title: str) -> InputError:
    return InputError(
        f"{source}, sheet '{title}' spans over the limit of {MAX_CELLS:,} cells. "
        "Delete its unused rows and columns, or save the list as CSV."
    )


def _letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (_letters(before - 1) if before else "") + chr(ord("A") + last)
