"""A query taken apart into its selects, so that each name leads to where it was worked out."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from sqlglot import exp

from skywave.catalog.formulas.nodes import Name, Node
from skywave.catalog.formulas.parsing import as_written, node_of, parse, table_macro_body
from skywave.schemas.choices import CHOICE_TABLES, RECORDS, choice_columns
from skywave.schemas.declarations import Table


@dataclass(eq=False)
class Relation:
    """Rows with no formulas in them, such as `range(24)`. Its `tree` may read those `named`.

    Where its `columns` are not `all_known`, a name that nothing else has is taken to be its own.
    """

    name: str
    columns: tuple[str, ...] = ()
    all_known: bool = True
    tree: Any = None
    named: Mapping[str, "Relation"] = field(default_factory=dict)


@dataclass(eq=False)
class Stored(Relation):
    """A table of the run, or of its choices."""


@dataclass(eq=False)
class Union(Relation):
    branches: tuple[Relation, ...] = ()
    by_name: bool = False

    def in_branch(self, column: str, branch: Relation) -> str | None:
        if self.by_name:
            return column if column in branch.columns else None
        return branch.columns[self.columns.index(column)]


@dataclass(frozen=True)
class Output:
    node: Node
    text: str = ""
    comment: str = ""


@dataclass(eq=False)
class Select(Relation):
    """Its `sources` are by their aliases, in the order of `source_clauses`."""

    sources: dict[str, Relation] = field(default_factory=dict)
    outputs: dict[str, Output] = field(default_factory=dict)

    def holders(self, name: Name) -> list[str]:
        """The sources that have a column. As in DuckDB, they come before the select's own names."""
        if name.source:
            return [name.source] if name.source in self.sources else []
        found = [alias for alias, one in self.sources.items() if name.name in one.columns]
        if found or (name.name in self.outputs and self.outputs[name.name].node != name):
            return found
        return [alias for alias, one in self.sources.items() if not one.all_known]


def relation_of(query: str, tables: Mapping[str, Table]) -> Relation:
    return _Reader(tables).read(parse(query), "", {})


class _Reader:
    def __init__(self, tables: Mapping[str, Table]) -> None:
        self._tables = tables
        self._stored: dict[str, Stored] = {}

    def read(self, tree: Any, name: str, named: Mapping[str, Relation]) -> Relation:
        while isinstance(tree, exp.Subquery):
            tree = tree.this
        plain = Relation(name, (), False, tree, named)
        if clause := tree.args.get("with_"):
            if clause.args.get("recursive") or any(one.alias_column_names for one in tree.ctes):
                return plain
            for one in tree.ctes:
                named = {**named, one.alias: self.read(one.this, one.alias, named)}
        if isinstance(tree, exp.Select):
            return self._select(tree, name, named)
        if isinstance(tree, exp.Union) and not tree.args.get("distinct"):
            branches = tuple(self.read(one, name, named) for one in (tree.this, tree.expression))
            by_name = bool(tree.args.get("by_name"))
            columns = [c for one in (branches if by_name else branches[:1]) for c in one.columns]
            if not by_name and isinstance(second := branches[1], Select):
                _name_the_unnamed(second, columns)
            if all(one.all_known for one in branches):
                return Union(
                    name, tuple(dict.fromkeys(columns)), branches=branches, by_name=by_name
                )
        return plain

    def _select(self, tree: Any, name: str, named: Mapping[str, Relation]) -> Select:
        select = Select(name, tree=tree, named=named)
        for clause in source_clauses(tree):
            alias = clause.this.alias_or_name or f"source_{len(select.sources)}"
            select.sources[alias] = self._source(clause.this, name, named)
        for selected in tree.expressions:
            if selected.is_star:
                select.outputs |= dict(_starred(select, selected))
            else:
                own = Output(node_of(selected), *as_written(selected))
                select.outputs[selected.alias_or_name or own.text] = own
        select.columns = tuple(select.outputs)
        return select

    def _source(self, tree: Any, name: str, named: Mapping[str, Relation]) -> Relation:
        if not tree.alias_column_names:
            if isinstance(tree, exp.Subquery):
                return self.read(tree.this, name, named)
            if isinstance(tree, exp.Table) and isinstance(tree.this, exp.Identifier):
                return named.get(tree.name) or self._table(tree.name)
            if isinstance(tree, exp.Table) and (body := table_macro_body(tree.this)):
                return self.read(body, name, named)
        own = tree.alias or (tree.this.name if tree.this else name)
        columns = tuple(tree.alias_column_names)
        return Relation(own, columns, bool(columns), exp.select("*").from_(tree.copy()), named)

    def _table(self, name: str) -> Stored:
        if name in CHOICE_TABLES:
            columns = tuple(one.name for one in choice_columns(RECORDS[CHOICE_TABLES[name]]))
        else:
            columns = self._tables[name].columns
        in_runs = name in CHOICE_TABLES or self._tables[name].scope != "reference"
        own = ("run_id", *columns) if in_runs else columns
        return self._stored.setdefault(name, Stored(name, own))


def source_clauses(tree: Any) -> list[Any]:
    """A select's `from` and joins, less those that only keep or drop rows."""
    every = (tree.args.get("from_"), *(tree.args.get("joins") or ()))
    return [one for one in every if one and one.text("kind").lower() not in ("semi", "anti")]


def _name_the_unnamed(branch: Select, names: list[str]) -> None:
    """A union's later branch needs no aliases, since its columns take the first one's names."""
    if len(branch.outputs) == len(names):
        branch.outputs = {
            column if column.isidentifier() or name in branch.outputs else name: output
            for name, (column, output) in zip(names, branch.outputs.items(), strict=True)
        }
        branch.columns = tuple(branch.outputs)


def _starred(select: Select, selected: Any) -> Iterator[tuple[str, Output]]:
    star = selected if isinstance(selected, exp.Star) else selected.this
    passed = {one.name for one in star.args.get("except_") or ()}
    replaced = {one.alias: one for one in star.args.get("replace") or ()}
    for alias, source in select.sources.items():
        if selected is star or selected.table == alias:
            select.all_known &= source.all_known
            for column in source.columns:
                if column in replaced:
                    yield column, Output(node_of(replaced[column]), *as_written(replaced[column]))
                elif column not in passed:
                    yield column, Output(Name(column, "" if selected is star else alias))


def origins(relation: Relation, column: str) -> Iterator[tuple[Relation, str]]:
    """Where a column is worked out or stored, and under what name. A union has several places."""
    if isinstance(relation, Union):
        for branch in relation.branches:
            if own := relation.in_branch(column, branch):
                yield from origins(branch, own)
    elif isinstance(relation, Select):
        node = relation.outputs.get(column, Output(Name(column))).node
        if isinstance(node, Name):
            yield from origins_of_name(relation, node)
        else:
            yield relation, column
    else:
        yield relation, column


def origins_of_name(select: Select, name: Name) -> Iterator[tuple[Relation, str]]:
    if holders := select.holders(name):
        yield from origins(select.sources[holders[0]], name.name)
    elif name.name in select.outputs and select.outputs[name.name].node != name:
        yield from origins(select, name.name)
