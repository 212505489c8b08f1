"""HF circuits as arrays, the form in which any number of them are cut into partitions."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from skywave.schemas.coded import Coded, coded, combinations
from skywave.schemas.study.demand import Demand
from skywave.schemas.study.listed_demands import ListedDemands
from skywave.schemas.study.resolve import Setup, Timetables
from skywave.schemas.tables import TABLES
from skywave.schemas.validation import dtype_of
from skywave.transforms.arrays import Ints
from skywave.transforms.positions import run_starts, spread
from skywave.transforms.rows import Columns


class Circuits(NamedTuple):
    """`rows` has each circuit's ends, and its name and labels as `circuits` stores them.

    The circuit in row `followers[i]` follows the timetable `followed[i]`. No such pair repeats.
    """

    rows: Columns
    setups: Coded[Setup]
    timetables: Timetables
    followers: Ints
    followed: Ints


def timetables_of(listed: Sequence[tuple[Any, Any, Any]]) -> Timetables:
    return Timetables(*map(coded, zip(*listed, strict=True)))


def as_declared(column: str, values: Sequence[Any], table: str = "circuits") -> Any:
    """In the column's own type, since it is quicker to repeat a few values than to cast many."""
    dtype = dtype_of(TABLES[table], column)
    return np.array(values, dtype) if isinstance(dtype, np.dtype) else pd.array(values, dtype)


def circuits_of(demands: Sequence[Demand]) -> Circuits:
    demand, _ = spread(np.array([len(d.names) for d in demands]))
    rows = {
        "circuit": as_declared("circuit", list(chain.from_iterable(d.names for d in demands))),
        "tx_lat": np.array([d.tx_lat for d in demands], float)[demand],
        "tx_lon": np.array([d.tx_lon for d in demands], float)[demand],
        "rx_lat": np.fromiter(chain.from_iterable(d.rx_lats for d in demands), float),
        "rx_lon": np.fromiter(chain.from_iterable(d.rx_lons for d in demands), float),
    }
    for label in ("role", "area", "tx_station", "rx_station"):
        rows[label] = as_declared(label, [getattr(d, label) for d in demands]).take(demand)
    # Many demands share a few setups, which are slow to hash.
    by_id = {id(d.setup): d.setup for d in demands}
    setups = coded(id(d.setup) for d in demands).map(by_id.__getitem__).merged()
    timetables = timetables_of([timetable for d in demands for timetable in d.timetables])
    links = beside_lists(np.array([len(d.timetables) for d in demands]), demand)
    return Circuits(rows, setups.take(demand), timetables, *links)


def listed_circuits(listed: ListedDemands) -> Circuits:
    alike = np.zeros(len(listed.names), np.intp)
    rows = {
        "circuit": as_declared("circuit", listed.names),
        "role": as_declared("role", ["wanted"]).take(alike),
        "area": as_declared("area", [None]).take(alike),
    }
    for end, ends in (("tx", listed.tx), ("rx", listed.rx)):
        rows |= {f"{end}_lat": ends.lats, f"{end}_lon": ends.lons}
        rows[f"{end}_station"] = as_declared(f"{end}_station", ends.names)
    followed = np.arange(len(listed.followers))
    return Circuits(rows, listed.setups, listed.timetables, listed.followers, followed)


def with_timetables_once(circuits: Circuits) -> Circuits:
    """Equal timetables become the first of them, so that the circuits share its rows."""
    first = combinations(*(column.merged() for column in circuits.timetables))
    once = circuits.timetables.take(np.array(first.values))
    followers, followed = pairs_once(circuits.followers, first.codes[circuits.followed])
    return Circuits(circuits.rows, circuits.setups, once, followers, followed)


def pairs_once(followers: Ints, followed: Ints) -> tuple[Ints, Ints]:
    """The distinct pairs, in order."""
    count = followed.max() + 1
    pairs = np.sort(followers * count + followed)
    return np.divmod(pairs[run_starts(pairs)], count)


def beside_lists(lengths: Ints, its_list: Ints) -> tuple[Ints, Ints]:
    """Each item beside each entry of its list, whose place is counted through all the lists."""
    if (lengths == 1).all():
        return np.arange(len(its_list)), its_list
    return spread(lengths[its_list], (np.cumsum(lengths) - lengths)[its_list])


def joined(first: Circuits, second: Circuits) -> Circuits:
    ours, theirs = first.timetables, second.timetables
    rows = pd.concat([pd.DataFrame(first.rows), pd.DataFrame(second.rows)])
    return Circuits(
        {name: rows[name].values for name in first.rows},
        first.setups.followed_by(second.setups),
        Timetables(
            ours.epochs.followed_by(theirs.epochs),
            ours.hours_utc.followed_by(theirs.hours_utc),
            ours.frequencies_mhz.followed_by(theirs.frequencies_mhz),
        ),
        np.concatenate([first.followers, second.followers + len(first.setups)]),
        np.concatenate([first.followed, second.followed + len(ours.epochs)]),
    )
