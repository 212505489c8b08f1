"""Answers for a notebook: what the terminal is told, with real headings and tables."""

import re
from collections.abc import Callable, Iterator, Sequence
from html import escape

from skywave.text.layout import NULL, Grid, Heading, blocks_kept

_OPEN_SECTIONS = 3
_NUMBER = re.compile(rf"[-+−]?[\d.]|{NULL}|yes$|no$")


class Shown:
    """An answer whose `str` is made with `layout`, and which a notebook then shows as HTML."""

    def _repr_html_(self) -> str:
        return as_html(self.__str__)


def as_html(text: Callable[[], str]) -> str:
    """Of a function that lays its text out with `layout`. Later sections open with a click."""
    with blocks_kept() as blocks:
        lines = text().split("\n")
    parts, sections = [], 0
    for line in filter(None, map(str.strip, lines)):
        block = blocks.get(line, line)
        if isinstance(block, Heading):
            sections += 1
            parts.append(
                f"{'</details>' * (sections > 1)}<details{' open' * (sections <= _OPEN_SECTIONS)}>"
                f"<summary><b>{escape(block.title)}</b> {escape(block.aside)}</summary>"
            )
        elif isinstance(block, Grid):
            parts.append(f"<table>{''.join(_rows(block))}</table>")
        else:
            parts.append(f"<p>{escape(block)}</p>")
    # The classes keep Jupyter from taking the text between two dollar signs for a formula.
    body = "\n".join(parts) + "</details>" * (sections > 0)
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def _rows(grid: Grid) -> Iterator[str]:
    headings = _heading_rows(grid)
    for number, row in enumerate(grid.rows):
        tag = "th" if number < headings else "td"
        cells = (
            f'<{tag} style="text-align: {"right" if side == ">" else "left"}">'
            f"{escape(cell)}</{tag}>"
            for cell, side in zip(row, grid.sides, strict=False)
        )
        yield f"<tr>{''.join(cells)}</tr>"


def _heading_rows(grid: Grid) -> int:
    """Those at the top that have words where later rows have numbers: names, and then units."""

    def has_numbers(row: Sequence[str]) -> bool:
        return any(
            _NUMBER.match(c) for c, side in zip(row, grid.sides, strict=False) if side == ">"
        )

    if grid.is_list:
        return 0
    return next((number for number, row in enumerate(grid.rows[:3]) if has_numbers(row)), 0)
