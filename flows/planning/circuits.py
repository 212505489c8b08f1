"""HF circuits as arrays, the form in which any number of them are cut into partitions."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
import pandas as pd

from skywave.schemas.study.demand import Demand
from skywave.schemas.study.resolve import Setup, Timetable
from skywave.transforms.arrays import Ints
from skywave.transforms.rows import spread


class Circuits(NamedTuple):
    """`rows` has each circuit's ends, its labels in `circuits`, and its number among `setups`.

    The circuit in row `followers[i]` follows the timetable `followed[i]`. No such pair repeats.
    """

    rows: pd.DataFrame
    setups: Sequence[Setup]
    timetables: Sequence[Timetable]
    followers: Ints
    followed: Ints


def circuits_of(demands: Sequence[Demand]) -> Circuits:
    setups: dict[Setup, int] = {}
    # A long list shares a few setups, which are slow to hash.
    each_once = {id(demand.setup): demand.setup for demand in demands}
    numbers = {key: setups.setdefault(setup, len(setups)) for key, setup in each_once.items()}
    shared = pd.DataFrame(
        [
            (d.tx_lat, d.tx_lon, d.setup.long_path, d.role, d.area, d.tx_station, d.rx_station)
            for d in demands
        ],
        columns=["tx_lat", "tx_lon", "long_path", "role", "area", "tx_station", "rx_station"],
    ).assign(setup=[numbers[id(demand.setup)] for demand in demands])
    demand, _ = spread(np.array([len(d.names) for d in demands]))
    rows = shared.take(demand).assign(
        circuit=list(chain.from_iterable(d.names for d in demands)),
        rx_lat=list(chain.from_iterable(d.rx_lats for d in demands)),
        rx_lon=list(chain.from_iterable(d.rx_lons for d in demands)),
    )

    timetables: dict[Timetable, int] = {}
    lists = [{timetables.setdefault(t, len(timetables)) for t in d.timetables} for d in demands]
    followers, position = beside_lists([len(own) for own in lists], demand)
    followed = np.fromiter(chain.from_iterable(lists), np.intp)[position]
    return Circuits(
        rows.reset_index(drop=True), list(setups), list(timetables), followers, followed
    )


def beside_lists(lengths: Sequence[int], its_list: Ints) -> tuple[Ints, Ints]:
    """Each item beside each entry of its list, whose place is counted through all the lists."""
    counts = np.array(lengths, np.intp)
    return spread(counts[its_list], (np.cumsum(counts) - counts)[its_list])


def joined(first: Circuits, second: Circuits) -> Circuits:
    renumbered = second.rows.assign(setup=second.rows["setup"] + len(first.setups))
    return Circuits(
        pd.concat([first.rows, renumbered], ignore_index=True),
        [*first.setups, *second.setups],
        [*first.timetables, *second.timetables],
        np.concatenate([first.followers, second.followers + len(first.rows)]),
        np.concatenate([first.followed, second.followed + len(first.timetables)]),
    )
