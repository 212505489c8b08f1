"""Runs a definition a select at a time on a few rows, and notes which rows each row came from."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import duckdb
from sqlglot import exp

from skywave.catalog.formulas.nodes import Aggregate
from skywave.catalog.formulas.parsing import parse, sql_of
from skywave.catalog.formulas.relations import Relation, Select, Stored, Union, source_clauses
from skywave.catalog.rows.stored import records
from skywave.transforms.engine.quoting import identifier
from skywave.transforms.engine.sql import require_macros

# For each source of a select, the number of its row. It is None where an outer join found none.
Match = tuple[int | None, ...]

_NOTE = "noted "


@dataclass(eq=False)
class Rows:
    """A relation's rows, kept in the temporary table `name`.

    `notes` has a value for each row. Under "" it is the row's `Match`, or in a union its branch and
    its number there. Under "group" and under each aggregate's `rows`, it is a list of matches.
    """

    name: str
    table: Any
    notes: dict[str, list[Any]] = field(default_factory=dict)

    def value(self, number: int, column: str) -> Any:
        [row] = records(self.table.select([column]).slice(number, 1))
        return float(row[column]) if isinstance(row[column], Decimal) else row[column]


class Rerun:
    """`stored` gives a table's rows, as Arrow."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, stored: Callable[[str], Any]) -> None:
        self._connection, self._stored = connection, stored
        self._made: dict[Relation | str, Rows] = {}

    def rows(self, relation: Relation) -> Rows:
        key = relation.name if isinstance(relation, Stored) else relation
        if key not in self._made:
            if isinstance(relation, Stored):
                made = self._keep(self._stored(relation.name), relation.name)
            elif isinstance(relation, Union):
                made = self._union(relation)
            elif isinstance(relation, Select):
                made = self._select(relation)
            else:
                made = self._keep(self._run(relation, relation.tree.copy()))
            self._made[key] = made
        return self._made[key]

    def _keep(self, table: Any, name: str = "") -> Rows:
        noted = [column for column in table.column_names if column.startswith(_NOTE)]
        notes = {column.removeprefix(_NOTE): table[column].to_pylist() for column in noted}
        rows = Rows(name or f"rows_{len(self._made)}", table.drop_columns(noted), notes)
        self._connection.register("arriving", rows.table)
        self._connection.execute(f"create temp table {identifier(rows.name)} as from arriving")
        return rows

    def _run(self, relation: Relation, tree: Any) -> Any:
        if isinstance(relation, Select):
            tree.set("with_", None)
        query = sql_of(tree)
        # A subquery or a table macro may read a named expression, outside any `from` clause here.
        words = set(re.findall(r"\w+", query))
        read = {name: self.rows(one).name for name, one in relation.named.items() if name in words}
        named = ", ".join(f"{identifier(name)} as (from {own})" for name, own in read.items())
        require_macros(self._connection, query)
        whole = f"with {named} from ({query})" if named else query
        return self._connection.sql(whole).to_arrow_table()

    def _union(self, union: Union) -> Rows:
        branches = [
            f'select *, [{number}, rowid] as "{_NOTE}" from {self.rows(branch).name}'
            for number, branch in enumerate(union.branches)
        ]
        joint = " union all by name " if union.by_name else " union all "
        return self._keep(self._connection.sql(joint.join(branches)).to_arrow_table())

    def _select(self, select: Select) -> Rows:
        try:
            table = self._run(select, self._noting(select))
        except duckdb.BinderException:  # A source that reads the row beside it cannot run alone.
            return self._keep(self._run(select, select.tree.copy()))
        noted = [name for name in table.column_names if name.startswith(_NOTE)]
        if select.all_known and len(select.columns) + len(noted) == table.num_columns:
            table = table.rename_columns([*select.columns, *noted])
        if select.tree.args.get("distinct") and not select.tree.args["distinct"].args.get("on"):
            own = table.drop_columns(noted)
            first = {repr(row): n for n, row in reversed(list(enumerate(own.to_pylist())))}
            table = table.take(sorted(first.values())) if first else table
        return self._keep(table)

    def _noting(self, select: Select) -> Any:
        """The select, reading its sources' kept rows and giving their numbers too."""
        tree = select.tree.copy()
        for clause, (alias, one) in zip(source_clauses(tree), select.sources.items(), strict=True):
            clause.set("this", exp.table_(self.rows(one).name, alias=alias))
        match = f"[{', '.join(f'{identifier(alias)}.rowid' for alias in select.sources)}]"
        aggregates = {
            part.rows
            for output in select.outputs.values()
            for part in output.node.walk()
            if isinstance(part, Aggregate)
        }
        windows = {rows for rows in aggregates if re.search(r"\bOVER\b", rows)}
        if tree.args.get("group") or aggregates - windows:
            notes = {rows: f"list({match}){rows}" for rows in aggregates - windows - {""}}
            notes["group"] = f"list({match})"
        else:
            notes = {rows: f"list({match}){rows}" for rows in windows} | {"": match}
        for name, note in notes.items():
            tree.append("expressions", parse(f"{note} as {identifier(_NOTE + name)}"))
        return tree
