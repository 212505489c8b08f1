"""ITURHFProp's input files: a key and its value on each line."""

import re
import warnings
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np

from skywave.formats.antenna_files import antenna_file_type
from skywave.formats.antenna_search import find_antenna_file
from skywave.formats.text import read_text
from skywave.formats.unchecked_study import Draft
from skywave.schemas.errors import InputError, InputWarning, suggest
from skywave.schemas.study.base import Location
from skywave.schemas.values import parse_number
from skywave.transforms.geometry.great_circle import path_between

_KEY = re.compile(r"[A-Za-z][\w.]*")
# The program reads as far as a value goes, so anything may follow it as a comment.
_VALUE = re.compile(r'\s*=?\s*(?:"([^"]*)".*|([^"]*?)(?:\s*//.*|\s+[#;!\\].*)?)')
_LOWEST_MHZ = 1.6
_SAME_ALL_ROUND = (0, 11, 14)
_CORNERS = {"LL": "SW", "LR": "SE", "UL": "NW", "UR": "NE"}
_WINDOWS = {
    "amplitude_ratio_db": "Path.A",
    "time_window_ms": "Path.TW",
    "frequency_window_hz": "Path.FW",
    "required_echo_sir_db": "Path.SIRr",
}
_SPREADS = {"max_time_spread_ms": "Path.T0", "max_frequency_spread_hz": "Path.F0"}
# The key that each of the study's keys comes from, for messages.
_ORIGINS = {
    "months": "Path.month",
    "r12": "Path.SSN",
    "hours_utc": "Path.hour",
    "frequencies_mhz": "Path.frequency",
    "power_dbw": "Path.txpower",
    "bandwidth_hz": "Path.BW",
    "required_snr_db": "Path.SNRr",
    "time_percentages": "Path.SNRXXp",
    "noise": "Path.ManMadeNoise",
    "tx_antenna": "TXAntFilePath",
    "rx_antenna": "RXAntFilePath",
    "tx_gain_db": "TXGOS",
    "rx_gain_db": "RXGOS",
    "from": "Path.L_tx.lat",
    "to": "Path.L_rx.lat",
    "grid": "latinc",
    **_WINDOWS,
    **_SPREADS,
}
_KEYS = (
    *_ORIGINS.values(),
    *("PathName", "PathTXName", "PathRXName", "Path.L_tx.lng", "Path.L_rx.lng", "Path.year"),
    *("AntennaOrientation", "TXBearing", "RXBearing", "Path.Modulation", "Path.SorL", "lnginc"),
    *("Path.Relr", "RptFilePath", "RptFileFormat", "DataFilePath"),
    *(f"{corner}.{axis}" for corner in _CORNERS for axis in ("lat", "lng")),
)
_SPELLINGS = {key.lower(): key for key in _KEYS} | {
    f"{compass}.{axis}".lower(): f"{corner}.{axis}"
    for corner, compass in _CORNERS.items()
    for axis in ("lat", "lng")
}


def is_iturhfprop(text: str) -> bool:
    return re.search(r"^[ \t]*Path\.L_tx\.l\w+[ \t=]", text, re.I | re.M) is not None


@dataclass
class InputFile:
    """Each key's line and value. `used` has the keys that were asked for."""

    path: Path
    entries: dict[str, tuple[int, str]] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)

    def place(self, key: str) -> str:
        if key not in self.entries:
            return str(self.path)
        return f"{self.path}, line {self.entries[key][0]} ({key})"

    def text(self, key: str, default: str | None = None) -> str:
        self.used.add(key)
        if key in self.entries:
            return self.entries[key][1]
        if default is None:
            raise InputError(f"{self.path}: {key} is missing. Add a line that gives it.")
        return default

    def numbers(self, key: str, default: str | None = None) -> list[float]:
        try:
            words = re.split(r"\s*,\s*|\s+", self.text(key, default).rstrip(","))
            return [parse_number(word) for word in words]
        except ValueError as error:
            raise InputError(f"{self.place(key)}: {error}") from None

    def number(self, key: str, default: str | None = None) -> float:
        first, *more = self.numbers(key, default)
        if more:
            raise InputError(f"{self.place(key)}: give one number, with a decimal point.")
        return first

    def choice(self, key: str, *choices: str) -> str:
        """The first choice is the default."""
        if (word := self.text(key, choices[0]).upper()) not in choices:
            raise InputError(f"{self.place(key)}: '{word}' is not known. {suggest(word, choices)}")
        return word


def read_iturhfprop(path: Path) -> Draft:
    file = parse_input(path)
    year = file.number("Path.year")
    study: dict[str, Any] = {
        "months": [f"{year:g}-{month:02g}" for month in file.numbers("Path.month")],
        "r12": file.number("Path.SSN"),
        "hours_utc": file.numbers("Path.hour"),
        "frequencies_mhz": _frequencies(file),
        "power_dbw": round(file.number("Path.txpower") + 30, 9),
        "bandwidth_hz": file.number("Path.BW"),
        "required_snr_db": file.number("Path.SNRr"),
        "noise": _noise(file),
    }
    # Relr is the older name.
    if shares := [file.number(k) for k in ("Path.SNRXXp", "Path.Relr") if k in file.entries]:
        study["time_percentages"] = sorted(set(shares))
    if file.choice("Path.SorL", "SHORTPATH", "LONGPATH") == "LONGPATH":
        study["long_path"] = True
    if file.choice("Path.Modulation", "ANALOG", "DIGITAL") == "DIGITAL":
        study |= _digital(file)
    receivers = _receivers(file)
    study |= _antenna(file, "TX", receivers) | _antenna(file, "RX", receivers) | receivers
    if unused := [key for key in file.entries if key not in file.used]:
        _warn(f"{path}: these have no counterpart, or no effect here: {', '.join(unused)}.")

    def place(location: Location) -> str:
        key = next((_ORIGINS[str(key)] for key in location if key in _ORIGINS), "")
        return file.place(key.replace(".lat", ".lng") if "lon" in location else key)

    return Draft(study, {(): place}, "other tool")


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


def parse_input(path: Path) -> InputFile:
    file = InputFile(path)
    for number, line in enumerate(map(str.strip, read_text(path).split("\n")), start=1):
        if not (word := _KEY.match(line)):
            continue
        where = f"{path}, line {number}"
        if (key := _SPELLINGS.get(word[0].lower())) is None:
            # ITURHFProp passes over any line without a key. Only one that was meant is told of.
            if "." in word[0][:-1] or get_close_matches(word[0].lower(), _SPELLINGS, 1, 0.8):
                cure = suggest(word[0], _KEYS)
                _warn(f"{where}: {word[0]} is unknown, so it is not read. {cure}")
            continue
        if not (found := _VALUE.fullmatch(line, word.end())):
            raise InputError(f'{where}: write a key and its value, such as PathName "Rome".')
        value = (found[1] or found[2] or "").strip()
        if key in file.entries and file.entries[key][1] != value:
            _warn(f"{where}: {key} is on line {file.entries[key][0]} too. This later one is used.")
        file.entries[key] = number, value
    return file


def _noise(file: InputFile) -> str:
    written = file.text("Path.ManMadeNoise").lower()
    if not re.match(r"[-+\d.]", written):
        return written.replace("quietrural", "quiet_rural")
    if (level := file.number("Path.ManMadeNoise")) <= 5:
        raise InputError(
            f"{file.place('Path.ManMadeNoise')}: ITURHFProp gives a number up to 5 a special "
            'meaning, which skywave lacks. Name an environment, such as "RURAL", or give the '
            "level in dB below 1 W/Hz, such as 150."
        )
    return f"{204 - level:.10g} dB"


def _frequencies(file: InputFile) -> list[float]:
    given, place = file.numbers("Path.frequency"), file.place("Path.frequency")
    low = [mhz for mhz in given if _LOWEST_MHZ <= mhz < 2]
    if low == given:
        raise InputError(f"{place}: P.533 covers 2 to 30 MHz. Give a frequency in that range.")
    if low:
        listed = ", ".join(f"{mhz:g}" for mhz in low)
        _warn(f"{place}: {listed} MHz is left out, since P.533 covers 2 to 30 MHz.")
    return [mhz for mhz in given if mhz not in low]


def _digital(file: InputFile) -> dict[str, Any]:
    """A group of keys that are all zero is one that the file does not use."""
    system: dict[str, float] = {}
    for group in (_WINDOWS, _SPREADS):
        if any(
            file.number(key, "0") for name, key in group.items() if name != "required_echo_sir_db"
        ):
            system |= {name: file.number(key) for name, key in group.items()}
    if not system:
        _warn(f"{file.place('Path.Modulation')}: no windows or spreads are set, so it is analogue.")
    return {"digital": system} if system else {}


def _antenna(file: InputFile, end: str, receivers: dict[str, Any]) -> dict[str, Any]:
    facing = file.choice("AntennaOrientation", "TX2RX", "ARBITRARY", "MANUAL") == "TX2RX"
    name, offset = file.text(f"{end}AntFilePath"), file.number(f"{end}GOS", "0")
    if name.upper() == "ISOTROPIC":
        return {f"{end.lower()}_gain_db": offset} if offset else {}
    try:
        antenna: dict[str, Any] = {"file": find_antenna_file(name, file.path.parent).absolute()}
        has_beam = antenna_file_type(antenna["file"]) not in _SAME_ALL_ROUND
    except InputError as error:
        raise InputError(f"{file.place(f'{end}AntFilePath')}: {error}") from None
    if offset:
        _warn(
            f"{file.place(f'{end}GOS')}: the {offset:g} dB is not added, since ITURHFProp adds an "
            "offset only to an isotropic antenna, and this one comes from a file."
        )
    if not facing:
        antenna["bearing_deg"] = file.number(f"{end}Bearing", "0") % 360
    elif has_beam and not _is_the_named_path(file, receivers):
        antenna["bearing_deg"] = _bearing_of_the_named_path(file, end)
    return {f"{end.lower()}_antenna": antenna}


def _is_the_named_path(file: InputFile, receivers: dict[str, Any]) -> bool:
    if "areas" in receivers:
        return False
    to = receivers["circuits"][0]["to"]
    named = (
        file.number("Path.L_rx.lat", str(to["lat"])),
        file.number("Path.L_rx.lng", str(to["lon"])),
    )
    return named == (to["lat"], to["lon"])


def _bearing_of_the_named_path(file: InputFile, end: str) -> float:
    """TX2RX aims each antenna once, and it stays so wherever the corners put the receiver."""
    if "Path.L_rx.lat" not in file.entries:
        raise InputError(
            f"{file.place(f'{end}AntFilePath')}: the antenna is to be aimed between the two named "
            "ends, but the file names no receiver. Add Path.L_rx.lat and Path.L_rx.lng, or give "
            f'AntennaOrientation "ARBITRARY" and {end}Bearing.'
        )
    tx_lat, tx_lon, rx_lat, rx_lon = (
        np.array(file.number(f"Path.L_{its}.{axis}"))
        for its in ("tx", "rx")
        for axis in ("lat", "lng")
    )
    long_path = np.array(file.text("Path.SorL", "").upper() == "LONGPATH")
    _, at_tx, at_rx = path_between(tx_lat, tx_lon, rx_lat, rx_lon, long_path)
    return round(float(at_tx if end == "TX" else at_rx), 6)


def _station(file: InputFile, end: str, lat: float, lon: float) -> dict[str, Any]:
    name = file.text(f"Path{end}Name", "")
    return ({"name": name} if name else {}) | {"lat": lat, "lon": lon}


def _receivers(file: InputFile) -> dict[str, Any]:
    """The corners, where there are any, stand in for the receiver."""
    tx = _station(file, "TX", file.number("Path.L_tx.lat"), file.number("Path.L_tx.lng"))
    name = " ".join(file.text("PathName", "").split()) or file.path.stem
    if any(key.split(".")[0] in _CORNERS for key in file.entries):
        south, north = _edge(file, "LL.lat", "LR.lat"), _edge(file, "UR.lat", "UL.lat")
        west, east = _edge(file, "LL.lng", "UL.lng"), _edge(file, "UR.lng", "LR.lng")
        if (south, west) != (north, east):
            grid = {"south": south, "north": north, "west": west, "east": east}
            grid |= {"step_deg": file.number("latinc"), "lon_step_deg": file.number("lnginc")}
            return {"areas": [{"name": name, "from": tx, "grid": grid}]}
        written = file.number("Path.L_rx.lat", str(south)), file.number("Path.L_rx.lng", str(west))
        if written != (south, west):
            _warn(
                f"{file.place('Path.L_rx.lat')}: the receiver is put at the corners, "
                f"{south:g}, {west:g}, as in ITURHFProp. Remove them to use this place."
            )
    else:
        south, west = file.number("Path.L_rx.lat"), file.number("Path.L_rx.lng")
    return {"circuits": [{"name": name, "from": tx, "to": _station(file, "RX", south, west)}]}


def _edge(file: InputFile, one: str, other: str) -> float:
    given = {file.number(key) for key in (one, other) if key in file.entries}
    if len(given) > 1:
        raise InputError(
            f"{file.place(other)}: it differs from {one}. Make the corners those of a rectangle."
        )
    return given.pop() if given else file.number(one)
