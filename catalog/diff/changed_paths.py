"""Two runs cut down to the paths in which they differ, as two issues of a schedule do in few."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import chain, product, zip_longest
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from skywave.catalog.database.connect import thread_count
from skywave.catalog.database.meta import tables_in_order
from skywave.catalog.diff.digests import PATH, ROW, Chosen, PathRows, alike_tables, is_covered
from skywave.catalog.diff.hashing import Hashes
from skywave.catalog.diff.pair import Pair, StoredRun, path_column
from skywave.catalog.diff.scratch import Scratch, run_of
from skywave.catalog.views import view_tables
from skywave.schemas.declarations import View
from skywave.schemas.tables import TABLES
from skywave.transforms.arrays import Ints

# Those paths' rows are gathered in memory, so runs that differ in more are compared in slices.
MOST_BYTES = 600_000_000
_MOST_KEPT = 0.25  # The share of a partition's paths whose rows are kept in case they are needed.

Runs = tuple[StoredRun, StoredRun]


class Cut(NamedTuple):
    """In `tables`, each table has only the rows that the other run lacks. In each of `views`,
    the view's tables have all the rows of the paths in which any of them differs.
    """

    tables: Runs
    views: dict[str, Runs]


class _TooManyChangesError(Exception):
    pass


class _Partition(NamedTuple):
    side: int
    number: int | None


class _Changes(NamedTuple):
    """A partition's paths that differ in a table, and the table's rows that are needed."""

    side: int
    table: str
    paths: Hashes
    rows: list[Any]


def cut_to_changes(pair: Pair, views: Sequence[View], folder: Path) -> Cut | None:
    """Stored in the folder. None if too many paths differ, or if the runs cannot be cut so."""
    before, after = (run.manifest for run in pair.runs)
    shared = before.columns.keys() & after.columns.keys()
    if "path_ends" not in shared or any(before.columns[t] != after.columns[t] for t in shared):
        return None
    if not pair.same_bytes("epochs") or before.choices != after.choices:
        return None
    joined = {view.name: view_tables(view.name) for view in views if is_covered(view)}
    if (changes := _Search(pair.runs, joined.values()).all_changes()) is None:
        return None
    sides = [
        _Cutting(run, [found for found in changes if found.side == side], folder)
        for side, run in enumerate(pair.runs)
    ]

    def of_side(own: _Cutting, other: _Cutting) -> list[StoredRun]:
        return [own.apart_from(other), *map(own.together, joined.values())]

    with ThreadPoolExecutor() as pool:
        tables, *of_views = zip(*pool.map(of_side, sides, reversed(sides)), strict=True)
    return Cut(tables, dict(zip(joined, of_views, strict=True)))


class _Search:
    """Sets each path's digests beside those of the same path in the other run."""

    def __init__(self, runs: Runs, joined: Collection[Sequence[str]]) -> None:
        self._runs = runs
        stored = {name for run in runs for name in run.manifest.columns}
        self._tables = [t.name for t in tables_in_order() if t.name in stored and path_column(t)]
        # Each table in a view, and all that it is joined with.
        self._joined = {
            name: {other for tables in joined if name in tables for other in tables}
            for name in set().union(*joined)
        }
        self._whole = [PathRows(run, None) for run in runs]
        self._sides = [
            [_Partition(side, part.partition) for part in run.manifest.parts_of("path_ends")]
            for side, run in enumerate(runs)
        ]
        self._paths = {
            own: PathRows(runs[own.side], own.number).paths()
            for side in self._sides
            for own in side
        }
        self._every_path = [
            pd.Index(np.concatenate([self._paths[own] for own in side])) for side in self._sides
        ]
        self._digests: dict[tuple[_Partition, str], Hashes] = {}
        self._gathered_bytes: list[int] = []

    def all_changes(self) -> list[_Changes] | None:
        if not all(paths.is_unique for paths in self._every_path):
            return None
        pool = ThreadPoolExecutor(thread_count())
        try:
            return list(chain.from_iterable(pool.map(self._changes_in, zip_longest(*self._sides))))
        except (_TooManyChangesError, IndexError):  # An id without its row is for `verify` to tell.
            return None
        finally:
            pool.shutdown(cancel_futures=True)

    def _changes_in(self, partitions: Iterable[_Partition | None]) -> list[_Changes]:
        """The two runs' partitions of one number, which mostly hold the same paths.

        A path that differs in one table is likely to be needed in those that follow.
        """
        opened = cache(self._open)
        links = {own: list(self._links(own)) for own in partitions if own}
        likely = {own: np.zeros(len(self._paths[own]), bool) for own in links}
        differing: dict[_Partition, dict[str, Chosen]] = {own: {} for own in links}

        def digests(own: _Partition, name: str) -> Hashes:
            if (own, name) not in self._digests:
                self._digests[own, name] = opened(own).digests(TABLES[name], likely.get(own))
            return self._digests[own, name]

        for name, own in product(self._tables, links):
            differs = np.full(len(self._paths[own]), name not in opened(own).alike)
            for other, here, there in links[own] if differs.any() else ():
                differs[here] = digests(own, name)[here] != digests(other, name)[there]
            differing[own][name] = differs
            if (wider := likely[own] | differs).mean() <= _MOST_KEPT:
                likely[own] = wider
        return [one for own in links for one in self._gathered(own, opened(own), differing[own])]

    def _links(self, own: _Partition) -> Iterator[tuple[_Partition, Ints, Ints]]:
        """The other run's partitions that have some of its paths, and their places in both."""
        places = self._every_path[1 - own.side].get_indexer(pd.Index(self._paths[own]))
        for other in self._sides[1 - own.side]:
            if len(here := np.flatnonzero((places >= 0) & (places < len(self._paths[other])))):
                yield other, here, places[here]
            places -= len(self._paths[other])

    def _open(self, own: _Partition) -> PathRows:
        alike = alike_tables(*self._runs, own.number)
        return PathRows(self._runs[own.side], own.number, self._whole[own.side], alike)

    def _gathered(
        self, own: _Partition, rows: PathRows, differing: Mapping[str, Chosen]
    ) -> Iterator[_Changes]:
        for name, differs in differing.items():
            others = self._joined.get(name, [name])
            needed = np.logical_or.reduce([differing[one] for one in others if one in differing])
            if needed.any():
                found = list(rows.rows_of(TABLES[name], needed))
                self._gathered_bytes.append(sum(piece.nbytes for piece in found))
                if sum(self._gathered_bytes) > MOST_BYTES:
                    raise _TooManyChangesError
                yield _Changes(own.side, name, self._paths[own][differs], found)


class _Cutting:
    """Stores some paths of one run as runs of their own."""

    def __init__(self, run: StoredRun, changes: Sequence[_Changes], folder: Path) -> None:
        self._run, self._scratch = run.manifest, Scratch(run.warehouse.root, folder)
        self._paths: dict[str, list[Hashes]] = defaultdict(list)
        pieces: dict[str, list[Any]] = defaultdict(list)
        for found in changes:
            self._paths[found.table].append(found.paths)
            pieces[found.table] += found.rows
        self._rows = {t: pa.concat_tables(own) for t, own in pieces.items() if own}
        self._named = [
            part
            for part in run.manifest.parts
            if (table := TABLES.get(part.table)) and table.id and not path_column(table)
        ]

    def apart_from(self, other: Self) -> StoredRun:
        def own_rows(name: str, rows: Any) -> Any:
            theirs = other._rows[name][ROW] if name in other._rows else rows[ROW][:0]
            return rows.filter(pc.invert(pc.is_in(rows[ROW], theirs)))

        return self._run_of({name: own_rows(name, rows) for name, rows in self._rows.items()})

    def together(self, tables: Sequence[str]) -> StoredRun:
        paths = pa.chunked_array([own for name in tables for own in self._paths[name]], pa.uint64())
        held = ((name, self._rows[name]) for name in tables if name in self._rows)
        return self._run_of({name: own.filter(pc.is_in(own[PATH], paths)) for name, own in held})

    def _run_of(self, tables: Mapping[str, Any]) -> StoredRun:
        """With all the rows that belong to no path and that an id may name."""
        parts = [
            self._scratch.store(rows.drop_columns([PATH, ROW]), self._run.parts_of(name)[0])
            for name, rows in tables.items()
            if len(rows)
        ]
        return run_of(self._scratch, self._run, [*parts, *self._named])
