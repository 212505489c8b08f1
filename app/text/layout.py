"""Plain text for a terminal or a note: numbers, paragraphs and tables.

Lines are folded only at spaces, so no number or name is ever cut, however narrow the terminal.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import zip_longest
from typing import Any, NamedTuple

from skywave.schemas.glossary import GLOSSARY

WIDTH = 100  # Of prose, even in a wider terminal.
NULL = "–"

_GAP = "  "
_NARROWEST_PROSE = 16
_DECIMALS = {"km": 0, "%": 1, "degrees": 1, "degrees from true north": 1, "MHz": 2}
_SHORT_UNITS = {
    "degrees": "°",
    "degrees north": "°N",
    "degrees east": "°E",
    "degrees from true north": "°",
}

_screen: ContextVar[int] = ContextVar("screen", default=WIDTH)


class Heading(NamedTuple):
    title: str
    aside: str


class Grid(NamedTuple):
    rows: Sequence[Sequence[str]]
    sides: str
    is_list: bool


Blocks = dict[str, Heading | Grid]
_kept: ContextVar[Blocks | None] = ContextVar("kept", default=None)


@contextmanager
def blocks_kept() -> Iterator[Blocks]:
    """Within the block nothing is folded, and a heading or a table is one line: its key here."""
    before = _kept.set(blocks := Blocks())
    try:
        yield blocks
    finally:
        _kept.reset(before)


def _keep(block: Heading | Grid) -> list[str] | None:
    if (blocks := _kept.get()) is None:
        return None
    blocks[key := f"\0{len(blocks)}"] = block
    return [key]


@contextmanager
def laid_out_for(columns: int | None) -> Iterator[None]:
    """Within the block, text is made to fit a terminal of so many columns."""
    before = _screen.set(columns or WIDTH)
    try:
        yield
    finally:
        _screen.reset(before)


def line_width() -> int:
    return min(_screen.get(), WIDTH)


def shown(value: Any, column: str = "") -> str:
    """A result to the digits that its unit deserves. Any other number keeps seven figures."""
    if value is None:
        return NULL
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return str(value)
    if column not in GLOSSARY:
        return f"{value:.7g}"
    unit = GLOSSARY[column].unit
    if not unit:
        return f"{value:.4g}" if abs(value) < 1e4 else f"{value:.0f}"
    return f"{value:z.{_DECIMALS.get(unit, 2)}f}"


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def paragraph(text: str, indent: str = "", hanging: str = "", width: int = 0) -> list[str]:
    if _kept.get() is not None:
        return [text]
    room = (width or line_width()) - len(indent)
    return [indent + line for line in _folded(text, room, hanging) if line]


def heading(title: str, aside: str = "") -> list[str]:
    """A rule across the line, with the title before it and the aside after."""
    if kept := _keep(Heading(title, aside)):
        return kept
    rule = line_width() - len(title) - len(aside) - (2 if aside else 1)
    if rule < 2:
        return paragraph(f"{title} ── {aside}")
    return [f"{title} {'─' * rule} {aside}".rstrip()]


def short_unit(unit: str) -> str:
    return _SHORT_UNITS.get(unit, unit)


def _length(text: str) -> int:
    """In a terminal's cells, of which a Chinese character takes two."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _folded(text: str, width: int, hanging: str = "") -> Iterator[str]:
    for part in text.expandtabs().split("\n"):
        line = ""
        for word in [part] if _length(part) <= width else re.findall(" *[^ ]+", part):
            if line and _length(line + word) > width:
                yield line
                line = hanging + word.lstrip(" ")
            else:
                line += word
        yield line


def aligned(
    rows: Sequence[Sequence[str]],
    sides: str,
    indent: str = "  ",
    repeated: int = 1,
    least: Sequence[int] = (),
    width: int = 0,
    ruled: bool = False,
) -> list[str]:
    """Rows in columns. `sides` has `<` or `>` for each column, or `~` for prose, which folds first.

    A table that is still too wide goes on below, beside its first `repeated` columns again.
    `least` has the columns' widths where there is room, so that several tables line up.
    A `ruled` table has a line under its first row.
    """
    if kept := _keep(Grid(rows, sides, bool(least))):
        return kept
    room = (width or line_width()) - len(indent)
    columns = [
        column
        for number, side in enumerate(sides)
        for column in [_Column([row[number] for row in rows], side, least[number] if least else 0)]
        if column.widest
    ]
    lines: list[str] = []
    for block in _blocks(columns, repeated, room):
        widths = _widths(block, room)
        for number in range(len(rows)):
            lines += _row(block, widths, number)
            if ruled and not number:
                lines.append("─" * min(_span(widths), room))
        lines.append("")
    return [(indent + line).rstrip() for line in lines[:-1]]


def fits(rows: Sequence[Sequence[str]], sides: str, width: int) -> bool:
    """Whether `aligned` can keep the table in one piece."""
    columns = (_Column([row[number] for row in rows], side) for number, side in enumerate(sides))
    return _span([column.narrowest(width) for column in columns]) <= width


class _Column:
    def __init__(self, cells: Sequence[str], side: str, least: int = 0) -> None:
        self.cells, self.side = cells, side
        lines = {line for cell in cells for line in cell.expandtabs().split("\n")}
        self.longest_line = max(map(_length, lines), default=0)
        self.longest_word = max((_length(w) for line in lines for w in line.split(" ")), default=0)
        self.widest = max(self.longest_line, least)

    def narrowest(self, room: int) -> int:
        readable = _NARROWEST_PROSE if self.side == "~" else room // 2
        return max(self.longest_word, min(self.longest_line, readable))


def _span(widths: Sequence[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _blocks(columns: Sequence[_Column], repeated: int, room: int) -> list[list[_Column]]:
    """As many columns side by side as fit. Repeated ones give way to one that needs their room."""

    def fit(block: Sequence[_Column]) -> bool:
        return _span([column.narrowest(room) for column in block]) <= room

    blocks: list[list[_Column]] = []
    for number, column in enumerate(columns):
        if blocks and fit([*blocks[-1], column]):
            blocks[-1].append(column)
        else:
            again = list(columns[: min(repeated, number)])
            while again and not fit([*again, column]):
                again.pop()
            blocks.append([*again, column])
    return blocks


def _widths(block: Sequence[_Column], room: int) -> list[int]:
    widths = [min(column.widest, max(room, column.longest_word)) for column in block]
    floors = [column.narrowest(room) for column in block]
    while _span(widths) > room and (loose := [n for n, w in enumerate(widths) if w > floors[n]]):
        widths[max(loose, key=lambda n: (block[n].side == "~", widths[n]))] -= 1
    return widths


def _row(block: Sequence[_Column], widths: Sequence[int], number: int) -> Iterator[str]:
    sized = list(zip(block, widths, strict=True))
    cells = [list(_folded(column.cells[number], width)) for column, width in sized]
    for texts in zip_longest(*cells, fillvalue=""):
        yield _GAP.join(
            padding + text if column.side == ">" else text + padding
            for text, (column, width) in zip(texts, sized, strict=True)
            for padding in [" " * (width - _length(text))]
        )


def listing(rows: Sequence[dict[str, Any]], indent: str = "  ") -> list[str]:
    """Rows under their columns' names, with their values unrounded."""
    names = list(rows[0])
    sides = "".join("~" if any(isinstance(r[name], str) for r in rows) else ">" for name in names)
    return aligned([names, *([shown(row[name]) for name in names] for row in rows)], sides, indent)
