"""The circuits and areas that one of VOACAP's files asks for, gathered into a study."""

import warnings
from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from skywave.formats.unchecked_study import Draft
from skywave.schemas.errors import InputWarning
from skywave.schemas.study.base import Location

_OWN_KEYS = ("name", "from", "to", "grid", "points")


class Entry(NamedTuple):
    """A circuit's or an area's keys. `places` says where each came from, and has "" for others."""

    keys: dict[str, Any]
    places: Mapping[str, str]


def draft_of(entries: Sequence[Entry]) -> Draft:
    """What all entries have in common stands at the top of the study."""
    shared = {
        key: value
        for key, value in entries[0].keys.items()
        if key not in _OWN_KEYS and all(entry.keys.get(key) == value for entry in entries)
    }
    sections: dict[str | int, list[Entry]] = {}
    for entry in entries:
        sections.setdefault("circuits" if "to" in entry.keys else "areas", []).append(entry)

    def place(location: Location) -> str:
        is_own = len(location) > 1 and location[0] in sections
        places = (sections[location[0]][int(location[1])] if is_own else entries[0]).places
        return next((places[str(key)] for key in location if key in places), places[""])

    listed = {
        str(name): [{k: v for k, v in entry.keys.items() if k not in shared} for entry in its]
        for name, its in sections.items()
    }
    return Draft(shared | listed, {(): place}, "other tool")


def unused_name(name: str, taken: Container[str]) -> str:
    if name not in taken:
        return name
    return next(other for number in count(2) if (other := f"{name} ({number})") not in taken)


def tell_of_the_model(path: Path, unused: Iterable[str]) -> None:
    warnings.warn(
        f"{path}: the prediction is by ITU-R P.533, not by VOACAP's or ICEPAC's model. These have "
        f"no counterpart: {', '.join(unused)}.",
        InputWarning,
        stacklevel=2,
    )
