"""Runs a step's SQL just as it would run in the catalogue."""

import json
import secrets
import tempfile
import threading
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from skywave.schemas.choices import CHOICE_TABLES, choice_columns
from skywave.schemas.errors import TableError
from skywave.schemas.methods import Choices
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.duckdb_settings import BOUNDED_CONFIG, SPILL_EARLY
from skywave.transforms.engine.macros import macros_behind
from skywave.transforms.engine.quoting import identifier, literal, read_parquet

# A query that a user has adapted badly should fail, and not take the machine with it.
_SPILL = "20GB"

_CHOICE_TYPES = {bool: "boolean", int: "integer", str: "varchar"}

# A table's rows: a frame, or Parquet files.
Source = pd.DataFrame | Sequence[Path]

_opening = threading.Lock()
_created: set[str] = set()


@cache
def _database() -> duckdb.DuckDBPyConnection:
    # One thread a query: partitions already fill the cores, and sums keep one order.
    limits = {"threads": "1", "max_temp_directory_size": _SPILL}
    spill = Path(tempfile.gettempdir(), f"skywave-{secrets.token_hex(8)}")
    return duckdb.connect(config={**BOUNDED_CONFIG, **limits, "temp_directory": str(spill)})


def require_macros(connection: duckdb.DuckDBPyConnection, query: str) -> None:
    """Creates those that the query needs. One that reads tables belongs to their connection."""
    with _opening:
        for macro in macros_behind(query):
            if macro.gives_table:
                connection.execute(macro.statement.replace("create", "create or replace temp", 1))
            elif macro.name not in _created:
                _database().execute(macro.statement)
                _created.add(macro.name)


def choices_query(record: Choices | type[Choices]) -> str:
    """A record's row in its table of choices, less the `run_id`. A class gives a row of nulls."""
    return "select " + ", ".join(
        f"{'null' if value is None else literal(value)}::{_CHOICE_TYPES.get(kind, 'double')} "
        f"as {name}"
        for name, kind, _, value in choice_columns(record)
    )


def tables_named(query: str) -> tuple[str, ...]:
    """The tables in a query's `from` clauses, less its own common table expressions."""
    serialise = "json_serialize_sql(?, skip_null := true, skip_empty := true)"
    with scratch_connection({}) as connection:
        [(serialised,)] = connection.execute(f"select {serialise}", [query]).fetchall()
    named: list[str] = []
    own: set[str] = set()

    def note(node: dict[str, Any]) -> dict[str, Any]:
        if node.get("type") == "BASE_TABLE":
            named.append(node["table_name"])
        if "cte_map" in node:
            own.update(entry["key"] for entry in node["cte_map"].get("map", ()))
        return node

    if (tree := json.loads(serialised, object_hook=note)).get("error"):
        raise ValueError(tree["error_message"])
    return tuple(name for name in dict.fromkeys(named) if name not in own)


def scratch_connection(
    tables: Mapping[str, Source], choices: Mapping[str, Choices] | None = None
) -> duckdb.DuckDBPyConnection:
    """A connection that sees only these frames or files, with a `run_id` as in the catalogue."""
    with _opening:
        connection = _database().cursor()
    connection.execute(SPILL_EARLY)
    for name, record in CHOICE_TABLES.items():
        if choices and record in choices:
            row = choices_query(choices[record])
            connection.execute(f"create temp view {name} as select 0 as run_id, * from ({row})")
    for name, rows in tables.items():
        columns = "*"
        if isinstance(rows, pd.DataFrame):
            connection.register(source := f"frame_{name}", rows)
            if enums := [c for c, kind in rows.dtypes.items() if kind == "category"]:
                as_text = ", ".join(f"{c}::varchar as {c}" for c in map(identifier, enums))
                columns = f"* replace ({as_text})"
        else:
            source = read_parquet(rows)
        if name not in TABLES or TABLES[name].scope != "reference":
            columns = f"0 as run_id, {columns}"
        connection.execute(f"create temp view {name} as select {columns} from {source}")
    return connection


def run_query(
    table: str, query: str, inputs: Mapping[str, Source], choices: Mapping[str, Choices]
) -> pd.DataFrame:
    """The rows that a table's definition gives, less their `run_id`."""
    with scratch_connection(inputs, choices) as connection:
        try:
            require_macros(connection, query)
            made = connection.sql(f"select * exclude (run_id) from (\n{query}\n)").to_arrow_table()
        except duckdb.Error as error:
            raise TableError(f"Table {table} could not be made: {error}") from error
    for name, column in zip(made.column_names, made.columns, strict=True):
        if pa.types.is_floating(column.type) and pc.any(pc.is_nan(column)).as_py():
            raise TableError(f"Table {table}, column {name}: its query gave NaN.")
    result: pd.DataFrame = made.to_pandas(split_blocks=True, use_threads=False)
    return result
