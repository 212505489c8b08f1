"""The fields of a schedule's row: where each stands in HFCC's layout, and how it is read."""

import re
from collections.abc import Callable, Mapping
from datetime import date, datetime
from functools import lru_cache, partial
from typing import Any

from skywave.schemas.study.requirements import MINUTES_A_DAY, Requirement

_MODULATIONS = {"D": "dsb", "T": "ssb", "N": "drm"}
_BANDS_MHZ = range(2, 27)


def _number(what: str, low: float, high: float, blank: float | None, text: str) -> float:
    if not text and blank is not None:
        return blank
    if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", text) or not low <= float(text) <= high:
        raise ValueError(f"The {what} is '{text}'. Give a number from {low:g} to {high:g}.")
    return float(text) + 0.0


def _channel_or_band(text: str) -> float:
    if text.isdecimal() and int(text) in _BANDS_MHZ:
        return float(text)
    try:
        return _number("frequency in kHz", 2000, 30_000, None, text)
    except ValueError as error:
        raise ValueError(f"{error} Or give a band in whole MHz, such as 15.") from None


def _azimuth(text: str) -> float:
    return 0.0 if text.upper() == "ND" else _number("azimuth", 0, 360, None, text)


def _minutes(text: str) -> int:
    if re.fullmatch(r"\d{1,4}", text):
        hours, minutes = divmod(int(text), 100)
        if minutes < 60 and hours * 60 + minutes <= MINUTES_A_DAY:
            return hours * 60 + minutes
    raise ValueError(f"The time is '{text}'. Write it as HHMM, from 0000 to 2400.")


@lru_cache(maxsize=1024)
def _date(text: str) -> date | None:
    if not text:
        return None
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
FIELDS: dict[str, tuple[int, int, Callable[[str], Any]]] = {
    "channel_khz": (1, 5, _channel_or_band),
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
    "alternative_1": (134, 138, str),
    "alternative_2": (140, 144, str),
    "alternative_3": (146, 150, str),
}
_ALTERNATIVES = [name for name in FIELDS if name.startswith("alternative")]


def from_cells(line: int, cells: Mapping[str, str]) -> Requirement:
    """A row from the text of its `FIELDS`, of which those that are absent are blank."""
    values: dict[str, Any] = {}
    faults, notes = [], []
    for name, (_, _, read) in FIELDS.items():
        try:
            values[name] = read(cells.get(name, ""))
        except ValueError as error:
            faults.append(str(error))
    if not cells.get("modulation"):
        notes.append("its modulation is blank, and is taken as double sideband")
    if values.get("channel_khz") in _BANDS_MHZ:
        values["band_mhz"] = int(values.pop("channel_khz"))
        notes.append(f"it asks for a channel in the {values['band_mhz']} MHz band")
    alternatives = []
    for text in filter(None, (values.pop(name) for name in _ALTERNATIVES)):
        try:
            alternatives.append(_channel_or_band(text))
        except ValueError:
            notes.append(f"its alternative '{text}' is no frequency or band, and is not used")
    values["frequency_manager"] = values["frequency_manager"] or values["administration"]
    return Requirement(
        line=line,
        alternatives=tuple(alternatives),
        note="; ".join(notes),
        fault=" ".join(faults),
        **values,
    )
