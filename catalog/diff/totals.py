"""Adds up the comparisons of a table's or view's slices."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any, TypeVar

from skywave.catalog.diff.findings import ChangedRow, Comparison, Movement
from skywave.catalog.diff.matching import headline_of
from skywave.catalog.rows.stored import Row

T = TypeVar("T")


def total(slices: Sequence[Comparison], columns: Sequence[str], limit: int) -> Comparison:
    """As if all had been compared at once, provided that all list their rows by one headline."""
    moves = [one for found in slices for one in found.movements]
    movements = [
        _movement(own) for name in columns if (own := [m for m in moves if m.column == name])
    ]
    headline = headline_of(movements)

    def first(lists: Iterable[list[T]], order: Callable[[T], Any]) -> list[T]:
        return sorted(chain.from_iterable(lists), key=order)[:limit]

    def by_size(row: ChangedRow) -> Any:
        before, after = (side.get(headline or "", 0) for side in (row.before, row.after))
        size = None if before is None or after is None else -abs(after - before)
        return _nulls_last({"size": size}), _nulls_last(row.key)

    return Comparison(
        name=slices[0].name,
        key=slices[0].key,
        matched=sum(found.matched for found in slices),
        changed=sum(found.changed for found in slices),
        new=sum(found.new for found in slices),
        gone=sum(found.gone for found in slices),
        movements=movements,
        headline=headline,
        circuits=first((found.circuits for found in slices), by_size),
        new_circuits=first((found.new_circuits for found in slices), str),
        gone_circuits=first((found.gone_circuits for found in slices), str),
        changed_rows=first((found.changed_rows for found in slices), by_size),
        new_rows=first((found.new_rows for found in slices), _nulls_last),
        gone_rows=first((found.gone_rows for found in slices), _nulls_last),
    )


def _movement(slices: Sequence[Movement]) -> Movement:
    rows = sum(one.rows for one in slices)
    if not (extremes := [one.largest for one in slices if one.largest is not None]):
        return Movement(slices[0].column, slices[0].unit, rows, None, None)
    numbers = sum(one.numbers for one in slices)
    mean = sum((one.mean or 0) * (one.numbers / numbers) for one in slices)
    largest = max(max(extremes), min(extremes), key=abs)
    return Movement(slices[0].column, slices[0].unit, rows, mean, largest, numbers)


def _nulls_last(row: Row) -> list[tuple[bool, Any]]:
    return [(value is None, value) for value in row.values()]
