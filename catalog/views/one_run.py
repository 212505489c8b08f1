"""Queries on one run, straight from its parts."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Self

import duckdb
import pandas as pd

from skywave.catalog.views import RunQueries, columns_of, no_rows
from skywave.schemas.declarations import IDS_PER_PARTITION, Table, View
from skywave.schemas.errors import SkywaveError
from skywave.schemas.tables import TABLES, VIEWS
from skywave.transforms.engine.duckdb_settings import DUCKDB_CONFIG, hide_progress_bar
from skywave.transforms.engine.sql import tables_named
from skywave.warehouse.archive import require_intact
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

DECLARED: dict[str, Table | View] = {**TABLES, **VIEWS}


@dataclass(frozen=True)
class OneRun:
    """Queries name the catalogue's tables and views. One that the run lacks is empty.

    With `months`, they see only the rows of those months.
    """

    warehouse: Warehouse
    run: Manifest
    connection: duckdb.DuckDBPyConnection
    months: Collection[str] | None = None

    @classmethod
    @contextmanager
    def open(
        cls, warehouse: Warehouse, run: Manifest, months: Collection[str] | None = None
    ) -> Iterator[Self]:
        require_intact(warehouse, run.parts)
        with duckdb.connect(config=DUCKDB_CONFIG) as connection:
            hide_progress_bar(connection)
            try:
                yield cls(warehouse, run, connection, months)
            except (duckdb.IOException, duckdb.InvalidInputException) as error:
                raise SkywaveError(
                    f"{error}\n`skywave verify` checks the warehouse's files."
                ) from error

    def has(self, *names: str) -> bool:
        return all(RunQueries(self.warehouse, self.run).has(DECLARED[name]) for name in names)

    def around(self, ids: Iterable[int]) -> Self:
        """The same run, less the partitions that hold none of these ids."""
        wanted = {None, *(one // IDS_PER_PARTITION for one in ids)}
        parts = [part for part in self.run.parts if part.partition in wanted]
        columns = {part.table: self.run.columns[part.table] for part in parts}
        return replace(self, run=self.run.model_copy(update={"parts": parts, "columns": columns}))

    def rows(self, query: str, **frames: pd.DataFrame) -> pd.DataFrame:
        """The query may also read the frames, by their names."""
        for name, frame in frames.items():
            self.connection.register(name, frame)
        named = [name for name in tables_named(query) if name not in frames]
        tables = ", ".join(f"{name} as not materialized ({self._query(name)})" for name in named)
        return self.connection.execute(f"with {tables} from ({query})").df()

    def _query(self, name: str) -> str:
        if self.has(name):
            return RunQueries(self.warehouse, self.run, self.months).rows(DECLARED[name])
        return no_rows(columns_of(DECLARED[name]))
