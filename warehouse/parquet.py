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

from skywave.schemas.declarations import Column, Table
from skywave.schemas.glossary import column_of
from skywave.schemas.validation import conform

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


def _to_arrow(values: "pd.Series[Any]", field: Any) -> Any:
    if field.nullable and values.dtype.kind == "f":  # Ten times as fast as pyarrow's own way.
        numbers = np.ascontiguousarray(values.to_numpy())
        present = np.packbits(~np.isnan(numbers), bitorder="little")
        buffers = [pa.py_buffer(present), pa.py_buffer(numbers)]
        return pa.Array.from_buffers(field.type, len(numbers), buffers)
    return pa.array(values, field.type, from_pandas=field.nullable)


def encode(table: Table, rows: pd.DataFrame) -> memoryview:
    """The same rows always give the same bytes. A NaN, which stands for null, is stored as null."""
    schema = arrow_schema(table)
    columns = [_to_arrow(rows[field.name], field) for field in schema]
    declared = [column_of(table, name) for name in table.columns]
    sink = pa.BufferOutputStream()
    pq.write_table(
        pa.table(columns, schema=schema),
        sink,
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
    return memoryview(sink.getvalue())


def decode(table: Table, files: Sequence[Path]) -> pd.DataFrame:
    """The rows of these parts, in the types that the step which made them gave."""
    pieces = []
    for file in files:
        with pq.ParquetFile(file) as part:
            pieces.append(part.read(use_threads=False))
    return conform(table, pa.concat_tables(pieces).to_pandas(split_blocks=True, use_threads=False))
