"""A checksum of each path's rows in each table, whatever the ids of those rows."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from skywave.catalog.diff.hashing import Hashes, bits_of, hashed, looked_up
from skywave.catalog.diff.pair import StoredRun, path_column
from skywave.catalog.views import view_tables
from skywave.schemas.declarations import IDS_PER_PARTITION, Table, View
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import OWNERS, TABLES, VIEWS
from skywave.transforms.arrays import Ints
from skywave.transforms.positions import counted_up
from skywave.warehouse.manifest import Part

Chosen = NDArray[np.bool_]

PATH, ROW = "hash of the path", "hash of the row"
# A view joins a requirement by its service's id, so what it shows counts as part of the service.
_SHOWN_WITH = {"services": {"requirements": VIEWS["requirement_points"].columns}}


def is_covered(view: View) -> bool:
    """Whether each row follows from one path's digests, which cover the rows that its ids name."""
    first, *others = (TABLES[name] for name in view_tables(view.name))
    return bool(path_column(first)) and all(path_column(table) or table.id for table in others)


def alike_tables(before: StoredRun, after: StoredRun, partition: int | None) -> set[str]:
    """Those whose bytes in this partition are the same in both runs, as are all that they name."""
    one, other = (
        {name: part.sha256 for name, part in _parts_in(run, partition).items()}
        for run in (before, after)
    )

    @cache
    def is_alike(name: str) -> bool:
        named = {OWNERS[c].name for c in TABLES[name].columns if c in OWNERS} - {name}
        same = (one.get(t) == other.get(t) for t in (name, *_SHOWN_WITH.get(name, ())))
        return all(same) and all(map(is_alike, named))

    return set(filter(is_alike, TABLES)) if is_alike("path_ends") else set()


def _parts_in(run: StoredRun, partition: int | None) -> dict[str, Part]:
    """By table, with those of the whole run."""
    own = (part for part in run.manifest.parts if part.partition in (None, partition))
    return {part.table: part for part in own if part.table in TABLES}


class _Group(NamedTuple):
    """Some rows of a table, where each path's start among them, and then where the last's end."""

    rows: Any
    starts: Ints

    def only(self, paths: Ints) -> tuple[Any, Ints]:
        """These paths' rows, and the path of each."""
        counts = self.starts[paths + 1] - self.starts[paths]
        return self.rows.take(counted_up(counts, self.starts[paths])), paths.repeat(counts)


def _starts(ids: Ints, first_ids: Ints) -> Ints:
    """Both are sorted. A row group has few of the paths, so only those are searched for."""
    low, high = np.searchsorted(first_ids, [ids[0], ids[-1]], side="right")
    starts = np.zeros_like(first_ids)
    starts[low:high], starts[high:] = np.searchsorted(ids, first_ids[low:high]), len(ids)
    return starts


class PathRows:
    """One partition of a run. Its paths are known by their places in `path_ends`.

    `whole` knows the ids of the whole run's tables, for all its partitions. The other run has the
    very same rows of the tables in `alike`, so their ids can stand as they are.
    """

    def __init__(
        self,
        run: StoredRun,
        partition: int | None,
        whole: "PathRows | None" = None,
        alike: Collection[str] = (),
    ) -> None:
        self._run, self._parts = run, _parts_in(run, partition)
        self._first_id = (partition or 0) * IDS_PER_PARTITION
        self._whole, self.alike = whole, alike
        paths = self._parts["path_ends"].rows if "path_ends" in self._parts else 0
        self._first_ids = {"path_ends": self._first_id + np.arange(paths + 1)}
        self._kept: dict[str, tuple[Chosen, list[tuple[Any, Ints]]]] = {}
        self._identities: dict[str, Hashes] = {}

    def paths(self) -> Hashes:
        """A hash of each path's ends."""
        return self._identities_of(TABLES["path_ends"])[:-1]

    def digests(self, table: Table, likely: Chosen | None = None) -> Hashes:
        """The rows of the paths that are `likely` to be asked for are kept for `rows_of`."""
        total, kept = np.zeros(self._parts["path_ends"].rows, np.uint64), []
        wanted = np.flatnonzero([] if likely is None else likely)
        for rows, starts in self._by_path(table):
            hashes = self._row_hashes(table, rows[starts[0] : starts[-1]])
            filled = np.flatnonzero(starts[1:] > starts[:-1])
            total[filled] += np.add.reduceat(hashes, starts[filled] - starts[0])
            if len(wanted):
                kept.append(_Group(rows, starts).only(wanted))
        if likely is not None:
            self._kept[table.name] = likely, kept
        return total

    def rows_of(self, table: Table, chosen: Chosen) -> Iterator[Any]:
        """The chosen paths' rows, with ids that both runs agree on, and with PATH and ROW."""
        likely, kept = self._kept.pop(table.name, (np.zeros_like(chosen), []))
        if np.any(chosen & ~likely):
            kept = [group.only(np.flatnonzero(chosen)) for group in self._by_path(table)]
        for some, paths in kept:
            if (needed := chosen[paths]).any():
                rows = some if needed.all() else some.filter(needed)
                columns = {name: self._renamed(name, rows[name]) for name in rows.column_names}
                hashes = {PATH: self.paths()[paths[needed]], ROW: self._row_hashes(table, rows)}
                yield pa.table(columns | hashes)

    def stored_rows_of(self, table: Table, paths: Ints) -> Any:
        """These paths' rows as they are, from a part that is not empty."""
        return pa.Table.from_batches(group.only(paths)[0] for group in self._by_path(table))

    def _renamed(self, name: str, column: Any) -> Any:
        if pa.types.is_dictionary(column.type):
            return column.dictionary_decode()
        if name not in OWNERS or not path_column(OWNERS[name]) or OWNERS[name].name in self.alike:
            return column
        nulls = column.is_null().to_numpy(False) if column.null_count else None
        return pa.array(self._bits(name, column).view(np.int64), mask=nulls)

    def _read(self, table: Table, columns: Sequence[str] | None = None) -> Iterator[Any]:
        """A row group at a time, which stays in the processor's cache while it is hashed."""
        if not (part := self._parts.get(table.name)) or not part.rows:
            return
        stored = self._run.manifest.columns[table.name]
        coded = [name for name in table.columns if name in stored and GLOSSARY[name].choices]
        with pa.OSFile(str(self._run.warehouse.file_of(part))) as opened:
            file = pq.ParquetFile(opened, read_dictionary=coded, pre_buffer=False)
            for group in range(file.num_row_groups):
                rows = file.read_row_group(group, columns, use_threads=False)
                yield from rows.to_batches()

    def _by_path(self, table: Table, columns: Sequence[str] | None = None) -> Iterator[_Group]:
        name, every = path_column(table) or "", np.zeros_like(self._first_ids["path_ends"])
        for rows in self._read(table, columns):
            starts = _starts(rows[name].to_numpy(), self._first_ids_of(OWNERS[name]))
            if table.scope == "partition" and starts[-1] - starts[0] != len(rows):
                raise IndexError(f"{table.name} has a {name} that leads to no path")
            every += starts
            yield _Group(rows, starts)
        self._first_ids.setdefault(table.name, self._first_id + every)

    def _first_ids_of(self, owner: Table) -> Ints:
        """Each path's first id in this table, and then the id after the last."""
        if owner.name not in self._first_ids:
            list(self._by_path(owner, owner.key[:1]))
        return self._first_ids[owner.name]

    def _row_hashes(self, table: Table, rows: Any) -> Hashes:
        """A row's own id stands for its key."""
        key = table.key if table.id else ()
        return self._hashes(rows, [name for name in rows.column_names if name not in key])

    def _hashes(self, rows: Any, names: Sequence[str]) -> Hashes:
        return hashed(len(rows), (self._bits(name, rows[name]) for name in names))

    def _bits(self, name: str, column: Any) -> NDArray[Any]:
        if name not in OWNERS or OWNERS[name].name in self.alike:
            return bits_of(column)
        owner = OWNERS[name]
        first = self._first_id if owner.scope == "partition" else 0
        return looked_up(self._identities_of(owner), column, first)

    def _identities_of(self, owner: Table) -> Hashes:
        """An id counts by its row's key, or by the whole row where that belongs to no path."""
        if self._whole and owner.scope == "run":
            return self._whole._identities_of(owner)
        if owner.name not in self._identities:
            pieces = [
                self._hashes(rows, [name for name in rows.column_names if name != owner.id])
                for rows in self._read(owner, owner.key if path_column(owner) else None)
            ]
            hashes = np.concatenate([*pieces, np.zeros(1, np.uint64)])
            for name, shown in _SHOWN_WITH.get(owner.name, {}).items():
                self._add_shown(hashes, owner, TABLES[name], shown)
            self._identities[owner.name] = hashes
        return self._identities[owner.name]

    def _add_shown(self, hashes: Hashes, owner: Table, table: Table, shown: Sequence[str]) -> None:
        for every in self._read(table):
            rows = every.filter(every[owner.id].is_valid())
            names = [name for name in rows.column_names if name in shown and name != owner.id]
            np.add.at(hashes, rows[owner.id].to_numpy(), self._hashes(rows, names))
