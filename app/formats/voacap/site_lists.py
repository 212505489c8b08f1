"""VOACAP's lists of places (.geo, .def, .cty) and of circuits (.cir), as a study's entries."""

import re
from pathlib import Path
from typing import Any

from skywave.formats.unchecked_study import Entries
from skywave.formats.voacap.antenna_cards import (
    Installation,
    InstalledAntenna,
    equipment,
    installed,
)
from skywave.formats.voacap.cards import Card, read_columns
from skywave.formats.voacap.entries import unused_name
from skywave.schemas.errors import InputError
from skywave.schemas.study.base import Location

_HEADING = re.compile(r"^\|.*\|.*", re.MULTILINE)
# 40 45 N   73 58 W, and 39N10  84W30. Minutes may be padded with a space.
_GEO_SITE = re.compile(r"(.*?)\s*(\d\d? +\d\d? *[NS])\s+(\d{1,3} +\d\d? *[EW])", re.IGNORECASE)
_PLACE = r"(\d\d?[NS][ \d]\d)\s+(\d{1,3}[EW][ \d]\d)"
_PLAIN_SITE = re.compile(rf"(.{{0,20}}?)\s*{_PLACE}(?:\s.*)?", re.IGNORECASE)
_CIRCUIT = re.compile(rf"\s*(.*?)\s*{_PLACE}\s*<>\s*(.*?)\s*{_PLACE}\s*([LS]?)", re.IGNORECASE)
_ANTENNA = re.compile(r"\s*(\d+)\s+(\d+)\s+\[?(.+?)\]?" + r"\s+(-?[\d.]+)" * 3)
_FOLDER_GAP = re.compile(r"(?<=[^\s\\/])\s+(?=[^\s\\/])")
_LINES_SNIFFED = 20


def is_site_list(text: str) -> bool:
    form, lines = _site_lines(text)
    sample = [line for _, line in lines[:_LINES_SNIFFED]]
    return 2 * sum(bool(form.fullmatch(line)) for line in sample) > len(sample)


def is_circuit_batch(text: str) -> bool:
    return any(_CIRCUIT.fullmatch(line) for _, line in _filled(text)[:_LINES_SNIFFED])


def _filled(text: str) -> list[tuple[int, str]]:
    return [(n, line.rstrip()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]


def _site_lines(text: str) -> tuple[re.Pattern[str], list[tuple[int, str]]]:
    """The form of the file's lines, and those that lie below its heading or title."""
    lines = _filled(text)
    if heading := _HEADING.search(text):
        above = text.count("\n", 0, heading.start()) + 1
        return _GEO_SITE, [(number, line) for number, line in lines if number > above]
    return _PLAIN_SITE, lines if lines and _PLAIN_SITE.fullmatch(lines[0][1]) else lines[1:]


def read_site_list(path: Path) -> Entries:
    """A site goes by its first column, with the second too where the first is taken."""
    text = read_columns(path)
    form, lines = _site_lines(text)
    bars = [bar.start() for bar in re.finditer(r"\|", "".join(_HEADING.findall(text)[:1]))]
    second_column = bars[1] if len(bars) > 4 else len(text)
    sites: dict[str, dict[str, Any]] = {}
    for number, line in lines:
        if not (found := form.fullmatch(line)):
            example = "40 45 N   73 58 W" if form is _GEO_SITE else "39N10  84W30"
            raise InputError(
                f"{path}, line {number}: '{line.strip()[:60]}' is no site. Write its name, and "
                f"then its place like {example}."
            )
        name, more = found[1][:second_column].strip(), found[1][second_column:].strip()
        name = f"{name}, {more}" if name in sites and more else name
        name = unused_name(name or f"line {number}", sites)
        sites[name] = _station(name, found[2], found[3])
    return _placed(path, list(sites.values()), [number for number, _ in lines])


def read_circuit_batch(path: Path) -> Entries:
    """Months, hours and frequencies are not in the file."""
    circuits: dict[str, dict[str, Any]] = {}
    lines = []
    for number, found, antennas in _batch(path):
        tx, rx = _station(*found.group(1, 2, 3)), _station(*found.group(4, 5, 6))
        name = unused_name("-".join(filter(None, found.group(1, 4))) or f"line {number}", circuits)
        circuits[name] = {"name": name, "from": tx, "to": rx, "long_path": found[7].upper() == "L"}
        circuits[name] |= equipment(antennas) if antennas else {}
        lines.append(number)
    return _placed(path, list(circuits.values()), lines)


def _batch(path: Path) -> list[tuple[int, re.Match[str], list[InstalledAntenna]]]:
    circuits: list[tuple[int, re.Match[str], list[InstalledAntenna]]] = []
    for position, (number, line) in enumerate(_filled(read_columns(path))):
        card = Card("", line, f"{path}, line {number}")
        if found := _CIRCUIT.fullmatch(line):
            circuits.append((number, found, []))
        elif circuits and (found := _ANTENNA.fullmatch(line)):
            low, high, design, bearing, kilowatts = map(card.number, found.group(1, 2, 4, 5, 6))
            file = _FOLDER_GAP.sub("/", found[3].strip())
            written = Installation("tx", file, bearing, design, kilowatts, band=(low, high))
            circuits[-1][2].append(installed(card, written, path.parent))
        elif position or "<>" in line:
            raise card.error(
                "it is neither a circuit, such as 'BETHANY  39N10  84W30<>ROME  41N54  12E30', "
                "nor an antenna: its band in MHz, file, design frequency, bearing and kW."
            )
    return circuits


def _station(name: str, *angles: str) -> dict[str, Any]:
    lat, lon = (re.sub(r"(?<=[NSEW]) ", "0", " ".join(one.upper().split())) for one in angles)
    return ({"name": name} if name else {}) | {"lat": lat, "lon": lon}


def _placed(path: Path, entries: list[dict[str, Any]], lines: list[int]) -> Entries:
    def place(location: Location) -> str:
        is_entry = location and isinstance(location[0], int)
        return f"{path}, line {lines[int(location[0])]}" if is_entry else str(path)

    return entries, place
