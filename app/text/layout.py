"""Plain text for a terminal or a note: numbers, paragraphs and tables within 100 columns."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from skywave.schemas.glossary import GLOSSARY

WIDTH = 100
NULL = "–"

_GAP = "  "
_DECIMALS = {"km": 0, "%": 1, "degrees": 1, "degrees from true north": 1, "MHz": 2}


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


def paragraph(text: str, indent: str = "", hanging: str = "") -> list[str]:
    return [
        line
        for part in text.splitlines()
        for line in textwrap.wrap(
            part,
            WIDTH,
            initial_indent=indent,
            subsequent_indent=indent + hanging,
            break_on_hyphens=False,
        )
    ]


def aligned(
    rows: Sequence[Sequence[str]],
    sides: str,
    indent: str = "  ",
    repeated: int = 1,
    least: Sequence[int] = (),
) -> list[str]:
    """Rows in columns. `sides` has `<` or `>` for each column, or `~` for prose, which may fold.

    A table that is still too wide goes on below, beside its first `repeated` columns again.
    `least` has the columns' narrowest widths, so that several tables line up.
    """
    widths = [max(len(row[number]) for row in rows) for number in range(len(sides))]
    widths = list(map(max, widths, least or widths))
    room = WIDTH - len(indent) + len(_GAP)

    def excess(columns: Sequence[int]) -> int:
        return sum(widths[number] + len(_GAP) for number in columns if widths[number]) - room

    prose = [number for number, side in enumerate(sides) if side == "~"]
    widths = [min(width, room) for width in widths]
    while excess(range(len(sides))) > 0 and any(widths[number] > 18 for number in prose):
        widths[max(prose, key=widths.__getitem__)] -= 1
    widths = [min(width, room // 2) if excess(range(len(sides))) > 0 else width for width in widths]

    blocks = [list(range(repeated))]
    for number in range(repeated, len(sides)):
        if excess([*blocks[-1], number]) > 0 and len(blocks[-1]) > repeated:
            blocks.append(list(range(repeated)))
        blocks[-1].append(number)
    lines = []
    for block in blocks:
        columns = [(number, widths[number], sides[number]) for number in block if widths[number]]
        lines += [indent + line for row in rows for line in _folded(row, columns)] + [""]
    return [line.rstrip() for line in lines[:-1]]


def _folded(row: Sequence[str], columns: Sequence[tuple[int, int, str]]) -> Iterator[str]:
    cells = [
        [row[n]] if len(row[n]) <= width else textwrap.wrap(row[n], width, break_on_hyphens=False)
        for n, width, _ in columns
    ]
    for line in range(max(map(len, cells), default=0)):
        texts = (cell[line] if line < len(cell) else "" for cell in cells)
        yield _GAP.join(
            text.rjust(width) if side == ">" else text.ljust(width)
            for text, (_, width, side) in zip(texts, columns, strict=True)
        )


def listing(rows: Sequence[dict[str, Any]], indent: str = "  ") -> list[str]:
    """Rows under their columns' names, with their values unrounded."""
    names = list(rows[0])
    sides = "".join("~" if any(isinstance(r[name], str) for r in rows) else ">" for name in names)
    return aligned([names, *([shown(row[name]) for name in names] for row in rows)], sides, indent)
