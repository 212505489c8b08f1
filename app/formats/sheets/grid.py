"""What delimited text and a worksheet have in common: rows of cells, and where each one is."""

from dataclasses import dataclass, field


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


def _letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (_letters(before - 1) if before else "") + chr(ord("A") + last)
