"""Read-only connections to a warehouse's catalogue."""

import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from skywave.catalog.database.first_rows import first_rows
from skywave.catalog.database.read_only import require_read_only
from skywave.catalog.database.stamp import stamp_of
from skywave.schemas.errors import InputError, SkywaveError
from skywave.transforms.engine.duckdb_settings import BOUNDED_CONFIG, DUCKDB_CONFIG, SPILL_EARLY
from skywave.transforms.engine.quoting import literal
from skywave.warehouse.store import Warehouse

_MOST_THREADS = 4  # Each needs memory of its own.


def connect(warehouse: Warehouse) -> duckdb.DuckDBPyConnection:
    """The catalogue, rebuilt first if it is missing, damaged, moved or out of date."""
    warehouse.require()
    if connection := _attach_if_current(warehouse):
        # Runs that were left out are read again, so that their warning is given every time.
        shown = {run_id for (run_id,) in connection.sql("select run_id from meta.runs").fetchall()}
        if not warehouse.runs(set(warehouse.run_ids()) - shown):
            return connection
        connection.close()

    from skywave.catalog.database.build import fill_catalog, refresh_catalog  # Slow to import.

    if refresh_catalog(warehouse) and (connection := _attach_if_current(warehouse)):
        return connection
    connection = duckdb.connect(config=DUCKDB_CONFIG)
    fill_catalog(connection, warehouse)
    return connection


def thread_count() -> int:
    """For work over whole runs."""
    return min(os.cpu_count() or 1, _MOST_THREADS)


def bounded_connection(spill_folder: Path) -> duckdb.DuckDBPyConnection:
    """An empty database for queries over whole runs. What outgrows memory goes to the folder."""
    connection = duckdb.connect(
        config={**BOUNDED_CONFIG, "threads": thread_count(), "temp_directory": str(spill_folder)}
    )
    connection.execute(SPILL_EARLY)
    return connection


def _attach_if_current(warehouse: Warehouse) -> duckdb.DuckDBPyConnection | None:
    # Attached, since `duckdb.connect(file)` would hand back this process's copy of an older file.
    connection = duckdb.connect(config=DUCKDB_CONFIG)
    try:
        connection.execute(f"attach {literal(warehouse.catalog_file)} as catalog (read_only)")
        connection.execute("use catalog")
        stamps = connection.sql("select stamp from meta.stamp").fetchall()
    except duckdb.Error:
        stamps = []
    if stamps == [(stamp_of(warehouse),)]:
        return connection
    connection.close()
    return None


def connect_for_queries(warehouse: Warehouse) -> duckdb.DuckDBPyConnection:
    """The catalogue for a user's queries, none of which can change its settings."""
    connection = connect(warehouse)
    spill = Path(tempfile.gettempdir(), f"skywave-{secrets.token_hex(8)}")
    connection.execute(f"set temp_directory = {literal(spill)}; set lock_configuration = true")
    return connection


def read_only_query(
    connection: duckdb.DuckDBPyConnection, query: str, parameters: object = None
) -> duckdb.DuckDBPyRelation:
    """One query, refusing any that could write."""
    require_read_only(connection, query)
    if not parameters and (rows := first_rows(connection, query)) is not None:
        return rows
    return connection.sql(query, params=parameters or None)


@contextmanager
def query_errors() -> Iterator[None]:
    """Tells a fault in the user's query from one in the warehouse."""
    try:
        yield
    except duckdb.IOException as error:
        raise SkywaveError(f"{error}\n`skywave verify` checks the warehouse's files.") from None
    except duckdb.Error as error:
        raise InputError(f"{error}\n`skywave tables` lists the tables and their columns.") from None
