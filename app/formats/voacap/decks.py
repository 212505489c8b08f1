"""VOACAP's and ICEPAC's decks. A card holds until another replaces it, and EXECUTE predicts."""

import re
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import repeat
from pathlib import Path
from typing import Any

from skywave.formats.unchecked_study import Draft
from skywave.formats.voacap import settings
from skywave.formats.voacap.antenna_cards import (
    InstalledAntenna,
    equipment,
    is_served,
    read_antenna_card,
)
from skywave.formats.voacap.areas import read_area_card
from skywave.formats.voacap.cards import NAME_WIDTH, Card, read_cards
from skywave.formats.voacap.entries import Entry, draft_of, tell_of_the_model, unused_name
from skywave.schemas.errors import InputError

_NEEDED = ("TIME", "MONTH", "SUNSPOT", "CIRCUIT")
_NEEDED_FOR_SIGNALS = ("SYSTEM", "FREQUENCY")
_READ = (*_NEEDED, *_NEEDED_FOR_SIGNALS, "LABEL", "ANTENNA", "AREA", "METHOD", "FPROB", "EXECUTE")
# The cards that would change the answer in a way that skywave cannot follow.
_REFUSED = {
    **dict.fromkeys(
        ("EFVAR", "ESVAR", "EDP", "SAMPLE"),
        "it gives an ionosphere of its own, which skywave cannot use. Remove it to use the maps.",
    ),
    "AUXIN": "it takes cards from another file. Put them in this one.",
    "PROCEDURE": "skywave does not expand procedures. Write the cards where they are used.",
}
# These give the ionosphere, MUFs, LUFs or antenna patterns, and so need no frequencies.
_METHODS_WITHOUT_SIGNALS = {*range(1, 16), *range(26, 30)}
_FOR_AN_AREA, _FOR_INTERFERENCE = 1, 2
_CIRCUIT = re.compile(
    r"\w+" + r"\s*([\d.]+)\s*([NS])\s*([\d.]+)\s*([EW])" * 2 + r"\s*([SL]?)\s*([01]?)"
)
_LABEL_WIDTH = 20
# The card that each of the study's keys comes from, for messages.
_ORIGINS = {
    "": "EXECUTE",
    "months": "MONTH",
    "r12": "SUNSPOT",
    "hours_utc": "TIME",
    "frequencies_mhz": "FREQUENCY",
    **dict.fromkeys(("from", "to"), "CIRCUIT"),
    **dict.fromkeys(("grid", "points"), "AREA"),
    **dict.fromkeys(
        ("noise", "min_elevation_deg", "time_percentages", "required_snr_db_hz"), "SYSTEM"
    ),
}


def is_deck(text: str) -> bool:
    cards = re.findall(
        rf"^ *({'|'.join(_NEEDED + _NEEDED_FOR_SIGNALS)}) +[-\d.]", text, re.I | re.M
    )
    return len(set(cards)) > 2


@dataclass
class _Case:
    """What some EXECUTE cards ask for, which differ only in month and sunspot number."""

    keys: dict[str, Any]
    cards: dict[str, Card]
    r12s: dict[str, list[float]] = field(default_factory=dict)

    @property
    def has_only_mufs(self) -> bool:
        return "FREQUENCY" not in self.cards

    @property
    def is_area(self) -> bool:
        return "to" not in self.keys

    def epochs(self) -> list[dict[str, Any]]:
        """Its months and sunspot numbers, in as few entries of a study as will hold them."""
        lists = list(dict.fromkeys(map(tuple, self.r12s.values())))
        if self.is_area and len(lists) > 1 and all(len(r12s) == 1 for r12s in lists):
            return [{"months": list(self.r12s), "r12": {m: r12 for m, [r12] in self.r12s.items()}}]
        return [
            {"months": [m for m, own in self.r12s.items() if tuple(own) == r12s], "r12": list(r12s)}
            for r12s in lists
        ]

    def gives_the_mufs_of(self, other: "_Case") -> bool:
        keys = ("name", "from", "to", "long_path", "hours_utc", "grid", "points")
        return all(self.keys.get(key) == other.keys.get(key) for key in keys) and all(
            set(r12s) <= set(self.r12s.get(month, ())) for month, r12s in other.r12s.items()
        )


def read_deck(path: Path) -> Draft:
    entries: list[Entry] = []
    names: set[str] = set()
    for case in _without_needless_mufs(_cases(path)):
        names.add(name := unused_name(case.keys["name"], names))
        places = {key: case.cards[its].place for key, its in _ORIGINS.items() if its in case.cards}
        for key in ("tx_antenna", "rx_antenna", "power_kw"):
            places[key] = f"{path} (the ANTENNA cards)"
        for number, epochs in enumerate(case.epochs()):
            if number and case.is_area:  # Only circuits may share a name.
                names.add(name := unused_name(case.keys["name"], names))
            entries.append(Entry({**epochs, **case.keys, "name": name}, places))
    return draft_of(entries)


def _without_needless_mufs(cases: list[_Case]) -> list[_Case]:
    """Every prediction has the MUFs, so an EXECUTE for them alone may add nothing."""
    whole = [case for case in cases if not case.has_only_mufs]
    kept = [
        case
        for case in cases
        if not (case.has_only_mufs and any(other.gives_the_mufs_of(case) for other in whole))
    ]
    for case in kept:
        if case.has_only_mufs:
            case.cards["EXECUTE"].warn(
                "it names no frequency, so the MUFs come with a prediction at every whole MHz."
            )
    return kept


def _cases(path: Path) -> list[_Case]:
    cards: dict[str, Card] = {}
    antennas: dict[tuple[str, int], InstalledAntenna] = {}
    cases: dict[tuple[str, bool], _Case] = {}
    unused: dict[str, None] = {}
    unexecuted = None
    for card in read_cards(path):
        if card.name in _REFUSED:
            raise card.error(_REFUSED[card.name])
        if card.name not in _READ:
            if near := get_close_matches(card.name, _READ, 1, 0.8):
                raise card.error(f"there is no such card. Did you mean {near[0]}?")
            unused[card.name] = None
            continue
        cards[card.name] = card
        unexecuted = None if card.name == "EXECUTE" else unexecuted or card
        if card.name == "ANTENNA":
            antennas.update([read_antenna_card(card, path.parent)])
        elif card.name == "EXECUTE":
            keys = _executed(cards, list(antennas.values()), path.stem)
            case = cases.setdefault((repr(keys), "FREQUENCY" in cards), _Case(keys, dict(cards)))
            for month, r12 in _epochs(cards["MONTH"], cards["SUNSPOT"]):
                case.r12s[month] = list(dict.fromkeys([*case.r12s.get(month, ()), r12]))
    if not cases:
        raise InputError(f"{path}: the deck has no EXECUTE card. Add one before QUIT.")
    if unexecuted:
        unexecuted.warn("no EXECUTE follows, so the cards from here on are not used.")
    tell_of_the_model(path, [*unused, "the multipath limits of SYSTEM"])
    return list(cases.values())


def _executed(
    cards: dict[str, Card], antennas: list[InstalledAntenna], name: str
) -> dict[str, Any]:
    is_area, needs_signals = _method(cards)
    needed = [*_NEEDED, *_NEEDED_FOR_SIGNALS * needs_signals, *["AREA"] * is_area]
    if missing := [its for its in needed if its not in cards]:
        raise cards["EXECUTE"].error(f"no {missing[0]} card comes before it. Add one.")
    keys: dict[str, Any] = {"hours_utc": _hours(cards["TIME"])}
    ends = _ends(cards["CIRCUIT"], cards.get("LABEL"), name, is_area)
    settings.refuse_scaled_ionosphere(cards.get("FPROB"))
    if card := cards.get("FREQUENCY"):
        keys["frequencies_mhz"] = settings.usable(card, _frequencies(card), antennas)
    else:
        keys["frequencies_mhz"] = [mhz for mhz in settings.WHOLE_MHZ if is_served(mhz, antennas)]
    equipped = equipment(antennas)
    if card := cards.get("SYSTEM"):
        keys |= _system(card, equipped["power_kw"])
    return keys | equipped | ends | (read_area_card(cards["AREA"]).receivers() if is_area else {})


def _method(cards: dict[str, Card]) -> tuple[bool, bool]:
    """Whether it is for an area, and whether it predicts signals."""
    if not (card := cards.get("METHOD")):
        return "AREA" in cards, True
    purpose, method = divmod(int(card.number([*card.fields(), "0"][0])), 100)
    if purpose == _FOR_INTERFERENCE:
        raise card.error(
            "it asks for the signal-to-interference ratio. Take 200 from the method, convert the "
            "deck with `skywave convert`, and give the circuit its `interferers` in the study."
        )
    if purpose != _FOR_AN_AREA and "AREA" in cards:
        raise card.error(
            f"it predicts one circuit, but the deck has an AREA card. Write {method + 100} for "
            "the area, or remove that card."
        )
    return purpose == _FOR_AN_AREA, method not in _METHODS_WITHOUT_SIGNALS


def _system(card: Card, power_kw: float) -> dict[str, Any]:
    if len(fields := card.fields()) < 5:
        raise card.error(
            "give the power, the noise, the lowest angle, the reliability and the required S/N."
        )
    kilowatts, noise, _, reliability, _ = map(card.number, fields[:5])
    if kilowatts not in (0, 1, power_kw):
        card.warn(
            f"as in VOACAP, its power of {kilowatts:g} is not used. The power is {power_kw:g} kW: "
            "that of the ANTENNA card, or 1 kW if that gives none."
        )
    angle, snr = card.decimals([fields[2], fields[4]], (40, 200))
    return settings.receiving(noise, angle, reliability, snr)


def _hours(card: Card) -> list[int]:
    numbers = card.numbers()
    first, last, step, clock = map(int, [*numbers, 0, 0, 0, 0][:4])
    whole = all(number.is_integer() and abs(number) <= 24 for number in numbers)
    if not (whole and 2 <= len(numbers) <= 4 and min(first, last, step) >= 0):
        raise card.error(
            "give the first hour, the last hour, the step and 1 for UT, such as "
            "'TIME          1   24    1    1'."
        )
    return settings.hours(card, first, last, step, local=clock < 0)


def _ends(card: Card, label: Card | None, unlabelled: str, is_area: bool) -> dict[str, Any]:
    if not (found := _CIRCUIT.fullmatch(card.text.upper())):
        raise card.error(
            "give the two ends, such as 'CIRCUIT   49.27N   123.12W    45.42N    75.70W  S     0'."
        )
    *written, letter, digit = found.groups()
    if letter and digit and (letter == "L") != (digit == "1"):
        raise card.error("it asks for the short and the long path. End it with S 0 or with L 1.")
    sizes = card.decimals(written[::2], (90, 360, 90, 360))
    angles = [f"{size:.10g}{side}" for size, side in zip(sizes, written[1::2], strict=True)]
    text = label.text[NAME_WIDTH:] if label else ""
    if label and label.text[len(label.name) : NAME_WIDTH].strip():
        text = label.text[len(label.name) :]
    names = [text[:_LABEL_WIDTH].strip(), text[_LABEL_WIDTH:].strip()]
    # A title that runs across both fields names the circuit alone.
    named = all(names) and text[_LABEL_WIDTH - 1] == " "
    title = "-".join(names[:1] if is_area else names) if named else text.strip()
    keys: dict[str, Any] = {"name": title or unlabelled}
    for end, name, (lat, lon) in (("from", names[0], angles[:2]), ("to", names[1], angles[2:])):
        keys[end] = ({"name": name} if named else {}) | {"lat": lat, "lon": lon}
    if is_area:
        del keys["to"]
    return keys | ({"long_path": True} if letter == "L" or digit == "1" else {})


def _frequencies(card: Card) -> list[float]:
    """A $ marks fields of six columns, and a negative first value every whole MHz."""
    if mark := re.match(r"\w+\s*\$", card.text):
        given = card.decimals(card.fields(6, mark.end()), repeat(30), places=3)
    else:
        given = card.decimals(card.fields(), repeat(100))
    return settings.WHOLE_MHZ if given and given[0] < 0 else given


def _epochs(month_card: Card, sunspot_card: Card) -> list[tuple[str, float]]:
    year, *fields = month_card.numbers() or [0]
    # 600 is June, with its implied decimals.
    written = [month / 100 if month >= 100 else month for month in fields if month]
    months, r12s = settings.months_of(month_card, written), sunspot_card.numbers()
    if not months:
        raise month_card.error("give the year and the month, such as 'MONTH      2027 1.00'.")
    if len(months) == 1 and len(r12s) == 2:
        if q_index := r12s.pop():
            sunspot_card.warn(f"ICEPAC's Q index, {q_index:g}, has no counterpart.")
    elif len(r12s) < len(months) or any(r12s[len(months) :]):
        raise sunspot_card.error(f"give one number for each of MONTH's {len(months)} month(s).")
    return [(f"{year:g}-{month:02}", r12) for month, r12 in zip(months, r12s, strict=False)]
