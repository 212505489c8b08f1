"""Hashes rows a column at a time."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

Hashes = NDArray[np.uint64]

_MULTIPLIER, _HALF = np.uint64(0x9E3779B97F4A7C15), np.uint64(32)


def hashed(count: int, columns: Iterable[NDArray[Any]]) -> Hashes:
    """Each operation can be undone, so one changed value always changes its row's hash."""
    hashes = np.ones(count, np.uint64)
    for bits in columns:
        hashes ^= bits
        hashes *= _MULTIPLIER
    _fold(hashes)
    hashes *= _MULTIPLIER
    return _fold(hashes)


def _fold(bits: Hashes) -> Hashes:
    """In place. A product carries bits only upwards, so changes at the top alone could cancel."""
    bits ^= bits >> _HALF
    return bits


def bits_of(column: Any) -> NDArray[Any]:
    """An Arrow array's values as unsigned integers. A text counts by its hash."""
    if pa.types.is_string(column.type):
        column = column.dictionary_encode()
    if pa.types.is_dictionary(column.type):
        words = pd.util.hash_array(column.dictionary.to_numpy(False), categorize=False)
        return looked_up(np.append(words, np.uint64(0)), column.indices)
    if pa.types.is_boolean(column.type):
        column = column.cast(pa.int8())
    if pa.types.is_float32(column.type) and column.null_count:
        return _with_nulls_set(column)
    values: NDArray[Any] = column.to_numpy(zero_copy_only=False)
    if values.dtype == np.float64:
        return _fold(values.view(np.uint64).copy())
    return values.view(f"u{values.itemsize}")


def _with_nulls_set(column: Any) -> NDArray[np.uint32]:
    """A null has all its bits set, as no number has. Four times as fast as pyarrow's own way."""
    present, values = column.buffers()
    rows = slice(column.offset, column.offset + len(column))
    flags = np.unpackbits(np.frombuffer(present, np.uint8), bitorder="little")[rows]
    bits = np.subtract(flags, 1, dtype=np.uint32)
    bits |= np.frombuffer(values, np.uint32, rows.stop)[rows]
    return bits


def looked_up(hashes: Hashes, numbers: Any, first: int = 0) -> Hashes:
    """The hashes are numbered from `first`, and the last of them stands for null."""
    places = (numbers.fill_null(first - 1) if numbers.null_count else numbers).to_numpy()
    return np.asarray(hashes.take(places - first if first else places))
