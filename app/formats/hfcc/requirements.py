"""A requirements file in HFCC's and ITU's fixed columns. A bad row is kept, with its fault."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path
from statistics import mode
from typing import TypeVar

from skywave.formats.antenna_codes import model_for
from skywave.formats.hfcc.fields import FIELDS, from_cells
from skywave.formats.hfcc.tables import Entries, data_lines_of, site_place
from skywave.schemas.antennas import AntennaModel
from skywave.schemas.errors import InputError
from skywave.schemas.study.requirements import (
    DESIGN_RATIO,
    MINUTES_A_DAY,
    CirafPoint,
    Requirement,
    Zones,
)
from skywave.schemas.values.seasons import Season

# A number that is missing or taken is raised by this, which the file's five digits cannot reach.
_RENUMBERING = 100_000
_BLANK_COLUMNS = (6, 11, 16, 47, 51, 56, 64, 68, 72, 80, 87, 94, 96, 102, 113, 117, 121, 125)
_ROW_START = re.compile(r"[ \d.]{5} [ \d]{3}\d [ \d]{3}\d .{30} \w")
_SEASON_LINE = re.compile(r"\s*;\s*([AB]\d\d)\b", re.IGNORECASE)
_NEARLY_ROUND = {"monopole", "quadrant", "tropical"}

_Value = TypeVar("_Value")
# Reads the row on the line of a number.
RowReader = Callable[[int, str], Requirement]


class References:
    """Looks up a row's codes. One that leads nowhere raises a ValueError."""

    def __init__(self, sites: Entries, antennas: Entries, points: Sequence[CirafPoint]) -> None:
        self._sites, self._antennas, self._model_for = sites, antennas, cache(model_for)
        self.zones = Zones(points)

    def site(self, code: str) -> tuple[float, float]:
        return _entry("site", code, self._sites, site_place)

    def model(self, row: Requirement) -> tuple[AntennaModel, str | None]:
        description = _entry("antenna", row.antenna_code, self._antennas, str)
        try:
            return self._model_for(description, row.slew_deg, row.design_khz / 1000)
        except InputError as error:
            raise ValueError(f"Antenna {row.antenna_code}: {error}") from None


def _entry(kind: str, code: str, entries: Entries, read: Callable[[str], _Value]) -> _Value:
    if code not in entries:
        raise ValueError(f"The {kind} '{code}' is not in the table of {kind}s. Add it there.")
    lines = " and ".join(map(str, entries[code]))
    try:
        value, *others = {read(text) for text in entries[code].values()}
    except ValueError as error:
        raise ValueError(
            f"The {kind} '{code}' {error}. Correct line {lines} of its table."
        ) from None
    if others:
        raise ValueError(f"The {kind} '{code}' differs in lines {lines} of its table. Keep one.")
    return value


def is_schedule(text: str) -> bool:
    """Whether most of a file's first rows start with a frequency and two times, in columns."""
    rows = [line for line in text.split("\n") if line.strip()[:1] not in ("", ";")][:20]
    return 2 * sum(bool(_ROW_START.match(row)) for row in rows) > len(rows)


def read_requirements(
    text: str, references: References, path: Path
) -> tuple[list[Requirement], RowReader]:
    """A file's rows, dated, looked up and numbered, and a reader for further rows of its season."""
    if not (rows := [_cut(number, line) for number, line in data_lines_of(text)]):
        raise InputError(f"{path} has no requirements. Check that it is the right file.")
    heading = _SEASON_LINE.match(text)
    season = Season.named(heading[1]) if heading else _season_of(rows)
    rows = list(_numbered([_checked(row, references, season) for row in rows]))
    if all(row.fault for row in rows):
        raise InputError(
            f"{path} has no row that can be used. Line {rows[0].line}: {rows[0].fault}"
        )
    return rows, lambda number, line: _checked(_cut(number, line.rstrip()), references, season)


def _season_of(rows: Sequence[Requirement]) -> Season | None:
    """The one in which most of the dated rows lie."""
    spans = [(row.first_day, row.last_day) for row in rows if row.first_day and row.last_day]
    return mode(Season.holding(a + (b - a) / 2) for a, b in spans) if spans else None


def _cut(number: int, line: str) -> Requirement:
    if fault := _layout_fault(line):
        return Requirement(0, number, fault=fault)
    cells = {name: line[first - 1 : last].strip() for name, (first, last, _) in FIELDS.items()}
    return from_cells(number, cells)


def _layout_fault(line: str) -> str | None:
    if "\t" in line[:130]:
        return "It has a tab, so its columns cannot be counted. Use spaces."
    for column in _BLANK_COLUMNS:
        if line[column - 1 : column].strip():
            return f"Column {column} should be blank, so its fields are out of line. Align them."
    dates = (range(*FIELDS[name][:2]) for name in ("first_day", "last_day"))
    if len(line) < FIELDS["weekdays"][0] or any(len(line) in columns for columns in dates):
        return f"It ends at column {len(line)}, before its days and dates do. Complete it."
    return None


def _checked(row: Requirement, references: References, season: Season | None) -> Requirement:
    try:
        return row if row.fault else _resolved(_dated(row, season), references)
    except ValueError as error:
        return row._replace(fault=str(error))


def _dated(row: Requirement, season: Season | None) -> Requirement:
    if row.first_day and row.last_day:
        return row
    if season is None:
        raise ValueError(
            "A blank date means the start or end of the season, which the file does not name. "
            "Give the dates, or start the file with a line such as `; B26`."
        )
    row = row._replace(
        first_day=row.first_day or season.first_day, last_day=row.last_day or season.last_day
    )
    return _noted(row, f"its blank dates are taken from the season {season}")


def _resolved(row: Requirement, references: References) -> Requirement:
    assert row.first_day and row.last_day
    if row.start_min == row.stop_min or (row.start_min, row.stop_min) == (MINUTES_A_DAY, 0):
        raise ValueError("It starts and stops at the same time. Write a whole day as 0000 2400.")
    if row.last_day < row.first_day:
        raise ValueError(f"It ends on {row.last_day}, before it begins on {row.first_day}.")
    if 2 <= row.design_khz <= 30:
        row = row._replace(design_khz=row.design_khz * 1000)
        row = _noted(row, "its design frequency is taken as MHz")
    references.site(row.site)
    row = _noted(row, *references.zones.find(row.zones)[1])
    model, approximation = references.model(row)
    row = _noted(row, _off_design(row, getattr(model, "design_frequency_mhz", None)))
    notes = [approximation]
    if row.bearing_deg == 0 and model.type in _NEARLY_ROUND:
        row = row._replace(bearing_deg=None)
    elif row.bearing_deg == 0 and _is_bare_dipole(model):
        row = row._replace(bearing_deg=None)
        notes.append("azimuth 0 is taken as non-directional, with the broadside gain all round")
    return row._replace(antenna_note="; ".join(filter(None, notes)))


def _off_design(row: Requirement, design_mhz: float | None) -> str:
    if not (design_mhz and row.channel_khz):
        return ""
    ratio = row.frequency_mhz / design_mhz
    if max(ratio, 1 / ratio) <= DESIGN_RATIO:
        return ""
    return (
        f"its antenna is used at {ratio:.2f} times its design frequency of "
        f"{row.design_khz:,.0f} kHz, so its real pattern may be far from the model's"
    )


def _is_bare_dipole(model: AntennaModel) -> bool:
    return model.type == "curtain" and model.reflector == "none" and model.dipoles_wide == 1


def _noted(row: Requirement, *notes: str) -> Requirement:
    return row._replace(note="; ".join(filter(None, (row.note, *notes))))


def _numbered(rows: Sequence[Requirement]) -> Iterator[Requirement]:
    """Each with a number of its own, since collisions are told apart by them."""
    # Among numbered rows, one without must not look as if the Bureau had numbered it.
    unnumbered_from = _RENUMBERING if any(row.number for row in rows) else 0
    taken: set[int] = set()
    lines: dict[Requirement, int] = {}
    for row in rows:
        earlier = lines.setdefault(row._replace(line=0), row.line)
        if earlier != row.line and not row.fault:
            row = row._replace(fault=f"It repeats line {earlier}. Remove one of the two.")
        number = row.number or unnumbered_from + row.line
        while number in taken:
            number += _RENUMBERING
        taken.add(number)
        if not row.number:
            row = _noted(row, "it has no number, and is numbered by its line")
        elif number != row.number:
            row = _noted(row, f"an earlier row has the number {row.number}")
        yield row._replace(number=number)
