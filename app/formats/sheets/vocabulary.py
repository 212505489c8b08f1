"""The fields that a list may have, and the headings that name them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import permutations
from typing import NamedTuple

from skywave.formats.sheets.hemispheres import is_note, without_note
from skywave.formats.sheets.languages import english_words, plain_words

HEADER_SEARCH_ROWS = 200

_MISSPELLING_SIMILARITY = 0.8
_MOST_WORDS = 5
_BRACKETS = re.compile(r"[(\[].*[)\]]")
# These say only what is assumed anyway. Any other unit, such as kHz, changes the meaning.
_ASSUMED = {"deg", "decimal", "dd", "utc", "ut", "gmt", "z", "h"}


class Setting(NamedTuple):
    """What one or more fields give, and the units in which it comes."""

    name: str
    units: tuple[str, ...]


@dataclass(frozen=True)
class Field:
    """A column that a list may have. The cells of a `text` field are never read as numbers.

    A latitude's `sides` are NS, and a longitude's EW.
    """

    name: str
    aliases: tuple[str, ...] = ()
    text: bool = False
    sides: str = ""
    setting: Setting | None = None


class Header(NamedTuple):
    """The row of a grid that names the most fields, and how many."""

    known_count: int
    row_index: int


class Vocabulary:
    """The headings of some fields, whatever their language, word order, case and punctuation."""

    def __init__(self, fields: Sequence[Field]) -> None:
        self.fields = fields
        self._by_key = {_key(name): field for field in fields for name in field.aliases}
        self._by_key |= {_key(field.name): field for field in fields}

    def find_header(self, rows: Sequence[Sequence[str]]) -> Header:
        """The first of the top rows that names the most fields."""
        counts = [
            len({self.field(cell) for cell in row if cell and not cell[0].isdigit()} - {None})
            for row in rows[:HEADER_SEARCH_ROWS]
        ] or [0]
        return Header(max(counts), counts.index(max(counts)))

    def field(self, heading: str) -> Field | None:
        if field := self._by_key.get(_key(heading)) or self._named(heading):
            return field
        field = self._named(without_note(heading))
        return field if field and field.sides else None

    def _named(self, heading: str) -> Field | None:
        if is_note(heading):  # N/S is no S/N.
            return None
        words = english_words(heading)
        for some in (words, [word for word in words if word not in _ASSUMED]):
            for order in permutations(some) if len(some) <= _MOST_WORDS else [some]:
                if field := self._by_key.get("".join(order)):
                    return field
        return None

    def probably_meant(self, heading: str, absent: Sequence[Field]) -> Field | None:
        keys = [key for key, field in self._by_key.items() if field in absent]
        for spelling in (heading, _BRACKETS.sub("", heading)):
            for key in (_key(spelling), "".join(english_words(spelling))):
                if near := get_close_matches(key, keys, 1, _MISSPELLING_SIMILARITY):
                    return self._by_key[near[0]]
        return None


def _key(heading: str) -> str:
    return "".join(plain_words(heading))
