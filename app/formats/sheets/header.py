"""The field that each of a list's columns holds."""

import warnings
from dataclasses import dataclass, field
from typing import NamedTuple

from skywave.formats.sheets.grid import Grid
from skywave.formats.sheets.hemispheres import heads_hemispheres, is_note, sides_of_column
from skywave.formats.sheets.languages import english_words
from skywave.formats.sheets.units import headings_with_units, missing_setting_in
from skywave.formats.sheets.vocabulary import HEADER_SEARCH_ROWS, Field, Vocabulary
from skywave.schemas.errors import InputError, InputWarning, suggest

_PARTS_OF_A_DEGREE = {"min", "mins", "minute", "minutes", "minutos", "minuten", "sec", "seconds"}


class Column(NamedTuple):
    """A field's column in one list, with its heading as written."""

    field: Field
    position: int
    heading: str


@dataclass
class Columns:
    """`hemispheres` has, by an angle's field, the column that gives its side."""

    header_index: int
    headings: list[str]
    unit_rows: list[int]
    known: dict[str, Column] = field(default_factory=dict)
    hemispheres: dict[str, Column] = field(default_factory=dict)


def match_columns(grid: Grid, header_index: int, vocabulary: Vocabulary) -> Columns:
    """Every heading that is not known gets a warning or an error."""
    columns = Columns(header_index, *headings_with_units(grid, header_index, vocabulary))
    place, first = grid.place(grid.lines[header_index]), max([header_index, *columns.unit_rows]) + 1
    sample = grid.rows[first : first + HEADER_SEARCH_ROWS]
    has_angles = any(its.sides for its in vocabulary.fields)
    unknown: dict[int, list[str]] = {}
    for position in range(max([len(columns.headings), *map(len, sample)])):
        heading = "".join(columns.headings[position : position + 1])
        cells = [row[position] for row in sample if position < len(row) and row[position].strip()]
        its = vocabulary.field(heading)
        if its is None or ((its.sides or is_note(heading)) and sides_of_column(cells)):
            unknown[position] = cells
        elif its.name in columns.known:
            raise InputError(
                f"{place}: the columns '{columns.known[its.name].heading}' and '{heading}' both "
                f"give {its.name}. Remove or rename one of them."
            )
        else:
            columns.known[its.name] = Column(its, position, heading)
    for position, cells in unknown.items():
        heading = "".join(columns.headings[position : position + 1])
        sides = sides_of_column(cells) if has_angles else ""
        if not (sides and _take_hemispheres(columns, position, heading, sides, place)) and heading:
            _report_unknown(heading, "".join(cells[:1]), columns, vocabulary, place)
    return columns


def _take_hemispheres(
    columns: Columns, position: int, heading: str, sides: str, place: str
) -> bool:
    """Gives a column of N and S, or E and W, to the angle that it names or else stands beside."""
    angles = [
        column
        for name, column in columns.known.items()
        if column.field.sides == sides and name not in columns.hemispheres
    ]
    beside = [column for column in angles if abs(column.position - position) == 1]
    if not heads_hemispheres(heading):
        owners = []
        if not beside:
            return False  # Its N and S may well be no and sí.
    else:
        words = english_words(heading)
        named = [column for column in angles if column.field.name.split("_")[0] in words]
        owners = angles if len(angles) == 1 else named if len(named) == 1 else beside[:1]
    if not owners:
        raise InputError(
            f"{place}: column {position + 1}, '{heading}', seems to hold hemispheres, but it is "
            f"not clear whose. Head it {'/'.join(sides)} and put it just after its angle, or "
            "remove it."
        )
    columns.hemispheres[owners[0].field.name] = Column(owners[0].field, position, heading)
    return True


def _report_unknown(
    heading: str, first_cell: str, columns: Columns, vocabulary: Vocabulary, place: str
) -> None:
    present = [column.field for column in columns.known.values()]
    problem = f"{place}: the column '{heading}' is unknown"
    words = set(english_words(heading))
    rest = words - _PARTS_OF_A_DEGREE
    whole = vocabulary.field(" ".join(rest))
    if rest != words and (whole.sides if whole else not rest and any(f.sides for f in present)):
        raise InputError(
            f"{problem}, and seems to hold an angle's minutes or seconds. Put the whole angle in "
            "one column, such as 52.31 or 52 19 N."
        )
    absent = [its for its in vocabulary.fields if its not in present]
    if meant := vocabulary.probably_meant(heading, absent):
        raise InputError(
            f"{problem}. Did you mean '{meant.name}'? If so, rename it and check its unit. If "
            "not, remove it or give it a name less like that one."
        )
    if setting := missing_setting_in(heading, first_cell, vocabulary.fields, present):
        names = " or ".join(its.name for its in vocabulary.fields if its.setting == setting)
        raise InputError(
            f"{problem}, but has the unit of {setting.name}, which the list does not give. If it "
            f"is that, head it {names}. If not, remove the column or its unit."
        )
    cure = suggest(heading, (its.name for its in vocabulary.fields))
    warnings.warn(f"{problem}, so it is not read. {cure}", InputWarning, stacklevel=2)
