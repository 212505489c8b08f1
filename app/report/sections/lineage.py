"""The graph of a run's tables, in rows that each read only from the rows above."""

from statistics import fmean

from skywave.catalog.database.definitions import graph_of
from skywave.catalog.database.meta import made_from, tables_in_order
from skywave.report.source import Section
from skywave.schemas.declarations import Table
from skywave.warehouse.manifest import Manifest

_MOST_IN_A_ROW = 7


def lineage(run: Manifest) -> Section:
    own = graph_of(run)
    used = own.upstream(*(name for name in run.columns if name in own.steps))
    tables = {table.name: table for table in tables_in_order(own) if table.name in used}
    sources = {name: list(made_from(t, own)) for name, t in tables.items()}
    return {
        "rows": _rows(sources),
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


def _rows(sources: dict[str, list[str]]) -> list[list[str]]:
    """A table that is given stands just above its first reader. Each is near its neighbours."""
    depths: dict[str, int] = {}

    def depth(name: str) -> int:
        if name not in depths:
            depths[name] = 1 + max(map(depth, sources[name]), default=-1)
        return depths[name]

    readers = {name: [r for r in sources if name in sources[r]] for name in sources}
    levels = {
        name: depth(name) if sources[name] else min(map(depth, readers[name]), default=1) - 1
        for name in sources
    }
    rows: list[list[str]] = []
    across: dict[str, float] = {}
    for level in sorted(set(levels.values()), reverse=True):
        names = [name for name in sources if levels[name] == level]
        names.sort(key=lambda name: fmean([across[r] for r in readers[name]] or [0.5]))
        across |= {name: (place + 0.5) / len(names) for place, name in enumerate(names)}
        count = -(-len(names) // _MOST_IN_A_ROW)
        rows[:0] = [names[start::count] for start in range(count)]
    return rows
