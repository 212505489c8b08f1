"""Reads the files that a study lists under `tables` into it, so that it stands alone."""

import csv
import os
import re
import unicodedata
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from skywave.formats.sheets import Field, Row, read_sheet
from skywave.formats.sheets.books import read_book
from skywave.formats.sniffing import is_workbook
from skywave.formats.text import decode_text, read_bytes, read_text
from skywave.formats.unchecked_study import Draft
from skywave.schemas.errors import InputError, InputWarning
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.study.base import Location

_ROWS_SEARCHED = 20
# A number with a leading zero, or with more digits than a number holds, is a code.
_WHOLE = re.compile(r"[+-]?(?:0|[1-9]\d{0,14})")
_DECIMAL = re.compile(r"[+-]?(?:0|[1-9]\d{0,14})?(?:\.\d+)?(?:[eE][+-]?\d{1,2})?")
_MAY_BE_NUMBER = re.compile(r"[+\-−]?[\d.,'’ ]*\d(?:[eE][+-]?\d+)?")
_WITH_UNIT = re.compile(r"[+\-−]?\d[\d.,]* ?(?:%|°|dB\S*|[kM]?(?:Hz|W|m))")


def read_own_tables(draft: Draft, folder: Path) -> None:
    if (listed := draft.data.get("tables")) is None:
        return
    entries = list(listed) if isinstance(listed, list | tuple) else [listed]
    for number, entry in enumerate(entries):
        if isinstance(entry, str | os.PathLike):
            path = folder / entry
            own = {"sql": read_text(path)} if path.suffix.lower() == ".sql" else _list(path)
            entries[number] = {"name": _in_sql(path.stem), **own}
            draft.sources["tables", number] = _naming(path)
    draft.data["tables"] = entries


def _naming(path: Path) -> Any:
    def place(location: Location) -> str:
        return str(path)

    return place


def _in_sql(name: str) -> str:
    """'Target (%)' is `target_pct`."""
    plain = unicodedata.normalize("NFKD", name.replace("%", " pct ")).casefold()
    return "_".join(
        re.findall(r"[^\W_]+", "".join(c for c in plain if not unicodedata.combining(c)))
    )


def _list(path: Path) -> dict[str, Any]:
    """A column is of numbers if all its cells are. Any other is text."""
    with warnings.catch_warnings(action="ignore"):  # The last reading gives them.
        headings = _headings(path)
        as_text = read_sheet(
            path, [Field(name, (own,), text=True) for name, own in headings.items()]
        )
    may_be = [name for name in headings if not (name in GLOSSARY and GLOSSARY[name].kind == "text")]
    numeric = {name for name in may_be if _holds_numbers(as_text, name)}
    fields = [Field(name, (own,), text=name not in numeric) for name, own in headings.items()]
    rows = read_sheet(path, fields)
    columns = {
        name: _typed([row.values.get(name) for row in rows], name in numeric) for name in headings
    }
    return {
        "columns": {name: kind for name, (kind, _) in columns.items()},
        "rows": list(zip(*(values for _, values in columns.values()), strict=True)),
    }


def _holds_numbers(rows: Sequence[Row], name: str) -> bool:
    """Text sorts 10 before 9, so a column that was likely meant as numbers earns a warning."""
    filled = [row for row in rows if name in row.values]
    others = [row for row in filled if not _MAY_BE_NUMBER.fullmatch(row.values[name])]
    with_units = all(_WITH_UNIT.fullmatch(row.values[name]) for row in others)
    if others and (with_units or 2 * len(others) <= len(filled)):
        warnings.warn(
            f"{others[0].place(name)}: '{others[0].values[name]}' is not a number, so the whole "
            "column is read as text. For a column of numbers, leave only a number or nothing in "
            "each cell.",
            InputWarning,
            stacklevel=2,
        )
    return not others


def _typed(cells: Sequence[str | None], numeric: bool) -> tuple[str, list[Any]]:
    filled = [cell for cell in cells if cell]
    for kind, form, convert in (("int64", _WHOLE, int), ("float64", _DECIMAL, float)):
        if numeric and filled and all(map(form.fullmatch, filled)):
            return kind, [convert(cell) if cell else None for cell in cells]
    return "text", list(cells)


def _headings(path: Path) -> dict[str, str]:
    """By their names in SQL. The header is the first row that is as full as any near the top."""
    content = read_bytes(path)
    if is_workbook(content):
        grids = [grid.rows for grid in read_book(content, str(path)) if not grid.is_hidden]
        ways = [rows for rows in grids if any(map(any, rows))][:1]
    else:
        lines = decode_text(content, str(path)).splitlines()
        lines = [line for line in lines if line.strip() and not line.startswith(("#", "sep="))]
        ways = [list(csv.reader(lines[:_ROWS_SEARCHED], delimiter=mark)) for mark in "\t;,"]
    candidates = []
    for rows in ways:
        filled = [[cell.strip() for cell in row if cell.strip()] for row in rows[:_ROWS_SEARCHED]]
        wordy = [row for row in filled if row and not any(map(_MAY_BE_NUMBER.fullmatch, row))]
        candidates.append(max(wordy, key=len, default=[]))
    header = max(candidates, key=len, default=[])
    names = {_in_sql(heading): heading for heading in header}
    if not header or len(names) < len(header):
        raise InputError(f"{path} needs a row of headings above its rows, each with its own name.")
    return names
