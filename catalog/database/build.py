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

from skywave.catalog.database.definitions import add_choices, empty_definitions
from skywave.catalog.database.meta import describe_catalog
from skywave.catalog.database.stamp import stamp_of
from skywave.catalog.own.views import add_own_tables
from skywave.catalog.views import RunQueries, columns_of, no_rows
from skywave.schemas.declarations import Table, View
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import TABLES, VIEWS
from skywave.transforms.engine.duckdb_settings import DUCKDB_CONFIG
from skywave.transforms.engine.quoting import identifier, literal
from skywave.warehouse.cache import kept
from skywave.warehouse.files import put_in_place
from skywave.warehouse.manifest import Manifest, current_months
from skywave.warehouse.store import Warehouse

# Users' own DuckDB may be older than ours.
_CONFIG = {**DUCKDB_CONFIG, "storage_compatibility_version": "v1.2.0"}
_SCHEMAS: dict[str, list[Table | View]] = {
    "main": [*TABLES.values(), *VIEWS.values()],
    "history": [*(t for t in TABLES.values() if t.scope != "reference"), *VIEWS.values()],
}


def refresh_catalog(warehouse: Warehouse, *at_hand: Manifest) -> bool:
    """Replaces the file whole, so that whoever has it open blocks nobody. False if it cannot.

    Manifests `at_hand` are not read again, which takes a second for a long circuit list.
    """
    try:
        with FileLock(warehouse.root / "catalog.lock"):
            _replace_catalog(warehouse, at_hand)
    except (OSError, duckdb.OperationalError, duckdb.FatalException) as error:
        warnings.warn(
            f"{warehouse.catalog_file} could not be brought up to date ({error}). The runs are "
            "safe, and skywave's own answers are current, but other programs should not use it.",
            stacklevel=3,
        )
        return False
    return True


def _replace_catalog(warehouse: Warehouse, at_hand: Sequence[Manifest]) -> None:
    new = warehouse.root / "catalog.new"
    try:
        # It is made elsewhere, since DuckDB cannot write under a path with a question mark.
        with TemporaryDirectory(prefix="skywave-") as folder:
            _write_empty_catalog(made := Path(folder, "made.duckdb"))
            with duckdb.connect(made, config=_CONFIG) as connection:
                _add_runs(connection, warehouse, at_hand)
                connection.execute("checkpoint")  # Closing would do it too, but hide a full disk.
            shutil.copyfile(made, new)
        # A log left by someone who had the old file open would spoil the new one.
        warehouse.catalog_file.with_suffix(".duckdb.wal").unlink(missing_ok=True)
        put_in_place(new, warehouse.catalog_file)
    finally:
        new.unlink(missing_ok=True)


def fill_catalog(connection: duckdb.DuckDBPyConnection, warehouse: Warehouse) -> None:
    _create_views(connection, _empty_views())
    _add_runs(connection, warehouse)


def _add_runs(
    connection: duckdb.DuckDBPyConnection, warehouse: Warehouse, at_hand: Sequence[Manifest] = ()
) -> None:
    stamp = stamp_of(warehouse)  # Before the runs are read, so that one landing now outdates it.
    runs = warehouse.runs(at_hand=at_hand)
    current = current_months(runs)
    every = [RunQueries(warehouse, run) for run in runs]
    newest = [
        RunQueries(warehouse, run, current[run.run_id]) for run in runs if current[run.run_id]
    ]
    plain: dict[Table | View, str] = {}
    history: dict[Table | View, str] = {}
    for declared in _SCHEMAS["main"]:
        if declared not in _SCHEMAS["history"]:
            plain[declared] = _union(declared, [run for run in every if run.has(declared)][-1:])
        else:
            plain[declared], history[declared] = _union(declared, newest), _union(declared, every)
    connection.begin()
    connection.execute(f"{_macro('main', plain)};\n{_macro('history', history)}")
    add_choices(connection, runs)
    describe_catalog(connection, runs, current, stamp)
    add_own_tables(connection, warehouse, runs, current)
    connection.commit()


def _union(declared: Table | View, runs: Sequence[RunQueries]) -> str:
    queries = [f"({run.rows(declared)})" for run in runs if run.has(declared)]
    return "\nunion all\n".join(queries) or no_rows(columns_of(declared))


def _write_empty_catalog(file: Path) -> None:
    """Its thousands of comments take a second to set, so a copy is kept in the user's cache."""
    statements = _empty_views()

    def make() -> bytes:
        with duckdb.connect(file, config=_CONFIG) as connection:
            _create_views(connection, statements)
            connection.execute("checkpoint")
        return file.read_bytes()

    file.write_bytes(kept("catalogs", (statements, duckdb.__version__, _CONFIG), make))


def _empty_views() -> list[str]:
    """For each schema, the statements that make its commented views."""
    return [
        ";\n".join(
            [
                _macro(schema, {declared: _union(declared, ()) for declared in declarations}),
                *(statement for declared in declarations for statement in _view(schema, declared)),
                *(empty_definitions() if schema == "main" else ()),
            ]
        )
        for schema, declarations in _SCHEMAS.items()
    ]


def _create_views(connection: duckdb.DuckDBPyConnection, statements: Sequence[str]) -> None:
    def create(of_schema: str) -> None:
        with connection.cursor() as cursor:
            cursor.execute("pragma disable_optimizer")
            cursor.execute(f"begin;\n{of_schema};\ncommit")

    connection.execute("create schema history")
    with ThreadPoolExecutor(len(statements)) as pool:
        list(pool.map(create, statements))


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
