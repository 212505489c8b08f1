"""A plan: the tables that a study gives, for the whole run and for each partition."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
import pandas as pd

from skywave.catalog.own.binding import bind
from skywave.flows.planning import sections
from skywave.flows.planning.circuits import (
    circuits_of,
    joined,
    listed_circuits,
    with_timetables_once,
)
from skywave.flows.planning.hf import hf_partitions
from skywave.flows.planning.services import service_tables
from skywave.flows.planning.work import Layout, Work
from skywave.schemas.declarations import modules_of
from skywave.schemas.methods import Choices
from skywave.schemas.study import Study
from skywave.schemas.study.resolve import Epoch
from skywave.schemas.values import Month
from skywave.warehouse.collector import collector_paused

# About as many predictions as a partition holds. Larger ones use more memory for little speed.
PARTITION_WEIGHT = 330_000


@dataclass(frozen=True)
class Plan:
    """A partition's number is its place in `partitions`. The tables are not yet validated."""

    study: Study
    choices: dict[str, Choices]
    months: list[Month]
    run_tables: dict[str, pd.DataFrame]
    partitions: list[dict[str, pd.DataFrame]]


@collector_paused()
def plan(study: Study, partition_weight: int = PARTITION_WEIGHT) -> Plan:
    if study.tables:
        study = study.model_copy(update={"tables": bind(study.tables)})
    works = [work for section in modules_of(sections.__name__) if (work := section.work(study))]
    return plan_works(study, works, partition_weight)


def plan_works(
    study: Study, works: Sequence[Work], partition_weight: int = PARTITION_WEIGHT
) -> Plan:
    given = [listed_circuits(work.listed) for work in works if work.listed]
    if demands := [demand for work in works for demand in work.demands]:
        given.append(circuits_of(demands))
    batches = [with_timetables_once(reduce(joined, given))] if given else []
    batches += [work.circuits for work in works if work.circuits]
    asked = [work.epochs for work in works]
    asked += [epochs for batch in batches for epochs in batch.timetables.epochs.values]
    epochs = sorted({epoch for some in asked for epoch in some})
    epoch_ids = {epoch: number for number, epoch in enumerate(epochs)}

    layout = Layout(epoch_ids, [], partition_weight, {"epochs": _epochs_table(epochs)})
    if batches:
        layout.partitions, ids = hf_partitions(reduce(joined, batches), epoch_ids, partition_weight)
        ends = np.cumsum([len(batch.setups) for batch in batches])
        layout.batches += zip(batches, np.split(ids, ends[:-1]), strict=True)
    if served := [work.services for work in works if work.services]:
        groups = [(circuit_ids(layout), services) for circuit_ids, services in served]
        layout.run_tables |= service_tables(groups, epoch_ids, layout.partitions)
    for work in works:
        layout.partitions += work.partitions(layout)
        layout.run_tables |= work.run_tables(layout)
    return Plan(
        study=study,
        choices={name: record for work in works for name, record in work.choices.items()},
        months=sorted({epoch.month for epoch in epochs}),
        run_tables=layout.run_tables,
        partitions=layout.partitions,
    )


def _epochs_table(epochs: list[Epoch]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "year": pd.array([epoch.month.year for epoch in epochs], "Int16"),
            "month": [epoch.month.number for epoch in epochs],
            "r12": [epoch.r12 for epoch in epochs],
        }
    )
