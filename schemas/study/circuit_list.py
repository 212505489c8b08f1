"""A long list of circuits, kept as columns so that each distinct value is checked only once.

Nothing here states a rule or words a fault. The models do both: they are given the distinct
values, and if they refuse any, they are given the whole list row by row.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import compress, product, repeat
from math import isnan
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import TypeAdapter, ValidationError

from skywave.schemas.coded import Coded, coded
from skywave.schemas.study.base import Section
from skywave.schemas.study.circuits import Circuit
from skywave.schemas.study.places import Station
from skywave.schemas.study.resolve import MAX_CIRCUITS_PLANNED_UNASKED
from skywave.schemas.values.coordinates import plain_degrees

_Row = TypeVar("_Row")
Keys = dict[str, Any]
# Columns of text by their keys. An empty cell leaves its key out.
Cells = Mapping[str, Sequence[str]]


class Parts(NamedTuple, Generic[_Row]):
    """A circuit's settings, in groups that no rule of the model relates to one another."""

    epochs: Coded[_Row]
    hours: Coded[_Row]
    frequencies: Coded[_Row]
    setups: Coded[_Row]


class _Rows(Sequence[_Row]):
    """Makes a row only when it is asked for."""

    names: Sequence[str | None]

    def _row(self, number: int) -> _Row:
        raise NotImplementedError

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, at: Any) -> Any:
        rows = range(len(self))[at]
        return tuple(map(self._row, rows)) if isinstance(rows, range) else self._row(rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))


@dataclass(frozen=True, eq=False, repr=False)
class WrittenList(_Rows[Keys]):
    """The entries that a file gives, not yet checked. `ends` has `from` and `to`."""

    names: Sequence[str]
    ends: Mapping[str, Cells]
    parts: Parts[Keys]

    def _row(self, number: int) -> Keys:
        entry: Keys = {"name": name} if (name := self.names[number]) else {}
        for end, cells in self.ends.items():
            entry[end] = _end(cells, [column[number] for column in cells.values()])
        for part in self.parts:
            entry |= part[number]
        return entry

    def shared_keys(self) -> Iterator[tuple[int, Keys]]:
        """Each distinct group of settings after the first row that has it. A change reaches all."""
        for part in self.parts:
            yield from zip(part.first_rows().tolist(), part.values, strict=True)


def _end(keys: Cells, cells: Sequence[str]) -> str | Keys:
    given = dict(compress(zip(keys, cells, strict=True), cells))
    return given["name"] if given.keys() == {"name"} else given


@dataclass(frozen=True, eq=False, repr=False)
class Ends(_Rows[str | Station]):
    """One end of each circuit. One that only names a station of the study has NaN for its place."""

    names: Sequence[str | None]
    lats: NDArray[np.float64]
    lons: NDArray[np.float64]

    def _row(self, number: int) -> str | Station:
        name, lat, lon = self.names[number], float(self.lats[number]), float(self.lons[number])
        return name if name and isnan(lat) else Station(lat=lat, lon=lon, name=name)

    def as_json(self) -> list[Any]:
        places = zip(self.lats.tolist(), self.lons.tolist(), strict=True)
        ends: list[Any] = [{"lat": lat, "lon": lon} for lat, lon in places]
        for number, name in compress(enumerate(self.names), self.names):
            ends[number] = name if isnan(ends[number]["lat"]) else ends[number] | {"name": name}
        return ends


@dataclass(frozen=True, eq=False, repr=False)
class CircuitList(_Rows[Circuit]):
    """Checked circuits. A value of a part is a circuit that has only that part's settings."""

    names: Sequence[str | None]
    tx: Ends
    rx: Ends
    parts: Parts[Circuit]

    def _row(self, number: int) -> Circuit:
        first, *others = (part[number] for part in self.parts)
        keys = {key: getattr(one, key) for one in others for key in one.model_fields_set}
        link = {"name": self.names[number], "tx": self.tx[number], "rx": self.rx[number]}
        return first.model_copy(update=keys | link)

    def as_json(self, dump: Callable[[Sequence[Circuit]], list[Keys]]) -> list[Keys]:
        """What `dump` would make of them all. The entries share their lists of values."""
        columns: dict[str, Iterable[Any]] = {}
        optional = {"name"} if None in self.names else set()
        for part in self.parts:
            dumped = dump(part.values)
            for key in set().union(*dumped) - {"from", "to"}:
                columns[key] = Coded([one.get(key) for one in dumped], part.codes)
                optional |= {key for one in dumped if key not in one}
        columns |= {"name": self.names, "from": self.tx.as_json(), "to": self.rx.as_json()}
        every_key = (field.alias or name for name, field in Circuit.model_fields.items())
        keys = [key for key in every_key if key in columns]
        rows = zip(*(columns[key] for key in keys), strict=True)
        entries = list(map(dict, map(zip, repeat(keys), rows)))
        for key, entry in product(optional, entries):
            if entry[key] is None:
                del entry[key]
        return entries


def checked_circuits(value: Any, check: Callable[[Any], Sequence[Circuit]]) -> Sequence[Circuit]:
    """`check` is the study's own check of a list of entries."""
    if not isinstance(value, WrittenList):
        return check(value)
    if len(value) > MAX_CIRCUITS_PLANNED_UNASKED:
        with suppress(ValidationError):
            return _checked_by_columns(value, check)
    return check(list(value))


def _checked_by_columns(
    written: WrittenList, check: Callable[[Any], Sequence[Circuit]]
) -> CircuitList:
    any_ends = {"from": "here", "to": "there"}
    parts = (
        Coded(check([keys | any_ends for keys in part.values]), part.codes)
        for part in written.parts
    )
    names = _check_of(Circuit, "name")([name or None for name in written.names])
    tx, rx = (_checked_ends(written.ends[end]) for end in ("from", "to"))
    return CircuitList(names, tx, rx, Parts(*parts))


def _checked_ends(cells: Cells) -> Ends:
    if cells.keys() - {"name"} == {"lat", "lon"} and all(cells["lat"]) and all(cells["lon"]):
        names = [name or None for name in cells.get("name", ())] or [None] * len(cells["lat"])
        lats, lons = (_angles(cells[key], _check_of(Station, key)) for key in ("lat", "lon"))
        return Ends(_check_of(Station, "name")(names), lats, lons)
    written = coded(zip(*cells.values(), strict=True))
    ends = _check_of(Circuit, "tx")([_end(cells, its) for its in written.values])
    places = Coded(ends, written.codes).map(
        lambda end: (end, np.nan, np.nan) if isinstance(end, str) else (end.name, end.lat, end.lon)
    )
    lats, lons = places.map(lambda place: place[1:]).array().T
    return Ends(list(places.map(lambda place: place[0])), lats, lons)


def _angles(cells: Sequence[str], check: Callable[[Any], list[float]]) -> NDArray[np.float64]:
    if (numbers := plain_degrees(cells)) is not None:
        # If the model takes the least and the greatest as they are, it takes those between.
        extremes = [int(numbers.argmin()), int(numbers.argmax())]
        if check([cells[number] for number in extremes]) == numbers[extremes].tolist():
            return numbers
    written = coded(cells)
    return Coded(check(written.values), written.codes).array()


@cache
def _check_of(model: type[Section], key: str) -> Callable[[Any], list[Any]]:
    """The model's check of one key, for a list of values."""
    declared = model.model_fields[key].rebuild_annotation()
    return TypeAdapter(list[declared], config=model.model_config).validate_python  # type: ignore[valid-type]
