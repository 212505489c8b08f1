"""Puts fields, as people and spreadsheets write them, into the columns of HFCC's layout."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from typing import NamedTuple

from skywave.formats.hfcc.fields import FIELDS

_MODULATIONS = {"dsb": "D", "am": "D", "ssb": "T", "drm": "N"}
_ISO_DATE = re.compile(r"(?P<year>\d{4})[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)(?:[T ]00:00:00)?")
_DOTTED_DATE = re.compile(r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4})")


def _number(text: str) -> str:
    return f"{float(text):g}" if re.fullmatch(r"[-+]?\d*\.\d+([eE][-+]?\d\d?)?", text) else text


def _power(text: str) -> str:
    return re.sub(r"^0(?=\.\d{3})", "", _number(text))


def _time(text: str) -> str:
    if clock := re.fullmatch(r"(\d\d?):(\d\d)(?::00)?", text):
        return f"{clock[1]:0>2}{clock[2]}"
    return text.zfill(4) if text.isdecimal() else text


def _date(text: str) -> str:
    if found := _ISO_DATE.fullmatch(text) or _DOTTED_DATE.fullmatch(text):
        try:
            return f"{date(*(int(found[part]) for part in ('year', 'month', 'day'))):%d%m%y}"
        except ValueError:
            raise ValueError(f"There is no date '{text}'. Correct it.") from None
    if text and not text.isdecimal():
        raise ValueError(f"The date '{text}' is not clear. Write it as 2026-10-25 or 251026.")
    return text.zfill(6) if len(text) == 5 else text


def _modulation(text: str) -> str:
    return _MODULATIONS.get(text.lower(), text)


class Place(NamedTuple):
    """A field's first and last column, its side of them, its other headings, and its spelling."""

    first: int
    last: int | None
    side: str
    headings: tuple[str, ...]
    spell: Callable[[str], str] = str


def _place(field: str, side: str, headings: str, spell: Callable[[str], str] = str) -> Place:
    return Place(*FIELDS[field][:2], side, tuple(headings.split(", ")), spell)


# By their names in the table `requirements`. The first other heading is HFCC's.
LAYOUT = {
    "channel_khz": _place("channel_khz", ">", "FREQ, frequency, frequency kHz, kHz", _number),
    "start_utc": _place("start_min", ">", "STRT, start, start time", _time),
    "stop_utc": _place("stop_min", ">", "STOP, end, stop time, end time", _time),
    "zones": _place("zones", "<", "CIRAF ZONES, CIRAF, target"),
    "site": _place("site", "<", "LOC, location, site code"),
    "power_kw": _place("power_kw", ">", "POWR, power, kW", _power),
    "bearing_deg": _place("bearing_deg", "<", "AZIMUTH, bearing, azimuth deg", _number),
    "slew_deg": _place("slew_deg", ">", "SLW, slew", _number),
    "antenna_code": _place("antenna_code", ">", "ANT, antenna"),
    "weekdays": _place("weekdays", "<", "DAYS"),
    "first_day": _place("first_day", "<", "FDATE, from date, start date", _date),
    "last_day": _place("last_day", "<", "TDATE, to date, stop date, end date", _date),
    "modulation": _place("modulation", "<", "MOD", _modulation),
    "design_khz": _place("design_khz", ">", "AFRQ, design frequency", _number),
    "language": _place("language", "<", "LANGUAGE, lang"),
    "administration": _place("administration", "<", "ADM"),
    "broadcaster": _place("broadcaster", "<", "BRC"),
    "frequency_manager": _place("frequency_manager", "<", "FMO, manager"),
    "requirement": _place("number", ">", "REQ#, number"),
    "old": Place(132, 132, "<", ("OLD",)),
    **{f"alternative_{n}": _place(f"alternative_{n}", ">", f"ALT{n}", _number) for n in (1, 2, 3)},
    "notes": Place(152, None, "<", ("NOTES", "remarks")),
}
# A row cannot be used without these.
NEEDED = (
    "channel_khz", "start_utc", "stop_utc", "zones", "site", "power_kw", "bearing_deg",
    "antenna_code", "weekdays",
)  # fmt: skip
HEADING = (
    ";FREQ STRT STOP CIRAF ZONES                    LOC POWR AZIMUTH SLW ANT DAYS    FDATE  TDATE "
    "MOD AFRQ LANGUAGE   ADM BRC FMO REQ# OLD ALT1 ALT2  ALT3  NOTES"
)


class CellError(ValueError):
    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


def with_cells(line: str, cells: Mapping[str, str]) -> str:
    """The line with these fields in their columns, and all else as it was."""
    for name, written in cells.items():
        first, last, side, _, spell = LAYOUT[name]
        text = " ".join(written.split())
        try:
            # Some programs write every number with a point, codes and times too.
            text = spell(text.removesuffix(".0") if re.fullmatch(r"\d+\.0", text) else text)
        except ValueError as error:
            raise CellError(str(error), name) from None
        width = last - first + 1 if last else len(text)
        if len(text) > width:
            text = text.replace(", ", ",")
        if len(text) > width:
            message = f"'{written}' does not fit the {width} columns that HFCC's layout has for it."
            raise CellError(f"{message} Write it as HFCC does.", name)
        line = f"{line[: first - 1]:{first - 1}}{text:{side}{width}}{line[last:] if last else ''}"
    return line


def cells_of(line: str) -> dict[str, str]:
    return {name: line[place.first - 1 : place.last].strip() for name, place in LAYOUT.items()}
