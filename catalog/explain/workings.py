"""Finds the values whose formulas are asked for, among a row and those behind it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from skywave.catalog.explain.labels import Labels
from skywave.catalog.formulas.kept import home_of
from skywave.catalog.formulas.working import Working, working_of
from skywave.catalog.rows.identity import Owners, only
from skywave.catalog.rows.inputs import inputs_by_key
from skywave.catalog.rows.stored import Row, RowSource
from skywave.schemas.declarations import Table, View
from skywave.schemas.errors import InputError, suggest
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.methods import Choices
from skywave.transforms.engine.graph import Graph

if TYPE_CHECKING:
    from skywave.catalog.formulas.trace import Trace

_MOST_WORKED = 500


@dataclass(frozen=True)
class Subject:
    """A row of `start` and the rows behind it, with all that their definitions need."""

    start: Table | View
    label: Row
    row: Row
    tables: Mapping[str, Sequence[Row]]
    labels: Mapping[str, Sequence[Row]]
    graph: Graph
    choices: Mapping[str, Choices]
    source: RowSource | None

    def trace(self) -> "Trace":
        from skywave.catalog.formulas.trace import Trace  # sqlglot is slow to import.

        name = self.start.name
        rows, labels = {name: [self.row], **self.tables}, {name: [self.label], **self.labels}
        return Trace(self.graph, self.choices, rows, labels)


def workings(subject: Subject, wanted: str, most: int | None = None) -> list[Working]:
    """One for each row that has the column, that of the strongest mode or the same hour first."""
    declared, column = _find(subject, wanted)
    with subject.trace() as trace:
        if isinstance(declared, View):
            return [working_of(trace.term(declared, 0, column))]
        numbers = _in_order(subject, declared)[:most]
        if len(numbers) > _MOST_WORKED:
            raise InputError(
                f"{len(numbers):,} rows of {declared.name} lie behind this one. Start from one of "
                f"them, with --table {declared.name}."
            )
        return [_working(subject, trace, declared, number, column) for number in numbers]


def _working(subject: Subject, trace: "Trace", table: Table, number: int, column: str) -> Working:
    term = trace.term(table, number, column)
    home = subject.graph.tables.get(term.table, table)
    reason = f"Beyond SQL. {home.beyond_sql}" if term.name in home.derived else "It is given."
    found = working_of(term, reason)
    if not (found.note and term.kind == "result" and subject.source):
        return found
    owners, row = Owners(subject.source), subject.tables[table.name][number]
    inputs = [subject.graph.tables[name] for name in subject.graph.steps[table.name].inputs]
    rows = inputs_by_key(subject.source, owners, table, row, inputs)
    names = Labels(owners, rows)
    labels = {n: [names.of(subject.graph.tables[n], one) for one in rows[n]] for n in rows}
    rows[table.name], labels[table.name] = [row], [subject.labels[table.name][number]]
    with replace(subject, tables=rows, labels=labels).trace() as wider:
        again = working_of(wider.term(table, 0, column))
    return found if again.note else again


def _find(subject: Subject, wanted: str) -> tuple[Table | View, str]:
    """By its name, its table and name, or its symbol. The nearest to the start wins."""
    every = list(_columns(subject))
    for declared, column in every:
        if wanted in (column, f"{declared.name}.{column}", GLOSSARY[column].symbol or None):
            home = isinstance(declared, View) and home_of(declared, column, subject.graph)
            return home if home and home[0].name in subject.tables else (declared, column)
    names = (f"{one.name}.{column}" if "." in wanted else column for one, column in every)
    raise InputError(
        f"--formula {wanted}: neither this row nor any behind it has that value. "
        + suggest(wanted, dict.fromkeys(names))
    )


def _columns(subject: Subject) -> Iterator[tuple[Table | View, str]]:
    start, behind = subject.start, [subject.graph.tables[name] for name in subject.tables]
    yield from ((start, c) for c in (start.columns if isinstance(start, View) else start.derived))
    yield from ((table, column) for table in behind for column in table.derived)
    yield from ((table, c) for table in behind for c in table.columns if not c.endswith("_id"))


def _in_order(subject: Subject, table: Table) -> list[int]:
    rows, labels = subject.tables[table.name], subject.labels[table.name]
    strengths = {
        (row["prediction_id"], row["mode_id"]): row["field_strength_dbuv_m"]
        for row in subject.tables.get("mode_signals", ())
    }
    by_mode = {mode: strength for (_, mode), strength in strengths.items()}
    known = subject.label | only(subject.row, table.key)

    def rank(number: int) -> tuple[int, float]:
        own = labels[number] | rows[number]
        others = sum(own.get(name, value) != value for name, value in known.items())
        strength = strengths.get((own.get("prediction_id"), own.get("mode_id")))
        return others, -(strength or by_mode.get(own.get("mode_id"), -1e9))

    return sorted(range(len(rows)), key=rank)
