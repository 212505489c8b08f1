"""Checks one part: its bytes, its schema and its ids."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from skywave.catalog.rows.identity import references
from skywave.catalog.verify.findings import DISCARD, RESTORE, Fault
from skywave.schemas.declarations import IDS_PER_PARTITION, Table
from skywave.schemas.errors import TableError
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.validation import validate
from skywave.transforms.engine.step import row_ids
from skywave.warehouse.files import sha256_of
from skywave.warehouse.manifest import Part
from skywave.warehouse.parquet import arrow_schema, decode
from skywave.warehouse.store import Warehouse


@dataclass(frozen=True)
class CheckedPart:
    """A sound part leaves enough of its ids for the checks that span parts.

    `highest_ids` has the highest id that each column refers to in each partition, and `key_span`
    the first and last value of a key that begins with an id.
    """

    fault: Fault | None = None
    highest_ids: dict[str, list[int]] = field(default_factory=dict)
    key_span: tuple[int, int] | None = None


def check_part(warehouse: Warehouse, part: Part, table: Table | None) -> CheckedPart:
    """Without a table, as for a part from another version of skywave, only the file is checked."""
    if problem := _file_problem(warehouse, part):
        return CheckedPart(Fault("file", f"{part.path} {problem}.", RESTORE, table=part.table))
    if table is None:
        return CheckedPart()
    if _shape(pq.read_schema(warehouse.file_of(part))) != _shape(arrow_schema(table)):
        message = f"{part.path} has other columns or types than {table.name} has."
        return CheckedPart(Fault("schema", message, DISCARD, table=table.name))
    if not part.rows:
        return CheckedPart()
    try:
        rows = decode(table, [warehouse.file_of(part)])
        validate(table, rows)
    except (TableError, pa.ArrowException, OSError) as error:
        details = str(error).partition("\n")[2] or str(error)
        column = next((w for w in re.findall(r"\w+", details) if w in table.columns), None)
        message = f"{part.path} fails its schema.\n{details}"
        return CheckedPart(Fault("schema", message, DISCARD, table=table.name, column=column))
    if table.id and not np.array_equal(rows[table.id], row_ids(part.partition or 0, len(rows))):
        message = f"In {part.path}, {table.id} does not number the rows, so ids may repeat."
        return CheckedPart(Fault("keys", message, DISCARD, table=table.name, column=table.id))

    leading = rows[table.key[0]]
    by_id = GLOSSARY[table.key[0]].kind == "int64" and table.key[0] not in table.nullable
    return CheckedPart(
        highest_ids={name: _highest_ids(rows[name]) for name in references(table)},
        key_span=(int(leading.iloc[0]), int(leading.iloc[-1])) if by_id else None,
    )


def _shape(schema: Any) -> list[tuple[str, Any]]:
    return [(one.name, getattr(one.type, "value_type", one.type)) for one in schema]


def _file_problem(warehouse: Warehouse, part: Part) -> str | None:
    file = warehouse.file_of(part)
    try:
        if (size := file.stat().st_size) != part.bytes:
            return f"has {size:,} bytes, and the manifest says {part.bytes:,}"
        if sha256_of(file) != part.sha256:
            return "has changed: its SHA-256 is not the manifest's"
        if (rows := pq.read_metadata(file).num_rows) != part.rows:
            return f"has {rows:,} rows, and the manifest says {part.rows:,}"
    except FileNotFoundError:
        return "is missing"
    except (OSError, pa.ArrowException) as error:
        return f"cannot be read ({error})"
    return None


def _highest_ids(column: "pd.Series[int]") -> list[int]:
    ids = column.dropna().to_numpy(np.int64)
    if len(ids) and ids.min() // IDS_PER_PARTITION == ids.max() // IDS_PER_PARTITION:
        return [int(ids.max())]
    return pd.Series(ids).groupby(ids // IDS_PER_PARTITION).max().tolist()
