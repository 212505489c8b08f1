"""Units that stand in a row of their own, or that betray a column which was meant to be read."""

import re
from collections.abc import Sequence
from itertools import islice, zip_longest

from skywave.formats.sheets.grid import Grid
from skywave.formats.sheets.hemispheres import is_note
from skywave.formats.sheets.languages import english_words
from skywave.formats.sheets.vocabulary import Field, Setting, Vocabulary

_UNITS = {
    *("hz", "khz", "mhz", "ghz", "mw", "w", "watts", "kw", "dbw", "dbm", "dbkw"),
    *("db", "dbi", "dbd", "dbhz", "utc", "ut", "gmt", "h", "lt", "local", "km", "m", "deg"),
}
# What a row of units says of a column that has none.
_NO_UNIT = re.compile(
    r"|[ymdajh]{4,8}|unit\w*|unidad\w*|einheit\w*|yn|yesno|na|text|number|ssn|month"
)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*(?:\([^()]*\))?)[)\]]")
_AFTER_A_NUMBER = re.compile(r"\s*[-+]?\d[\d.,]*\s*(\D+)")


def _unit(text: str) -> str:
    return "".join(english_words(text))


def headings_with_units(
    grid: Grid, header_index: int, vocabulary: Vocabulary
) -> tuple[list[str], list[int]]:
    """The headings, with what a row of units above or below adds, and the indices of those rows."""
    headings = [" ".join(cell.split()) for cell in grid.rows[header_index]]
    unit_rows = []
    below = (i for i in range(header_index + 1, len(grid.rows)) if "".join(grid.rows[i]).strip())
    for index in (*range(header_index), *islice(below, 1)):
        cells = [cell.strip() for cell in grid.rows[index][: len(headings)]]
        pairs = list(zip_longest(headings, cells, fillvalue=""))
        if _is_a_row_of_units(pairs, vocabulary, is_above=index < header_index):
            headings = [_with_unit(heading, cell, vocabulary) for heading, cell in pairs]
            unit_rows.append(index)
    return headings, unit_rows


def _is_a_row_of_units(
    pairs: Sequence[tuple[str, str]], vocabulary: Vocabulary, *, is_above: bool
) -> bool:
    """A unit where a number belongs rules out data. Above the header, a title must be ruled out."""
    filled = [(vocabulary.field(heading), cell) for heading, cell in pairs if cell]
    if any(character.isdigit() for _, cell in filled for character in cell):
        return False
    if is_above and not all(
        _unit(cell) in _UNITS or is_note(cell) or _NO_UNIT.fullmatch(_unit(cell))
        for _, cell in filled
    ):
        return False
    return any(
        field and not field.text and (_unit(cell) in _UNITS or (field.sides and is_note(cell)))
        for field, cell in filled
    )


def _with_unit(heading: str, cell: str, vocabulary: Vocabulary) -> str:
    field, unit = vocabulary.field(heading), _unit(cell)
    is_known = _NO_UNIT.fullmatch(unit) or _unit(heading) == unit or unit in _units_in(heading)
    if is_known or (field and field.text) or cell.startswith("#"):
        return heading
    return f"{heading} ({cell.strip('()[]')})" if heading else cell


def _units_in(heading: str) -> set[str]:
    words = english_words(heading)
    return {*map(_unit, _BRACKETED.findall(heading)), *words[-1:], "".join(words[-2:])}


def missing_setting_in(
    heading: str, first_cell: str, fields: Sequence[Field], present: Sequence[Field]
) -> Setting | None:
    """The setting that the list lacks, and in whose unit this unread column is."""
    units = _units_in(heading)
    if found := _AFTER_A_NUMBER.fullmatch(first_cell):
        units.add(_unit(found[1]))
    given = {field.setting for field in present}
    lacking = (field.setting for field in fields if field.setting and field.setting not in given)
    return next((one for one in lacking if units.intersection(map(_unit, one.units))), None)
