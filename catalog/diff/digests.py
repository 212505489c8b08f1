"""A checksum of all that a run stores for each path, whatever the ids of its rows."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from skywave.catalog.diff.pair import StoredRun
from skywave.schemas.declarations import IDS_PER_PARTITION, Table
from skywave.schemas.tables import OWNERS, TABLES
from skywave.transforms.arrays import Ints
from skywave.warehouse.manifest import Part

Hashes = NDArray[np.uint64]

_MULTIPLIER, _HALF = np.uint64(0x9E3779B97F4A7C15), np.uint64(32)
_ROWS_AT_ONCE = 32_768  # They stay in the processor's cache while they are hashed.


@cache
def path_column(table: Table) -> str | None:
    """The id that leads to each row's path, in a table that is made of paths' own rows."""
    if table.name == "path_ends":
        return table.id
    ids = [name for name in table.key if name.endswith("_id")]
    if table.scope == "reference" or not all(name in OWNERS for name in ids):
        return None
    if table.scope == "run":  # Of these, only the cautions on circuits' antennas are wanted.
        return "circuit_id" if table.name == "antenna_cautions" else None
    return next((name for name in ids if path_column(OWNERS[name])), None)


class PathRows:
    """One partition of a run. Its paths are known by their places in `path_ends`."""

    def __init__(self, run: StoredRun, partition: int | None) -> None:
        self._warehouse, self._partition = run.warehouse, partition
        own = (part for part in run.manifest.parts if part.partition in (None, partition))
        self._parts = {part.table: part for part in own if part.table in TABLES}
        self._paths: dict[str, Ints] = {}
        self._identities: dict[str, Hashes] = {}

    def digests(self) -> Hashes:
        total = np.zeros(self._parts["path_ends"].rows, np.uint64)
        for table in self._tables():
            salt = _of_words(np.array([table.name], object))
            for rows in self._read(table).to_batches(_ROWS_AT_ONCE):
                names = [name for name in rows.column_names if name != table.id]
                hashes = _mixed(self._hashes(rows, names), salt)
                np.add.at(total, self._path_of(table, rows), hashes)
        return total

    def rows_of(self, chosen: NDArray[np.bool_]) -> Iterator[tuple[Part, Any]]:
        """Each part, and the chosen paths' rows in it."""
        for table in self._tables():
            rows = self._read(table)
            yield self._parts[table.name], rows.filter(chosen[self._path_of(table, rows)])

    def _tables(self) -> list[Table]:
        return [TABLES[name] for name in self._parts if path_column(TABLES[name])]

    def _read(self, table: Table, columns: Sequence[str] | None = None) -> Any:
        with pq.ParquetFile(self._warehouse.file_of(self._parts[table.name])) as file:
            rows = file.read(columns)
        if table.scope == "run" and (name := path_column(table)):
            return rows.filter(rows[name].to_numpy() // IDS_PER_PARTITION == self._partition)
        return rows

    def _path_of(self, table: Table, rows: Any) -> Ints:
        name = path_column(table) or ""
        places, owner = _places(rows[name]), OWNERS[name]
        if owner.name == "path_ends":
            return places
        if name not in self._paths:
            self._paths[name] = self._path_of(owner, self._read(owner, owner.key))
        return self._paths[name][places]

    def _hashes(self, rows: Any, names: Sequence[str]) -> Hashes:
        hashes = np.ones(len(rows), np.uint64)
        for name in names:
            bits = self._identity(name, rows[name]) if name in OWNERS else _bits(rows[name])
            _mixed(hashes, bits)
        return hashes

    def _identity(self, name: str, ids: Any) -> Hashes:
        """An id counts by its row's key, or by the whole row where that belongs to no path."""
        if name not in self._identities:
            owner = OWNERS[name]
            keys = np.zeros(0, np.uint64)
            if owner.name in self._parts:
                rows = self._read(owner, owner.key if path_column(owner) else None)
                keys = self._hashes(rows, [c for c in rows.column_names if c != owner.id])
            self._identities[name] = np.append(keys, np.uint64(0))  # The last stands for null.
        return self._identities[name][_places(ids)]


def _places(ids: Any) -> Ints:
    numbers = (ids.fill_null(-1) if ids.null_count else ids).to_numpy()
    first = numbers.max(initial=0) // IDS_PER_PARTITION * IDS_PER_PARTITION
    return np.asarray(np.maximum(numbers - first, -1))


def _bits(column: Any) -> NDArray[Any]:
    if pa.types.is_string(column.type):
        whole = column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column
        coded = whole.dictionary_encode(null_encoding="encode")
        words = _of_words(coded.dictionary.to_numpy(zero_copy_only=False))
        return np.asarray(words[coded.indices.to_numpy()])
    if pa.types.is_boolean(column.type):
        column = column.cast(pa.int8())
    values: NDArray[Any] = column.to_numpy(zero_copy_only=False)
    return values.view(f"u{values.itemsize}")


def _of_words(words: NDArray[Any]) -> Hashes:
    return np.asarray(pd.util.hash_array(words, categorize=False))


def _mixed(hashes: Hashes, bits: NDArray[Any]) -> Hashes:
    """In place. Each operation can be undone, so one changed value always changes the hash."""
    hashes ^= bits
    hashes *= _MULTIPLIER
    hashes ^= hashes >> _HALF
    return hashes
