"""One run's tables as queries to be written out, with what a reader needs to know of them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import duckdb
import pyarrow as pa

from skywave.catalog.database.listings import known_table
from skywave.catalog.database.meta import settings_of, tables_in_order
from skywave.catalog.export.one_circuit import circuit_conditions
from skywave.catalog.own.making import own_tables
from skywave.catalog.views import RunQueries, columns_of, view_tables
from skywave.schemas.declarations import Table
from skywave.schemas.errors import InputError, suggest
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import TABLES, VIEWS
from skywave.transforms.engine.quoting import identifier, literal, read_parquet
from skywave.transforms.engine.sql import scratch_connection
from skywave.warehouse.manifest import Manifest, Part
from skywave.warehouse.store import Warehouse

_DICTIONARY = "table_name column_name unit symbol meaning equation citation"


class Extract:
    """The tables asked for, or else the wide views and all but the reference tables."""

    def __init__(
        self, warehouse: Warehouse, run: Manifest, tables: Sequence[str], circuit: str | None
    ) -> None:
        self._warehouse, self._run, self._circuit = warehouse, run, circuit
        self._queries = RunQueries(warehouse, run)
        held = [
            *(name for name, view in VIEWS.items() if self._queries.has(view)),
            *(table.name for table in tables_in_order() if table.name in run.columns),
            *(name for name in run.columns if name not in TABLES),
        ]
        self._conditions = dict.fromkeys(held, "true") if circuit is None else self._of(circuit)
        held = [name for name in held if name in self._conditions]
        for name in tables:
            if name not in held:
                whose = "" if circuit is None else " by circuit"
                raise InputError(
                    f"Run {run.run_id} has no {known_table(name)}{whose}. Leave that table out."
                )
        self.names = list(dict.fromkeys(tables)) or [
            name for name in held if name not in TABLES or TABLES[name].scope != "reference"
        ]

    def _of(self, circuit: str) -> dict[str, str]:
        tables = [
            table
            for name, table in TABLES.items()
            if table.scope != "reference" and name in self._run.columns
        ]
        named = [table for table in tables if "circuit" in table.columns]
        if circuit not in (names := self._circuits(dict.fromkeys(named, "true"))):
            cure = suggest(circuit, names)
            raise InputError(f"Run {self._run.run_id} has no circuit '{circuit}'. {cure}")
        kept = circuit_conditions(tables, circuit, lambda table: self._scan(table.name))
        shown = ", ".join(map(literal, self._circuits({table: kept[table] for table in named})))
        conditions = {table.name: condition for table, condition in kept.items()}
        views = [name for name, view in VIEWS.items() if "circuit" in view.columns]
        return conditions | dict.fromkeys(views, f"circuit in ({shown})")

    def _circuits(self, conditions: Mapping[Table, str]) -> list[str]:
        query = " union all ".join(
            f"select circuit from {self._scan(table.name)} where {condition}"
            for table, condition in conditions.items()
        )
        with scratch_connection({}) as connection:
            return [name for (name,) in connection.sql(query).fetchall()] if query else []

    def parts(self) -> list[Part]:
        """Those that the rows are read from."""
        read = {t for name in self.names for t in (view_tables(name) if name in VIEWS else [name])}
        return [part for part in self._run.parts if part.table in read]

    def results(self, connection: duckdb.DuckDBPyConnection) -> dict[str, duckdb.DuckDBPyRelation]:
        return {name: connection.sql(self._query(name)) for name in self.names}

    def _query(self, name: str) -> str:
        condition = self._conditions[name]
        if view := VIEWS.get(name):
            order = ", ".join(map(identifier, view.key)) or "all"
            return f"from ({self._queries.rows(view)}) where {condition} order by {order}"
        if self._circuit is None:
            return f"from {self._scan(name)}"  # The parts are in order already.
        return f"from {self._scan(name)} where {condition} order by all"

    def _scan(self, name: str) -> str:
        return read_parquet(map(self._warehouse.file_of, self._run.parts_of(name)))

    def notes(self, connection: duckdb.DuckDBPyConnection) -> dict[str, duckdb.DuckDBPyRelation]:
        """Where the rows came from, and what their columns mean."""
        return {
            "provenance": _relation(connection, "section item value", self._provenance()),
            "columns": _relation(connection, _DICTIONARY, self._dictionary()),
        }

    def _provenance(self) -> Iterator[tuple[str, str, str]]:
        run = self._run
        yield "run", "run_id", run.run_id
        yield "run", "fingerprint", run.fingerprint
        yield "run", "study", run.study_name
        yield "run", "method", run.method
        yield "run", "months", ", ".join(run.months)
        yield "run", "published_at", run.published_at.isoformat(timespec="seconds")
        if self._circuit is not None:
            yield "export", "circuit", self._circuit
        yield from (("input SHA-256", file, sha256) for file, sha256 in run.inputs.items())
        yield from (("setting", name, value) for name, value in settings_of(run).items())
        for part in run.parts:
            where = "" if part.partition is None else f", partition {part.partition}"
            yield "part SHA-256", f"{part.table}{where}", part.sha256

    def _dictionary(self) -> Iterator[tuple[str | None, ...]]:
        own = own_tables(self._run)
        for name in self.names:
            columns = columns_of(VIEWS[name]) if name in VIEWS else self._run.columns[name]
            sources = view_tables(name) if name in VIEWS else [name]
            tables = [TABLES[source] for source in sources if source in TABLES]
            known = own[name].table.own_columns if name in own else GLOSSARY
            for column in (known[column] for column in columns if column in known):
                maker = next((table for table in tables if column.name in table.derived), None)
                made = (maker.derived[column.name], maker.citation) if maker else (None, None)
                yield name, column.name, column.unit, column.symbol, column.meaning, *made


def _relation(
    connection: duckdb.DuckDBPyConnection, columns: str, rows: Iterator[tuple[Any, ...]]
) -> duckdb.DuckDBPyRelation:
    schema = pa.schema((name, pa.string()) for name in columns.split())
    records = [dict(zip(schema.names, row, strict=True)) for row in rows]
    return connection.from_arrow(pa.Table.from_pylist(records, schema))
