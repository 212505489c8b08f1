"""A query's rows as a table for the terminal."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from skywave.text.layout import aligned, fits

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_UNLIMITED = 1_000_000


def printable(text: object) -> str:
    """Users' text must not steer the terminal."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], str(text))


def table_lines(
    columns: Sequence[str], rows: Sequence[Sequence[Any]], width: int | None
) -> list[str]:
    """Without a width, as for a pipe or a file, each row is one line."""
    width = width or _UNLIMITED
    cells = [list(map(printable, columns)), *(list(map(_cell, row)) for row in rows)]
    sides = "".join(
        ">" if any(isinstance(row[number], int | float | Decimal) for row in rows) else "~"
        for number in range(len(columns))
    )
    repeated = 0 if fits(cells, sides, width) else _telling(cells, width)
    if repeated is None:
        numbered = ([str(number) if number else "row", *row] for number, row in enumerate(cells))
        cells, sides, repeated = list(numbered), f">{sides}", 1
    return aligned(cells, sides, "", repeated, width=width, ruled=True)


def _telling(cells: Sequence[Sequence[str]], width: int) -> int | None:
    """How many of the first columns tell the rows apart, if they leave most of the width free."""
    for count in range(len(cells[0])):
        if not fits([row[:count] for row in cells], ">" * count, width // 3):
            break
        if len({tuple(row[:count]) for row in cells[1:]}) == len(cells) - 1:
            return count
    return None


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}" if abs(value) < 1e5 else f"{value:.0f}"
    return "" if value is None else printable(value)
