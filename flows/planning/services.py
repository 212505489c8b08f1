"""Services and their interferers as tables, whether they are circuits, areas or requirements."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from skywave.schemas.declarations import IDS_PER_PARTITION
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.study.resolve import Epoch
from skywave.schemas.tables import TABLES
from skywave.transforms.arrays import Ints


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


class Services(NamedTuple):
    """Their circuits are given as places in `circuit_names`."""

    circuit_names: Sequence[str]
    services: Sequence[Service]


def service_tables(
    groups: Sequence[Services],
    circuit_ids: "pd.Series[int]",
    epoch_ids: Mapping[Epoch, int],
    partitions: Sequence[dict[str, pd.DataFrame]],
) -> dict[str, pd.DataFrame]:
    """The run's tables. Those that name circuits are added to the circuits' partitions."""
    kinds = GLOSSARY["service_kind"].choices
    listed = [
        (service, ids)
        for group in groups
        for ids in [circuit_ids.loc[list(group.circuit_names)].to_numpy()]
        for service in group.services
    ]
    listed.sort(key=lambda entry: (kinds.index(entry[0].kind), entry[0].name))
    _add_to_partitions(listed, partitions)
    return _run_tables([service for service, _ in listed], epoch_ids)


def _run_tables(
    services: Sequence[Service], epoch_ids: Mapping[Epoch, int]
) -> dict[str, pd.DataFrame]:
    interferers: list[tuple[object, ...]] = []
    situations: list[tuple[object, ...]] = []
    members: list[tuple[object, ...]] = []
    for service_id, service in enumerate(services):
        first = len(interferers)
        interferers += [(service_id, *source[:4]) for source in service.sources]
        number, previous = 0, None
        for one in sorted(service.situations):
            number, previous = number + 1 if one[:3] == previous else 1, one[:3]
            members += [(len(situations), first + place) for place in one.sources]
            when = (epoch_ids[one.epoch], one.hour_utc, one.frequency_mhz)
            alone = first + one.sources[0] if one.alone else None
            situations.append((service_id, *when, number, alone, one.minutes))
    rows: dict[str, Sequence[Sequence[object]]] = {
        "services": [(s.kind, s.name, s.required_sir_db, s.grade) for s in services],
        "interferers": interferers,
        "situations": situations,
        "situation_interferers": members,
    }
    return {name: table_of(name, its) for name, its in rows.items()}


def table_of(name: str, rows: Sequence[Sequence[object]]) -> pd.DataFrame:
    """From rows that have the table's columns, less its own id."""
    table = TABLES[name]
    return pd.DataFrame(rows, columns=[column for column in table.columns if column != table.id])


def _add_to_partitions(
    listed: Sequence[tuple[Service, Ints]], partitions: Sequence[dict[str, pd.DataFrame]]
) -> None:
    wanted = [ids[service.circuits] for service, ids in listed]
    points = _by_circuit(wanted, "service_id")
    sources = [
        (own, ids[source.circuits])
        for own, (service, ids) in zip(wanted, listed, strict=True)
        for source in service.sources
    ]
    interfering = _by_circuit(
        [own for own, _ in sources],
        "interferer_id",
        interfering_circuit_id=[unwanted for _, unwanted in sources],
    )
    for number, tables in enumerate(partitions):
        if len(own := in_partition(points, number)):
            tables["service_points"] = own
            tables["interfering_circuits"] = in_partition(interfering, number)


def _by_circuit(circuit_ids: Sequence[Ints], owner: str, **others: Sequence[Ints]) -> pd.DataFrame:
    """Each list's circuits beside the list's number, sorted."""
    lists = {"circuit_id": circuit_ids, **others}
    columns = {name: np.concatenate([np.empty(0, np.int64), *its]) for name, its in lists.items()}
    columns[owner] = np.repeat(np.arange(len(circuit_ids)), [len(ids) for ids in circuit_ids])
    order = np.argsort(columns["circuit_id"], kind="stable")
    return pd.DataFrame({name: values[order] for name, values in columns.items()}, copy=False)


def in_partition(rows: pd.DataFrame, number: int) -> pd.DataFrame:
    """Of rows that are sorted by circuit_id."""
    edges = np.array([number, number + 1]) * IDS_PER_PARTITION
    start, end = np.searchsorted(rows["circuit_id"].to_numpy(), edges)
    return rows.iloc[start:end].reset_index(drop=True)
