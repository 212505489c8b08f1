"""A run's rows as plain Python values, a few at a time."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Protocol

import duckdb
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from skywave.schemas.declarations import IDS_PER_PARTITION
from skywave.schemas.errors import SkywaveError
from skywave.schemas.tables import OWNERS, TABLES
from skywave.warehouse.archive import require_intact
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

Row = dict[str, Any]
# A row passes if each of these columns has one of the values listed for it.
Filter = Mapping[str, Collection[Any]]

_ROW_GROUPS_KEPT = 32
_DUCKDB_FAULTS = (duckdb.IOException, duckdb.InvalidInputException, duckdb.OutOfMemoryException)


class RowSource(Protocol):
    """Wherever a run's rows come from."""

    def has(self, table: str) -> bool: ...

    def rows(self, table: str, where: Filter) -> Iterable[Row]:
        """In the order of the table's key, within each partition."""


class StoredRows:
    """Reads only the parts that the ids point to, and the row groups that may hold them.

    It refuses a partition in which any part has changed.
    """

    def __init__(self, warehouse: Warehouse, run: Manifest) -> None:
        self._warehouse, self._run = warehouse, run
        self._require_intact = cache(self._check_partition)
        self._footer = cache(pq.read_metadata)
        self._row_group = lru_cache(_ROW_GROUPS_KEPT)(self._read_row_group)

    def has(self, table: str) -> bool:
        return table in self._run.columns

    def rows(self, table: str, where: Filter) -> Iterator[Row]:
        """A column that the run's skywave did not know is null."""
        if not all(where.values()) or not set(where) <= set(self._run.columns.get(table, ())):
            return
        parts, columns = self._run.parts_of(table), TABLES[table].columns
        for name, ids in where.items():
            if name in OWNERS and OWNERS[name].scope == "partition":
                partitions = {None, *(one // IDS_PER_PARTITION for one in ids)}
                parts = [part for part in parts if part.partition in partitions]
        with reading_parts():
            for part in parts:
                self._require_intact(part.partition)
                for row in self._read(self._warehouse.file_of(part), where):
                    yield {name: row.get(name) for name in columns}

    def _check_partition(self, partition: int | None) -> None:
        require_intact(self._warehouse, [p for p in self._run.parts if p.partition == partition])

    def _read(self, file: Path, where: Filter) -> Iterator[Row]:
        footer = self._footer(file)
        places = {footer.schema.names.index(name): values for name, values in where.items()}
        for number in range(footer.num_row_groups):
            if _may_hold(footer.row_group(number), places):
                group = self._row_group(file, number)
                for name, values in where.items():
                    wanted = pa.array(list(values), group[name].type)
                    group = group.filter(pc.is_in(group[name], wanted))
                yield from records(group)

    def _read_row_group(self, file: Path, number: int) -> Any:
        with pq.ParquetFile(file, metadata=self._footer(file)) as opened:
            return opened.read_row_group(number, use_threads=False)


def _may_hold(group: Any, wanted: Mapping[int, Collection[Any]]) -> bool:
    """By the statistics of the columns in these places."""
    for place, values in wanted.items():
        limits = group.column(place).statistics
        if limits is not None and limits.has_min_max:
            low, high = limits.min, limits.max
            if not any(low <= value <= high for value in values):
                return False
    return True


def records(table: Any) -> list[Row]:
    """An Arrow table's rows. A float32 keeps its short form: 6.1, not 6.099999904…"""
    columns = [
        column.cast("string").cast("float64") if str(column.type) == "float" else column
        for column in table.columns
    ]
    values = zip(*(column.to_pylist() for column in columns), strict=True)
    return [dict(zip(table.column_names, row, strict=True)) for row in values]


@contextmanager
def reading_parts() -> Iterator[None]:
    """Tells the user what to do about a part that is missing or damaged, or too large."""
    try:
        yield
    except (OSError, pa.ArrowInvalid, *_DUCKDB_FAULTS) as error:
        if isinstance(error, duckdb.OutOfMemoryException) or "Could not write file" in str(error):
            raise SkywaveError(
                f"There was too little memory, or room on the disk: {str(error).splitlines()[0]}\n"
                "Ask for one view or table at a time, or set TMPDIR to a folder with more room."
            ) from None
        raise SkywaveError(
            f"A part could not be read: {error}\n`skywave verify` says what is wrong."
        ) from None
