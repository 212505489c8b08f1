"""One row and all the rows behind it."""

from dataclasses import dataclass, field
from typing import Any

from skywave.catalog.database.meta import equation_of, made_from
from skywave.catalog.rows.stored import Row
from skywave.schemas.declarations import Table, View
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.graph import Graph, graph


@dataclass(frozen=True, repr=False)
class Explanation:
    """`row` of `start` is explained. `tables` has the rows behind it, results before inputs.

    `labels` names each of those rows without ids. `references` are the reference tables that were
    read. A table in `cut_short` had too many rows to give them all, or to follow them further.
    The run did not store the `recomputed` tables: their rows were made again, and gave its results.
    `graph` has the steps as the run's method has them.
    """

    run_id: str
    study: str
    methods: list[str]
    start: Table | View
    label: Row
    row: Row
    tables: dict[str, list[Row]]
    labels: dict[str, list[Row]]
    references: list[str]
    cut_short: list[str]
    recomputed: list[str] = field(default_factory=list)
    graph: Graph = field(default_factory=graph, compare=False)

    def as_json(self) -> dict[str, Any]:
        return {
            "run_id": self.run_id,
            "study": self.study,
            "methods": self.methods,
            "start": {
                "table": self.start.name,
                "columns": _columns(self.start),
                "row": self.label | self.row,
            },
            "tables": [self._table(TABLES[name]) for name in self.tables],
            "references": [
                {"table": name, "citation": TABLES[name].citation} for name in self.references
            ],
        }

    def _table(self, table: Table) -> dict[str, Any]:
        step = self.graph.steps.get(table.name)
        rows = zip(self.labels[table.name], self.tables[table.name], strict=True)
        return {
            "table": table.name,
            "grain": table.grain,
            "about": table.about,
            "citation": table.citation,
            "made_by": step and step.source,
            "made_from": list(made_from(table, self.graph)),
            "cut_short": table.name in self.cut_short,
            "recomputed": table.name in self.recomputed,
            "columns": _columns(table),
            "rows": [label | row for label, row in rows],
        }


def _columns(declared: Table | View) -> dict[str, Row]:
    return {
        name: {
            "symbol": GLOSSARY[name].symbol or None,
            "unit": GLOSSARY[name].unit or None,
            "meaning": GLOSSARY[name].meaning,
            "equation": equation_of(declared, name),
        }
        for name in declared.columns
    }
