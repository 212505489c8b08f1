"""The queries behind the catalogue's views. A wide view's query is the `.sql` file of its name."""

from collections.abc import Collection, Mapping
from functools import cache
from pathlib import Path

import pandas as pd

from skywave.schemas.declarations import Table, View
from skywave.schemas.tables import OWNERS, TABLES
from skywave.schemas.values import Month
from skywave.transforms.engine.quoting import identifier, literal, read_parquet, sql_type
from skywave.transforms.engine.sql import scratch_connection, tables_named
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse


@cache
def view_query(name: str) -> str:
    return Path(__file__).with_name(f"{name}.sql").read_text(encoding="utf-8")


@cache
def view_tables(name: str) -> tuple[str, ...]:
    return tables_named(view_query(name))


def view_of_frames(name: str, tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """As in the catalogue, a table that is absent has no rows."""
    read = view_tables(name)
    with scratch_connection({one: tables[one] for one in read if one in tables}) as connection:
        for one in set(read).difference(tables):
            connection.execute(f"create temp view {one} as {no_rows(TABLES[one].columns)}")
        return connection.execute(view_query(name)).df()


def columns_of(declared: Table | View) -> tuple[str, ...]:
    """As the catalogue shows them."""
    if isinstance(declared, View):
        return ("run_id", "study", "method", *declared.columns)
    return declared.columns if declared.scope == "reference" else ("run_id", *declared.columns)


def no_rows(columns: Collection[str]) -> str:
    return f"select {', '.join(_typed('null', name) for name in columns)} where false"


def _typed(value: str, column: str) -> str:
    return f"{value}::{sql_type(column)} as {identifier(column)}"


class RunQueries:
    """Queries for one run's rows, in all its months or only in some."""

    def __init__(
        self, warehouse: Warehouse, run: Manifest, months: Collection[str] | None = None
    ) -> None:
        self._warehouse, self._run = warehouse, run
        self._months = None if months is None or set(months) == set(run.months) else months
        self._scans: dict[str, str] = {}

    def has(self, declared: Table | View) -> bool:
        """Whether the run has the table, or the first table that the view reads."""
        name = view_tables(declared.name)[0] if isinstance(declared, View) else declared.name
        return name in self._run.columns

    def rows(self, declared: Table | View) -> str:
        """With the columns of `columns_of`."""
        run = self._run
        if isinstance(declared, View):
            names = view_tables(declared.name)
            # Where the view joins the epochs, that join alone keeps it to the months.
            limited = ("epochs",) if "epochs" in names else names
            tables = ",\n".join(
                f"{name} as not materialized ({self._stored(TABLES[name], name in limited)})"
                for name in names
            )
            columns = ", ".join(_typed(identifier(name), name) for name in declared.columns)
            return (
                f"select {literal(run.run_id)} as run_id, {literal(run.study_name)} as study, "
                f"{literal(run.method_behind(declared.name))} as method, {columns}\n"
                f"from (with {tables}\nfrom (\n{view_query(declared.name)}))"
            )
        if declared.scope == "reference":
            return self._stored(declared)
        return f"select {literal(run.run_id)} as run_id, * from ({self._stored(declared)})"

    def _stored(self, table: Table, in_months: bool = True) -> str:
        """A column that the run's skywave did not know is null."""
        if (stored := self._run.columns.get(table.name)) is None:
            return no_rows(table.columns)
        columns = ", ".join(
            identifier(name) if name in stored else _typed("null", name) for name in table.columns
        )
        condition = self._in_months(table) if in_months else None
        return f"select {columns} from {self._scan(table.name)}" + (
            f" where {condition}" if condition else ""
        )

    def _scan(self, table: str) -> str:
        if table not in self._scans:
            # DuckDB plans its joins by the size of the first file, so an empty one misleads it.
            parts = self._run.parts_of(table)
            filled = [part for part in parts if part.rows] or parts[:1]
            self._scans[table] = read_parquet(map(self._warehouse.file_of, filled))
        return self._scans[table]

    def _in_months(self, table: Table) -> str | None:
        """Keeps the rows whose ids lead to an epoch in one of the months."""
        if self._months is None:
            return None
        if table.name == "epochs":
            months = (Month.parse(month) for month in self._months)
            listed = ", ".join(str((month.year or 0) * 100 + month.number) for month in months)
            return f"coalesce(year, 0)::integer * 100 + month in ({listed})"
        for name in self._run.columns.get(table.name, ()):
            owner = OWNERS.get(name, table)
            always_there = name in table.columns and name not in table.nullable
            if owner is not table and always_there and self._in_months(owner):
                return f"{name} in (select {owner.id} from ({self._stored(owner)}))"
        return None
