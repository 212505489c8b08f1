"""One row and all the rows behind it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from skywave.catalog.database.meta import equation_of, made_from
from skywave.catalog.explain.summary import summary
from skywave.catalog.explain.workings import Subject, workings
from skywave.catalog.formulas.kept import formulas_of
from skywave.catalog.formulas.working import Working
from skywave.catalog.rows.stored import Row, RowSource
from skywave.schemas.declarations import Table, View
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.methods import Choices
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.graph import Graph, graph


@dataclass(frozen=True, repr=False)
class Explanation:
    """`row` of `start` is explained. `tables` has the rows behind it, results before inputs.

    `labels` names each of those rows without ids. `references` are the reference tables that were
    read. A table in `cut_short` had too many rows to give them all, or to follow them further.
    The run did not store the `recomputed` tables: their rows were made again, and gave its results.
    `graph` has the steps as the run's `choices` have them, and `source` reads its other rows.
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
    choices: Mapping[str, Choices] = field(default_factory=dict, compare=False)
    source: RowSource | None = field(default=None, compare=False)

    @property
    def summary(self) -> str:
        """A few sentences: where, when, the result, what carries it and what limits it."""
        return " ".join(summary(subject_of(self)))

    def formula(self, column: str) -> list[Working]:
        """A column's formula with the numbers put in, for each row here that has the column.

        Name it as `li_db`, as `mode_losses.li_db` or by its symbol. The strongest mode comes first.
        """
        return workings(subject_of(self), column)

    def as_json(self, formulas: Sequence[str] = ()) -> dict[str, Any]:
        """With the workings of the columns in `formulas`."""
        return {
            "run_id": self.run_id,
            "study": self.study,
            "methods": self.methods,
            "summary": self.summary,
            "workings": [asdict(one) for column in formulas for one in self.formula(column)],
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
            "formulas": formulas_of(table, self.graph),
            "rows": [label | row for label, row in rows],
        }


def subject_of(found: Explanation) -> Subject:
    return Subject(**{name: getattr(found, name) for name in Subject.__dataclass_fields__})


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
