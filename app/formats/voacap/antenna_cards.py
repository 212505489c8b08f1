"""A deck's ANTENNA cards."""

import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from skywave.formats.antenna_files import antenna_file_type
from skywave.formats.antenna_search import find_antenna_file
from skywave.formats.voacap.cards import Card
from skywave.schemas.errors import InputError

_CARD = re.compile(
    r"\w+\s+([12])\s+(\d+)\s+(\S+)\s+(\S+)\s+(\S+?)\s*\[(.*)\]\s*(-?[\d.]+)(?:\s+(\S+))?"
)
_STOCK_ISOTROPE = re.compile(r"default[\\/]isotrope", re.IGNORECASE)
_CONSTANT_GAIN, _CURTAIN = 0, 1


class AntennaCard(NamedTuple):
    """A later card with the same `slot` replaces this one."""

    slot: tuple[str, int]
    keys: dict[str, Any]
    power_kw: float


def read_antenna_card(card: Card, folder: Path) -> AntennaCard:
    if not (found := _CARD.fullmatch(card.text)):
        raise card.error(
            "give 1 (transmit) or 2 (receive), the antenna's number, its lowest and highest MHz, "
            "its design frequency, its [file], its bearing and the power in kW."
        )
    end, name = "tx" if found[1] == "1" else "rx", found[6].strip()
    low, high, design, bearing, last = (card.number(found[n] or "0") for n in (3, 4, 5, 7, 8))
    if name:
        keys = _antenna(card, name, folder, design, bearing, last if end == "rx" else 0)
    else:
        card.warn("it names no antenna file, so the antenna is isotropic, with 0 dBi.")
        keys = {"type": "isotropic"}
    return AntennaCard((end, int(found[2])), keys | {"from_mhz": low, "to_mhz": high}, last)


def _antenna(
    card: Card, name: str, folder: Path, design: float, bearing: float, rx_gain: float
) -> dict[str, Any]:
    keys: dict[str, Any] = {"type": "isotropic"}
    kind: float = _CONSTANT_GAIN
    if not _STOCK_ISOTROPE.fullmatch(name):
        try:
            keys = {"file": find_antenna_file(name, folder).absolute()}
            kind = antenna_file_type(keys["file"])
        except InputError as error:
            raise card.error(str(error)) from None
    if kind == _CONSTANT_GAIN:
        if gain := rx_gain or design:
            card.warn(f"the antenna is an isotrope, so the card's {gain:g} is its gain in dBi.")
            return {"type": "isotropic", "gain_db": gain}
        return keys
    if design and kind == _CURTAIN:
        keys["design_frequency_mhz"] = design
    elif design:
        card.warn(f"the design frequency {design:g} is not used: only a curtain has one.")
    if rx_gain:
        card.warn(f"the receive gain {rx_gain:g} is not used: only an isotrope takes one.")
    return keys | {"bearing_deg": bearing % 360}


def equipment(antennas: Iterable[AntennaCard], system_kw: float) -> dict[str, Any]:
    """A circuit has one power, so a band with another has the difference as a gain."""
    keys: dict[str, Any] = {}
    for (end, _), antenna, card_kw in antennas:
        if end == "tx":
            kilowatts = card_kw or system_kw
            first = keys.setdefault("power_kw", kilowatts)
            if kilowatts != first and min(kilowatts, first) > 0:
                gain = antenna.get("gain_db", 0) + 10 * math.log10(kilowatts / first)
                antenna = antenna | {"gain_db": round(gain, 4)}
        keys.setdefault(f"{end}_antenna", []).append(dict(antenna))
    return {"power_kw": system_kw} | keys
