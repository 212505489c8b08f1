"""Long columns of few distinct values, so that the work on each value is done once."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

_Value = TypeVar("_Value")
_Other = TypeVar("_Other")


@dataclass(frozen=True, eq=False)
class Coded(Generic[_Value]):
    """Row i has `values[codes[i]]`."""

    values: Sequence[_Value]
    codes: NDArray[np.intp]

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> _Value:
        return self.values[int(self.codes[row])]

    def __iter__(self) -> Iterator[_Value]:
        return map(self.values.__getitem__, self.codes.tolist())

    def map(self, function: Callable[[_Value], _Other]) -> "Coded[_Other]":
        return Coded([function(value) for value in self.values], self.codes)

    def take(self, rows: NDArray[np.integer[Any]]) -> "Coded[_Value]":
        return Coded(self.values, self.codes[rows])

    def merged(self) -> "Coded[_Value]":
        """With one code for values that are equal."""
        return coded(self.values).take(self.codes)

    def followed_by(self, other: "Coded[_Value]") -> "Coded[_Value]":
        codes = np.concatenate([self.codes, other.codes + len(self.values)])
        return Coded([*self.values, *other.values], codes)

    def array(self) -> NDArray[Any]:
        """Each row's value, if they are numbers."""
        return np.array(self.values)[self.codes]

    def first_rows(self) -> NDArray[np.intp]:
        """The row in which each value first stands, if every value stands in some row."""
        rows = np.full(len(self.values), len(self))
        np.minimum.at(rows, self.codes, np.arange(len(self)))
        return rows


def coded(items: Iterable[_Value]) -> Coded[_Value]:
    """The distinct items, in the order in which they first come."""
    numbers: dict[_Value, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(numbers.__getitem__, items), np.intp)
    return Coded(list(numbers), codes)


def combinations(first: Coded[Any], *others: Coded[Any]) -> Coded[int]:
    """For each row, the first row that has the same codes in all these columns."""
    key, size = first.codes, len(first.values)
    for column in others:
        if size > len(key):  # The key must not outgrow 64 bits.
            key, size = np.unique(key, return_inverse=True)[1], len(key)
        key, size = key * len(column.values) + column.codes, size * len(column.values)
    _, rows, codes = np.unique(key, return_index=True, return_inverse=True)
    order = np.argsort(rows)
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    return Coded(rows[order].tolist(), place[codes])
