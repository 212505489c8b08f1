"""Joins for steps. Ids are dense and tables are sorted by key, so a join is a `take`."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.validation import categories
from skywave.transforms.arrays import Bools, Floats, Ints


class Rows:
    """Some rows of a table, in any order, whose columns are attributes.

    A column is gathered when it is first read. A column of choices comes as its codes.
    """

    def __init__(self, table: pd.DataFrame, positions: Ints | None = None) -> None:
        self._table = table
        self._positions = positions
        self._joined: dict[tuple[str, int, int], Ints] = {}

    def __len__(self) -> int:
        return len(self._table if self._positions is None else self._positions)

    def __getattr__(self, name: str) -> NDArray[Any]:
        if name not in self._table.columns:
            raise AttributeError(f"no column {name} among {list(self._table.columns)}")
        column = self._table[name].values
        values = np.asarray(column.codes if isinstance(column, pd.Categorical) else column)
        if self._positions is not None:
            values = values.take(self._positions)
        setattr(self, name, values)
        return values

    @property
    def positions(self) -> Ints:
        """Where these rows stand in their table."""
        return np.arange(len(self)) if self._positions is None else self._positions

    def take(self, positions: Ints) -> "Rows":
        return Rows(
            self._table, positions if self._positions is None else self._positions[positions]
        )

    def where(self, keep: Bools) -> "Rows":
        return self.take(np.flatnonzero(keep))

    def holds(self, name: str, choice: str) -> Bools:
        """Whether a column of choices holds this one."""
        return np.asarray(getattr(self, name) == code(name, choice))

    def join(self, table: pd.DataFrame) -> "Rows":
        """For each row, the one row of a table that has its id in the table's first column."""
        name = table.columns[0]
        wanted, ids = getattr(self, name), table[name].to_numpy()
        if not len(wanted):
            return Rows(table, wanted)
        first, last = (ids[0], ids[-1]) if len(ids) else (0, -1)
        dense, span = last - first + 1 == len(ids), (name, first, last)
        if dense and span in self._joined:  # Tables of the same ids have the same positions.
            return Rows(table, self._joined[span])
        if first <= wanted.min() and wanted.max() <= last:
            if dense:
                return Rows(table, self._joined.setdefault(span, wanted - first))
            position_of = np.full(last - first + 1, -1)
            position_of[ids - first] = np.arange(len(ids))
            positions = position_of.take(wanted - first)
            if positions.min() >= 0:
                return Rows(table, positions)
        raise LookupError(f"a {name} has no row among {list(table.columns)}")


def code(name: str, choice: str) -> int:
    """The number that stands for one of a column's choices."""
    return GLOSSARY[name].choices.index(choice)


def choices(name: str, codes: Ints) -> "pd.Categorical[str]":
    """A column of choices from its codes. −1 is null."""
    return pd.Categorical.from_codes(codes, dtype=categories(GLOSSARY[name].choices))


def frame(**columns: Any) -> pd.DataFrame:
    """A step's result, made without copying its columns."""
    return pd.DataFrame(columns, copy=False)


def spans(table: pd.DataFrame, **key: Ints | int) -> tuple[Ints, Ints]:
    """The first position and the number of the rows that begin with each of these keys.

    The table must be sorted by the named columns, in the order given.
    """
    rows = Rows(table)
    (stored, wanted), size = _packed(
        [(getattr(rows, name), np.asarray(values)) for name, values in key.items()]
    )
    if size <= 4 * (len(table) + wanted.size):  # Counting every key beats searching for each.
        counts = np.bincount(stored, minlength=size)
        return (np.cumsum(counts) - counts).take(wanted), counts.take(wanted)
    first = np.searchsorted(stored, wanted)
    return first, np.searchsorted(stored, wanted, side="right") - first


def _packed(columns: Sequence[Sequence[Ints]]) -> tuple[list[Any], int]:
    """Several whole-number columns as one that sorts alike, and the bound of its values.

    Each column comes in the same pieces, which are packed on one scale.
    """
    packed: list[Any] = [np.int64(0)] * len(columns[0])
    size = 1
    for pieces in columns:
        low = min((int(piece.min()) for piece in pieces if piece.size), default=0)
        width = max((int(piece.max()) for piece in pieces if piece.size), default=0) - low + 1
        packed = [
            so_far * width - low + piece for so_far, piece in zip(packed, pieces, strict=True)
        ]
        size *= width
    if size > np.iinfo(np.int64).max:
        raise OverflowError("these columns have too many values to make one key")
    return packed, size


def find(table: pd.DataFrame, **key: Ints | int) -> Rows:
    """The first row that begins with each of these keys, all of which must be there."""
    first, counts = spans(table, **key)
    if not counts.all():
        raise LookupError(f"a key ({', '.join(key)}) has no row among {list(table.columns)}")
    return Rows(table, first)


def spread(counts: Ints, first: Ints | int = 0) -> tuple[Ints, Ints]:
    """Give item i `counts[i]` rows: each row's item, and its number counting up from `first[i]`."""
    counts = counts.astype(np.intp)
    items = np.repeat(np.arange(len(counts)), counts)
    numbers = np.arange(len(items))
    numbers += np.repeat(first + counts - np.cumsum(counts), counts)
    return items, numbers


def run_starts(*columns: NDArray[Any]) -> Ints:
    """Where each run of equal rows begins."""
    begins = np.zeros(len(columns[0]), dtype=bool)
    begins[:1] = True
    for column in columns:
        begins[1:] |= column[1:] != column[:-1]
    return np.flatnonzero(begins)


def distinct(*columns: NDArray[Any]) -> tuple[Ints, Ints]:
    """A sample row for each distinct row, in sorted order, and which of them each row equals."""
    whole = (pd.factorize(c, sort=True)[0] if c.dtype.kind == "f" else c for c in columns)
    [key], _ = _packed([[column] for column in whole])
    if (key[1:] > key[:-1]).all():
        return np.arange(len(key)), np.arange(len(key))
    _, samples, which = np.unique(key, return_index=True, return_inverse=True)
    return samples, which


def groups(column: Ints) -> list[Ints]:
    """The positions of each distinct value, in the order of the values."""
    order = np.argsort(column, kind="stable")
    return [*np.split(order, run_starts(column[order]).tolist())[1:]]


def scatter(present: Bools, values: Floats) -> Floats:
    """The values in the rows where they are present, and null in the others."""
    column = np.full(len(present), np.nan, values.dtype)
    column[present] = values
    return column


def grid(table: pd.DataFrame, *axes: str, value: str = "coefficient") -> Floats:
    """A reference table's values, as an array with one dimension for each key column."""
    return table[value].to_numpy().reshape([len(pd.unique(table[axis].values)) for axis in axes])
