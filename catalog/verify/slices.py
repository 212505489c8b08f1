"""The rows on which a table is worked again: one partition's, the whole run's, or a sample's."""

import math
import random
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Self

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from skywave.catalog.database.definitions import choices_of, graph_of
from skywave.catalog.rows.recomputed import stores_only_results, working_tables
from skywave.schemas.declarations import IDS_PER_PARTITION, Table
from skywave.schemas.tables import TABLES
from skywave.schemas.validation import conform
from skywave.transforms.engine.sql import Source
from skywave.transforms.engine.step import InMemory, Step
from skywave.warehouse.manifest import Manifest, Part
from skywave.warehouse.parquet import arrow_schema, decode
from skywave.warehouse.store import Warehouse

# A run with more rows than these is sampled, down to about as many.
MOST_ROWS = {"requests": 100_000, "path_hours": 20_000}

# The tables whose rows each belong to one path, in an order in which each leads to the next.
_OF_A_PATH = ("path_ends", "circuits", "path_hours", "points", "modes", "requests")


@dataclass
class Slice:
    """A table's rows are in `frames`, or else in its `parts`."""

    warehouse: Warehouse
    run: Manifest
    partition: int | None
    parts: Sequence[Part]
    frames: dict[str, pd.DataFrame] = field(default_factory=dict)

    @classmethod
    def of(cls, warehouse: Warehouse, run: Manifest, partition: int | None) -> Self:
        """With no partition, the whole run."""
        parts = [p for p in run.parts if partition is None or p.partition in (partition, None)]
        return cls(warehouse, run, partition, parts)

    def has(self, name: str) -> bool:
        return name in self.frames or any(part.table == name for part in self.parts)

    def source(self, name: str) -> Source:
        if name in self.frames:
            return self.frames[name]
        return [self.warehouse.file_of(part) for part in self.parts if part.table == name]

    def frame(self, table: Table) -> pd.DataFrame:
        if isinstance(source := self.source(table.name), pd.DataFrame):
            return source
        if not source:
            return conform(table, arrow_schema(table).empty_table().to_pandas())
        return decode(table, source)

    def made_again(self, step: Step) -> pd.DataFrame:
        tables = graph_of(self.run).tables
        inputs = {name: InMemory(self.frame(tables[name])) for name in step.inputs}
        return step.make(inputs, choices_of(self.run), self.partition or 0).frame()

    def add_working(self) -> None:
        """Makes the tables that a run with `store: results` left out."""
        if stores_only_results(self.run) and self.has("requests"):
            own = graph_of(self.run)
            given = {part.table for part in self.parts} - own.steps.keys()
            for step in own.runnable(given, "partition"):
                if step.table.name in working_tables() and not self.has(step.table.name):
                    self.frames[step.table.name] = self.made_again(step)

    def keep_paths(self, path_ids: Collection[int], names: Iterable[str]) -> None:
        """Cuts these tables down to the rows of some paths."""
        kept = {"path_id": pa.array(path_ids, pa.int64())}
        for name in dict.fromkeys((*_OF_A_PATH, *names)):
            table, source = TABLES[name], self.source(name)
            by = [c for c in table.columns if c in kept and c not in table.nullable]
            if by and not isinstance(source, pd.DataFrame) and source:
                with pq.ParquetFile(source[0]) as file:
                    rows = file.read(use_threads=False)
                rows = rows.filter(pc.is_in(rows[by[0]], kept[by[0]]))
                self.frames[name] = conform(table, rows.to_pandas(use_threads=False))
                if table.id and name in _OF_A_PATH:
                    kept[table.id] = rows[table.id].combine_chunks()


def joined(slices: Sequence[Slice]) -> Slice:
    """Samples of several partitions as one, since a query's start costs more than its rows."""
    first = slices[0]
    parts = list(dict.fromkeys(part for one in slices for part in one.parts))
    frames = {
        name: pd.concat([one.frames[name] for one in slices if name in one.frames])
        for name in {name for one in slices for name in one.frames}
    }
    return Slice(first.warehouse, first.run, None, parts, frames)


def sample_of_paths(run: Manifest) -> dict[int, list[int]]:
    """Some paths of each partition, or none if the run is small enough to check in full.

    The fingerprint draws them: they are the same each time, and others after any change.
    """
    excess = max(run.rows_of(name) / most for name, most in MOST_ROWS.items())
    if excess <= 1:
        return {}
    dice = random.Random(run.fingerprint)
    return {
        part.partition: [
            part.partition * IDS_PER_PARTITION + row
            for row in dice.sample(range(part.rows), math.ceil(part.rows / excess))
        ]
        for part in run.parts_of("path_ends")
        if part.partition is not None
    }
