"""Works out a study's own tables from a run's stored parts."""

from dataclasses import dataclass

import pandas as pd
from pydantic import ValidationError

from skywave.catalog.own.binding import BUILT_IN, failing
from skywave.catalog.own.sandbox import MOST_ROWS, bound, sandbox
from skywave.catalog.rows.stored import Row, records
from skywave.catalog.views import RunQueries, columns_of, no_rows, view_tables
from skywave.schemas.errors import InputError, TableError
from skywave.schemas.own_declarations import NO_ROWS
from skywave.schemas.study.own_tables import OwnTable
from skywave.schemas.tables import VIEWS
from skywave.schemas.validation import conform, in_key_order, validate
from skywave.transforms.engine.quoting import SQL_TYPES, identifier, read_parquet
from skywave.warehouse.manifest import Manifest, Part
from skywave.warehouse.store import Warehouse

ROWS_SHOWN = 5


def own_tables(run: Manifest) -> dict[str, OwnTable]:
    """Each after those that it reads. There are none if they are damaged, which `verify` tells."""
    if not (stored := run.study.get("tables")):
        return {}
    try:
        tables = list(map(OwnTable.model_validate, stored))
    except (ValidationError, TypeError):
        return {}
    return {own.name: own for own in tables if own.columns and own.name not in BUILT_IN}


def scan_of(warehouse: Warehouse, run: Manifest, name: str) -> str:
    return read_parquet(map(warehouse.file_of, run.parts_of(name)))


def parts_read(run: Manifest, own: OwnTable) -> list[Part]:
    stored = {t for name in own.reads for t in (view_tables(name) if name in VIEWS else [name])}
    return [part for part in run.parts if part.table in stored]


def inputs_of(warehouse: Warehouse, run: Manifest, own: OwnTable) -> dict[str, str]:
    """As the catalogue has them, but with an empty run_id, so that the rows can be reused."""
    queries, inputs = RunQueries(warehouse, run.model_copy(update={"run_id": ""})), {}
    for name in own.reads:
        if declared := BUILT_IN.get(name):
            has = queries.has(declared)
            inputs[name] = queries.rows(declared) if has else no_rows(columns_of(declared))
        else:
            inputs[name] = f"select '' as run_id, * from {scan_of(warehouse, run, name)}"
    return inputs


def rows_of(warehouse: Warehouse, run: Manifest, own: OwnTable) -> pd.DataFrame:
    """Validated, and in the order of their key, or else of their query."""
    if own.sql is None:
        rows = pd.DataFrame(list(own.rows or ()), columns=list(own.columns), dtype=object)
    else:
        rows = _queried(warehouse, run, own, own.sql)
    try:
        rows = in_key_order(own.table, conform(own.table, rows))
        validate(own.table, rows)
    except TableError as error:
        cure = "Mend the query, or what the comments at its top declare."
        raise InputError(f"{own.file}: {error}\n{cure}") from None
    return rows


def _queried(warehouse: Warehouse, run: Manifest, own: OwnTable, query: str) -> pd.DataFrame:
    files = map(warehouse.file_of, parts_read(run, own))
    with sandbox(own.file, inputs_of(warehouse, run, own), files) as connection:
        typed = ", ".join(
            f"{identifier(name)}::{SQL_TYPES[kind]} as {identifier(name)}"
            for name, kind in own.columns.items()
        )
        # It is kept in DuckDB first, where the limit on memory holds.
        bound(connection, own.file, query).project(typed).limit(MOST_ROWS + 1).create("_made")
        if len(made := connection.table("_made")) > MOST_ROWS:
            raise InputError(f"{own.file} gives more than {MOST_ROWS:,} rows. Keep it to fewer.")
        rows: pd.DataFrame = made.df()
        return rows


@dataclass(frozen=True)
class FailedCheck:
    """`rows` has the first of the `count` that fail."""

    table: str
    condition: str
    stops: bool
    count: int
    rows: list[Row]
    about: str

    def __str__(self) -> str:
        rows = f"{self.count:,} row{'s' * (self.count != 1)}"
        if self.condition == NO_ROWS:
            problem = f"{self.table} should be empty, and has {rows}."
        else:
            problem = f"{self.table} fails its check '{self.condition}' in {rows}."
        first = ", ".join(
            f"{name} {value:.6g}" if isinstance(value, float) else f"{name} {value}"
            for name, value in self.rows[0].items()
        )
        return " ".join(filter(None, (problem, self.about, f"The first has {first}.")))


def failed_checks(warehouse: Warehouse, run: Manifest, own: OwnTable) -> list[FailedCheck]:
    stored = {own.name: f"select '' as run_id, * from {scan_of(warehouse, run, own.name)}"}
    failed = []
    for condition, stops in own.declared.checks:
        with sandbox(
            own.file, stored, map(warehouse.file_of, run.parts_of(own.name))
        ) as connection:
            rows = bound(connection, own.file, failing(own, condition))
            if count := len(rows):
                first = records(rows.limit(ROWS_SHOWN).to_arrow_table())
                failed.append(
                    FailedCheck(own.name, condition, stops, count, first, own.declared.about)
                )
    return failed
