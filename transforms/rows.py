"""Joins for steps. Ids are dense and tables are sorted by key, so a join is a `take`."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.validation import Arrays, categories
from skywave.transforms.arrays import Bools, Floats, Ints
from skywave.transforms.positions import distinct, packed_keys, run_starts, runs_found

Columns = dict[str, Any]
_Record = TypeVar("_Record", bound=tuple[Any, ...])


class Stored:
    """A table's columns as arrays. Choices come as their codes, and a null whole number as 0."""

    def __init__(self, table: pd.DataFrame | Arrays) -> None:
        self._table, self.names = table, tuple(map(str, table))
        self._length = len(table if isinstance(table, pd.DataFrame) else table[self.names[0]])

    def __len__(self) -> int:
        return self._length

    def __getattr__(self, name: str) -> NDArray[Any]:
        if name not in self.names:
            raise AttributeError(f"no column {name} among {self.names}")
        column = self._table[name]
        column = getattr(column, "values", column)
        if isinstance(column, pd.Categorical):
            column = column.codes
        elif isinstance(column, pd.arrays.IntegerArray):
            column = column.to_numpy(column.dtype.type, na_value=0)
        setattr(self, name, values := np.asarray(column))
        return values


class _Widened:
    """Some rows with more columns: arrays, and those of other rows that go with them."""

    def __init__(self, sources: Sequence["Rows"], arrays: Columns) -> None:
        self._sources = sources
        self._length = len(sources[0]) if sources else len(next(iter(arrays.values())))
        self.names = (*(name for source in sources for name in source.names), *arrays)
        vars(self).update(arrays)

    def __len__(self) -> int:
        return self._length

    def __getattr__(self, name: str) -> NDArray[Any]:
        for source in self._sources:
            if name in source.names:
                return getattr(source, name)  # type: ignore[no-any-return]
        raise AttributeError(f"no column {name} among {self.names}")


class Rows:
    """Some rows of a table, in any order, whose columns are attributes.

    A column is gathered when it is first read.
    """

    def __init__(
        self, table: "pd.DataFrame | Stored | _Widened | Rows", positions: Ints | None = None
    ) -> None:
        self._table: Any = Stored(table) if isinstance(table, pd.DataFrame) else table
        self._positions = positions
        self._joined: dict[tuple[str, int, int], Ints] = {}
        self.names: tuple[str, ...] = self._table.names

    def __len__(self) -> int:
        return len(self._table if self._positions is None else self._positions)

    def __getattr__(self, name: str) -> NDArray[Any]:
        setattr(self, name, values := self._gathered(getattr(self._table, name)))
        return values

    def _gathered(self, column: NDArray[Any]) -> NDArray[Any]:
        return column if self._positions is None else column.take(self._positions)

    @property
    def positions(self) -> Ints:
        """Where these rows stand in their table."""
        return np.arange(len(self)) if self._positions is None else self._positions

    def take(self, positions: Ints) -> "Rows":
        return Rows(
            self._table, positions if self._positions is None else self._positions[positions]
        )

    def between(self, start: int, stop: int) -> "Rows":
        if self._positions is None:
            return _Stretch(self, range(len(self))[start:stop])
        return Rows(self._table, self._positions[start:stop])

    def repeated(self, counts: Ints) -> "Rows":
        """Each row so many times. Its `positions` are among these rows."""
        return _Repeated(self, counts)

    def where(self, keep: Bools) -> "Rows":
        return Rows(self) if keep.all() else self.take(np.flatnonzero(keep))

    def holds(self, name: str, choice: str) -> Bools:
        """Whether a column of choices holds this one."""
        return np.asarray(getattr(self, name) == code(name, choice))

    def having(self, *beside: "Rows", **more: NDArray[Any]) -> "Rows":
        """These rows as a table with more columns: the given ones, and those of rows beside."""
        if any(len(other) != len(self) for other in beside):
            raise LookupError(f"the rows beside {self.names} are not as many")
        return Rows(_Widened((self, *beside), more))

    def record(self, kind: type[_Record]) -> _Record:
        """The columns that a named tuple names."""
        return kind(*(getattr(self, name) for name in kind._fields))  # type: ignore[attr-defined]

    def upright(self) -> "Rows":
        """With columns that broadcast against a row, such as the hours of the day."""
        return Rows(self, np.arange(len(self))[:, None])

    def sorted(self, *by: Ints) -> "Rows":
        """Rows that are alike keep their order."""
        [key], _ = packed_keys([[column] for column in by])
        return self if (key[1:] >= key[:-1]).all() else self.take(np.argsort(key, kind="stable"))

    def distinct(self, *by: NDArray[Any]) -> "Rows":
        """One of each kind, in sorted order."""
        return self.take(distinct(*by)[0])

    def shared(self, *by: NDArray[Any]) -> tuple["Rows", Callable[["Rows"], "Rows"]]:
        """One row of each kind, for work that is done once, and the way back from it to all."""
        samples, which = distinct(*by)
        return self.take(samples), lambda of_samples: Rows(of_samples, which)

    def cells(self, column: Ints, **tables: NDArray[Any]) -> "Rows":
        """For rows that came back from `shared`: a cell of each table that was worked out there."""
        width = next(iter(tables.values())).shape[1]
        flat = _Widened((), {name: table.ravel() for name, table in tables.items()})
        return Rows(flat, self.positions * width + column)

    def cell(self, table: NDArray[Any], column: Ints) -> NDArray[Any]:
        return self.cells(column, value=table).value

    def find(self, table: "Rows", *shared: str, **given: Ints | int) -> "Rows":
        """For each row, the first row of a table whose key begins alike. It must be there."""
        return find(table, **{name: getattr(self, name) for name in shared}, **given)

    def join(self, table: "pd.DataFrame | Rows") -> "Rows":
        """For each row, the one row of a table that has its id in the table's first column."""
        table = table if isinstance(table, Rows) else Rows(table)
        name = table.names[0]
        wanted, ids = getattr(self, name), getattr(table, name)
        if not len(wanted):
            return Rows(table, wanted)
        if len(wanted) == len(ids) and np.array_equal(wanted, ids):
            return Rows(table)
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
        raise LookupError(f"a {name} has no row among {table.names}")


class _Stretch(Rows):
    """Consecutive rows, whose columns need no copy."""

    def __init__(self, table: Rows, stretch: range) -> None:
        self._table, self._stretch, self._joined, self.names = table, stretch, {}, table.names

    def __len__(self) -> int:
        return len(self._stretch)

    @cached_property
    def _positions(self) -> Ints:  # type: ignore[override]
        return np.arange(self._stretch.start, self._stretch.stop)

    def _gathered(self, column: NDArray[Any]) -> NDArray[Any]:
        return column[self._stretch.start : self._stretch.stop]


class _Repeated(Rows):
    """Repeating a value several times is faster than fetching it each time."""

    def __init__(self, table: Rows, counts: Ints) -> None:
        self._table, self._counts, self._joined, self.names = table, counts, {}, table.names
        self._length = int(counts.sum())

    def __len__(self) -> int:
        return self._length

    @cached_property
    def _positions(self) -> Ints:  # type: ignore[override]
        return np.repeat(np.arange(len(self._counts)), self._counts)

    def _gathered(self, column: NDArray[Any]) -> NDArray[Any]:
        return np.repeat(column, self._counts)


def columns(**values: Any) -> Columns:
    """A step's result. A single value stands for a whole column."""
    return values


def stacked(pieces: Sequence[Columns]) -> Rows:
    """Tables of the same columns as one."""
    whole = [np.broadcast_arrays(*piece.values()) for piece in pieces]
    joined = map(np.concatenate, zip(*whole, strict=True))
    return Rows(_Widened((), dict(zip(pieces[0], joined, strict=True))))


def code(name: str, choice: str) -> int:
    """The number that stands for one of a column's choices."""
    return GLOSSARY[name].choices.index(choice)


def choices(name: str, codes: Ints) -> "pd.Categorical[str]":
    """A column of choices from its codes. −1 is null."""
    return pd.Categorical.from_codes(codes, dtype=categories(GLOSSARY[name].choices))


def frame(**columns: Any) -> pd.DataFrame:
    """A step's result, made without copying its columns."""
    return pd.DataFrame(columns, copy=False)


def spans(table: pd.DataFrame | Rows, **key: Ints | int) -> tuple[Ints, Ints]:
    """The first position and the number of the rows that begin with each of these keys.

    The table must be sorted by the named columns, in the order given.
    """
    rows = Rows(table)
    starts = run_starts(*(getattr(rows, name) for name in key))
    runs = rows if len(starts) == len(rows) else rows.take(starts)
    keys = [(getattr(runs, name), np.asarray(values)) for name, values in key.items()]
    return runs_found(keys, np.append(starts, len(rows)))


def find(table: pd.DataFrame | Rows, **key: Ints | int) -> Rows:
    """The first row that begins with each of these keys, all of which must be there."""
    first, counts = spans(table, **key)
    if not counts.all():
        raise LookupError(f"a key ({', '.join(key)}) has no row among {Rows(table).names}")
    return Rows(table, first)


def scatter(present: Bools, values: Floats) -> Floats:
    """The values in the rows where they are present, and null in the others."""
    if len(values) == len(present):
        return values
    column = np.full((len(present), *values.shape[1:]), np.nan, values.dtype)
    column[present] = values
    return column


def grid(table: pd.DataFrame | Rows, *axes: str, value: str = "coefficient") -> Floats:
    """A reference table's values, as an array with one dimension for each key column."""
    rows, shape = Rows(table), []
    block = len(rows)
    for axis in axes:  # It is sorted by them, so each axis repeats its first value evenly.
        values = getattr(rows, axis)[:block]
        shape.append(block // (inner := int(np.argmax(values != values[0])) or block))
        block = inner
    return np.asarray(getattr(rows, value).reshape(shape))
