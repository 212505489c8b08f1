"""Cleaning a list's cells, and reading its numbers in whichever convention it writes them."""

import re
import unicodedata
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from skywave.formats.sheets.grid import StoredValue
from skywave.schemas.errors import InputError, InputWarning

# The error values of spreadsheets in any language, and the hashes of too narrow a column.
ERROR_VALUE = re.compile(r"#(?:N/[ADV]|NV|DIV/0!|¡?[A-ZÀ-Ý]{3,8}!|¿?(?:NAME|NOM|NOMBRE)\?|#{2,})")

_SPACES = dict.fromkeys(map(ord, "\t\n\xa0\u2007\u2009\u202f"), " ")
_INVISIBLE = dict.fromkeys(map(ord, "\r\xad\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"), "")
_TEXT_MARKS = _SPACES | _INVISIBLE
_FULL_WIDTH = {code + 0xFEE0: chr(code) for code in range(ord("!"), ord("~") + 1)}
_NUMBER_MARKS = _TEXT_MARKS | _FULL_WIDTH | dict.fromkeys(map(ord, "−–‐‑"), "-")
_FORCED_TEXT = re.compile(r'="([^"]*)"')
# A column's cells are searched at once, joined by a character that no text file or XML holds.
_JOINT = "\0"
_NEEDS_CLEANING = re.compile(r"[^\0 !$-&(-<>-~]")

_SIGN = r"[NSEW]? ?[+-]?"
_UNIT = r"(?:[eE][+-]\d+)?[^\d.,\0]*"
_NUMBER = re.compile(rf"({_SIGN})([\d.,](?:[\d.,'’ ]*\d)?)({_UNIT})")
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?![\d.,])")
_WHOLE_PARTS = {
    ".": r"(?:\d*|[1-9]\d{0,2}(?:[,'’ ]\d{3})+)",
    ",": r"(?:\d*|[1-9]\d{0,2}(?:[.'’ ]\d{3})+)",
}
_CONVENTIONS = {
    mark: re.compile(rf"{whole}(?:[{mark}]\d+)?") for mark, whole in _WHOLE_PARTS.items()
}
_PROOFS = {
    mark: re.compile(rf"\0{_SIGN}(?!{_AMBIGUOUS.pattern}){whole}[{mark}]\d+{_UNIT}(?=\0)")
    for mark, whole in _WHOLE_PARTS.items()
}
_MORE_THAN_DECIMAL_COMMAS = re.compile(r"[^0-9\0,-]|,[0-9]*,")


@dataclass
class Cells:
    """One column's cells. `place` says where the one at an index is."""

    texts: Sequence[str]
    place: Callable[[int], str]
    _joined: tuple[Sequence[str], str] | None = None

    @property
    def joined(self) -> str:
        """All the cells as one text, which is made again only when `texts` has been replaced."""
        if self._joined is None or self._joined[0] is not self.texts:
            self._joined = self.texts, _join(self.texts)
        return self._joined[1]

    def clean(self, *, text: bool) -> None:
        """Trim the cells and drop what cannot be seen. Refuse a spreadsheet's error values."""
        joined = self.joined
        padded = f" {_JOINT}" in joined or f"{_JOINT} " in joined
        if not padded and not _NEEDS_CLEANING.search(joined):
            return
        cleaned = {cell: _clean(cell, text) for cell in set(self.texts)}
        self.texts = [cell if type(cell) is StoredValue else cleaned[cell] for cell in self.texts]
        if errors := set(filter(ERROR_VALUE.fullmatch, cleaned.values())):
            index = min(map(self.texts.index, errors))
            raise InputError(
                f"{self.place(index)}: the cell holds the spreadsheet error "
                f"{self.texts[index]}. Mend it, and save the list again."
            )


def use_decimal_points(columns: Sequence[Cells], delimiter: str | None) -> None:
    """Rewrite the numbers in these columns with a decimal point and no thousands marks.

    Which mark is decimal is learnt from the column's own numbers, or else from the whole list's.
    """
    typed = [
        column.joined if delimiter else _join([c for c in column.texts if type(c) is str])
        for column in columns
    ]
    if delimiter != ";" and not any(map(_has_other_marks, typed)):
        return
    proofs = [{mark for mark in ".," if mark in t and _PROOFS[mark].search(t)} for t in typed]
    for column, text, proven in zip(columns, typed, proofs, strict=True):
        shown = proven or set().union(*proofs)
        if not _has_other_marks(text) and ("." not in text or _settle(".", shown, delimiter)[1]):
            continue
        comma_is_decimal = delimiter and _settle(",", shown, delimiter)[1]
        if comma_is_decimal and not _MORE_THAN_DECIMAL_COMMAS.search(text):
            column.texts = text.replace(",", ".").split(_JOINT)[1:-1]
        else:
            _rewrite_numbers(column, text.split(_JOINT), shown, delimiter)


def _join(cells: Sequence[str]) -> str:
    return _JOINT + _JOINT.join(cells) + _JOINT


def _has_other_marks(text: str) -> bool:
    return any(mark in text for mark in ",'’ ")


def _rewrite_numbers(
    column: Cells, typed: list[str], shown: set[str], delimiter: str | None
) -> None:
    rewritten = {}
    warned = False
    for found in filter(None, map(_NUMBER.fullmatch, dict.fromkeys(typed))):
        cell = found[0]
        sign, digits, unit = found.groups()
        if ambiguous := _AMBIGUOUS.fullmatch(digits):
            mark, sure = _settle(ambiguous[1], shown, delimiter)
            if mark is None or not (sure or warned):
                _report_ambiguity(column.place(column.texts.index(cell)), digits, mark)
                warned = True
        else:
            mark = next((m for m, form in _CONVENTIONS.items() if form.fullmatch(digits)), None)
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


def _with_point(digits: str, mark: str) -> str:
    whole, point, fraction = digits.partition(mark)
    return "".join(filter(str.isdigit, whole)) + ("." if point else "") + fraction


def _clean(cell: str, text: bool) -> str:
    cell = cell.translate(_TEXT_MARKS if text else _NUMBER_MARKS).strip()
    if forced := _FORCED_TEXT.fullmatch(cell):
        cell = forced[1].strip()
    return unicodedata.normalize("NFC", cell) if text else cell.removeprefix("'")
