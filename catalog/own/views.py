"""The studies' own tables in the catalogue. Only their stored rows are read, never their SQL."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import duckdb

from skywave.catalog.own.making import own_tables, scan_of
from skywave.schemas.declarations import Column
from skywave.schemas.study.own_tables import OwnTable
from skywave.schemas.values import Month
from skywave.transforms.engine.quoting import SQL_TYPES, identifier, literal
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

_Held = Sequence[tuple[Manifest, OwnTable]]


def add_own_tables(
    connection: duckdb.DuckDBPyConnection,
    warehouse: Warehouse,
    runs: Sequence[Manifest],
    current_months: Mapping[str, Sequence[str]],
) -> None:
    """A view has the columns that any run's table of its name has, as the newest describes them."""
    held: dict[str, list[tuple[Manifest, OwnTable]]] = defaultdict(list)
    for run in runs:
        for name, own in own_tables(run).items():
            if name in run.columns:
                held[name].append((run, own))
    for name, versions in held.items():
        columns, types = _columns(versions)
        every = {run.run_id: run.months for run, _ in versions}
        for schema, months in (("main", current_months), ("history", every)):
            scans = [
                _scan(warehouse, run, own, types, months[run.run_id])
                for run, own in versions
                if months[run.run_id]
            ]
            _create_view(connection, schema, versions[-1][1], columns, types, scans)
        _describe(connection, name, versions, columns, types)


def _columns(versions: _Held) -> tuple[dict[str, Column], dict[str, str]]:
    columns: dict[str, Column] = {}
    kinds: dict[str, set[str]] = defaultdict(set)
    for _, own in reversed(versions):
        for name in own.table.columns:
            columns.setdefault(name, own.table.own_columns[name])
            kinds[name].add(own.columns[name])
    return columns, {
        name: SQL_TYPES[min(own) if len(own) == 1 or own == {"int64", "float64"} else "text"]
        for name, own in kinds.items()
    }


def _scan(
    warehouse: Warehouse,
    run: Manifest,
    own: OwnTable,
    types: Mapping[str, str],
    months: Sequence[str],
) -> str:
    typed = ", ".join(
        f"{identifier(name) if name in own.columns else 'null'}::{kind} as {identifier(name)}"
        for name, kind in types.items()
    )
    query = (
        f"select {literal(run.run_id)} as run_id, {typed} from {scan_of(warehouse, run, own.name)}"
    )
    replaced = [Month.parse(month) for month in run.months if month not in months]
    if replaced and own.columns.get("year") == own.columns.get("month") == "int64":
        listed = ", ".join(str((month.year or 0) * 100 + month.number) for month in replaced)
        query += f" where (coalesce(year, 0) * 100 + month in ({listed})) is not true"
    return query


def _create_view(
    connection: duckdb.DuckDBPyConnection,
    schema: str,
    own: OwnTable,
    columns: Mapping[str, Column],
    types: Mapping[str, str],
    scans: Sequence[str],
) -> None:
    """Like the other views, it gets its query from a macro, so that making it opens no file."""
    view, macro = f"{schema}.{identifier(own.name)}", f"{schema}.own_query_{own.name}()"
    nulls = ", ".join(f"null::{kind} as {identifier(name)}" for name, kind in types.items())
    empty = f"select null::varchar as run_id, {nulls} where false"
    connection.execute(f"create macro {macro} as {literal(empty)}")
    connection.execute(f"create view {view} as from query({macro})")
    connection.execute(f"comment on view {view} is {literal(own.table.comment)}")
    for name, column in columns.items():
        if comment := column.comment.strip():
            connection.execute(f"comment on column {view}.{identifier(name)} is {literal(comment)}")
    query = "\nunion all\n".join(scans) or empty
    connection.execute(f"create or replace macro {macro} as {literal(query)}")


def _describe(
    connection: duckdb.DuckDBPyConnection,
    name: str,
    versions: _Held,
    columns: Mapping[str, Column],
    types: Mapping[str, str],
) -> None:
    def insert(into: str, **values: object) -> None:
        picked = ", ".join(f"? as {identifier(column)}" for column in ("table_name", *values))
        connection.execute(
            f"insert into meta.{into} by name select {picked}", [name, *values.values()]
        )

    newest = versions[-1][1]
    table = newest.table
    insert(
        "tables",
        kind="own",
        grain=table.grain,
        about=table.about,
        citation=table.citation,
        key=", ".join(table.key) or None,
        made_by=newest.file if newest.sql else None,
    )
    for column in columns.values():
        insert(
            "columns",
            column_name=column.name,
            type=types[column.name],
            unit=column.unit or None,
            symbol=column.symbol or None,
            meaning=column.meaning or None,
            low=column.low,
            high=column.high,
            nullable=True,
        )
    for source in newest.reads:
        insert("lineage", made_from=source)
    for run, own in versions:
        if own.sql is not None:
            insert("definitions", run_id=run.run_id, file=own.file, query=own.sql)
