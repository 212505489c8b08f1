"""The terms behind stored values, found by running their definitions on the rows behind them."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from functools import cache, partial
from typing import Any

import duckdb
import pyarrow as pa
from sqlglot.errors import SqlglotError

from skywave.catalog.formulas import naming
from skywave.catalog.formulas.binding import Binding
from skywave.catalog.formulas.kept import query_of
from skywave.catalog.formulas.nodes import Node
from skywave.catalog.formulas.relations import Stored, relation_of
from skywave.catalog.formulas.rerun import Rerun
from skywave.catalog.formulas.terms import Term, Use
from skywave.catalog.rows.stored import Row, records
from skywave.schemas.choices import CHOICE_TABLES
from skywave.schemas.declarations import Table, View
from skywave.schemas.errors import SkywaveError
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.methods import Choices
from skywave.transforms.engine.graph import Graph
from skywave.transforms.engine.reference import reference_table
from skywave.transforms.engine.sql import choices_query, scratch_connection


class Trace(ExitStack):
    """`rows` and `labels` are an explanation's, by table. Terms are found until it closes."""

    def __init__(
        self,
        steps: Graph,
        choices: Mapping[str, Choices],
        rows: Mapping[str, Sequence[Row]],
        labels: Mapping[str, Sequence[Row]],
    ) -> None:
        super().__init__()
        self._steps, self._choices, self._rows, self._labels = steps, choices, rows, labels
        self._terms: dict[tuple[str, int, str], Term] = {}
        self._worked = cache(self._work)
        self._arrow = cache(self._as_arrow)

    def term(self, declared: Table | View, number: int, column: str) -> Term:
        """A column that only repeats another table's is that table's term."""
        key = (declared.name, number, column)
        if key not in self._terms:
            repeats = isinstance(declared, View) or column in declared.given
            defined = repeats and query_of(declared, self._steps) and not column.endswith("_id")
            node = self._node(declared, number, column) if defined else None
            if isinstance(node, Use) and node.term.kind in ("result", "given"):
                self._terms[key] = node.term
            else:
                self._terms[key] = self._stored(declared, number, column, node)
        return self._terms[key]

    def _stored(self, declared: Table | View, number: int, column: str, node: Node | None) -> Term:
        name = declared.name
        if isinstance(declared, Table) and declared.scope == "reference":
            [row] = records(self._arrow(name).slice(number, 1))
            label: Row = {one: row[one] for one in declared.key}
        else:
            row, label = self._rows[name][number], self._labels[name][number]
        if isinstance(declared, View):
            said, is_result = naming.of_column(column, ""), node is not None
        else:
            source = declared.citation if declared.scope == "reference" else ""
            said = naming.of_column(column, declared.derived.get(column, source))
            defined = bool(query_of(declared, self._steps)) and column not in declared.supplied
            is_result = node is not None or (defined and column in declared.derived)
        term = Term(column, "result" if is_result else "given", name, label, row[column], **said)
        if is_result:
            term.find = partial(self._node, declared, number, column)
        return term

    def _leaf(self, table: str, number: int, column: str) -> Term:
        if table not in CHOICE_TABLES:
            return self.term(self._steps.tables[table], number, column)
        value = self._arrow(table)[column][number].as_py()
        made = Term(column, "given", table, {}, value, **naming.of_choice(column))
        return self._terms.setdefault((table, number, column), made)

    def _node(self, declared: Table | View, number: int, column: str) -> Node | None:
        """None if the definition does not give the row from the rows at hand."""
        binding, places = self._worked(declared)
        return binding.result(places[number], column) if number in places else None

    def _work(self, declared: Table | View) -> tuple[Binding, dict[int, int]]:
        """The definition at work, and which of its rows each stored row is."""
        rerun = Rerun(self.enter_context(scratch_connection({})), self._arrow)
        try:
            whole = relation_of(query_of(declared, self._steps) or "", self._steps.tables)
            step = self._steps.steps.get(declared.name)
            for name in step.definition.tables if step and step.definition else ():
                rerun.rows(Stored(name))  # A macro may read it, with no `from` clause to say so.
            made = rerun.rows(whole).table
        except (SqlglotError, duckdb.Error) as error:
            raise SkywaveError(
                f"The definition of {declared.name} could not be followed term by term: "
                f"{str(error).splitlines()[0]}\n`meta.definitions` has the whole query."
            ) from error
        key = [name for name in declared.key if name in made.column_names]
        worked = {tuple(row.values()): n for n, row in enumerate(records(made.select(key)))}
        stored = (tuple(row[name] for name in key) for row in self._rows[declared.name])
        places = {number: worked[one] for number, one in enumerate(stored) if one in worked}
        citation = declared.citation if isinstance(declared, Table) else ""
        binding = Binding(rerun, whole, declared.name, citation, self._leaf)
        if isinstance(declared, Table):
            for column in (name for name in declared.derived if name not in declared.supplied):
                for number, place in places.items():
                    binding.adopt(place, self.term(declared, number, column))
        return binding, places

    def _as_arrow(self, name: str) -> Any:
        if name in CHOICE_TABLES:
            row = choices_query(self._choices[CHOICE_TABLES[name]])
            with scratch_connection({}) as connection:
                return connection.sql(f"select 0 as run_id, * from ({row})").to_arrow_table()
        table = self._steps.tables[name]
        schema = pa.schema(
            (column, pa.type_for_alias(GLOSSARY[column].kind.replace("text", "string")))
            for column in table.columns
        )
        if table.scope == "reference":
            return pa.Table.from_pandas(reference_table(name), preserve_index=False).cast(schema)
        rows = [{"run_id": 0} | row for row in self._rows.get(name, ())]
        return pa.Table.from_pylist(rows, schema.insert(0, pa.field("run_id", pa.int32())))
