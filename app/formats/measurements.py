"""A list of measured field strengths: monthly medians, or single readings with their times."""

import re
import warnings
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import median
from typing import Any

from pydantic import TypeAdapter, ValidationError

from skywave.formats.sheets import Field, Row, read_sheet
from skywave.formats.unchecked_study import Entries
from skywave.schemas.errors import InputError, InputWarning
from skywave.schemas.study.base import Location
from skywave.schemas.values import FrequencyMhz, parse_number

# A median of fewer readings is off by several dB through the fading from day to day alone.
FEW_READINGS = 10

_LEVEL = "field_strength_dbuv_m"
_FIELDS = [
    Field("circuit", ("name", "circuit_name", "link"), text=True),
    Field("month", ("months",)),
    Field("hour_utc", ("hour", "utc", "hours_utc")),
    Field("time_utc", ("time", "timestamp", "date_time", "date_and_time"), text=True),
    Field("date", ("day",), text=True),
    Field("r12", ("ssn", "sunspots", "sunspot_number")),
    Field("frequency_mhz", ("frequency", "freq", "freq_mhz", "mhz")),
    Field("frequency_khz", ("freq_khz", "khz")),
    Field(
        _LEVEL, ("field_strength", "field_strength_dbμv_m", "dbuv_m", "dbμv_m", "measured_dbuv_m")
    ),
    Field("readings", ("reading_count",)),
]
_TIME_OF_DAY = re.compile(r"\d:\d\d")


def read_measurements(path: Path) -> Entries:
    """Readings of one circuit, month, nearest hour and frequency become their median."""
    rows: list[Row] = []
    entries: list[dict[str, Any]] = []
    readings: dict[tuple[Any, ...], list[tuple[Row, float]]] = defaultdict(list)
    for row in read_sheet(path, _FIELDS):
        if row.values.keys() & {"time_utc", "date"}:
            readings[_slot(row)].append((row, _level(row)))
        else:
            rows.append(row)
            entries.append(_in_mhz(row))
    for (circuit, month, hour, frequency), own in readings.items():
        rows.append(own[0][0])
        entries.append(
            {"circuit": circuit, "month": month, "hour_utc": hour, "frequency_mhz": frequency}
            | {_LEVEL: median(level for _, level in own), "readings": len(own)}
            | _r12([row for row, _ in own])
        )
    if few := sum(len(own) < FEW_READINGS for own in readings.values()):
        warnings.warn(
            f"{path}: {few:,} of the {len(readings):,} medians are of fewer than {FEW_READINGS} "
            "readings, so they say little about their month. They count like the others.",
            InputWarning,
            stacklevel=2,
        )

    def place(location: Location) -> str:
        if not location or not isinstance(location[0], int):
            return str(path)
        return rows[location[0]].place(str(location[1]) if location[1:] else None)

    return entries, place


def _in_mhz(row: Row) -> dict[str, Any]:
    entry: dict[str, Any] = dict(row.values)
    if (khz := entry.pop("frequency_khz", None)) is not None:
        if "frequency_mhz" in entry:
            raise InputError(
                f"{row.place('frequency_khz')}: MHz is given too. Keep one of the two."
            )
        entry["frequency_mhz"] = f"{khz} kHz" if khz[-1].isdigit() else khz
    return entry


def _slot(row: Row) -> tuple[str, str, int, float]:
    entry = _in_mhz(row)
    for key in ("circuit", "frequency_mhz", _LEVEL):
        if key not in entry:
            raise InputError(f"{row.place(key)}: the reading has no {key}. Fill it in.")
    for key in entry.keys() & {"month", "hour_utc", "readings"}:
        raise InputError(
            f"{row.place(key)}: {key} is for a monthly median, and the row has a date or time. "
            "Give medians a month and an hour, and single readings a date and a time of day."
        )
    try:
        frequency = _FREQUENCY.validate_python(entry["frequency_mhz"])
    except ValidationError as error:
        fault = error.errors()[0]
        cause = fault.get("ctx", {}).get("error", fault["msg"])
        raise InputError(f"{row.place('frequency_mhz')}: {cause}") from None
    moment = _moment(row)
    return entry["circuit"], f"{moment:%Y-%m}", (moment + timedelta(minutes=30)).hour, frequency


def _moment(row: Row) -> datetime:
    day, time = row.values.get("date", ""), row.values.get("time_utc", "")
    written = f"{day[:10]} {time.zfill(5)}" if day and time else day or time
    try:
        moment = datetime.fromisoformat(written.removesuffix(" UTC"))
        if not _TIME_OF_DAY.search(written):
            raise ValueError
    except ValueError:
        raise InputError(
            f"{row.place('time_utc' if time else 'date')}: '{written}' is not a date with its time "
            "of day. Write it like 2027-01-15 18:00, in UTC."
        ) from None
    return moment.astimezone(UTC) if moment.tzinfo else moment


def _level(row: Row) -> float:
    try:
        return parse_number(row.values[_LEVEL])
    except ValueError as error:
        raise InputError(f"{row.place(_LEVEL)}: {error}") from None


def _r12(rows: list[Row]) -> dict[str, str]:
    given = {row.values["r12"]: row for row in rows if "r12" in row.values}
    if len(given) > 1:
        first, second = list(given)[:2]
        raise InputError(
            f"{given[second].place('r12')}: another reading of this month has {first}. R12 is a "
            "smoothed value, so give the same one for the whole month."
        )
    return {"r12": next(iter(given))} if given else {}


_FREQUENCY: TypeAdapter[float] = TypeAdapter(FrequencyMhz)
