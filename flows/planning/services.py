"""Services and their interferers as tables, whether they are circuits, areas or requirements."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
import pandas as pd

from skywave.flows.planning.circuits import as_declared, beside_lists
from skywave.schemas.declarations import IDS_PER_PARTITION
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.study.resolve import Epoch
from skywave.schemas.tables import TABLES
from skywave.transforms.arrays import Ints
from skywave.transforms.positions import run_starts, spread


class Source(NamedTuple):
    """An interferer on one wanted frequency. It has a circuit to each of the service's points."""

    frequency_mhz: float
    name: str
    interfering_frequency_mhz: float
    relative_protection_db: float
    circuits: Ints


class Situation(NamedTuple):
    """`sources` are places among the service's. One that is `alone` leaves the others out."""

    epoch: Epoch
    hour_utc: int
    frequency_mhz: float
    alone: bool
    sources: tuple[int, ...]
    minutes: int | None = None


class Service(NamedTuple):
    """`sources` are in order of frequency and name. Without a `grade`, all the circuits' count."""

    kind: str
    name: str
    required_sir_db: float
    circuits: Ints
    sources: Sequence[Source]
    situations: Sequence[Situation]
    grade: str | None = None


def service_tables(
    groups: Sequence[tuple[Ints, Sequence[Service]]],
    epoch_ids: Mapping[Epoch, int],
    partitions: Sequence[dict[str, pd.DataFrame]],
) -> dict[str, pd.DataFrame]:
    """The run's tables. Those that name circuits are added to the circuits' partitions.

    The services of a group give their circuits as places among the group's ids.
    """
    kinds = GLOSSARY["service_kind"].choices
    listed = [(service, ids) for ids, services in groups for service in services]
    listed.sort(key=lambda entry: (kinds.index(entry[0].kind), entry[0].name))
    _add_to_partitions(listed, partitions)
    return _run_tables([service for service, _ in listed], epoch_ids)


def _run_tables(
    services: Sequence[Service], epoch_ids: Mapping[Epoch, int]
) -> dict[str, pd.DataFrame]:
    interferers = [(n, *one[:4]) for n, service in enumerate(services) for one in service.sources]
    return {
        "services": table_of(
            "services", [(s.kind, s.name, s.required_sir_db, s.grade) for s in services]
        ),
        "interferers": table_of("interferers", interferers),
        **_situation_tables(services, epoch_ids),
    }


def _situation_tables(
    services: Sequence[Service], epoch_ids: Mapping[Epoch, int]
) -> dict[str, pd.DataFrame]:
    listed = chain.from_iterable(sorted(service.situations) for service in services)
    epochs, hours, frequencies, alone, sources, minutes = zip(*listed, strict=True)
    owner, _ = spread(np.array([len(service.situations) for service in services]))
    first_source = np.cumsum([0, *(len(service.sources) for service in services)])[owner]
    situation, _ = spread(np.array([*map(len, sources)]))
    interferer = first_source[situation] + np.fromiter(chain.from_iterable(sources), np.int64)
    slots = {
        "service_id": owner,
        "epoch_id": np.array([epoch_ids[epoch] for epoch in epochs]),
        "hour_utc": as_declared("hour_utc", hours, "situations"),
        "frequency_mhz": np.array(frequencies),
    }
    _, number = spread(np.diff(run_starts(*slots.values()), append=len(owner)), 1)
    only = np.zeros_like(owner)
    only[situation] = interferer
    own = {
        "situation": number,
        "interferer_id": pd.arrays.IntegerArray(only, ~np.array(alone)),
        "minutes": as_declared("minutes", minutes, "situations"),
    }
    members = {"situation_id": situation, "interferer_id": interferer}
    return {"situations": pd.DataFrame(slots | own), "situation_interferers": pd.DataFrame(members)}


def table_of(name: str, rows: Sequence[Sequence[object]]) -> pd.DataFrame:
    """From rows that have the table's columns, less its own id."""
    table = TABLES[name]
    names = [column for column in table.columns if column != table.id]
    columns = zip(names, zip(*rows, strict=True) if rows else [()] * len(names), strict=True)
    return pd.DataFrame({n: as_declared(n, its, name) for n, its in columns}, copy=False)


def _add_to_partitions(
    listed: Sequence[tuple[Service, Ints]], partitions: Sequence[dict[str, pd.DataFrame]]
) -> None:
    sizes = np.array([len(service.circuits) for service, _ in listed])
    sources = np.array([len(service.sources) for service, _ in listed])
    wanted = np.concatenate([ids[service.circuits] for service, ids in listed])
    owner, point = spread(sizes)
    # Each interferer's circuits follow the last one's, in the order of its service's points.
    unwanted = [ids[source.circuits] for service, ids in listed for source in service.sources]
    unwanted_ids = np.concatenate([np.empty(0, np.int64), *unwanted])
    starts = np.cumsum([0, *map(len, unwanted)])
    for number, own in by_partition(wanted):
        points = {"circuit_id": wanted[own], "service_id": owner[own]}
        row, interferer = beside_lists(sources, owner[own])
        interfering = {
            "circuit_id": wanted[own][row],
            "interferer_id": interferer,
            "interfering_circuit_id": unwanted_ids[starts[interferer] + point[own][row]],
        }
        partitions[number]["service_points"] = pd.DataFrame(points, copy=False)
        partitions[number]["interfering_circuits"] = pd.DataFrame(interfering, copy=False)


def by_partition(circuit_ids: Ints) -> Iterator[tuple[int, Ints]]:
    """Each partition that has any of these circuits, and their places, in the order of the ids."""
    order = np.argsort(circuit_ids, kind="stable")
    partition = circuit_ids[order] // IDS_PER_PARTITION
    starts = run_starts(partition)
    return zip(partition[starts].tolist(), np.split(order, starts[1:]), strict=True)
