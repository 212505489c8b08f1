"""A table's rows as Parquet bytes, and back."""

from collections.abc import Sequence
from functools import cache
from inspect import signature
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from skywave.schemas.declarations import Column, Table
from skywave.schemas.glossary import column_of
from skywave.schemas.validation import Arrays, conform

ROW_GROUP_SIZE = 122_880  # DuckDB's own, so that a query for a few ids reads little.
# An older pyarrow has no such limit to lift.
_LIMITS_PAGES = "max_rows_per_page" in signature(pq.write_table).parameters
_WHOLE_PAGES = {"max_rows_per_page": ROW_GROUP_SIZE} if _LIMITS_PAGES else {}

_ENCODINGS = {"float32": "BYTE_STREAM_SPLIT", "int64": "DELTA_BINARY_PACKED"}


def _arrow_type(column: Column) -> Any:
    if column.kind == "text":
        return (
            pa.dictionary(pa.int8(), pa.string(), ordered=True) if column.choices else pa.string()
        )
    return pa.type_for_alias(column.kind)


@cache
def arrow_schema(table: Table) -> Any:
    return pa.schema(
        pa.field(name, _arrow_type(column_of(table, name)), nullable=name in table.nullable)
        for name in table.columns
    )


def _to_arrow(column: Any, field: Any) -> Any:
    values = getattr(column, "values", column)
    if isinstance(values, pd.Categorical):
        present = values.codes >= 0 if field.nullable else None
        codes = _from_buffers(field.type.index_type, values.codes, present)
        names = pa.array(values.categories, pa.string())
        return pa.DictionaryArray.from_arrays(codes, names, ordered=True, safe=False)
    if isinstance(values, np.ndarray) and values.dtype.kind in "fi":
        return _from_buffers(field.type, values, values == values if field.nullable else None)
    return pa.array(values, field.type, from_pandas=field.nullable)


def _from_buffers(kind: Any, values: NDArray[Any], present: NDArray[np.bool_] | None) -> Any:
    """Ten times as fast as pyarrow's own way."""
    bits = None if present is None else pa.py_buffer(np.packbits(present, bitorder="little"))
    numbers = pa.py_buffer(np.ascontiguousarray(values, kind.to_pandas_dtype()))
    return pa.Array.from_buffers(kind, len(values), [bits, numbers])


@cache
def _layout(table: Table) -> dict[str, Any]:
    declared = [column_of(table, name) for name in table.columns]
    return dict(
        row_group_size=ROW_GROUP_SIZE,
        write_batch_size=ROW_GROUP_SIZE,
        data_page_version="2.0",
        compression="lz4",  # On split floats it is much faster than zstd, and a tenth larger.
        use_dictionary=[column.name for column in declared if column.choices],
        column_encoding={c.name: _ENCODINGS[c.kind] for c in declared if c.kind in _ENCODINGS},
        # Queries find their rows by ids and names; other statistics cost more than they save.
        write_statistics=[
            c.name for c in declared if c.kind in ("int64", "text") and not c.choices
        ],
        store_schema=False,
        **_WHOLE_PAGES,
    )


def encode(table: Table, rows: pd.DataFrame | Arrays) -> memoryview:
    """The same rows always give the same bytes. A NaN, which stands for null, is stored as null."""
    schema, sink = arrow_schema(table), pa.BufferOutputStream()
    columns = [_to_arrow(rows[field.name], field) for field in schema]
    pq.write_table(pa.Table.from_arrays(columns, schema=schema), sink, **_layout(table))
    return memoryview(sink.getvalue())


def decode(table: Table, files: Sequence[Path]) -> pd.DataFrame:
    """The rows of these parts, in the types that the step which made them gave."""
    pieces = []
    for file in files:
        with pq.ParquetFile(file) as part:
            pieces.append(part.read(use_threads=False))
    return conform(table, pa.concat_tables(pieces).to_pandas(split_blocks=True, use_threads=False))
