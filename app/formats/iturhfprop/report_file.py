"""ITURHFProp's report: a header of settings, a list of columns, and a line for each prediction."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from skywave.formats.iturhfprop.columns import PLACES, QUANTITIES, name_of
from skywave.formats.iturhfprop.input_file import is_iturhfprop
from skywave.formats.text import read_text
from skywave.schemas.errors import InputError

# What the program prints where it has no level.
NO_VALUE_DB = -307

_COLUMN = re.compile(r"column\s*(\d+)\s*:\s*(.*)", re.IGNORECASE)
_SETTING = re.compile(r"(.+?)\s*:\s*(.*)|(\w+ antenna|hf model \(p533\))\s+(.*)", re.IGNORECASE)
_DUMP = re.compile(r"data dump|dump ?path|control point", re.IGNORECASE)
_MODE = re.compile(r"(\d+)\s*(?:F2|E)")
_AGAIN = "Run ITURHFProp again"

_Lines = list[tuple[int, str]]


@dataclass(frozen=True)
class Report:
    """`settings` has the header's values by their names in lower case.

    `rows` has the `line` of each prediction, and its columns under skywave's names. `unread` has
    the headings of the other columns.
    """

    path: Path
    settings: dict[str, str]
    rows: pd.DataFrame
    unread: list[str]


def read_report(path: Path, asked_for: str = "") -> Report:
    """`asked_for` is the input's RptFileFormat, which helps to name a form that cannot be read."""
    text = read_text(path, legacy_encoding="latin-1").replace("−", "-")
    numbered = enumerate(map(str.strip, text.split("\n")), start=1)
    lines = [(number, line) for number, line in numbered if line]
    listed = [(at, found) for at, (_, line) in enumerate(lines) if (found := _COLUMN.match(line))]
    is_dump = "DUMPPATH" in asked_for.upper() or _DUMP.search(text) is not None
    if not listed or (is_dump and len(listed) <= len(PLACES)):
        raise InputError(f"{path} {_other_form(text, is_dump)}")
    for count, (at, found) in enumerate(listed, start=1):
        if int(found[1]) != count:
            raise InputError(
                f"{path}, line {lines[at][0]}: column {count} should be listed here, and not "
                f"{int(found[1])}. Give one whole report, as ITURHFProp wrote it."
            )
    headings = [found[2] for _, found in listed]
    names = list(map(name_of, headings))
    if lacking := [name for name in list(PLACES.values())[:3] if name not in names]:
        raise InputError(f"{path} lists no column for {lacking[0]}. Restore its Data Format.")
    names = [None if name in names[:at] else name for at, name in enumerate(names)]
    unread = [heading for heading, name in zip(headings, names, strict=True) if name is None]
    if QUANTITIES.keys().isdisjoint(names):
        raise InputError(
            f"{path} has no figure that skywave can repeat, only: {'; '.join(unread) or 'places'}. "
            f"{_AGAIN} with RPT_E, RPT_SNR or RPT_BCR in RptFileFormat."
        )
    rows = [_row(path, *line, names) for line in _data(path, lines[listed[-1][0] + 1 :])]
    return Report(path, _settings(lines[: listed[0][0]]), pd.DataFrame(rows), unread)


def _other_form(text: str, is_dump: bool) -> str:
    if is_iturhfprop(text):
        return "is an input file of ITURHFProp's. Give the input first, and then its report."
    if is_dump:
        return (
            "is a dump of paths (RPT_DUMPPATH), which cannot be read. "
            f"{_AGAIN} with columns such as RPT_E | RPT_SNR in RptFileFormat."
        )
    if re.match(r'\s*("?[a-z][^,\n]{0,60},){3}', text, re.IGNORECASE):
        return f"is a report in CSV form, which cannot be read. {_AGAIN} for its usual report."
    if re.match(r"[^\w-]*(calculated parameters\W*)?\d+\s*,\s*\d+\s*,", text, re.IGNORECASE):
        return (
            "is a report without its header, so nothing says what its columns are. "
            f"{_AGAIN}, and let it write the header."
        )
    return (
        "is no report of ITURHFProp's: it lacks the list of columns that starts with "
        "'Column 01: Month'. Give the file that the program wrote."
    )


def _settings(header: _Lines) -> dict[str, str]:
    found = [one for _, line in header if (one := _SETTING.fullmatch(line))]
    return {" ".join((one[1] or one[3]).lower().split()): one[2] or one[4] or "" for one in found}


def _data(path: Path, lines: _Lines) -> _Lines:
    """The lines between the rules of asterisks that open and close the predictions."""
    rows = [(number, line) for number, line in lines if not line.startswith("*")]
    ends = [number for number, line in lines if re.match(r"\*+\s*end calculated", line, re.I)]
    if not ends:
        raise InputError(
            f"{path} is cut short: it lacks the closing line 'End Calculated Parameters'. "
            "Ask for the whole report."
        )
    if not (rows := [row for row in rows if row[0] < ends[0]]):
        raise InputError(f"{path} has no predictions. {_AGAIN}, and see that it ends well.")
    return rows


def _row(path: Path, number: int, line: str, names: list[str | None]) -> dict[str, float]:
    cells = [cell.strip() for cell in line.split(",")]
    if cells[len(names) :] == [""]:
        cells.pop()
    if len(cells) != len(names):
        raise InputError(
            f"{path}, line {number}: the report lists {len(names)} columns, but this line has "
            f"{len(cells)}. Give the report as ITURHFProp wrote it."
        )
    row: dict[str, float] = {"line": number}
    for column, (name, cell) in enumerate(zip(names, cells, strict=True), start=1):
        try:
            if name:
                row[name] = _value(cell, is_place=name in PLACES.values())
        except ValueError:
            raise InputError(
                f"{path}, line {number}, column {column}: '{cell[:30]}' is not a number. "
                "Give the report as ITURHFProp wrote it."
            ) from None
    return row


def _value(cell: str, is_place: bool) -> float:
    """A mode, such as 2F2, counts as its hops."""
    if is_place:
        if not math.isfinite(value := float(cell)):
            raise ValueError
        return value
    if mode := _MODE.fullmatch(cell):
        return float(mode[1])
    if re.fullmatch(r"|none|-?(nan|inf)\S*", cell, re.IGNORECASE):
        return math.nan
    return float(cell)
