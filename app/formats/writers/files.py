"""A query's result as one CSV or Parquet file, a batch of rows at a time."""

import codecs
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from skywave.formats.cells import as_csv_cell
from skywave.transforms.engine.quoting import identifier

BATCH_ROWS = 65_536

_KEPT_TYPES = {
    "boolean", "float", "double", "tinyint", "smallint", "integer", "bigint",
    "utinyint", "usmallint", "uinteger", "ubigint",
}  # fmt: skip


def as_cells(result: duckdb.DuckDBPyRelation) -> duckdb.DuckDBPyRelation:
    """With nothing but numbers, flags and text."""
    columns = []
    for number, (name, kind) in enumerate(zip(result.columns, result.types, strict=True), 1):
        cast = "::double" if kind.id in ("decimal", "hugeint") else "::varchar"
        columns.append(f"#{number}{'' if kind.id in _KEPT_TYPES else cast} as {identifier(name)}")
    return result.project(", ".join(columns))


def write_csv(result: duckdb.DuckDBPyRelation, file: Path) -> None:
    """In UTF-8 with a byte-order mark, without which Excel misreads names that are not ASCII."""
    batches = as_cells(result).arrow(BATCH_ROWS)
    schema = pa.schema((as_csv_cell(field.name), field.type) for field in batches.schema)
    with file.open("wb") as sink:
        sink.write(codecs.BOM_UTF8)
        with pyarrow.csv.CSVWriter(sink, schema) as writer:
            for batch in batches:
                writer.write(pa.record_batch(list(map(_no_formulas, batch.columns)), schema=schema))


def _no_formulas(column: Any) -> Any:
    if column.type != pa.string():
        return column
    encoded = column.dictionary_encode()
    texts = pa.array(map(as_csv_cell, encoded.dictionary.to_pylist()), pa.string())
    return texts.take(encoded.indices)


def write_parquet(result: duckdb.DuckDBPyRelation, file: Path) -> None:
    batches = result.arrow(BATCH_ROWS)
    with file.open("wb") as sink, pq.ParquetWriter(sink, batches.schema, compression="zstd") as out:
        for batch in batches:
            out.write_batch(batch)
