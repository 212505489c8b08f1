"""What one section of a study adds to a plan."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from skywave.flows.planning.circuits import Circuits
from skywave.flows.planning.services import Service
from skywave.schemas.methods import Choices
from skywave.schemas.study.demand import Demand
from skywave.schemas.study.listed_demands import ListedDemands
from skywave.schemas.study.resolve import Epoch
from skywave.transforms.arrays import Ints

Tables = dict[str, pd.DataFrame]


@dataclass
class Layout:
    """The plan so far, whose ids a section may refer to. A new partition is numbered next.

    `batches` has the HF circuits as they were given, each batch with the ids of its rows.
    """

    epoch_ids: Mapping[Epoch, int]
    partitions: list[Tables]
    partition_weight: int
    run_tables: Tables
    batches: list[tuple[Circuits, Ints]] = field(default_factory=list)

    def ids_of(self, circuits: Circuits) -> Ints:
        return next(ids for batch, ids in self.batches if batch is circuits)

    @cached_property
    def circuit_ids(self) -> "pd.Series[int]":
        """Of the HF circuits, by name."""
        circuits = pd.concat(
            tables["circuits"] for tables in self.partitions if "circuits" in tables
        )
        return circuits.set_index("circuit")["circuit_id"]


class Services(NamedTuple):
    """Their circuits are given as places among the ids that `circuit_ids` finds."""

    circuit_ids: Callable[[Layout], Ints]
    services: Sequence[Service]


@dataclass(frozen=True)
class Work:
    """HF circuits to predict, and any epochs, choices, partitions and run-wide tables besides.

    Circuits come as `demands` or `listed`, or as `circuits` where each has timetables of its own.
    """

    demands: Sequence[Demand] = ()
    listed: ListedDemands | None = None
    circuits: Circuits | None = None
    services: Services | None = None
    epochs: Collection[Epoch] = ()
    choices: Mapping[str, Choices] = field(default_factory=dict)
    partitions: Callable[[Layout], list[Tables]] = lambda layout: []
    run_tables: Callable[[Layout], Tables] = lambda layout: {}
