"""VOACAP's and ICEPAC's decks. A card holds until another replaces it, and EXECUTE predicts."""

import re
import warnings
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from skywave.formats.unchecked_study import Draft
from skywave.formats.voacap.antenna_cards import AntennaCard, equipment, read_antenna_card
from skywave.formats.voacap.cards import NAME_WIDTH, Card, read_cards
from skywave.schemas.errors import InputError, InputWarning
from skywave.schemas.study.base import Location

_NEEDED = ("TIME", "MONTH", "SUNSPOT", "CIRCUIT", "SYSTEM", "FREQUENCY")
_READ = (*_NEEDED, "LABEL", "ANTENNA", "EXECUTE")
_CIRCUIT = re.compile(
    r"\w+" + r"\s*([\d.]+\s*[NS])\s*([\d.]+\s*[EW])" * 2 + r"\s*([SL]?)\s*([01]?)"
)
_LABEL_WIDTH = 20
# The card that each of the study's keys comes from, for messages.
_ORIGINS = {
    "months": "MONTH",
    "r12": "SUNSPOT",
    "hours_utc": "TIME",
    "frequencies_mhz": "FREQUENCY",
    **dict.fromkeys(("from", "to"), "CIRCUIT"),
    **dict.fromkeys(("tx_antenna", "rx_antenna", "power_kw"), "ANTENNA"),
    **dict.fromkeys(
        ("noise", "min_elevation_deg", "time_percentages", "required_snr_db_hz"), "SYSTEM"
    ),
}


def is_deck(text: str) -> bool:
    cards = re.findall(rf"^ *({'|'.join(_NEEDED)}) +[-\d.]", text, re.I | re.M)
    return len(set(cards)) > 2


@dataclass
class _Case:
    """What some EXECUTE cards ask for, which differ only in month and sunspot number."""

    keys: dict[str, Any]
    cards: dict[str, Card]
    r12s: dict[str, list[float]] = field(default_factory=dict)


def read_deck(path: Path) -> Draft:
    cases = _cases(path)
    entries: list[tuple[dict[str, Any], _Case]] = []
    names: set[str] = set()
    for number, case in enumerate(cases, start=1):
        name = case.keys["name"] + (f" ({number})" if case.keys["name"] in names else "")
        names.add(name)
        for r12s in dict.fromkeys(map(tuple, case.r12s.values())):
            months = [month for month, own in case.r12s.items() if tuple(own) == r12s]
            entries.append(({"months": months, "r12": list(r12s), **case.keys, "name": name}, case))
    shared = {
        key: value
        for key, value in entries[0][0].items()
        if key not in ("name", "from", "to") and all(e.get(key) == value for e, _ in entries)
    }
    circuits = [{k: v for k, v in entry.items() if k not in shared} for entry, _ in entries]

    def place(location: Location) -> str:
        own = location[:1] == ("circuits",) and len(location) > 1
        cards = entries[int(location[1]) if own else 0][1].cards
        name = next((_ORIGINS[str(key)] for key in location if key in _ORIGINS), "")
        if name == "ANTENNA" and name in cards:
            return f"{path} (the ANTENNA cards)"
        return cards.get(name, cards["EXECUTE"]).place

    return Draft(shared | {"circuits": circuits}, {(): place}, "other tool")


def _cases(path: Path) -> list[_Case]:
    cards: dict[str, Card] = {}
    antennas: dict[tuple[str, int], AntennaCard] = {}
    cases: dict[str, _Case] = {}
    unused: dict[str, None] = {}
    unexecuted = None
    for card in read_cards(path):
        if card.name not in _READ:
            if near := get_close_matches(card.name, _READ, 1, 0.8):
                raise card.error(f"there is no such card. Did you mean {near[0]}?")
            unused[card.name] = None
            continue
        cards[card.name] = card
        unexecuted = None if card.name == "EXECUTE" else unexecuted or card
        if card.name == "ANTENNA":
            antenna = read_antenna_card(card, path.parent)
            antennas[antenna.slot] = antenna
        elif card.name == "EXECUTE":
            keys = _circuit(cards, list(antennas.values()), path.stem)
            case = cases.setdefault(repr(keys), _Case(keys, dict(cards)))
            for month, r12 in _epochs(cards["MONTH"], cards["SUNSPOT"]):
                case.r12s[month] = list(dict.fromkeys([*case.r12s.get(month, ()), r12]))
    if not cases:
        raise InputError(f"{path}: the deck has no EXECUTE card. Add one before QUIT.")
    if unexecuted:
        unexecuted.warn("no EXECUTE follows, so the cards from here on are not used.")
    warnings.warn(
        f"{path}: the prediction is by ITU-R P.533, not by VOACAP's or ICEPAC's model. These have "
        f"no counterpart: {', '.join([*unused, 'the multipath limits of SYSTEM'])}.",
        InputWarning,
        stacklevel=2,
    )
    return list(cases.values())


def _circuit(cards: dict[str, Card], antennas: list[AntennaCard], name: str) -> dict[str, Any]:
    if missing := [needed for needed in _NEEDED if needed not in cards]:
        raise cards["EXECUTE"].error(f"no {missing[0]} card comes before it. Add one.")
    hours = _hours(cards["TIME"])
    ends = _ends(cards["CIRCUIT"], cards.get("LABEL"), name)
    if len(system := cards["SYSTEM"].numbers()) < 5:
        raise cards["SYSTEM"].error(
            "give the power, the noise, the lowest angle, the reliability and the required S/N."
        )
    kilowatts, noise, angle, reliability, snr = system[:5]
    return {
        "hours_utc": hours,
        "frequencies_mhz": _frequencies(cards["FREQUENCY"]),
        "required_snr_db_hz": snr,
        **({"time_percentages": reliability} if reliability else {}),
        "noise": f"{-abs(noise):g} dBW/Hz",
        "min_elevation_deg": angle,
        **equipment(antennas, kilowatts),
        **ends,
    }


def _hours(card: Card) -> list[int]:
    numbers = card.numbers()
    first, last, step, clock = map(int, [*numbers, 0, 0, 0, 0][:4])
    whole = all(number.is_integer() and abs(number) <= 24 for number in numbers)
    if not (whole and 2 <= len(numbers) <= 4 and min(first, last, step) >= 0):
        raise card.error(
            "give the first hour, the last hour, the step and 1 for UT, such as "
            "'TIME          1   24    1    1'."
        )
    if clock < 0:
        raise card.error("the hours are in local time. Give them in UT, with 1 as the last field.")
    hours = range(first, last + 24 * (last < first) + 1, step or 1)
    return [hour % 24 for hour in hours]


def _ends(card: Card, label: Card | None, unlabelled: str) -> dict[str, Any]:
    if not (found := _CIRCUIT.fullmatch(card.text.upper())):
        raise card.error(
            "give the two ends, such as 'CIRCUIT   49.27N   123.12W    45.42N    75.70W  S     0'."
        )
    if found[5] and found[6] and (found[5] == "L") != (found[6] == "1"):
        raise card.error("it asks for the short and the long path. End it with S 0 or with L 1.")
    text = label.text[NAME_WIDTH:] if label else ""
    if label and label.text[len(label.name) : NAME_WIDTH].strip():
        text = label.text[len(label.name) :]
    names = [text[:_LABEL_WIDTH].strip(), text[_LABEL_WIDTH:].strip()]
    # A title that runs across both fields names the circuit alone.
    named = all(names) and text[_LABEL_WIDTH - 1] == " "
    keys: dict[str, Any] = {"name": "-".join(names) if named else text.strip() or unlabelled}
    for end, name, lat, lon in (("from", names[0], 1, 2), ("to", names[1], 3, 4)):
        keys[end] = ({"name": name} if named else {}) | {"lat": found[lat], "lon": found[lon]}
    return keys | ({"long_path": True} if found[5] == "L" or found[6] == "1" else {})


def _frequencies(card: Card) -> list[float]:
    given = [mhz for mhz in card.numbers() if mhz]
    kept = [mhz for mhz in given if 2 <= mhz <= 30]
    if not kept:
        raise card.error("give at least one frequency from 2 to 30 MHz.")
    if outside := [f"{mhz:g}" for mhz in given if mhz not in kept]:
        card.warn(f"{', '.join(outside)} MHz is left out, since P.533 covers 2 to 30 MHz.")
    return kept


def _epochs(month_card: Card, sunspot_card: Card) -> list[tuple[str, float]]:
    year, *fields = month_card.numbers() or [0]
    months, r12s = [month for month in fields if month], sunspot_card.numbers()
    if not months:
        raise month_card.error("give the year and the month, such as 'MONTH      2027 1.00'.")
    if not all(month.is_integer() for month in months):
        month_card.warn("the day is not used, since P.533 predicts a month's medians.")
    if len(months) == 1 and len(r12s) == 2:
        if q_index := r12s.pop():
            sunspot_card.warn(f"ICEPAC's Q index, {q_index:g}, has no counterpart.")
    elif len(r12s) < len(months) or any(r12s[len(months) :]):
        raise sunspot_card.error(f"give one number for each of MONTH's {len(months)} month(s).")
    return [(f"{year:g}-{int(m):02}", r12) for m, r12 in zip(months, r12s, strict=False)]
