"""Commands that ask the catalogue."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from skywave.cli.options import Format, FormatOption, WarehouseOption
from skywave.cli.output import note, print_query, say

if TYPE_CHECKING:
    from skywave.schemas.declarations import Table


def sql(
    query: Annotated[str, Argument(help="A query in DuckDB's SQL.")],
    format: FormatOption = "table",
    warehouse: WarehouseOption = None,
) -> None:
    """Query the catalogue, read-only."""
    _show(warehouse, query, format)


def tables(
    table: Annotated[str | None, Argument(help="The table to describe.")] = None,
    format: FormatOption = "table",
    warehouse: WarehouseOption = None,
) -> None:
    """List the tables, or describe one."""
    from skywave.catalog.database import listings
    from skywave.schemas.tables import TABLES, VIEWS

    if table is None:
        _show(warehouse, listings.EVERY_TABLE, format)
        note("\n`skywave tables NAME` describes one.")
        return
    declared = VIEWS.get(table) or TABLES.get(table) or _own_table(warehouse, table)
    if format == "table":
        say(f"{table}: {declared.comment}\n")
    _show(warehouse, listings.COLUMNS, format, table)


def _own_table(warehouse: Path | None, name: str) -> "Table":
    from skywave.catalog.database.listings import known_table
    from skywave.catalog.own.making import own_tables
    from skywave.warehouse.store import Warehouse

    runs = Warehouse.at(warehouse).runs()
    held = {own.name: own.table for run in runs for own in own_tables(run).values()}
    return held[known_table(name, held)]


def runs(format: FormatOption = "table", warehouse: WarehouseOption = None) -> None:
    """List the runs, oldest first."""
    from skywave.catalog.database import listings

    _show(warehouse, listings.RUNS, format)


def _show(warehouse: Path | None, query: str, form: Format, *parameters: object) -> None:
    from skywave.catalog.database.connect import connect_for_queries, query_errors, read_only_query
    from skywave.warehouse.store import Warehouse

    store = Warehouse.at(warehouse)
    with connect_for_queries(store) as connection, query_errors(), _ended_by_ctrl_c():
        result = read_only_query(connection, query, parameters)
        if form == "table" and result.columns == ["explain_key", "explain_value"]:
            say("\n".join(plan for _, plan in result.fetchall()))
        else:
            print_query(result, form)


@contextmanager
def _ended_by_ctrl_c() -> Iterator[None]:
    """At once, by the system: DuckDB does not always let Python hear it, and nothing is written."""
    if signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


COMMANDS = (sql, tables, runs)
