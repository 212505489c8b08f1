"""Cuts two runs into slices that can be compared one by one, in bounded memory and disk."""

from collections.abc import Collection, Iterator
from functools import cache

import duckdb

from skywave.catalog.diff.pair import StoredRun, path_column
from skywave.catalog.views import view_tables
from skywave.schemas.declarations import IDS_PER_PARTITION, Table, View
from skywave.schemas.tables import TABLES

# What a row that is matched in the other run keeps, wherever it is stored there.
_LINKS = {"path_ends": TABLES["path_ends"].key, "circuits": ("circuit",)}


@cache
def is_sliced(declared: Table | View) -> bool:
    """Whether each row belongs to one path or circuit, and so meets its match in one slice."""
    if isinstance(declared, View):
        return "circuit" in declared.key and is_sliced(TABLES[view_tables(declared.name)[0]])
    return declared.scope == "partition" and path_column(declared) is not None


def slices(
    connection: duckdb.DuckDBPyConnection, before: StoredRun, after: StoredRun
) -> Iterator[tuple[StoredRun, StoredRun]]:
    """Partitions that share a path or a circuit's name are in the same slice."""
    runs = before, after
    groups = [
        {(side, part.partition)}
        for side, run in enumerate(runs)
        for part in run.manifest.parts_of("path_ends")
    ]
    for one, other in _linked(connection, before, after):
        ends = {(0, one), (1, other)}
        joined = set.union(*(group for group in groups if group & ends))
        groups = [*(group for group in groups if not group & ends), joined]
    for group in groups:
        first, second = ({number for own, number in group if own == side} for side in (0, 1))
        yield _only(before, first), _only(after, second)


def _linked(connection: duckdb.DuckDBPyConnection, *runs: StoredRun) -> Iterator[tuple[int, int]]:
    for name, key in _LINKS.items():
        before, after = (run.rows(TABLES[name]) for run in runs)
        numbers = ", ".join(f"{side}.path_id // {IDS_PER_PARTITION}" for side in "ab")
        yield from connection.sql(
            f"select distinct {numbers} from ({before}) as a join ({after}) as b "
            f"using ({', '.join(key)}) order by all"
        ).fetchall()


def _only(run: StoredRun, partitions: Collection[int | None]) -> StoredRun:
    """These partitions, with all that belongs to the whole run."""
    parts = [p for p in run.manifest.parts if p.partition is None or p.partition in partitions]
    columns = {part.table: run.manifest.columns[part.table] for part in parts}
    return run._replace(
        manifest=run.manifest.model_copy(update={"parts": parts, "columns": columns})
    )
