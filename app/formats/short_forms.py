"""Spells out a study's stars, meshes and two-way circuits, as a circuit for each direction."""

from itertools import permutations, product
from typing import Any

from pydantic import TypeAdapter, ValidationError

from skywave.formats.unchecked_study import Draft
from skywave.schemas.errors import InputError
from skywave.schemas.study.base import Location
from skywave.schemas.study.places import Place
from skywave.schemas.values import Flag

MOST_STATIONS = 300

_SHORT_KEYS = ("mesh", "both_ways")


def spell_out_circuits(draft: Draft) -> None:
    """A fault in any of the circuits is still reported at the entry that stands for it."""
    written = draft.data.get("circuits")
    if isinstance(written, dict):
        named = written.items()
        entries = [
            {"name": name, **keys} if isinstance(keys, dict) else keys for name, keys in named
        ]
    else:
        entries = list(written) if isinstance(written, list | tuple) else []
    if not any(map(_is_short, entries)):
        return
    before = Draft(draft.data, dict(draft.sources))
    spelt = [
        (number, circuit)
        for number, entry in enumerate(entries)
        for circuit in (_circuits(entry, before, number) if _is_short(entry) else [entry])
    ]

    def place(location: Location) -> str:
        if not location:
            return before.place(("circuits",))
        return before.place(("circuits", spelt[int(location[0])][0], *location[1:]))

    draft.data["circuits"] = [circuit for _, circuit in spelt]
    draft.sources["circuits",] = place


def _is_short(entry: Any) -> bool:
    return isinstance(entry, dict) and (
        "mesh" in entry
        or "both_ways" in entry
        or _is_several(entry.get("from"))
        or _is_several(entry.get("to"))
    )


def _is_several(end: Any) -> bool:
    """A list of two may also be one place's latitude and longitude."""
    if not isinstance(end, list | tuple):
        return False
    if all(isinstance(item, float | int) for item in end) and len(end) == 2:
        return False
    try:
        Place.model_validate(end)
    except ValidationError:
        return True
    return False


def _circuits(entry: dict[str, Any], draft: Draft, number: int) -> list[dict[str, Any]]:
    def fault(key: str, message: str) -> InputError:
        return InputError(f"{draft.place(('circuits', number, key))}: {message}")

    def stations(key: str, fewest: int) -> list[Any]:
        if key not in entry:
            raise fault(key, f"'{key}' is missing. Add it.")
        if key != "mesh" and not _is_several(entry[key]):
            return [entry[key]]
        names = entry[key] if isinstance(entry[key], list | tuple) else []
        if not fewest <= len(names) <= MOST_STATIONS or any(
            type(n) not in (str, int) for n in names
        ):
            raise fault(key, f"List the names of {fewest} to {MOST_STATIONS} stations.")
        if twice := [name for at, name in enumerate(names) if name in names[:at]]:
            raise fault(key, f"'{twice[0]}' is listed twice. Remove one.")
        return list(names)

    if "mesh" in entry:
        if other := next((key for key in ("from", "to", "both_ways") if key in entry), None):
            raise fault(other, f"A mesh joins all its stations, both ways. Remove '{other}'.")
        pairs = list(permutations(stations("mesh", 2), 2))
    else:
        pairs = list(product(stations("from", 1), stations("to", 1)))
        if looped := [tx for tx, rx in pairs if tx == rx]:
            raise fault("to", f"'{looped[0]}' is at both ends. Remove it from one.")
        try:
            both_ways = TypeAdapter(Flag).validate_python(entry.get("both_ways", False))
        except ValidationError:
            raise fault("both_ways", "Write true or false.") from None
        if both_ways:
            pairs = [ends for pair in pairs for ends in (pair, pair[::-1])]
    shared = {key: value for key, value in entry.items() if key not in _SHORT_KEYS}
    circuits = [{**shared, "from": tx, "to": rx} for tx, rx in pairs]
    if (name := entry.get("name")) is not None and len(circuits) > 1:
        for at, circuit in enumerate(circuits, 1):
            ends = (circuit["from"], circuit["to"])
            by_name = all(isinstance(end, str | int) for end in ends)
            circuit["name"] = f"{name} {ends[0]}-{ends[1]}" if by_name else f"{name} {at}"
    return circuits
