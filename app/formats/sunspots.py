"""Smoothed sunspot numbers, from the files that WDC-SILSO and NOAA SWPC publish."""

import hashlib
import json
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from skywave.formats.download import download, is_url, public_url
from skywave.formats.text import decode_text, read_bytes
from skywave.schemas.errors import InputError
from skywave.schemas.sunspots import SunspotNumber
from skywave.schemas.values import Month, parse_number

_BY_HAND = "give R12 as a number, which is the published one multiplied by 0.6"
_MISSING = -1
_HIGHEST = 500
# SILSO's monthly means have the layout of its smoothed ones, so only their jumps betray them.
# The smoothed series has never moved by 20 in a month.
_LARGEST_SMOOTHED_STEP = 25

_SILSO_LINE = re.compile(
    r"(?P<year>\d{4})[\s;,]+(?P<month>\d\d?)[\s;,]+(?P=year)\.\d+[\s;,]+"
    r"(?P<forecast>:\s*)?(?P<value>-?\d+(?:\.\d+)?)(?P<rest>(?:[\s;,]+(?:-?[\d.]+|\*))*)[\s;,]*"
)
_NOAA_KEYS_FORECAST = {"smoothed_ssn": False, "predicted_ssn": True}
_FORMATS = (
    "Use SILSO's smoothed series (SN_ms_tot_V2.0, .txt or .csv) or its forecasts (prediML.txt), "
    "or NOAA SWPC's observed-solar-cycle-indices.json or predicted-solar-cycle.json, unedited."
)


class _Entry(NamedTuple):
    place: str
    year: int
    month_number: int
    value: object
    forecast: bool


@dataclass(frozen=True)
class _Series:
    source: str
    sha256: str
    observed: dict[Month, float]
    forecast: dict[Month, float]


def read_sunspots(
    sources: Sequence[str],
    months: Sequence[Month],
    *,
    factor: float = 0.6,
    folder: Path,
    cache: Path,
) -> dict[Month, SunspotNumber]:
    """Each month's R12: the first observed value in the sources, or else the first forecast.

    A source is a file, relative to `folder`, or a URL, whose last good copy is kept in `cache`.
    `factor` turns the published version 2 numbers into the version 1 that the maps need.
    """
    if not 0 < factor < math.inf:
        raise InputError(f"The sunspot factor is {factor}. Use a number above zero, such as 0.6.")
    if not sources:
        raise InputError(f"No sunspot file or URL is named. {_FORMATS}")
    series = [_load(source, folder, cache) for source in sources]
    return {month: _look_up(month, series, factor) for month in months}


def _load(source: str, folder: Path, cache: Path) -> _Series:
    if is_url(source):
        return download(source, cache, partial(_parse, source=public_url(source)))
    path = folder / source
    return _parse(read_bytes(path), source)


def _look_up(month: Month, series: list[_Series], factor: float) -> SunspotNumber:
    for forecast in (False, True):
        for one in series:
            value = (one.forecast if forecast else one.observed).get(month)
            if value is not None:
                return SunspotNumber(
                    month=month,
                    r12=round(value * factor, 9),
                    raw_value=value,
                    factor=factor,
                    forecast=forecast,
                    source=one.source,
                    sha256=one.sha256,
                )
    coverage = "; ".join(map(_coverage, series))
    if month.year is None:
        raise InputError(
            f"{month} has no year, so its sunspot number cannot be looked up. "
            f"Write the month like 2027-01, or {_BY_HAND}. {coverage}."
        )
    raise InputError(
        f"There is no sunspot number for {month}: {coverage}. "
        f"Add a source that has the month, such as a newer forecast, or {_BY_HAND}."
    )


def _coverage(series: _Series) -> str:
    months = sorted(series.observed | series.forecast)
    gaps = "" if months[0].plus(len(months) - 1) == months[-1] else ", with gaps"
    return f"{series.source} covers {months[0]} to {months[-1]}{gaps}"


def _parse(content: bytes, source: str) -> _Series:
    text = decode_text(content, source)
    entries = _noaa_entries if text.lstrip().startswith(("[", "{")) else _silso_entries
    series = _Series(source, hashlib.sha256(content).hexdigest(), {}, {})
    for entry in entries(text, source):
        try:
            _add(entry, series.forecast if entry.forecast else series.observed)
        except ValueError as error:
            raise InputError(f"{entry.place}: {error} {_FORMATS}") from None
    if not series.observed and not series.forecast:
        raise InputError(f"{source} holds no smoothed sunspot number. {_FORMATS}")
    return series


def _add(entry: _Entry, values: dict[Month, float]) -> None:
    month = Month(entry.year, entry.month_number)
    value = _MISSING if entry.value is None else parse_number(entry.value)
    if value == _MISSING:
        return
    if not 0 <= value <= _HIGHEST:
        raise ValueError(f"{value:g} is not a sunspot number from 0 to {_HIGHEST}.")
    if values.setdefault(month, value) != value:
        raise ValueError(f"{month} is given twice, as {values[month]:g} and {value:g}.")
    before = values.get(month.plus(-1), value)
    if not entry.forecast and abs(value - before) > _LARGEST_SMOOTHED_STEP:
        raise ValueError(
            f"the number jumps from {before:g} to {value:g} in a month, so these look like "
            "monthly means, not the 13-month smoothed values that R12 is."
        )


def _silso_entries(text: str, source: str) -> Iterator[_Entry]:
    for number, line in enumerate(text.split("\n"), start=1):
        line = line.replace('"', "").strip()
        if not line.strip(";,") or line.startswith("#"):
            continue
        place = f"{source}, line {number}"
        found = _SILSO_LINE.fullmatch(line)
        # An observation is followed by its deviation, unless the file was cut in mid-number.
        if not found or not (found["forecast"] or found["rest"]):
            raise InputError(f"{place}: this is not a whole line of sunspot numbers. {_FORMATS}")
        year, month = int(found["year"]), int(found["month"])
        yield _Entry(place, year, month, found["value"], bool(found["forecast"]))


def _noaa_entries(text: str, source: str) -> Iterator[_Entry]:
    try:
        records = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source} is not whole, valid JSON ({error}). {_FORMATS}") from None
    for number, record in enumerate(records if isinstance(records, list) else [records], start=1):
        place = f"{source}, record {number}"
        fields = record if isinstance(record, dict) else {}
        tag = re.fullmatch(r"(\d{4})-(\d\d)", str(fields.get("time-tag")))
        keys = [key for key in _NOAA_KEYS_FORECAST if key in fields]
        if not tag or not keys:
            raise InputError(
                f"{place}: it needs a time-tag and a smoothed_ssn or predicted_ssn. {_FORMATS}"
            )
        for key in keys:
            yield _Entry(place, int(tag[1]), int(tag[2]), fields[key], _NOAA_KEYS_FORECAST[key])
