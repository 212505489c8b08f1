"""Cuts LF/MF circuits into partitions. A radial stays whole, and a circuit with its interferers."""

from collections.abc import Mapping, Sequence
from itertools import pairwise, product
from typing import Any

import numpy as np
import pandas as pd

from skywave.flows.planning.hf import partition_starts
from skywave.flows.planning.work import Layout, Tables
from skywave.schemas.errors import InputError
from skywave.schemas.lfmf_methods import LONGEST_KM, SHORTEST_KM
from skywave.schemas.study.lfmf import RADIAL_KM, LfmfDemand, Sender
from skywave.schemas.tables import TABLES
from skywave.transforms.arrays import Floats
from skywave.transforms.engine.step import row_ids
from skywave.transforms.geometry.great_circle import travel
from skywave.transforms.p1147.path import e_hop_of_f_elevation, ground_path
from skywave.transforms.positions import spread

# The memory for one circuit in one epoch, in units of one prediction.
_WEIGHT_OF_A_NIGHT = 12


def lfmf_partitions(demands: Sequence[LfmfDemand], layout: Layout) -> list[Tables]:
    senders = [
        (number, rank, sender)
        for number, demand in enumerate(demands)
        for rank, sender in enumerate(demand.senders)
    ]
    own = [_own_columns(demands[number], sender) for number, _, sender in senders]
    its_sender, receiver = spread(np.array([len(sender.names) for *_, sender in senders]))
    circuits = (
        pd.DataFrame([_shared_columns(demands, *sender) for sender in senders])
        .take(its_sender)
        .assign(**{name: np.concatenate([some[name] for some in own]) for name in own[0]})
        .assign(receiver=receiver)
        .sort_values(["demand", "receiver", "rank"], ignore_index=True)
    )
    within = circuits["receiver"] // np.where(circuits["level_dbuv_m"].isna(), 1, len(RADIAL_KM))
    circuits["group"] = group = circuits.groupby(["demand", within]).ngroup().to_numpy()
    starts = partition_starts(np.bincount(group, circuits["weight"]), layout.partition_weight)
    edges = [*np.searchsorted(group, starts), len(group)]
    return [
        _partition(number, circuits[start:end], demands, layout)
        for number, (start, end) in enumerate(pairwise(edges), len(layout.partitions))
    ]


def _shared_columns(
    demands: Sequence[LfmfDemand], number: int, rank: int, sender: Sender
) -> dict[str, Any]:
    demand = demands[number]
    return {
        "demand": number,
        "rank": rank,
        "weight": len(demand.slots.epochs) * (len(demand.slots.hours_utc) + _WEIGHT_OF_A_NIGHT),
        "has_coast": any(sender.coasts),
        "area": sender.area,
        "role": "radial" if demand.bearings_deg else "interfering" if rank else "wanted",
        "tx_station": sender.station.name,
        "rx_station": demand.rx_station,
        "tx_lat": sender.station.lat,
        "tx_lon": sender.station.lon,
        "frequency_khz": demand.frequency_khz,
        "given_layer": sender.layer,
        "power_kw": sender.power_kw,
        "height_wavelengths": sender.height_wavelengths or np.nan,
        "level_dbuv_m": demand.level_dbuv_m,
    }


def _own_columns(demand: LfmfDemand, sender: Sender) -> dict[str, Any]:
    """What differs between a sender's circuits."""
    tx_lat, tx_lon = np.array([sender.station.lat]), np.array([sender.station.lon])
    rx_lat, rx_lon = np.array(demand.rx_lats), np.array(demand.rx_lons)
    radial = np.full(len(sender.names), np.nan)
    if demand.bearings_deg:
        radial, km = np.array(list(product(demand.bearings_deg, RADIAL_KM)), float).T
        rx_lat, rx_lon = travel(tx_lat, tx_lon, radial, km)
    distance, bearing, _ = ground_path(tx_lat, tx_lon, rx_lat, rx_lon)
    if sender.area is None and not SHORTEST_KM <= distance[0] <= LONGEST_KM:
        raise InputError(
            f"The LF/MF circuit '{sender.names[0]}' is {distance[0]:,.1f} km long, and P.1147 "
            f"holds from {SHORTEST_KM} to {LONGEST_KM:,} km. Move one of its ends, or remove it."
        )
    return {
        "circuit": np.array(sender.names, object),
        "rx_lat": rx_lat,
        "rx_lon": rx_lon,
        "tx_bearing_deg": radial,
        "given_gv_db": _read_off(sender.gv_db, distance, None),
        "given_f_gv_db": _read_off(sender.gv_db, e_hop_of_f_elevation(distance), None),
        "gh_db": _read_off(sender.gh_db, bearing, 360),
    }


def _read_off(
    given: float | Mapping[float, float] | None, at: Floats, period: float | None
) -> Floats:
    """A curve's values, by straight lines between its points and level beyond its ends."""
    if not isinstance(given, Mapping):
        return np.full(len(at), np.nan if given is None else given)
    places, values = zip(*sorted(given.items()), strict=True)
    return np.asarray(np.interp(at, places, values, period=period))


def _partition(
    number: int, circuits: pd.DataFrame, demands: Sequence[LfmfDemand], layout: Layout
) -> Tables:
    circuits = circuits.sort_values("circuit", ignore_index=True)
    circuits["lfmf_circuit_id"] = row_ids(number, len(circuits))
    its_demand, present = pd.factorize(circuits["demand"])
    slots = [demands[index].slots for index in present]
    ids = dict(zip(dict.fromkeys(slots), row_ids(number, len(slots)).tolist(), strict=False))
    circuits["timetable_id"] = np.array([ids[one] for one in slots])[its_demand]

    tables = {
        name: circuits[list(TABLES[name].columns)]
        for name in ("lfmf_circuits", "lfmf_transmitters", "lfmf_circuit_timetables")
    }
    tables["lfmf_timetables"] = pd.DataFrame(
        [
            slot
            for (epochs, hours), one in ids.items()
            for slot in product([one], sorted(layout.epoch_ids[epoch] for epoch in epochs), hours)
        ],
        columns=["timetable_id", "epoch_id", "hour_utc"],
    )
    tables["lfmf_coasts"] = _coasts(circuits[circuits["has_coast"]], demands)
    if (interferes := circuits["rank"] > 0).any():
        others = circuits[interferes].rename(columns={"lfmf_circuit_id": "lfmf_interferer_id"})
        pairs = circuits[~interferes].merge(others[["group", "lfmf_interferer_id"]], on="group")
        key = list(TABLES["lfmf_interferers"].key)
        tables["lfmf_interferers"] = pairs[key].sort_values(key)
    if (on_radial := circuits["level_dbuv_m"].notna()).any():
        tables |= _radials(number, circuits[on_radial])
    return tables


def _coasts(circuits: pd.DataFrame, demands: Sequence[LfmfDemand]) -> pd.DataFrame:
    rows = [
        (circuit_id, terminal, coast.s1_km, coast.s2_km, coast.land_share, coast.g0_db)
        for circuit_id, demand, rank in circuits[["lfmf_circuit_id", "demand", "rank"]].to_numpy()
        for terminal, coast in zip(("tx", "rx"), demands[demand].senders[rank].coasts, strict=True)
        if coast
    ]
    return pd.DataFrame(rows, columns=list(TABLES["lfmf_coasts"].columns))


def _radials(number: int, points: pd.DataFrame) -> Tables:
    its_radial = points.groupby(list(TABLES["lfmf_radials"].key)).ngroup().to_numpy()
    points = points.assign(lfmf_radial_id=row_ids(number, its_radial.max() + 1)[its_radial])
    points = points.sort_values(["lfmf_radial_id", "lfmf_circuit_id"])
    return {
        name: points[list(TABLES[name].columns)].drop_duplicates()
        for name in ("lfmf_radials", "lfmf_radial_points")
    }
