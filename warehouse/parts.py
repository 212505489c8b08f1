"""Storing parts under the keys of what they were made from, and finding them again."""

import hashlib
import json
from typing import Any

import pandas as pd
import pyarrow.parquet as pq

from skywave.schemas.declarations import Table
from skywave.schemas.validation import Arrays
from skywave.warehouse.files import Write, sha256_of, write_whole
from skywave.warehouse.manifest import Part
from skywave.warehouse.parquet import encode
from skywave.warehouse.store import Warehouse


def content_key(*ingredients: Any) -> str:
    """A hash of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(ingredients, sort_keys=True).encode()).hexdigest()


def find_part(warehouse: Warehouse, table: Table, partition: int | None, key: str) -> Part | None:
    """The part with this key, if it is there and its bytes still give the checksum in its name."""
    for file in sorted((warehouse.root / "parts" / table.name / key[:32]).glob("*.parquet")):
        if (sha256 := sha256_of(file)).startswith(file.stem):
            return Part(
                table=table.name,
                partition=partition,
                key=key,
                sha256=sha256,
                rows=pq.read_metadata(file).num_rows,
                bytes=file.stat().st_size,
                reused=True,
            )
    return None


def store_part(
    warehouse: Warehouse,
    table: Table,
    partition: int | None,
    rows: pd.DataFrame | Arrays,
    key: str | None = None,
    write: Write = write_whole,
) -> Part:
    """Stores validated rows. Without a key they were made from nothing, and are their own key."""
    content = encode(table, rows)
    sha256 = hashlib.sha256(content).hexdigest()
    if key is None and (found := find_part(warehouse, table, partition, sha256)):
        return found
    part = Part(
        table=table.name,
        partition=partition,
        key=key or sha256,
        sha256=sha256,
        rows=len(rows[table.columns[0]]),
        bytes=len(content),
    )
    write(warehouse.file_of(part), content)
    return part
