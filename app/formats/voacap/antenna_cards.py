"""Antennas as VOACAP installs them: a band, a file, a design frequency, a bearing and a power."""

import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from skywave.formats.antenna_files import CONSTANT_GAIN, design_keys, open_antenna_file
from skywave.formats.antenna_search import find_antenna_file
from skywave.formats.voacap.cards import Card
from skywave.schemas.antennas import AzimuthTable, DipoleArray
from skywave.schemas.errors import InputError

_CARD = re.compile(
    r"\w+\s+([12])\s+(\d+)\s+(\S+)\s+(\S+)\s+(\S+?)\s*\[(.*)\]\s*(-?[\d.]+)?(?:\s+(\S+))?"
)
_STOCK_ISOTROPE = re.compile(r"default[\\/]isotrope", re.IGNORECASE)
_PADDING = re.compile(r"\s+(?=[\\/])|(?<=[\\/])\s+")
_USUAL_KW = 1.0


class Installation(NamedTuple):
    """As written. `end` is tx or rx, and `band` has the lowest and highest MHz."""

    end: str
    file: str
    bearing_deg: float
    design: float = 0
    power_kw: float = 0
    rx_gain_db: float = 0
    band: tuple[float, float] = (2, 30)


class InstalledAntenna(NamedTuple):
    """`keys` are those of a study's antenna."""

    end: str
    keys: dict[str, Any]
    power_kw: float


def read_antenna_card(card: Card, folder: Path) -> tuple[tuple[str, int], InstalledAntenna]:
    """With its end and number. A later card with the same two replaces it."""
    if not (found := _CARD.fullmatch(card.text)):
        raise card.error(
            "give 1 (transmit) or 2 (receive), the antenna's number, its lowest and highest MHz, "
            "its design frequency, its [file], its bearing and the power in kW."
        )
    low, high, design, bearing, last = (card.number(found[n] or "0") for n in (3, 4, 5, 7, 8))
    if found[1] == "1":
        written = Installation("tx", found[6], bearing, design, power_kw=last, band=(low, high))
    else:
        written = Installation("rx", found[6], bearing, design, rx_gain_db=last, band=(low, high))
    return (written.end, int(found[2])), installed(card, written, folder)


def installed(card: Card, written: Installation, folder: Path) -> InstalledAntenna:
    if written.power_kw < 0:
        raise card.error(f"the power is {written.power_kw:g} kW. Give one above 0.")
    if name := _PADDING.sub("", written.file.strip()).removesuffix("/"):
        keys = _antenna(card, name, written, folder)
    else:
        card.warn("it names no antenna file, so the antenna is isotropic, with 0 dBi.")
        keys = {"type": "isotropic"}
    band = dict(zip(("from_mhz", "to_mhz"), written.band, strict=True))
    return InstalledAntenna(written.end, keys | band, written.power_kw or _USUAL_KW)


def _antenna(card: Card, name: str, written: Installation, folder: Path) -> dict[str, Any]:
    if _STOCK_ISOTROPE.fullmatch(name):
        return _isotrope(card, written, {"type": "isotropic"})
    try:
        keys: dict[str, Any] = {"file": find_antenna_file(name, folder).absolute()}
        file = open_antenna_file(keys["file"])
    except InputError as error:
        raise card.error(str(error)) from None
    if file.kind == CONSTANT_GAIN:
        return _isotrope(card, written, keys)
    if isinstance(file.model, DipoleArray):
        keys |= design_keys(written.design)
    elif written.design:
        card.warn(f"the design frequency {written.design:g} does nothing to this type of antenna.")
    if isinstance(file.model, AzimuthTable) and file.maximum_dbi:
        keys["gain_db"] = file.maximum_dbi
        if not file.is_relative:
            card.warn(
                f"as in VOACAP, the {file.maximum_dbi:g} dBi in the header of {name} is added to "
                "its table, though the table seems to hold that gain already. If so, set the "
                "header's maximum gain to 0."
            )
    if written.rx_gain_db:
        card.warn(f"the gain {written.rx_gain_db:g} is not used: only an isotrope takes one.")
    return keys | {"bearing_deg": written.bearing_deg % 360}


def _isotrope(card: Card, written: Installation, keys: dict[str, Any]) -> dict[str, Any]:
    if gain := written.rx_gain_db or written.design:
        card.warn(f"the antenna is an isotrope, so the {gain:g} here is its gain in dBi.")
        return {"type": "isotropic", "gain_db": gain}
    return keys


def equipment(antennas: Iterable[InstalledAntenna]) -> dict[str, Any]:
    """A circuit has one power, so a band with another has the difference as a gain."""
    keys: dict[str, Any] = {}
    for end, antenna, kilowatts in antennas:
        if end == "tx" and kilowatts != (first := keys.setdefault("power_kw", kilowatts)):
            gain = antenna.get("gain_db", 0) + 10 * math.log10(kilowatts / first)
            antenna = antenna | {"gain_db": round(gain, 4)}
        keys.setdefault(f"{end}_antenna", []).append(dict(antenna))
    return {"power_kw": _USUAL_KW} | keys


def is_served(mhz: float, antennas: Iterable[InstalledAntenna]) -> bool:
    """Whether each end that has antennas has one for this frequency."""
    within = [(end, keys["from_mhz"] <= mhz <= keys["to_mhz"]) for end, keys, _ in antennas]
    return all((end, True) in within for end, _ in within)
