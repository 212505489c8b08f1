"""Circuit, station and test-point lists, as the study's own entries."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from skywave.formats.draft import Placer
from skywave.formats.sheets import Field, Row, read_sheet
from skywave.schemas.errors import InputError
from skywave.schemas.study.base import Location

_LAT, _LON = ("lat", "latitude"), ("lon", "long", "lng", "longitude")
_PLACE = ("place", "locator", "qth", "maidenhead", "grid_square", "coordinates")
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
_EQUIPMENT_FIELDS = [
    Field("power_kw", ("kw", "tx_power_kw")),
    Field("power_w", ("watts", "tx_power_w", "power_watts")),
    Field("power_dbw", ("dbw", "tx_power_dbw")),
    Field("power", ("tx_power",)),
    Field("tx_antenna", ("tx_ant",), text=True),
    Field("rx_antenna", ("rx_ant",), text=True),
    Field("tx_gain_db", ("tx_gain", "tx_gain_dbi")),
    Field("rx_gain_db", ("rx_gain", "rx_gain_dbi")),
    Field("noise", ("noise_environment", "environment", "man_made_noise")),
]
_CIRCUIT_FIELDS = [
    Field("circuit", ("name", "circuit_name", "link", "id", "label"), text=True),
    *(field for names in _ENDS.values() for field in _end_fields(names)),
    Field("long_path", ("lp",)),
    Field("month", ("months", "date")),
    Field("hour_utc", ("hour", "utc", "hours", "hours_utc", "time_utc")),
    Field("r12", ("ssn", "sunspots", "sunspot_number")),
    Field("frequency_mhz", ("frequency", "freq", "freq_mhz", "mhz", "frequencies_mhz")),
    Field("frequency_khz", ("freq_khz", "khz")),
    Field("min_elevation_deg", ("min_angle", "min_elevation", "min_takeoff_angle")),
    Field("bandwidth_hz", ("bandwidth", "bw", "bw_hz")),
    Field("required_snr_db", ("req_snr_db", "snr_db", "required_sn_db")),
    Field("required_snr_db_hz", ("req_snr_db_hz", "snr_db_hz", "required_sn_db_hz")),
    *_EQUIPMENT_FIELDS,
]

Entries = tuple[list[dict[str, Any]], Placer]


def read_points(path: Path) -> Entries:
    return _entries(path, _POINT_FIELDS, lambda row, number: dict(row.values))


def read_stations(path: Path) -> Entries:
    return _entries(
        path, [*_POINT_FIELDS, *_EQUIPMENT_FIELDS], lambda row, number: dict(row.values)
    )


def read_circuits(path: Path) -> Entries:
    return _entries(path, _CIRCUIT_FIELDS, _circuit)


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
        other_names = {"name": "circuit", "frequency_mhz": "frequency_khz"}
        candidates = (name for key in keys[:1] for name in (key, other_names.get(key)))
        return row.place(next((name for name in candidates if name in row.values), None))

    return [entry(row, number) for number, row in enumerate(rows, 1)], place


def _circuit(row: Row, number: int) -> dict[str, Any]:
    entry: dict[str, Any] = dict(row.values)
    for end, (short, *_) in _ENDS.items():
        keys = ("name", "lat", "lon", "place")
        given = {key: entry.pop(f"{short}_{key}") for key in keys if f"{short}_{key}" in entry}
        if not given:
            raise InputError(
                f"{row.place()}: the {_ENDS[end][1]} is not given. Fill in {short}_lat and "
                f"{short}_lon, or a locator in {short}_place, or a station's name in {short}_name."
            )
        entry[end] = given["name"] if list(given) == ["name"] else given
    if "frequency_khz" in entry:
        if "frequency_mhz" in entry:
            raise InputError(f"{row.place('frequency_khz')}: it is given in MHz too. Keep one.")
        entry["frequency_mhz"] = f"{entry.pop('frequency_khz')} kHz"
    if "circuit" in entry:
        entry["name"] = entry.pop("circuit")
    elif "tx_name" not in row.values or "rx_name" not in row.values:
        entry["name"] = f"row {number}"
    return entry
