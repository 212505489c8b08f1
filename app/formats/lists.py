"""Circuit, station and test-point lists, as the study's own entries."""

from collections.abc import Callable, Iterable, Sequence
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
from skywave.formats.sheets import Field, Row, Sheet, read_columns
from skywave.formats.sheets.languages import plain_words, with_english_months
from skywave.formats.sniffing import first_text
from skywave.formats.unchecked_study import Entries
from skywave.formats.voacap.site_lists import (
    is_circuit_batch,
    is_site_list,
    read_circuit_batch,
    read_site_list,
)
from skywave.schemas.coded import Coded, coded, combinations
from skywave.schemas.errors import InputError
from skywave.schemas.study.base import Location
from skywave.schemas.study.circuit_list import Cells, Keys, Parts, WrittenList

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
# The columns and keys of each part of a timetable. The other settings are the circuit's setup.
_TIMETABLE_PARTS = ({"month", "r12"}, {"hour_utc"}, {"frequency_mhz", "frequency_khz"})
_END_KEYS = ("name", "lat", "lon", "place")
_LINK_COLUMNS = {"circuit", *(f"{short}_{key}" for short, *_ in ENDS.values() for key in _END_KEYS)}

# From a column's cell to the study's key and its value.
_Conversions = dict[str, Callable[[str], tuple[str, Any]]]


def text_of_another_tool(path: Path) -> str:
    """The start of a file that may be one of VOACAP's lists, which a spreadsheet's is not."""
    return "" if path.suffix.lower() in SHEET_SUFFIXES else first_text(path)


def read_points(path: Path) -> Entries:
    if is_site_list(text_of_another_tool(path)):
        return read_site_list(path)
    return _places(path, POINT_FIELDS)


def read_stations(path: Path) -> Entries:
    if is_site_list(text_of_another_tool(path)):
        return read_site_list(path)
    return _places(path, [*POINT_FIELDS, *EQUIPMENT_FIELDS])


def read_circuits(path: Path) -> Entries:
    if is_circuit_batch(text_of_another_tool(path)):
        return read_circuit_batch(path)
    return _circuits(path, CIRCUIT_FIELDS, _CONVERSIONS)


def read_lfmf_circuits(path: Path) -> Entries:
    conversions = {key: _CONVERSIONS[key] for key in ("hour_utc", "month")}
    return _circuits(path, LFMF_FIELDS, conversions)


def _refuse_a_schedule(path: Path, headings: list[str]) -> None:
    words = {word for heading in headings for word in plain_words(heading)}
    if words & {"ciraf", "zones"} and words & {"start", "strt"} and not words & {"lat", "latitude"}:
        refuse_lone_schedule(path)


def _places(path: Path, fields: Sequence[Field]) -> Entries:
    sheet = read_columns(path, fields, partial(_refuse_a_schedule, path))
    entries = [sheet.row(index).values for index in range(len(sheet))]
    _settle_equipment(path, sheet, enumerate(entries))
    return entries, partial(_place, path, sheet)


def _circuits(path: Path, fields: Sequence[Field], conversions: _Conversions) -> Entries:
    """Only the first row that has a part's cells is read for that part."""
    sheet = read_columns(path, fields, partial(_refuse_a_schedule, path))
    ends: dict[str, Cells] = {
        end: {key: cells for key in _END_KEYS if (cells := sheet.columns.get(f"{short}_{key}"))}
        for end, (short, *_) in ENDS.items()
    }
    firsts = [_first_rows(sheet, part) for part in range(len(Parts._fields))]
    rows = {*(row for its in firsts for row in its.values), *map(_first_gap, ends.values())}
    settings = {row: _settings(sheet.row(row), conversions) for row in sorted(rows)}

    def keys_of(part: int, row: int) -> Keys:
        return {key: value for key, value in settings[row].items() if _part_of(key) == part}

    parts = Parts(*(its.map(partial(keys_of, part)) for part, its in enumerate(firsts)))
    names = _names(sheet, ends, parts.setups)
    _settle_equipment(path, sheet, zip(firsts[-1].values, parts.setups.values, strict=True))
    return WrittenList(names, ends, parts), partial(_place, path, sheet)


@cache
def _part_of(key: str) -> int:
    found = (part for part, keys in enumerate(_TIMETABLE_PARTS) if key in keys)
    return next(found, len(_TIMETABLE_PARTS))


def _first_rows(sheet: Sheet, part: int) -> Coded[int]:
    """For each row, the first that has the same cells in this part's columns."""
    names = [name for name in sheet.columns.keys() - _LINK_COLUMNS if _part_of(name) == part]
    columns = [sheet.columns[name] for name in names] or [[""] * len(sheet)]
    return combinations(*map(coded, columns))


def _first_gap(end: Cells) -> int:
    """The first row in which none of an end's cells is filled, or else simply the first row."""
    if any(map(all, end.values())):
        return 0
    rows = enumerate(zip(*end.values(), strict=True))
    return next((row for row, cells in rows if not any(cells)), 0)


def _place(path: Path, sheet: Sheet, location: Location) -> str:
    if not location or not isinstance(location[0], int):
        return str(path)
    row, keys = sheet.row(location[0]), [str(key) for key in location[1:]]
    if keys and keys[0] in ENDS:
        keys = [f"{ENDS[keys[0]][0]}_{keys[1] if len(keys) > 1 else 'name'}"]
    if not keys:
        return row.place()
    candidates = (keys[0], *_OTHER_COLUMNS.get(keys[0], ()))
    return row.place(next((name for name in candidates if name in row.values), keys[0]))


def _settle_equipment(path: Path, sheet: Sheet, entries: Iterable[tuple[int, Keys]]) -> None:
    """Drops the units that repeat a heading's, and finds the antennas' files."""
    find = cache(find_antenna_file)
    for row, keys in entries:
        for key in keys.keys() & _UNITS.keys():
            keys[key] = without_unit(keys[key], _UNITS[key])
        for key in ("tx_antenna", "rx_antenna"):
            if key in keys and names_a_file(keys[key]):
                try:
                    keys[key] = {"file": find(keys[key], path.parent).absolute()}
                except InputError as error:
                    raise InputError(f"{sheet.row(row).place(key)}: {error}") from None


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


def _settings(row: Row, conversions: _Conversions) -> Keys:
    for short, its, _ in ENDS.values():
        if not any(f"{short}_{key}" in row.values for key in _END_KEYS):
            raise InputError(
                f"{row.place()}: the {its} is not given. Fill in {short}_lat and "
                f"{short}_lon, or a locator in {short}_place, or a station's name in {short}_name."
            )
    entry: Keys = {key: cell for key, cell in row.values.items() if key not in _LINK_COLUMNS}
    for column, convert in conversions.items():
        if column in row.values:
            try:
                key, value = convert(entry.pop(column))
            except ValueError as error:
                raise InputError(f"{row.place(column)}: {error}") from None
            if key in entry:
                raise InputError(f"{row.place(column)}: another column gives {key} too. Keep one.")
            entry[key] = value
    return entry


def _names(sheet: Sheet, ends: dict[str, Cells], setups: Coded[Keys]) -> list[str]:
    """A row without a name gets one, unless both its ends have names to make one from."""
    names, named = list(sheet.column("circuit")), dict[str, object]()
    if all(names):
        return names
    for row, (tx, rx) in enumerate(zip(*map(sheet.column, ("tx_name", "rx_name")), strict=True)):
        if names[row] or (tx and rx):
            continue
        if not (tx or rx):
            names[row] = f"row {row + 1}"
            continue
        given = [{key: its[row] for key, its in end.items() if its[row]} for end in ends.values()]
        name = "-".join(
            end.get("name") or end.get("place") or f"{end.get('lat')},{end.get('lon')}"
            for end in given
        )
        # Rows of one name are one circuit, so they may differ only in when they are predicted.
        fixed = (given, setups[row])
        names[row] = name if named.setdefault(name, fixed) == fixed else f"{name} (row {row + 1})"
    return names
