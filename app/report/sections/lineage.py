"""A run's tables, and what each is made from."""

from skywave.catalog.database.definitions import graph_of
from skywave.catalog.database.meta import made_from, tables_in_order
from skywave.report.source import Section
from skywave.schemas.declarations import Table
from skywave.warehouse.manifest import Manifest


def lineage(run: Manifest) -> Section:
    own = graph_of(run)
    used = own.upstream(*(name for name in run.columns if name in own.steps))
    tables = {table.name: table for table in tables_in_order(own) if table.name in used}
    sources = {name: list(made_from(t, own)) for name, t in tables.items()}
    return {
        "tables": {
            name: {
                "kind": _kind(table),
                "comment": table.comment,
                "row_count": run.rows_of(name) if name in run.columns else None,
                "made_from": sources[name],
            }
            for name, table in tables.items()
        },
    }


def _kind(table: Table) -> str:
    return "step" if made_from(table) else "reference" if table.scope == "reference" else "study"
