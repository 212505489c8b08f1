"""A run's tables, and what each is made from."""

from skywave.catalog.database.definitions import graph_of
from skywave.catalog.database.meta import made_from, tables_in_order
from skywave.catalog.own.making import own_tables
from skywave.catalog.views import view_tables
from skywave.report.source import Section
from skywave.schemas.declarations import Table
from skywave.schemas.tables import VIEWS
from skywave.warehouse.manifest import Manifest


def lineage(run: Manifest) -> Section:
    own = graph_of(run)
    used = own.upstream(*(name for name in run.columns if name in own.steps))
    tables = {table.name: table for table in tables_in_order(own) if table.name in used}
    sources = {name: list(made_from(t, own)) for name, t in tables.items()}
    for name, added in own_tables(run).items():
        stored = (t for one in added.reads for t in (view_tables(one) if one in VIEWS else [one]))
        tables[name] = added.table
        sources[name] = [one for one in dict.fromkeys(stored) if one in tables]
    return {
        "tables": {
            name: {
                "kind": "step" if sources[name] else _kind(table),
                "comment": table.comment,
                "row_count": run.rows_of(name) if name in run.columns else None,
                "made_from": sources[name],
            }
            for name, table in tables.items()
        },
    }


def _kind(table: Table) -> str:
    return "reference" if table.scope == "reference" else "study"
