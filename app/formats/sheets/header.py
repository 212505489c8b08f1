"""Finding a list's header, and the field that each of its columns holds."""

import re
import unicodedata
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple

from skywave.formats.sheets.grid import Grid
from skywave.schemas.errors import InputError, InputWarning, suggest

HEADER_SEARCH_ROWS = 200

_MISSPELLING_SIMILARITY = 0.8
_BRACKETS = re.compile(r"[(\[].*[)\]]")
# Notes that say only what is assumed anyway. Any other, such as "(kHz)", changes the meaning.
_HARMLESS_NOTE = re.compile(r"[(\[]\s*(?:°|(?:decimal )?deg(?:rees?|\.)?|utc?)\s*[)\]]", re.I)


@dataclass(frozen=True)
class Field:
    """A column that a list may have. The cells of a `text` field are never read as numbers."""

    name: str
    aliases: tuple[str, ...] = ()
    text: bool = False


class Header(NamedTuple):
    """The row of a grid that names the most fields, and how many."""

    known_count: int
    row_index: int


class Column(NamedTuple):
    """A field's column in one list, with its heading as written."""

    field: Field
    position: int
    heading: str


class Vocabulary:
    """The headings of some fields, whatever their letter case, spacing and punctuation."""

    def __init__(self, fields: Sequence[Field]) -> None:
        self.fields = fields
        self._by_key = {_key(name): field for field in fields for name in field.aliases}
        self._by_key |= {_key(field.name): field for field in fields}

    def find_header(self, rows: Sequence[Sequence[str]]) -> Header:
        """The first of the top rows that names the most fields."""
        counts = [
            len({self._field(cell) for cell in row if cell} - {None})
            for row in rows[:HEADER_SEARCH_ROWS]
        ] or [0]
        return Header(max(counts), counts.index(max(counts)))

    def match_columns(self, grid: Grid, header: Header) -> dict[str, Column]:
        """The known columns by field name. Every other heading gets a warning or an error."""
        line = grid.lines[header.row_index]
        columns: dict[str, Column] = {}
        unknown = []
        for position, cell in enumerate(grid.rows[header.row_index]):
            heading = " ".join(cell.split())
            field = self._field(heading)
            if field is None:
                unknown += [heading] if heading else []
            elif field.name in columns:
                raise InputError(
                    f"{grid.place(line)}: the columns '{columns[field.name].heading}' and "
                    f"'{heading}' both give {field.name}. Remove or rename one of them."
                )
            else:
                columns[field.name] = Column(field, position, heading)
        absent = {key: field for key, field in self._by_key.items() if field.name not in columns}
        for heading in unknown:
            problem = f"{grid.place(line)}: the column '{heading}' is unknown"
            if meant := _probably_meant(heading, absent):
                raise InputError(
                    f"{problem}. Did you mean '{meant.name}'? If so, rename it and check its "
                    "unit. If not, remove it or give it a name less like that one."
                )
            cure = suggest(heading, (field.name for field in self.fields))
            warnings.warn(f"{problem}, so it is not read. {cure}", InputWarning, stacklevel=2)
        return columns

    def _field(self, heading: str) -> Field | None:
        field = self._by_key.get(_key(heading))
        return field or self._by_key.get(_key(_HARMLESS_NOTE.sub("", heading)))


def _probably_meant(heading: str, absent: dict[str, Field]) -> Field | None:
    for spelling in (heading, _BRACKETS.sub("", heading)):
        if near := get_close_matches(_key(spelling), absent, 1, _MISSPELLING_SIMILARITY):
            return absent[near[0]]
    return None


def _key(heading: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading).casefold()))
