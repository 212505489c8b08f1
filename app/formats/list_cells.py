"""The cells of a list that hold several values, or a value with its unit."""

import re

from skywave.schemas.values import parse_number

# A space before a unit, or beside a range's dash, parts nothing.
_SEPARATOR = re.compile(r"\s*[;|]\s*|,\s+|(?<![-.\s])\s+(?=\d)")
_DECIMAL = re.compile(r"\d+,\d+")
_WITH_UNIT = re.compile(r"(.*?)\s*([a-z][a-z ()/-]*)?", re.IGNORECASE)


def hours_in(cell: str) -> list[str]:
    """A bare comma parts hours, but is decimal in 6,00 and in 6,5 12,5."""
    pieces = _pieces(cell)
    all_decimal = len(pieces) > 1 and all(_DECIMAL.fullmatch(piece) for piece in pieces)
    return [
        part
        for piece in pieces
        for part in (
            [piece.replace(",", ".")]
            if all_decimal or re.fullmatch(r"\d+,0+", piece)
            else piece.split(",")
        )
    ]


def frequencies_in(cell: str) -> list[str]:
    """A bare comma parts numbers that have points, and is decimal in 6,1."""
    frequencies = []
    for piece in _pieces(cell):
        if "." in piece:
            frequencies += piece.split(",")
        else:
            frequencies.append(re.sub(r"^(\d+),(\d+)(?!.*,)", r"\1.\2", piece))
    return frequencies


def _pieces(cell: str) -> list[str]:
    return [piece for piece in _SEPARATOR.split(cell) if piece] or [cell]


def split_unit(cell: str, units: tuple[str, ...], heading: str) -> tuple[float, str]:
    """For a column whose heading has no unit. `heading` is one that has."""
    found = _WITH_UNIT.fullmatch(cell)
    for unit in units:
        if found and _letters(found[2] or "") == _letters(unit):
            return parse_number(found[1]), unit
    raise ValueError(
        f"'{cell}' could be in {' or '.join(units)}. Write the unit after the number, or put it "
        f"in the heading, as in {heading}."
    )


def without_unit(cell: str | float, unit: str) -> str | float:
    found = isinstance(cell, str) and cell[-1].isalpha() and _WITH_UNIT.fullmatch(cell)
    return found[1] if found and _letters(found[2] or "") == _letters(unit) else cell


def _letters(unit: str) -> str:
    return "".join(filter(str.isalpha, unit.lower()))
