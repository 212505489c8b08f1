"""The demands of a long list of circuits as columns, each distinct setting being settled once."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from skywave.schemas.coded import Coded, coded, combinations
from skywave.schemas.study.base import PlacedError
from skywave.schemas.study.circuit_list import CircuitList, Ends
from skywave.schemas.study.circuits import link_title, station_at
from skywave.schemas.study.demand import Demand, require_antennas, setup_keys
from skywave.schemas.study.places import Station
from skywave.schemas.study.resolve import (
    Setup,
    Timetable,
    Timetables,
    epochs_of,
    frequencies_listed,
    hours_listed,
    setup_of,
)
from skywave.schemas.study.settings import Settings


@dataclass(frozen=True, eq=False)
class ListedDemands:
    """A circuit in each row. Row i of `timetables` is for the circuit `followers[i]`."""

    names: Sequence[str]
    tx: Ends
    rx: Ends
    setups: Coded[Setup]
    timetables: Timetables
    followers: NDArray[np.intp]

    @property
    def predictions(self) -> int:
        return int(self.timetables.sizes()[-1].sum())

    def __iter__(self) -> Iterator[Demand]:
        own: list[list[Timetable]] = [[] for _ in self.names]
        timetables = map(Timetable, *self.timetables)
        for follower, timetable in zip(self.followers.tolist(), timetables, strict=True):
            own[follower].append(timetable)
        tx, rx = (
            zip(end.names, end.lats.tolist(), end.lons.tolist(), strict=True)
            for end in (self.tx, self.rx)
        )
        rows = zip(self.names, tx, rx, self.setups, map(tuple, own), strict=True)
        for name, (tx_name, tx_lat, tx_lon), (rx_name, lat, lon), setup, times in rows:
            yield Demand([name], tx_lat, tx_lon, [lat], [lon], setup, times, None, tx_name, rx_name)


def listed_demands(
    circuits: CircuitList, stations: Mapping[str, Station], study: Settings
) -> ListedDemands | None:
    """What `circuit_demands` gives. None leaves it to that, which also says where a fault lies."""
    parts = circuits.parts
    if any(own.interferers for own in parts.setups.values):
        return None
    try:
        (tx, senders), (rx, receivers) = (_at(end, stations) for end in (circuits.tx, circuits.rx))
        kinds = (its.map(setup_keys).merged() for its in (senders, receivers))
        setups = (
            combinations(parts.setups, *kinds)
            .map(lambda row: setup_of(parts.setups[row], senders[row], receivers[row], study))
            .merged()
        )
        timetables = Timetables(
            parts.epochs.map(lambda own: epochs_of(own, study)),
            parts.hours.map(lambda own: hours_listed(own, study)),
            parts.frequencies.map(lambda own: frequencies_listed(own, study)),
        )
        antennas = setups.map(lambda setup: (setup.tx_antenna, setup.rx_antenna)).merged()
        for row in combinations(antennas, timetables.frequencies_mhz).values:
            require_antennas(timetables.frequencies_mhz[row], setups[row])
    except PlacedError:
        return None
    entries = ListedDemands(_titles(circuits), tx, rx, setups, timetables, np.arange(len(tx)))
    return _by_name(entries)


def _at(ends: Ends, stations: Mapping[str, Station]) -> tuple[Ends, Coded[Station]]:
    """The ends with their places filled in, and the station whose settings each one has."""
    named = np.flatnonzero(np.isnan(ends.lats))
    names = coded(ends.names[row] or "" for row in named.tolist())
    found = names.map(lambda name: station_at(name, stations))
    lats, lons, codes = ends.lats.copy(), ends.lons.copy(), np.zeros(len(ends), np.intp)
    lats[named] = found.map(lambda station: station.lat).array()
    lons[named] = found.map(lambda station: station.lon).array()
    codes[named] = found.codes + 1
    without_settings = Station.model_construct(lat=0, lon=0)
    return Ends(ends.names, lats, lons), Coded([without_settings, *found.values], codes)


def _titles(circuits: CircuitList) -> list[str]:
    tx, rx = circuits.tx, circuits.rx
    return [
        name or link_title(tx.names[number] or tx[number], rx.names[number] or rx[number])
        for number, name in enumerate(circuits.names)
    ]


def _by_name(entries: ListedDemands) -> ListedDemands | None:
    """Entries of one name as one circuit, unless they differ in more than their timetables."""
    if len(set(entries.names)) == len(entries.names):
        return entries
    circuit = coded(entries.names)
    firsts = circuit.first_rows()
    fixed: list[NDArray[Any]] = [entries.setups.codes]
    for end in (entries.tx, entries.rx):
        fixed += [coded(end.names).codes, end.lats, end.lons]
    if not all(np.array_equal(column, column[firsts][circuit.codes]) for column in fixed):
        return None
    tx, rx = (
        Ends([end.names[number] for number in firsts.tolist()], end.lats[firsts], end.lons[firsts])
        for end in (entries.tx, entries.rx)
    )
    order = np.argsort(circuit.codes, kind="stable")
    setups, timetables = entries.setups.take(firsts), entries.timetables.take(order)
    return ListedDemands(circuit.values, tx, rx, setups, timetables, circuit.codes[order])
