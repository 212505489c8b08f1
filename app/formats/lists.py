"""Circuit, station and test-point lists, as the study's own entries."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

from skywave.formats.antenna_search import find_antenna_file, names_a_file
from skywave.formats.hfcc import refuse_lone_schedule
from skywave.formats.list_cells import frequencies_in, hours_in, split_unit, without_unit
from skywave.formats.list_fields import (
    CIRCUIT_FIELDS,
    ENDS,
    EQUIPMENT_FIELDS,
    LFMF_FIELDS,
    POINT_FIELDS,
)
from skywave.formats.sheets import Field, Row, read_sheet
from skywave.formats.sheets.languages import plain_words, with_english_months
from skywave.formats.sniffing import first_text
from skywave.formats.unchecked_study import Entries
from skywave.formats.voacap.site_lists import (
    is_circuit_batch,
    is_site_list,
    read_circuit_batch,
    read_site_list,
)
from skywave.schemas.errors import InputError
from skywave.schemas.study.base import Location

SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")

# The columns that a key may have come from, besides its own.
_OTHER_COLUMNS = {
    "name": ("circuit",),
    "frequency_mhz": ("frequency_khz",),
    "bandwidth_hz": ("bandwidth_khz", "bandwidth"),
    "required_snr_db": ("required_snr",),
    "required_snr_db_hz": ("required_snr",),
}
# The units that a cell may repeat from its heading.
_UNITS = {
    "power_kw": "kW",
    "power_w": "W",
    "power_dbw": "dBW",
    "bandwidth_hz": "Hz",
    "required_snr_db": "dB",
    "required_snr_db_hz": "dB-Hz",
}
_TIMETABLE_KEYS = ("month", "r12", "hour_utc", "frequency_mhz", "frequency_khz")

# From a column's cell to the study's key and its value.
_Conversions = dict[str, Callable[[str], tuple[str, Any]]]


def text_of_another_tool(path: Path) -> str:
    """The start of a file that may be one of VOACAP's lists, which a spreadsheet's is not."""
    return "" if path.suffix.lower() in SHEET_SUFFIXES else first_text(path)


def read_points(path: Path) -> Entries:
    if is_site_list(text_of_another_tool(path)):
        return read_site_list(path)
    return _entries(path, POINT_FIELDS, lambda row, number: dict(row.values))


def read_stations(path: Path) -> Entries:
    if is_site_list(text_of_another_tool(path)):
        return read_site_list(path)
    return _entries(path, [*POINT_FIELDS, *EQUIPMENT_FIELDS], lambda row, number: dict(row.values))


def read_circuits(path: Path) -> Entries:
    if is_circuit_batch(text_of_another_tool(path)):
        return read_circuit_batch(path)
    return _entries(path, CIRCUIT_FIELDS, partial(_circuit, _CONVERSIONS, {}))


def read_lfmf_circuits(path: Path) -> Entries:
    conversions = {key: _CONVERSIONS[key] for key in ("hour_utc", "month")}
    return _entries(path, LFMF_FIELDS, partial(_circuit, conversions, {}))


def _refuse_a_schedule(path: Path, headings: list[str]) -> None:
    words = {word for heading in headings for word in plain_words(heading)}
    if words & {"ciraf", "zones"} and words & {"start", "strt"} and not words & {"lat", "latitude"}:
        refuse_lone_schedule(path)


def _entries(
    path: Path, fields: Sequence[Field], entry: Callable[[Row, int], dict[str, Any]]
) -> Entries:
    rows = read_sheet(path, fields, partial(_refuse_a_schedule, path))

    def place(location: Location) -> str:
        if not location or not isinstance(location[0], int):
            return str(path)
        row, keys = rows[location[0]], [str(key) for key in location[1:]]
        if keys and keys[0] in ENDS:
            keys = [f"{ENDS[keys[0]][0]}_{keys[1] if len(keys) > 1 else 'name'}"]
        if not keys:
            return row.place()
        candidates = (keys[0], *_OTHER_COLUMNS.get(keys[0], ()))
        return row.place(next((name for name in candidates if name in row.values), keys[0]))

    entries = [entry(row, number) for number, row in enumerate(rows, 1)]
    find = cache(find_antenna_file)
    for row, keys in zip(rows, entries, strict=True):
        for key in keys.keys() & _UNITS.keys():
            keys[key] = without_unit(keys[key], _UNITS[key])
        for key in ("tx_antenna", "rx_antenna"):
            if key in keys and names_a_file(keys[key]):
                try:
                    keys[key] = {"file": find(keys[key], path.parent).absolute()}
                except InputError as error:
                    raise InputError(f"{row.place(key)}: {error}") from None
    return entries, place


def _frequency_khz(cell: str) -> tuple[str, Any]:
    written = frequencies_in(cell)
    return "frequency_mhz", [f"{one} kHz" if one[-1:].isdigit() else one for one in written]


def _bandwidth(cell: str) -> tuple[str, Any]:
    number, unit = split_unit(cell, ("Hz", "kHz"), "bandwidth_hz")
    return "bandwidth_hz", number if unit == "Hz" else round(number * 1000, 6)


def _required_snr(cell: str) -> tuple[str, Any]:
    number, unit = split_unit(cell, ("dB", "dB-Hz"), "required_snr_db or required_snr_db_hz")
    return "required_snr_db" if unit == "dB" else "required_snr_db_hz", number


_CONVERSIONS: _Conversions = {
    "month": lru_cache(lambda cell: ("month", with_english_months(cell))),
    "hour_utc": lru_cache(lambda cell: ("hour_utc", hours_in(cell))),
    "frequency_mhz": lru_cache(8192)(lambda cell: ("frequency_mhz", frequencies_in(cell))),
    "frequency_khz": _frequency_khz,
    "bandwidth_khz": lambda cell: _bandwidth(f"{cell} kHz" if cell[-1].isdigit() else cell),
    "bandwidth": _bandwidth,
    "required_snr": _required_snr,
}


@cache
def _end_columns(short: str) -> list[tuple[str, str]]:
    return [(key, f"{short}_{key}") for key in ("name", "lat", "lon", "place")]


def _circuit(
    conversions: _Conversions, named: dict[str, dict[str, Any]], row: Row, number: int
) -> dict[str, Any]:
    entry: dict[str, Any] = dict(row.values)
    for end, (short, *_) in ENDS.items():
        given = {key: entry.pop(column) for key, column in _end_columns(short) if column in entry}
        if not given:
            raise InputError(
                f"{row.place()}: the {ENDS[end][1]} is not given. Fill in {short}_lat and "
                f"{short}_lon, or a locator in {short}_place, or a station's name in {short}_name."
            )
        entry[end] = given["name"] if len(given) == 1 and "name" in given else given
    for column, convert in conversions.items():
        if column in row.values:
            try:
                key, value = convert(entry.pop(column))
            except ValueError as error:
                raise InputError(f"{row.place(column)}: {error}") from None
            if key in entry:
                raise InputError(f"{row.place(column)}: another column gives {key} too. Keep one.")
            entry[key] = value
    if "circuit" in entry:
        entry["name"] = entry.pop("circuit")
    elif "tx_name" not in row.values or "rx_name" not in row.values:
        entry["name"] = _default_name(entry, row, number, named)
    return entry


def _default_name(
    entry: dict[str, Any], row: Row, number: int, named: dict[str, dict[str, Any]]
) -> str:
    """An end without a name goes by its place. `named` has the circuits that were named so."""
    values = row.values
    if "tx_name" not in values and "rx_name" not in values:
        return f"row {number}"
    name = "-".join(
        values.get(f"{end}_name")
        or values.get(f"{end}_place")
        or f"{values.get(f'{end}_lat')},{values.get(f'{end}_lon')}"
        for end in ("tx", "rx")
    )
    # Rows of one name are one circuit, so they may differ only in when they are predicted.
    fixed = {key: value for key, value in entry.items() if key not in _TIMETABLE_KEYS}
    return name if named.setdefault(name, fixed) == fixed else f"{name} (row {number})"
