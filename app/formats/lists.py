"""Circuit, station and test-point lists, as the study's own entries."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

from skywave.formats.antenna_search import find_antenna_file, names_a_file
from skywave.formats.list_cells import frequencies_in, hours_in, split_unit, without_unit
from skywave.formats.sheets import Field, Row, read_sheet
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

_LAT, _LON = ("lat", "latitude"), ("lon", "long", "lng", "longitude")
_PLACE = ("place", "locator", "qth", "maidenhead", "grid_square", "coordinates")
_SNR = ("req_snr", "snr", "required_sn", "req_sn", "sn")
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
_ENDS = {"from": ("tx", "transmitter", "from"), "to": ("rx", "receiver", "to")}


def _end_fields(names: Sequence[str]) -> list[Field]:
    def spellings(words: Sequence[str]) -> tuple[str, ...]:
        pairs = [(end, word) for end in names for word in words]
        return tuple(f"{a}_{b}" for pair in pairs for a, b in (pair, pair[::-1]))

    short = names[0]
    return [
        Field(f"{short}_name", (*names, *spellings(("name", "station", "site"))), text=True),
        Field(f"{short}_lat", spellings(_LAT)),
        Field(f"{short}_lon", spellings(_LON)),
        Field(f"{short}_place", spellings(_PLACE), text=True),
    ]


_POINT_FIELDS = [
    Field("name", ("station", "site", "point", "id", "label", "call_sign"), text=True),
    Field("lat", _LAT),
    Field("lon", _LON),
    Field("place", _PLACE, text=True),
]
_POWER_FIELDS = [
    Field("power_kw", ("kw", "tx_power_kw")),
    Field("power_w", ("watts", "tx_power_w", "power_watts")),
    Field("power_dbw", ("dbw", "tx_power_dbw")),
    Field("power", ("tx_power",)),
]
_EQUIPMENT_FIELDS = [
    *_POWER_FIELDS,
    Field("tx_antenna", ("tx_ant",), text=True),
    Field("rx_antenna", ("rx_ant",), text=True),
    Field("tx_gain_db", ("tx_gain", "tx_gain_dbi")),
    Field("rx_gain_db", ("rx_gain", "rx_gain_dbi")),
    Field("noise", ("noise_environment", "environment", "man_made_noise")),
]
_LINK_FIELDS = [
    Field("circuit", ("name", "circuit_name", "link", "id", "label"), text=True),
    *(field for names in _ENDS.values() for field in _end_fields(names)),
    Field("month", ("months", "date")),
    Field("hour_utc", ("hour", "utc", "hours", "hours_utc", "time_utc")),
    Field("r12", ("ssn", "sunspots", "sunspot_number")),
]
_LFMF_FIELDS = [
    *_LINK_FIELDS,
    *_POWER_FIELDS,
    Field("frequency_khz", ("frequency", "freq", "freq_khz", "khz")),
    *map(Field, ("height_wavelengths", "gv_db", "gh_db")),
]
_CIRCUIT_FIELDS = [
    *_LINK_FIELDS,
    Field("long_path", ("lp",)),
    Field("frequency_mhz", ("frequency", "freq", "freq_mhz", "mhz", "frequencies_mhz")),
    Field("frequency_khz", ("freq_khz", "khz")),
    Field("min_elevation_deg", ("min_angle", "min_elevation", "min_takeoff_angle")),
    Field("bandwidth_hz", ("bw_hz",)),
    Field("bandwidth_khz", ("bw_khz",)),
    Field("bandwidth", ("bw",)),
    Field("required_snr_db", tuple(f"{name}_db" for name in _SNR)),
    Field("required_snr_db_hz", tuple(f"{name}_db_hz" for name in _SNR)),
    Field("required_snr", _SNR),
    *_EQUIPMENT_FIELDS,
]

# From a column's cell to the study's key and its value.
_Conversions = dict[str, Callable[[str], tuple[str, Any]]]


def text_of_another_tool(path: Path) -> str:
    """The start of a file that may be one of VOACAP's lists, which a spreadsheet's is not."""
    return "" if path.suffix.lower() in SHEET_SUFFIXES else first_text(path)


def read_points(path: Path) -> Entries:
    if is_site_list(text_of_another_tool(path)):
        return read_site_list(path)
    return _entries(path, _POINT_FIELDS, lambda row, number: dict(row.values))


def read_stations(path: Path) -> Entries:
    if is_site_list(text_of_another_tool(path)):
        return read_site_list(path)
    return _entries(
        path, [*_POINT_FIELDS, *_EQUIPMENT_FIELDS], lambda row, number: dict(row.values)
    )


def read_circuits(path: Path) -> Entries:
    if is_circuit_batch(text_of_another_tool(path)):
        return read_circuit_batch(path)
    return _entries(path, _CIRCUIT_FIELDS, partial(_circuit, _CONVERSIONS))


def read_lfmf_circuits(path: Path) -> Entries:
    return _entries(path, _LFMF_FIELDS, partial(_circuit, {"hour_utc": _CONVERSIONS["hour_utc"]}))


def _entries(
    path: Path, fields: Sequence[Field], entry: Callable[[Row, int], dict[str, Any]]
) -> Entries:
    rows = read_sheet(path, fields)

    def place(location: Location) -> str:
        if not location or not isinstance(location[0], int):
            return str(path)
        row, keys = rows[location[0]], [str(key) for key in location[1:]]
        if keys and keys[0] in _ENDS:
            keys = [f"{_ENDS[keys[0]][0]}_{keys[1] if len(keys) > 1 else 'name'}"]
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


def _circuit(conversions: _Conversions, row: Row, number: int) -> dict[str, Any]:
    entry: dict[str, Any] = dict(row.values)
    for end, (short, *_) in _ENDS.items():
        given = {key: entry.pop(column) for key, column in _end_columns(short) if column in entry}
        if not given:
            raise InputError(
                f"{row.place()}: the {_ENDS[end][1]} is not given. Fill in {short}_lat and "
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
        entry["name"] = f"row {number}"
    return entry
