"""Builds `catalog.duckdb` from the manifests. It holds only views and comments, never results."""

import warnings
from collections.abc import Iterator, Sequence

import duckdb
from filelock import FileLock

from skywave.catalog.meta import describe_catalog
from skywave.catalog.stamp import stamp_of
from skywave.catalog.views import RunQueries, columns_of, no_rows
from skywave.schemas.declarations import Table, View
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.sql import DUCKDB_CONFIG, identifier, literal
from skywave.schemas.tables import TABLES, VIEWS
from skywave.warehouse.files import unfinished_name
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

# Users' own DuckDB may be older than ours.
_OLDEST_READER = "v1.2.0"


def refresh_catalog(warehouse: Warehouse) -> bool:
    """Replaces the file whole, so that whoever has it open blocks nobody. False if it cannot."""
    try:
        with FileLock(warehouse.root / "catalog.lock"):
            unfinished = unfinished_name(warehouse.catalog_file)
            try:
                config = {**DUCKDB_CONFIG, "storage_compatibility_version": _OLDEST_READER}
                with duckdb.connect(unfinished, config=config) as connection:
                    fill_catalog(connection, warehouse)
                # A log left by someone who had the old file open would spoil the new one.
                warehouse.catalog_file.with_suffix(".duckdb.wal").unlink(missing_ok=True)
                unfinished.replace(warehouse.catalog_file)
            finally:
                unfinished.unlink(missing_ok=True)
    except (OSError, duckdb.IOException) as error:
        warnings.warn(
            f"{warehouse.catalog_file} could not be brought up to date ({error}). "
            "The runs are safe, and the next skywave command tries again.",
            stacklevel=2,
        )
        return False
    return True


def fill_catalog(connection: duckdb.DuckDBPyConnection, warehouse: Warehouse) -> None:
    runs = warehouse.runs()
    current = current_months(runs)
    every = [RunQueries(warehouse, run) for run in runs]
    newest = [
        RunQueries(warehouse, run, current[run.run_id]) for run in runs if current[run.run_id]
    ]
    statements = ["create schema history"]
    declarations: list[Table | View] = [*TABLES.values(), *VIEWS.values()]
    for declared in declarations:
        if isinstance(declared, Table) and declared.scope == "reference":
            statements += _view("main", declared, [run for run in every if run.has(declared)][-1:])
        else:
            statements += [*_view("main", declared, newest), *_view("history", declared, every)]
    connection.begin()
    connection.execute(";\n".join(statements))
    describe_catalog(connection, runs, current, stamp_of(warehouse, [run.run_id for run in runs]))
    connection.commit()


def current_months(runs: Sequence[Manifest]) -> dict[str, list[str]]:
    """For each run, the months for which it is the newest of its study."""
    newest = {(run.study_name, month): run.run_id for run in runs for month in run.months}
    return {
        run.run_id: [month for month in run.months if newest[run.study_name, month] == run.run_id]
        for run in runs
    }


def _view(schema: str, declared: Table | View, runs: Sequence[RunQueries]) -> Iterator[str]:
    name, columns = f"{schema}.{identifier(declared.name)}", columns_of(declared)
    queries = [run.rows(declared) for run in runs if run.has(declared)] or [no_rows(columns)]
    yield f"create view {name} as " + "\nunion all\n".join(f"({query})" for query in queries)
    yield f"comment on view {name} is {literal(declared.comment)}"
    for column in columns:
        comment = literal(GLOSSARY[column].comment)
        yield f"comment on column {name}.{identifier(column)} is {comment}"
