"""Builds `catalog.duckdb` from the manifests. It holds only views and comments, never results.

DuckDB opens every file of a view that it creates. So each view takes its query as text from the
macro `view_query`, which gives no rows while the views are made, and the real queries after.
Building then reads no part, however many runs there are, and a damaged part cannot stop it.
"""

import shutil
import warnings
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from filelock import FileLock

from skywave.catalog.meta import describe_catalog
from skywave.catalog.stamp import stamp_of
from skywave.catalog.views import RunQueries, columns_of, no_rows
from skywave.schemas.declarations import Table, View
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.sql import DUCKDB_CONFIG, identifier, literal
from skywave.schemas.tables import TABLES, VIEWS
from skywave.warehouse.files import put_in_place
from skywave.warehouse.manifest import current_months
from skywave.warehouse.store import Warehouse

# Users' own DuckDB may be older than ours.
_OLDEST_READER = "v1.2.0"


def refresh_catalog(warehouse: Warehouse) -> bool:
    """Replaces the file whole, so that whoever has it open blocks nobody. False if it cannot."""
    try:
        with FileLock(warehouse.root / "catalog.lock"):
            _replace_catalog(warehouse)
    except (OSError, duckdb.OperationalError, duckdb.FatalException) as error:
        warnings.warn(
            f"{warehouse.catalog_file} could not be brought up to date ({error}). The runs are "
            "safe, and skywave's own answers are current, but other programs should not use it.",
            stacklevel=3,
        )
        return False
    return True


def _replace_catalog(warehouse: Warehouse) -> None:
    new = warehouse.root / "catalog.new"
    config = {**DUCKDB_CONFIG, "storage_compatibility_version": _OLDEST_READER}
    try:
        # It is made elsewhere, since DuckDB cannot write under a path with a question mark.
        with TemporaryDirectory(prefix="skywave-") as folder:
            with duckdb.connect(made := Path(folder, "made.duckdb"), config=config) as connection:
                fill_catalog(connection, warehouse)
                connection.execute("checkpoint")  # Closing would do it too, but hide a full disk.
            shutil.copyfile(made, new)
        # A log left by someone who had the old file open would spoil the new one.
        warehouse.catalog_file.with_suffix(".duckdb.wal").unlink(missing_ok=True)
        put_in_place(new, warehouse.catalog_file)
    finally:
        new.unlink(missing_ok=True)


def fill_catalog(connection: duckdb.DuckDBPyConnection, warehouse: Warehouse) -> None:
    stamp = stamp_of(warehouse)  # Before the runs are read, so that one landing now outdates it.
    runs = warehouse.runs()
    current = current_months(runs)
    every = [RunQueries(warehouse, run) for run in runs]
    newest = [
        RunQueries(warehouse, run, current[run.run_id]) for run in runs if current[run.run_id]
    ]
    plain: dict[Table | View, str] = {}
    history: dict[Table | View, str] = {}
    declarations: list[Table | View] = [*TABLES.values(), *VIEWS.values()]
    for declared in declarations:
        if isinstance(declared, Table) and declared.scope == "reference":
            plain[declared] = _union(declared, [run for run in every if run.has(declared)][-1:])
        else:
            plain[declared], history[declared] = _union(declared, newest), _union(declared, every)
    connection.execute("create schema history")
    # Each of the many comments is a statement of its own, so a second core shortens the wait.
    with ThreadPoolExecutor(1) as pool:
        aside = pool.submit(_create_views, connection.cursor(), "history", history)
        _create_views(connection.cursor(), "main", plain)
        aside.result()
    connection.begin()
    describe_catalog(connection, runs, current, stamp)
    connection.commit()


def _union(declared: Table | View, runs: Sequence[RunQueries]) -> str:
    queries = [f"({run.rows(declared)})" for run in runs if run.has(declared)]
    return "\nunion all\n".join(queries) or no_rows(columns_of(declared))


def _create_views(
    cursor: duckdb.DuckDBPyConnection, schema: str, queries: Mapping[Table | View, str]
) -> None:
    statements = [
        "begin",
        _macro(schema, {declared: _union(declared, ()) for declared in queries}),
        *(statement for declared in queries for statement in _view(schema, declared)),
        _macro(schema, queries),
        "commit",
    ]
    with cursor:
        cursor.execute("pragma disable_optimizer")
        cursor.execute(";\n".join(statements))


def _macro(schema: str, queries: Mapping[Table | View, str]) -> str:
    texts = ", ".join(f"{literal(d.name)}: {literal(query)}" for d, query in queries.items())
    return f"create or replace macro {schema}.view_query(name) as struct_extract({{{texts}}}, name)"


def _view(schema: str, declared: Table | View) -> Iterator[str]:
    name = f"{schema}.{identifier(declared.name)}"
    yield f"create view {name} as from query({schema}.view_query({literal(declared.name)}))"
    yield f"comment on view {name} is {literal(declared.comment)}"
    for column in columns_of(declared):
        comment = literal(GLOSSARY[column].comment)
        yield f"comment on column {name}.{identifier(column)} is {comment}"
