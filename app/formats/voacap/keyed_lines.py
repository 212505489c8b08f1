"""The lines of VOACAP's maps and saved circuits: a key, a colon in column 10, and values."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from skywave.formats.voacap import settings
from skywave.formats.voacap.cards import NAME_WIDTH, Card, read_columns
from skywave.formats.voacap.entries import tell_of_the_model
from skywave.schemas.errors import InputError

_LINE = re.compile(r"([A-Za-z][A-Za-z ]*?)\s*:(.*)")
_OWN_KEY = re.compile(r"^\s*(Transmit|Receive|Ssns|Freqs|Gridsize|Rec Ants) *:", re.I | re.M)
_PLACE = re.compile(
    r"\s*(-?[\d.]+[NS]?)\s+(-?[\d.]+[EW]?)(?:\s+(.*?))??(?:(?<=.{30})\s*(Short|Long))?", re.I
)
# These choose what is drawn or printed, or belong to VOACAP's own model.
_WITHOUT_EFFECT = {"colors", "cities", "nparms", "parameter", "method", "coeffs", "qindexs"}


def has_keyed_lines(text: str) -> bool:
    return len({key.lower() for key in _OWN_KEY.findall(text)}) > 2


@dataclass
class KeyedFile:
    """Each key's lines, as cards whose values start in column 11."""

    path: Path
    lines: dict[str, list[Card]] = field(default_factory=dict)
    _used: set[str] = field(default_factory=set)

    def __contains__(self, key: str) -> bool:
        return key.lower() in self.lines

    def every(self, key: str) -> list[Card]:
        self._used.add(key.lower())
        if key not in self:
            raise InputError(f"{self.path}: the line '{key:9}:' is missing. Add it.")
        return self.lines[key.lower()]

    def __getitem__(self, key: str) -> Card:
        first, *others = self.every(key)
        if others:
            raise others[0].error("an earlier line has this key too. Keep one of the two.")
        return first

    def values(self, key: str) -> str:
        return self[key].text[NAME_WIDTH:]

    def places(self, origins: dict[str, str]) -> dict[str, str]:
        """Where each of a study's keys came from, given the key of its line."""
        system = ("noise", "min_elevation_deg", "time_percentages", "required_snr_db_hz")
        usual = {"months": "Months", "r12": "Ssns", "hours_utc": "Hours", "rx_antenna": "Rec Ants"}
        origins = usual | dict.fromkeys((*system, "required_snr_db"), "System") | origins
        return {"": str(self.path)} | {
            key: self.every(its)[0].place for key, its in origins.items()
        }

    def end(self, key: str) -> tuple[dict[str, Any], bool]:
        """A station's keys, and whether its line asks for the long path."""
        if not (found := _PLACE.fullmatch(self.values(key))):
            raise self[key].error("give a place and a name, such as '35.80N     5.90W   TANGIER'.")
        name = (found[3] or "").strip()
        station = ({"name": name} if name else {}) | {"lat": found[1], "lon": found[2]}
        return station, (found[4] or "").lower() == "long"

    def receiving(self) -> dict[str, Any]:
        """REC533 numbers its noise categories upward, and has its S/N in a bandwidth."""
        card = self["System"]
        numbers = [card.number(word) for word in re.findall(r"-?[^\s-]+", self.values("System"))]
        if len(numbers) < 4 + self._is_rec533:
            raise card.error(
                "give the noise, the lowest angle, the reliability and the required S/N, and for "
                "REC533 the bandwidth."
            )
        if "Fprob" in self:
            settings.refuse_scaled_ionosphere(self["Fprob"])
        noise, angle, reliability, snr, *rest = numbers
        if not self._is_rec533:
            return settings.receiving(noise, angle, reliability, snr)
        noise = -noise if noise in settings.NOISE_CATEGORIES else noise
        keys = settings.receiving(noise, angle, reliability, snr)
        return {"bandwidth_hz": rest[0], "required_snr_db": keys.pop("required_snr_db_hz"), **keys}

    @property
    def _is_rec533(self) -> bool:
        """A saved circuit names no model, but only REC533's has neither of these lines."""
        if "Model" in self:
            return self.values("Model").strip().upper() == "REC533"
        return self.path.suffix.lower() == ".rec" or not ("Fprob" in self or "Method" in self)

    def account_for_the_rest(self) -> None:
        unused = [cards[0] for key, cards in self.lines.items() if key not in self._used]
        for card in unused:
            if card.name.lower() not in _WITHOUT_EFFECT:
                raise card.error(
                    "skywave does not know what this line does. Remove it to do without it."
                )
        names = [card.name for card in unused]
        if not self._is_rec533:
            tell_of_the_model(self.path, [*names, "the multipath limits of System"])


def read_keyed_lines(path: Path) -> KeyedFile:
    file = KeyedFile(path)
    for number, line in enumerate(read_columns(path).split("\n"), start=1):
        if not (text := line.strip()):
            continue
        if not (found := _LINE.fullmatch(text)):
            raise InputError(
                f"{path}, line {number}: write a key, a colon and its values, such as "
                "'Gridsize :   31    0'."
            )
        key = found[1]
        aligned = f"{key:{NAME_WIDTH}.{NAME_WIDTH - 1}}{found[2]}"
        card = Card(key, aligned, f"{path}, line {number} ({key})")
        file.lines.setdefault(key.lower(), []).append(card)
    return file
