"""Finding, counting and grouping rows by whole-number keys. Each answer is a set of positions."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skywave.transforms.arrays import Ints


def spread(counts: Ints, first: Ints | int = 0) -> tuple[Ints, Ints]:
    """Give item i `counts[i]` rows: each row's item, and its number counting up from `first[i]`."""
    counts = counts.astype(np.intp, copy=False)
    return np.repeat(np.arange(len(counts)), counts), counted_up(counts, first)


def counted_up(counts: Ints, first: Ints | int = 0) -> Ints:
    """For each item in turn, `counts[i]` numbers from `first[i]`."""
    numbers = np.repeat(first + counts - np.cumsum(counts), counts)
    numbers += np.arange(len(numbers))
    return numbers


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
    [key], size = packed_keys([[column] for column in whole])
    if (key[1:] > key[:-1]).all():
        return np.arange(len(key)), np.arange(len(key))
    if size <= 4 * len(key):  # Marking every key beats sorting.
        sample_of = np.full(size, -1)
        sample_of[key[::-1]] = np.arange(len(key))[::-1]
        present = sample_of >= 0
        return sample_of[present], (np.cumsum(present) - 1).take(key)
    order = np.argsort(key, kind="stable")
    starts, which = run_starts(key.take(order)), np.empty_like(order)
    which[order] = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(key)))
    return order.take(starts), which


def groups(column: Ints) -> list[Ints]:
    """The positions of each distinct value, in the order of the values."""
    [key], size = packed_keys([[column]])
    narrow = key.astype(np.min_scalar_type(size))  # Up to 16 bits, numpy sorts by counting.
    order = np.argsort(narrow, kind="stable")
    return [*np.split(order, run_starts(narrow.take(order)).tolist())[1:]]


def runs_found(keys: Sequence[tuple[Ints, Ints]], bounds: Ints) -> tuple[Ints, Ints]:
    """Where the run of each wanted key begins, or would, and how long it is.

    Each column of the key comes as the sorted runs' values and the wanted ones. Run i has the
    rows from `bounds[i]` to just before `bounds[i + 1]`.
    """
    (stored, wanted), size = packed_keys(keys)
    if np.array_equal(stored, wanted):
        return bounds[:-1], np.diff(bounds)
    if size <= 4 * (len(stored) + wanted.size):  # Listing every key beats searching for each.
        counts = np.zeros(size, np.intp)
        counts[stored] = np.diff(bounds)
        return (np.cumsum(counts) - counts).take(wanted), counts.take(wanted)
    run = np.searchsorted(stored, wanted)
    first = bounds.take(run)
    return first, bounds.take(run + (np.append(stored, -1).take(run) == wanted)) - first


def packed_keys(columns: Sequence[Sequence[Ints]]) -> tuple[list[Any], int]:
    """Several whole-number columns as one that sorts alike, and the bound of its values.

    Each column comes in the same pieces, which are packed on one scale.
    """
    packed: list[Any] = []
    size = 1
    for pieces in columns:
        low = min((int(piece.min()) for piece in pieces if piece.size), default=0)
        width = max((int(piece.max()) for piece in pieces if piece.size), default=0) - low + 1
        own = [piece - np.int64(low) if low or not packed else piece for piece in pieces]
        packed = [a * width + b for a, b in zip(packed, own, strict=True)] if packed else own
        size *= width
    if size > np.iinfo(np.int64).max:
        raise OverflowError("these columns have too many values to make one key")
    return packed, size
