"""What VOACAP, ICEPAC and REC533 save from their windows: an area's maps, or one circuit."""

import re
from itertools import takewhile
from pathlib import Path
from typing import Any

from skywave.formats.unchecked_study import Draft
from skywave.formats.voacap import settings
from skywave.formats.voacap.antenna_cards import (
    Installation,
    InstalledAntenna,
    equipment,
    installed,
)
from skywave.formats.voacap.areas import Area, checked_area
from skywave.formats.voacap.cards import NAME_WIDTH, Card
from skywave.formats.voacap.entries import Entry, draft_of, unused_name
from skywave.formats.voacap.keyed_lines import KeyedFile, read_keyed_lines
from skywave.schemas.values import parse_place

_NUMBER = r"\s*(-?\d*\.\d+|-?\d+\.?)"
_FILE = r"\s*\[?([^][]*?)\]?"
# Each antenna line's form, and an example of it.
_MAP_RX = rf"\s*\[(.*)\]\s*gain={_NUMBER}{_NUMBER}", "[default /swwhip.voa  ]  gain=   0.0   0.0"
_MAP_TX = rf"\s*\[(.*)\]{_NUMBER * 3}", "[default /const17.voa ]  0.000  57.0   500.0000"
_SAVED_RX = rf"{_FILE}\s{_NUMBER}\s{_NUMBER}", "default /swwhip.voa        0.00      0.00"
_SAVED_TX = (
    rf"\s*\d+=\s*(\d+)\s+(\d+)\s{_NUMBER}\s{_FILE}\s{_NUMBER}\s{_NUMBER}",
    " 1=  2 30  0.000 default /const17.voa     0.0 500.00000",
)
_MAP_COLUMNS = ("Ssns", "Hours", "Freqs")
_MAP_FIELD_WIDTH = 7


def read_saved_file(path: Path) -> Draft:
    file = read_keyed_lines(path)
    entries = _maps(file) if "Area" in file or "Gridsize" in file else _circuit(file)
    file.account_for_the_rest()
    return draft_of(entries)


def _parts(card: Card, form: str, example: str) -> tuple[str, ...]:
    if not (found := re.fullmatch(form, card.text[NAME_WIDTH:], re.IGNORECASE)):
        raise card.error(f"write it like '{card.name:9}:{example}'.")
    return found.groups()


def _months(card: Card, fields: list[float]) -> list[int]:
    """A month of 0 ends the list."""
    if not (written := list(takewhile(lambda month: month > 0, fields))):
        raise card.error("give at least one month, such as 6.00 for June.")
    return settings.months_of(card, written)


def _maps(file: KeyedFile) -> list[Entry]:
    """In an inverse map, every point of the grid transmits to one receiver."""
    is_inverse = "Transmit" not in file and "Receive" in file
    hub_key = "Receive" if is_inverse else "Transmit"
    (hub, long_path), area, antennas = file.end(hub_key), _area(file), _map_antennas(file)
    common = file.receiving() | equipment(antennas) | ({"long_path": True} if long_path else {})
    origins = {"tx_antenna": "Tx Ants", "power_kw": "Tx Ants", "grid": "Area", "points": "Area"}
    places = file.places(origins | {"from": "Area" if is_inverse else hub_key, "to": hub_key})
    entries: list[Entry] = []
    names: set[str] = set()
    for times in _map_times(file, antennas):
        names.add(name := unused_name(hub.get("name", file.path.stem), names))
        ends: list[dict[str, Any]] = [{"name": name, "from": hub, **area.receivers()}]
        if is_inverse:
            ends = [
                {"name": f"{name}:{point['lat']},{point['lon']}", "from": point, "to": hub}
                for point in area.points()
            ]
        entries += [Entry(times | common | its, places) for its in ends]
    return entries


def _area(file: KeyedFile) -> Area:
    centre, _ = file.end("Pcenter")
    try:
        lat, lon = parse_place(f"{centre['lat']}; {centre['lon']}")
    except ValueError as error:
        raise file["Pcenter"].error(str(error)) from None
    if len(edges := file["Area"].numbers(10)) != 4:
        raise file["Area"].error("give the least and greatest x, and then the same for y.")
    count, kind, *_ = *file["Gridsize"].numbers(), 0.0, 0.0
    return checked_area(file["Gridsize"], [lat, lon, *edges, count, count, kind])


def _map_antennas(file: KeyedFile) -> list[InstalledAntenna]:
    tx, rx, folder = file["Tx Ants"], file["Rec Ants"], file.path.parent
    name, design, bearing, kilowatts = _parts(tx, *_MAP_TX)
    sending = Installation("tx", name, float(bearing), float(design), float(kilowatts))
    name, gain, bearing = _parts(rx, *_MAP_RX)
    receiving = Installation("rx", name, float(bearing), rx_gain_db=float(gain))
    return [installed(tx, sending, folder), installed(rx, receiving, folder)]


def _map_times(file: KeyedFile, antennas: list[InstalledAntenna]) -> list[dict[str, Any]]:
    """Column k of each line makes map k."""
    card = file["Months"]
    months = _months(card, card.numbers(_MAP_FIELD_WIDTH))
    columns = [file[key].numbers(_MAP_FIELD_WIDTH)[: len(months)] for key in _MAP_COLUMNS]
    for key, values in zip(_MAP_COLUMNS, columns, strict=True):
        if len(values) < len(months) or min(values) < 0 or (key == "Freqs" and 0 in values):
            raise file[key].error(f"give a value under each of the {len(months)} month(s).")
    served = settings.usable(file["Freqs"], columns[-1], antennas)
    return [
        {"months": month, "r12": r12, "hours_utc": hour, "frequencies_mhz": mhz}
        for month, r12, hour, mhz in zip(months, *columns, strict=True)
        if mhz in served
    ]


def _circuit(file: KeyedFile) -> list[Entry]:
    """An entry for each month, all of one name."""
    (tx, long_from), (rx, long_to) = file.end("Transmit"), file.end("Receive")
    antennas, card = _saved_antennas(file), file["Freqs"]
    keys = {
        "name": "-".join(end["name"] for end in (tx, rx) if "name" in end) or file.path.stem,
        "hours_utc": _saved_hours(file["Hours"]),
        "frequencies_mhz": settings.usable(card, [k / 1000 for k in card.numbers(6)], antennas),
        **file.receiving(),
        **equipment(antennas),
        **({"long_path": True} if long_from or long_to else {}),
        "from": tx,
        "to": rx,
    }
    origins = dict.fromkeys(("tx_antenna", "power_kw"), "Xmtr Ants")
    places = file.places(origins | {"from": "Transmit", "to": "Receive"})
    return [Entry(epoch | keys, places) for epoch in _saved_epochs(file)]


def _saved_hours(card: Card) -> list[int]:
    form = r"\s*(\d\d?)\s+(\d\d?)\s+(\d\d?)\s*([UL]).*"
    *numbers, clock = _parts(card, form, "    1   24    1 U=UT")
    return settings.hours(card, *map(int, numbers), local=clock.upper() == "L")


def _saved_epochs(file: KeyedFile) -> list[dict[str, Any]]:
    card = file["Months"]
    year, _ = _parts(card, r"\s*(\d+)\s*=(.*)", " 2027= 6.00 7.00")
    months = _months(card, card.numbers(5, card.text.index("=") + 1))
    r12s = [file["Ssns"].number(word) for word in file.values("Ssns").split()]
    if len(r12s) < len(months):
        raise file["Ssns"].error(f"give a number under each of the {len(months)} month(s).")
    return [{"months": f"{year}-{m:02}", "r12": r12} for m, r12 in zip(months, r12s, strict=False)]


def _saved_antennas(file: KeyedFile) -> list[InstalledAntenna]:
    cards, folder = file.every("Xmtr Ants"), file.path.parent
    count = int([*file["Numants"].numbers(), 0][0]) if "Numants" in file else len(cards)
    if not 0 < count <= len(cards):
        raise file["Numants"].error(f"the file has {len(cards)} 'Xmtr Ants' line(s). Count them.")
    antennas = []
    for card in cards[:count]:
        low, high, design, name, bearing, kilowatts = _parts(card, *_SAVED_TX)
        sending = Installation("tx", name, float(bearing), float(design), float(kilowatts))
        antennas.append(installed(card, sending._replace(band=(float(low), float(high))), folder))
    card = file["Rec Ants"]
    name, bearing, gain = _parts(card, *_SAVED_RX)
    receiving = Installation("rx", name, float(bearing), rx_gain_db=float(gain))
    return [*antennas, installed(card, receiving, folder)]
