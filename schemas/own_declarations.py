"""What a user's SQL file declares about its table, in the comments at its top."""

import re
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import takewhile
from typing import NamedTuple

from skywave.schemas.values import parse_number

NO_ROWS = "empty"

_FORMS = {
    "key": "-- key: circuit, hour_utc",
    "meaning": "-- meaning of margin_db: How far the S/N is above the required",
    "unit": "-- unit of margin_db: dB",
    "range": "-- range of margin_db: -100 to 100",
    "stop unless": "-- stop unless: margin_db > -50",
    "warn unless": f"-- warn unless: {NO_ROWS}",
}
_DECLARATION = re.compile(r"([a-z]+(?: unless)?)(?: (?:of )?(\w+))?\s*:\s*(.*)", re.IGNORECASE)
_CHECK_WITHOUT_COLON = re.compile(r"(warn|stop) unless\b(?!\s*:)", re.IGNORECASE)
_OF_A_COLUMN = ("meaning", "unit", "range")


class Check(NamedTuple):
    """`condition` is SQL that must hold in every row, or else `NO_ROWS`."""

    condition: str
    stops: bool


@dataclass
class Declared:
    about: str = ""
    key: tuple[str, ...] = ()
    meanings: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    ranges: dict[str, tuple[float, float]] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)

    @property
    def columns_named(self) -> list[str]:
        return [*self.key, *self.meanings, *self.units, *self.ranges]


def declared_in(query: str) -> Declared:
    """Any other comment at the top says what the table is. A fault raises ValueError."""
    declared, about = Declared(), []
    lines = enumerate(map(str.strip, query.splitlines()), 1)
    for number, line in takewhile(lambda one: not one[1] or one[1].startswith("--"), lines):
        text = line.lstrip("-").strip()
        if _CHECK_WITHOUT_COLON.match(text):
            form = _FORMS[f"{text[:4].lower()} unless"]
            raise ValueError(f"line {number}: 'unless' needs a colon. Write it like '{form}'.")
        found = _DECLARATION.fullmatch(text)
        # A misspelt check that passed for prose would never be made.
        near = found and get_close_matches(found[1].lower(), [*_FORMS, "check"], 1, 0.75)
        if found and (near or found[1].lower() in ("stop", "warn")):
            try:
                _declare(declared, found[1].lower(), (found[2] or "").lower(), found[3])
            except ValueError as error:
                meant = [form for word, form in _FORMS.items() if word[:3] == found[1].lower()[:3]]
                forms = " or ".join(f"'{form}'" for form in meant or list(_FORMS.values())[-2:])
                raise ValueError(f"line {number}: {error} Write it like {forms}.") from None
        else:
            about.append(text)
    declared.about = " ".join(filter(None, about))
    return declared


def _declare(declared: Declared, word: str, column: str, value: str) -> None:
    if word not in _FORMS or not value or bool(column) != (word in _OF_A_COLUMN):
        raise ValueError("this is not a declaration that skywave knows.")
    if word == "key":
        declared.key = tuple(value.lower().replace(",", " ").split())
    elif word == "meaning":
        declared.meanings[column] = value
    elif word == "unit":
        declared.units[column] = value
    elif word == "range":
        ends = [parse_number(end) for end in value.split(" to ")]
        if len(ends) != 2 or ends[0] > ends[1]:
            raise ValueError("a range has its lowest value, the word 'to' and its highest value.")
        declared.ranges[column] = ends[0], ends[1]
    else:
        condition = NO_ROWS if value.lower().rstrip(".") == NO_ROWS else value
        declared.checks.append(Check(condition, stops=word == "stop unless"))
