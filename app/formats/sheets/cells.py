"""Cleaning a list's cells, and reading its numbers in whichever convention it writes them."""

import re
import unicodedata
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from skywave.formats.sheets.grid import StoredValue
from skywave.schemas.errors import InputError, InputWarning

# The error values of spreadsheets in any language, and the hashes of too narrow a column.
ERROR_VALUE = re.compile(r"#(?:N/[ADV]|NV|DIV/0!|¡?[A-ZÀ-Ý]{3,8}!|¿?(?:NAME|NOM|NOMBRE)\?|#{2,})")

_SPACES = dict.fromkeys(map(ord, "\t\n\xa0\u2007\u2009\u202f"), " ")
_INVISIBLE = dict.fromkeys(map(ord, "\r\xad\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"), "")
_TEXT_MARKS = _SPACES | _INVISIBLE
_NUMBER_MARKS = _TEXT_MARKS | dict.fromkeys(map(ord, "−–‐‑"), "-")
_FORCED_TEXT = re.compile(r'="([^"]*)"')
_NEEDS_CLEANING = re.compile(r"[^!$-&(-<>-~]")

_NUMBER = re.compile(r"([NSEW]? ?[+-]?)([\d.,](?:[\d.,'’ ]*\d)?)((?:[eE][+-]\d+)?(?:[^\d.,]*))")
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_CONVENTIONS = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[,'’ ]\d{3})+)(?:\.\d+)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[.'’ ]\d{3})+)(?:,\d+)?"),
}


@dataclass
class Cells:
    """One column's cells. `place` says where the one at an index is."""

    texts: Sequence[str]
    place: Callable[[int], str]

    def clean(self, *, text: bool) -> None:
        """Trim the cells and drop what cannot be seen. Refuse a spreadsheet's error values."""
        if not _NEEDS_CLEANING.search("".join(self.texts)):
            return
        cleaned = {cell: _clean(cell, text) for cell in set(self.texts)}
        self.texts = [cell if type(cell) is StoredValue else cleaned[cell] for cell in self.texts]
        if errors := set(filter(ERROR_VALUE.fullmatch, cleaned.values())):
            index = min(map(self.texts.index, errors))
            raise InputError(
                f"{self.place(index)}: the cell holds the spreadsheet error "
                f"{self.texts[index]}. Mend it, and save the list again."
            )

    @cached_property
    def typed(self) -> dict[str, re.Match[str]]:
        """The distinct numbers that are written as text, cut into sign, digits and unit."""
        written = dict.fromkeys(cell for cell in self.texts if type(cell) is not StoredValue)
        return {cell: found for cell in written if (found := _NUMBER.fullmatch(cell))}

    @cached_property
    def decimal_marks(self) -> set[str]:
        """The decimal marks shown by those of the numbers that can be read only one way."""
        readings = (_possible_marks(found[2]) for found in self.typed.values())
        return {marks[0] for marks in readings if len(marks) == 1}


def use_decimal_points(columns: Sequence[Cells], delimiter: str | None) -> None:
    """Rewrite the numbers in these columns with a decimal point and no thousands marks."""
    marks = "".join("".join(column.texts) for column in columns)
    if delimiter != ";" and not any(mark in marks for mark in ",'’ "):
        return
    in_list = set().union(*(column.decimal_marks for column in columns))
    for column in columns:
        _rewrite_numbers(column, column.decimal_marks or in_list, delimiter)


def _rewrite_numbers(column: Cells, shown: set[str], delimiter: str | None) -> None:
    rewritten = {}
    warned = False
    for cell, found in column.typed.items():
        sign, digits, unit = found.groups()
        if ambiguous := _AMBIGUOUS.fullmatch(digits):
            mark, sure = _settle(ambiguous[1], shown, delimiter)
            if mark is None or not (sure or warned):
                _report_ambiguity(column.place(column.texts.index(cell)), digits, mark)
                warned = True
        else:
            mark = next(iter(_possible_marks(digits)), None)
        if mark:
            rewritten[cell] = sign + _with_point(digits, mark) + unit
    column.texts = [
        cell if type(cell) is StoredValue else rewritten.get(cell, cell) for cell in column.texts
    ]


def _settle(written: str, shown: set[str], delimiter: str | None) -> tuple[str | None, bool]:
    """The decimal mark by which to read 1.234 or 1,234, and whether that is beyond doubt."""
    if len(shown) == 1:
        return next(iter(shown)), written in shown
    if shown:
        return None, False
    # Spreadsheets divide cells by semicolons where the comma is the decimal mark.
    if delimiter == ";":
        return written, written == ","
    return (".", True) if written == "." else (None, False)


def _report_ambiguity(place: str, digits: str, mark: str | None) -> None:
    whole, fraction = re.split("[.,]", digits)
    problem = f"{place}: '{digits}' could be {whole}.{fraction}0 or {whole}{fraction}"
    cure = "Write it as one of those, or save the list with no thousands separators."
    if mark is None:
        raise InputError(f"{problem}, and the list's other numbers do not show which. {cure}")
    reading = "first" if mark in digits else "second"
    message = f"{problem}. It and others like it are read as the {reading}. {cure}"
    warnings.warn(message, InputWarning, stacklevel=2)


def _possible_marks(digits: str) -> list[str]:
    return [mark for mark, convention in _CONVENTIONS.items() if convention.fullmatch(digits)]


def _with_point(digits: str, mark: str) -> str:
    whole, point, fraction = digits.partition(mark)
    return "".join(filter(str.isdigit, whole)) + ("." if point else "") + fraction


def _clean(cell: str, text: bool) -> str:
    cell = cell.translate(_TEXT_MARKS if text else _NUMBER_MARKS).strip()
    if forced := _FORCED_TEXT.fullmatch(cell):
        cell = forced[1].strip()
    return unicodedata.normalize("NFC", cell) if text else cell.removeprefix("'")
