"""Joins in which each row has several rows of another table, such as an hour its modes."""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from skywave.transforms.arrays import Bools, Floats, Ints
from skywave.transforms.positions import counted_up, distinct, groups, run_starts
from skywave.transforms.rows import Columns, Rows, scatter, spans

# Few enough values at a time to stay in the processor's cache.
_VALUES_AT_ONCE = 100_000
_ROWS_AT_ONCE = 32_768
# Up to this many rows each, a pass for each ordinal is faster than numpy's call for each parent.
_FEW_ROWS = 12


class Many:
    """Each of the `parents` has `count` consecutive rows of a table. `rows` has them all in turn.

    Values that it takes or gives go either with the `parents` or with the `rows`.
    """

    def __init__(self, parents: Rows, table: Rows, first: Ints, count: Ints) -> None:
        self.parents, self.count = parents, count.astype(np.intp, copy=False)
        self._table, self._first = table, first

    @classmethod
    def of(cls, parents: Rows, table: Rows, *shared: str, **given: Ints | int) -> "Many":
        """The table's rows that agree with each parent in the first columns of its key."""
        key = {name: getattr(parents, name) for name in shared} | given
        return cls(parents, table, *spans(table, **key))

    @classmethod
    def runs(cls, rows: Rows, *alike: NDArray[Any]) -> "Many":
        """Neighbouring rows that are alike, with the first of them as their parent."""
        first = run_starts(*alike)
        return cls(rows.take(first), rows, first, np.diff(first, append=len(rows)))

    @classmethod
    def counting(cls, parents: Rows, count: Ints | int) -> "Many":
        """So many rows for each parent, which have nothing but their `ordinal`."""
        counts = np.broadcast_to(count, len(parents))
        return cls(parents, parents, np.zeros(len(parents), np.intp), counts)

    @cached_property
    def _starts(self) -> Ints:
        return np.cumsum(self.count) - self.count

    @cached_property
    def _offsets(self) -> Ints:
        return self._starts - self._first

    @cached_property
    def rows(self) -> Rows:
        count = int(self.count.sum())
        if count == len(self._table) and np.array_equal(self._first, self._starts):
            return self._table
        if count and (self._offsets == self._offsets[0]).all():  # They follow one another.
            return self._table.between(self._first[0], self._first[0] + count)
        one_each = (self.count == 1).all()
        return self._table.take(self._first if one_each else counted_up(self.count, self._first))

    @cached_property
    def parent(self) -> Rows:
        """The parent of each of the rows."""
        return self.parents if (self.count == 1).all() else self.parents.repeated(self.count)

    @property
    def ordinal(self) -> Ints:
        """Each row's place among its parent's, from 0."""
        return counted_up(self.count)

    @cached_property
    def any(self) -> Bools:
        return self.count > 0

    def nth(self, ordinal: int) -> Rows:
        """That row of each parent, or its first if it has too few."""
        return self._table.take(self._first + ordinal * (ordinal < self.count))

    def part(self, skipped: Ints | int, count: Ints) -> "Many":
        """Some of each parent's rows."""
        return Many(self.parents, self._table, self._first + skipped, count)

    def in_pieces(self, function: Callable[["Many"], Columns]) -> Columns:
        """The function's columns for the rows, worked out for a few parents at a time."""
        cuts = np.searchsorted(self._starts, np.arange(0, self.count.sum(), _ROWS_AT_ONCE))
        if len(cuts) < 2:
            return function(self)
        pieces = (
            Many(self.parents.between(a, b), self._table, self._first[a:b], self.count[a:b])
            for a, b in pairwise([*cuts.tolist(), len(self.count)])
        )
        return _end_to_end(map(function, pieces), int(self.count.sum()))

    def repeat(self, values: NDArray[Any]) -> NDArray[Any]:
        """Each parent's value, for each of its rows."""
        return np.repeat(values, self.count)

    def only(self, values: Floats) -> Floats:
        """The value of each parent's one row. It is null for a parent with none."""
        return scatter(self.any, values)

    def largest(self, values: Floats) -> Floats:
        """It is null for a parent with no rows."""
        starts, most = self._starts[self.any], self.count.max(initial=0)
        if not 0 < most <= _FEW_ROWS:
            return self.only(np.maximum.reduceat(values, starts))
        largest, last = values.take(starts), starts + self.count[self.any] - 1
        for ordinal in range(1, most):
            np.maximum(largest, values.take(np.minimum(starts + ordinal, last)), out=largest)
        return self.only(largest)

    def total(self, values: Floats) -> Floats:
        """It is null for a parent with no rows."""
        return self.only(np.add.reduceat(values, self._starts[self.any]))

    def product(self, values: Floats) -> Floats:
        """It is null for a parent with no rows."""
        return self.only(np.multiply.reduceat(values, self._starts[self.any]))

    def pick(self, values: Floats, parent: Rows, row: Rows) -> Floats:
        """Of the rows' values, those of some pairs of a parent and a row, joined from elsewhere."""
        return values.take(self._offsets.take(parent.positions) + row.positions)

    def across(self, others: "Many", function: Callable[[Rows, Rows, Rows], Floats]) -> Floats:
        """A value for each of the rows, from its parent, itself and all that parent's `others`.

        The function gets columns that broadcast, with the others along their first axis.
        """
        values = np.empty(self.count.sum(), np.float32)
        for alike in groups(distinct(self.count, others.count)[1]):
            own, other = (np.arange(many.count[alike[0]]) for many in (self, others))
            pieces = 1 + len(alike) * len(own) * len(other) // _VALUES_AT_ONCE
            for some in np.array_split(alike, min(pieces, len(alike))):
                values[self._starts.take(some) + own[:, None]] = function(
                    Rows(self.parents, some),
                    Rows(self._table, self._first.take(some) + own[:, None]),
                    Rows(others._table, others._first.take(some) + other[:, None, None]),
                )
        return values


def in_pieces(function: Callable[[Rows], Columns], rows: Rows) -> Columns:
    """The function's columns, worked out for a few of the rows at a time."""
    if len(rows) <= _ROWS_AT_ONCE:
        return function(rows)
    pieces = (rows.between(n, n + _ROWS_AT_ONCE) for n in range(0, len(rows), _ROWS_AT_ONCE))
    return _end_to_end(map(function, pieces), len(rows))


def _end_to_end(pieces: Iterable[Columns], count: int) -> Columns:
    """Each piece is copied while it is still in the cache."""
    whole: Columns = {}
    start = stop = 0
    for piece in pieces:
        whole = whole or {name: np.empty(count, values.dtype) for name, values in piece.items()}
        for name, values in piece.items():
            whole[name][start : (stop := start + len(values))] = values
        start = stop
    return whole
