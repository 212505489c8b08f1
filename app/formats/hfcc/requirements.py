"""A requirements file in HFCC's and ITU's fixed columns. A bad row is kept, with its fault."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar

from skywave.formats.antenna_codes import model_for
from skywave.formats.hfcc.tables import Entries, data_lines, site_place
from skywave.schemas.antennas import AntennaModel
from skywave.schemas.errors import InputError
from skywave.schemas.study.requirements import MINUTES_A_DAY, CirafPoint, Requirement, Zones

# A number that is missing or taken is raised by this, which the file's five digits cannot reach.
_RENUMBERING = 100_000
_MODULATIONS = {"D": "dsb", "T": "ssb", "N": "drm"}
_BLANK_COLUMNS = (6, 11, 16, 47, 51, 56, 64, 68, 72, 80, 87, 94, 96, 102, 113, 117, 121, 125)
_LAST_NEEDED_COLUMN = 93
_NEARLY_ROUND = {"monopole", "quadrant", "tropical"}

_Value = TypeVar("_Value")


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


def read_requirements(path: Path, references: References) -> list[Requirement]:
    rows = list(_numbered([_read(number, line, references) for number, line in data_lines(path)]))
    if not rows:
        raise InputError(f"{path} has no requirements. Check that it is the right file.")
    if all(row.fault for row in rows):
        raise InputError(
            f"{path} has no row that can be used. Line {rows[0].line}: {rows[0].fault}"
        )
    return rows


def _number(what: str, low: float, high: float, blank: float | None, text: str) -> float:
    if not text and blank is not None:
        return blank
    if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", text) or not low <= float(text) <= high:
        raise ValueError(f"The {what} is '{text}'. Give a number from {low:g} to {high:g}.")
    return float(text) + 0.0


def _azimuth(text: str) -> float:
    return 0.0 if text.upper() == "ND" else _number("azimuth", 0, 360, None, text)


def _minutes(text: str) -> int:
    if re.fullmatch(r"\d{1,4}", text):
        hours, minutes = divmod(int(text), 100)
        if minutes < 60 and hours * 60 + minutes <= MINUTES_A_DAY:
            return hours * 60 + minutes
    raise ValueError(f"The time is '{text}'. Write it as HHMM, from 0000 to 2400.")


def _date(text: str) -> date:
    try:
        # A spreadsheet drops the zero of a day below 10.
        return datetime.strptime(text.zfill(6) if len(text) > 4 else "", "%d%m%y").date()
    except ValueError:
        raise ValueError(f"The date is '{text}'. Write a real one as DDMMYY.") from None


def _weekdays(text: str) -> str:
    days = set(text) - set(" ._-")
    if not days or not days <= set("1234567"):
        raise ValueError(f"The days are '{text}'. List them from 1, Sunday, to 7.")
    return "".join(sorted(days))


def _modulation(text: str) -> str:
    if text and text.upper() not in _MODULATIONS:
        raise ValueError(f"The modulation is '{text}'. Use D, T or N.")
    return _MODULATIONS[text.upper() or "D"]


# Each field's first and last column, and what reads it.
_FIELDS: dict[str, tuple[int, int, Callable[[str], Any]]] = {
    "channel_khz": (1, 5, partial(_number, "frequency in kHz", 2000, 30_000, None)),
    "start_min": (7, 10, _minutes),
    "stop_min": (12, 15, _minutes),
    "zones": (17, 46, str),
    "site": (48, 50, str.upper),
    "power_kw": (52, 55, partial(_number, "power in kW", 0.001, 9999, None)),
    "bearing_deg": (57, 63, _azimuth),
    "slew_deg": (65, 67, partial(_number, "slew", -90, 90, 0.0)),
    "antenna_code": (69, 71, lambda text: text.lstrip("0") or text[:1]),
    "weekdays": (73, 79, _weekdays),
    "first_day": (81, 86, _date),
    "last_day": (88, 93, _date),
    "modulation": (95, 95, _modulation),
    "design_khz": (97, 101, partial(_number, "design frequency in kHz", 0, 50_000, 0.0)),
    "language": (103, 112, str),
    "administration": (114, 116, str.upper),
    "broadcaster": (118, 120, str.upper),
    "frequency_manager": (122, 124, str.upper),
    "number": (126, 130, lambda text: int(text) if text.isdecimal() else 0),
}


def _read(number: int, line: str, references: References) -> Requirement:
    if fault := _layout_fault(line):
        return Requirement(0, number, fault=fault)
    values, faults = {}, []
    for name, (first, last, read) in _FIELDS.items():
        try:
            values[name] = read(line[first - 1 : last].strip())
        except ValueError as error:
            faults.append(str(error))
    row = Requirement(line=number, fault=" ".join(faults), **values)
    if not line[94:95].strip():
        row = _noted(row, "its modulation is blank, and is taken as double sideband")
    try:
        return row if faults else _resolved(row, references)
    except ValueError as error:
        return row._replace(fault=str(error))


def _layout_fault(line: str) -> str | None:
    if "\t" in line[:130]:
        return "It has a tab, so its columns cannot be counted. Use spaces."
    for column in _BLANK_COLUMNS:
        if line[column - 1 : column].strip():
            return f"Column {column} should be blank, so its fields are out of line. Align them."
    if len(line) < _LAST_NEEDED_COLUMN:
        return f"It ends at column {len(line)}, before its last date does. Complete it."
    return None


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
    notes = [approximation]
    if row.bearing_deg == 0 and model.type in _NEARLY_ROUND:
        row = row._replace(bearing_deg=None)
    elif row.bearing_deg == 0 and _is_bare_dipole(model):
        row = row._replace(bearing_deg=None)
        notes.append("azimuth 0 is taken as non-directional, with the broadside gain all round")
    return row._replace(antenna_note="; ".join(filter(None, notes)))


def _is_bare_dipole(model: AntennaModel) -> bool:
    return model.type == "curtain" and model.reflector == "none" and model.dipoles_wide == 1


def _noted(row: Requirement, *notes: str) -> Requirement:
    return row._replace(note="; ".join(filter(None, (row.note, *notes))))


def _numbered(rows: Sequence[Requirement]) -> Iterator[Requirement]:
    """Each with a number of its own, since collisions are told apart by them."""
    latest: dict[int, int] = {}
    lines: dict[Requirement, int] = {}
    for row in rows:
        earlier = lines.setdefault(row._replace(line=0), row.line)
        if earlier != row.line and not row.fault:
            row = row._replace(fault=f"It repeats line {earlier}. Remove one of the two.")
        written = row.number
        if written in latest or not written:
            why = f"an earlier row has the number {written}" if written else "it has no number"
            row = _noted(row._replace(number=latest.get(written, 0) + _RENUMBERING), why)
        latest[written] = row.number
        yield row
