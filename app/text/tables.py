"""A query's rows as a table for the terminal."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rich.console import Console

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: object) -> str:
    """Users' text must not steer the terminal."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], str(text))


def print_table(screen: "Console", columns: Sequence[str], shown: Sequence[Sequence[Any]]) -> None:
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    needed = 0
    for number, name in enumerate(columns):
        values = [row[number] for row in shown]
        numeric = any(isinstance(value, int | float | Decimal) for value in values)
        # Only prose may be folded. A table too wide for the terminal keeps its digits.
        longest = max(len(word) for value in (name, *values) for word in _cell(value).split(" "))
        table.add_column(printable(name), justify="right" if numeric else "left", min_width=longest)
        needed += longest + 2
    for row in shown:
        table.add_row(*map(_cell, row))
    screen.width = max(screen.width, needed)
    screen.print(table)


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}" if abs(value) < 1e5 else f"{value:.0f}"
    return "" if value is None else printable(value)
