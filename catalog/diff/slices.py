"""Cuts two runs into slices that can be compared one by one, in bounded memory and disk."""

from collections.abc import Collection, Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

import duckdb
import numpy as np
import pandas as pd

from skywave.catalog.diff.digests import PathRows
from skywave.catalog.diff.pair import StoredRun, path_column
from skywave.catalog.diff.scratch import Scratch, run_of
from skywave.catalog.rows.stored import reading_parts
from skywave.catalog.views import view_tables
from skywave.schemas.declarations import IDS_PER_PARTITION, Table, View
from skywave.schemas.errors import SkywaveError
from skywave.schemas.tables import TABLES
from skywave.transforms.arrays import Ints

T = TypeVar("T", bound=Hashable)

MOST_PARTITIONS = 6  # Of both runs together. More would not be compared in memory.
# What a row that is matched in the other run keeps, wherever it is stored there.
_LINKS = {"path_ends": TABLES["path_ends"].key, "circuits": ("circuit",)}


@cache
def is_sliced(declared: Table | View) -> bool:
    """Whether each row belongs to one path or circuit, and so meets its match in one slice."""
    if isinstance(declared, View):
        return "circuit" in declared.key and is_sliced(TABLES[view_tables(declared.name)[0]])
    return declared.scope == "partition" and path_column(declared) is not None


@dataclass(frozen=True)
class Slice:
    """Some partitions of each run. Of the second run's it may have only the `paths`, by id."""

    before: StoredRun
    after: StoredRun
    paths: Ints | None = None

    @contextmanager
    def runs(self, tables: Collection[str]) -> Iterator[tuple[StoredRun, StoredRun]]:
        """Only these tables are sure to be kept to the slice's paths."""
        if self.paths is None:
            yield self.before, self.after
            return
        with TemporaryDirectory(prefix="skywave-") as folder:
            with reading_parts():
                after = self._trimmed(tables, self.paths, Path(folder))
            yield self.before, after

    def _trimmed(self, tables: Collection[str], paths: Ints, folder: Path) -> StoredRun:
        run, scratch = self.after.manifest, Scratch(self.after.warehouse.root, folder)
        sliced, trimmed = {name for name in tables if is_sliced(TABLES[name])}, {}
        for number, ids in _path_ids(self.after).items():
            rows, chosen = PathRows(self.after, number), np.isin(ids, paths)
            for part in () if chosen.all() else run.parts:
                if part.partition == number and part.rows and part.table in sliced:
                    try:
                        kept = rows.stored_rows_of(TABLES[part.table], np.flatnonzero(chosen))
                    except IndexError as error:
                        raise SkywaveError(
                            f"In run {run.run_id}, {error}. `skywave verify` tells more."
                        ) from None
                    trimmed[part] = scratch.store(kept, part)
        return run_of(scratch, run, (trimmed.get(part, part) for part in run.parts))


def slices(
    connection: duckdb.DuckDBPyConnection, before: StoredRun, after: StoredRun
) -> Iterator[Slice]:
    """Partitions that share a path or a circuit's name are in the same slice, if they are few."""
    links = _links(connection, before, after)
    partitions = [(side, n) for side, run in enumerate((before, after)) for n in _path_ids(run)]
    shared = zip(links["number"], links["path_id"] // IDS_PER_PARTITION, strict=True)
    for group in _grouped(partitions, ({(0, one), (1, other)} for one, other in sorted({*shared}))):
        first, second = ({number for own, number in group if own == side} for side in (0, 1))
        whole = Slice(_only(before, first), _only(after, second))
        if len(group) > MOST_PARTITIONS:
            yield from _by_paths(whole, links[links["number"].isin(first)])
        else:
            yield whole


def _by_paths(whole: Slice, links: pd.DataFrame) -> Iterator[Slice]:
    """Runs that are cut at different paths link all their partitions in one chain.

    So the second is cut anew, where the first is. Its new paths are slices by themselves.
    """

    def of_paths(numbers: Collection[int], paths: Ints) -> Slice:
        second = set((paths // IDS_PER_PARTITION).tolist())
        return Slice(_only(whole.before, numbers), _only(whole.after, second), paths)

    twice = links[links["path_id"].duplicated(keep=False)]
    together = (set(own) for _, own in twice.groupby("path_id")["number"])
    for numbers in _grouped(_path_ids(whole.before), together):
        yield of_paths(numbers, links["path_id"][links["number"].isin(numbers)].to_numpy())
    for ids in _path_ids(whole.after).values():
        if len(new := ids[~pd.Index(ids).isin(links["path_id"])]):
            yield of_paths((), new)


def _links(connection: duckdb.DuckDBPyConnection, *runs: StoredRun) -> pd.DataFrame:
    """Each `path_id` of the second run, with the `number` of any partition that matches it."""
    queries = [
        f"select a.path_id // {IDS_PER_PARTITION} as number, b.path_id "
        f"from ({before}) as a join ({after}) as b using ({', '.join(key)})"
        for name, key in _LINKS.items()
        for before, after in [[run.rows(TABLES[name]) for run in runs]]
    ]
    links: pd.DataFrame = connection.sql(f"{' union '.join(queries)} order by all").df()
    return links


def _grouped(items: Iterable[T], together: Iterable[set[T]]) -> list[set[T]]:
    groups = [{item} for item in items]
    for some in together:
        joined = set().union(*(group for group in groups if group & some))
        groups = [*(group for group in groups if not group & some), joined]
    return groups


def _path_ids(run: StoredRun) -> dict[int, Ints]:
    """By partition."""
    return {
        number: number * IDS_PER_PARTITION + np.arange(part.rows)
        for part in run.manifest.parts_of("path_ends")
        if (number := part.partition) is not None
    }


def _only(run: StoredRun, partitions: Collection[int]) -> StoredRun:
    """These partitions, with all that belongs to the whole run."""
    parts = (p for p in run.manifest.parts if p.partition is None or p.partition in partitions)
    return run_of(run.warehouse, run.manifest, parts)
