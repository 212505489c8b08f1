"""Puts terms in the place of the names in one definition, for the rows that it gave."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from sqlglot import exp

from skywave.catalog.formulas import naming
from skywave.catalog.formulas.arithmetic import NoArithmeticError, value_of
from skywave.catalog.formulas.nodes import (
    NULL,
    Aggregate,
    Call,
    Constant,
    Name,
    Node,
    Shorthand,
    Verbatim,
)
from skywave.catalog.formulas.parsing import MacroFormula, formula_of_macro
from skywave.catalog.formulas.relations import Relation, Select, Stored, Union, source_clauses
from skywave.catalog.formulas.rerun import Match, Rerun
from skywave.catalog.formulas.terms import Across, Term, Use

_Cell = tuple[Relation, int, str]


@dataclass(frozen=True)
class _Place:
    """One joined row of a select's sources. `number` is the row that it gives, if it is known."""

    select: Select
    match: Match | None
    number: int | None


class Binding:
    """`leaf` gives the term for a stored table's name, row and column."""

    def __init__(
        self,
        rerun: Rerun,
        whole: Relation,
        table: str,
        citation: str,
        leaf: Callable[[str, int, str], Term],
    ) -> None:
        self._rows, self._whole, self._leaf = rerun.rows, whole, leaf
        self._table, self._citation = table, citation
        self._cells: dict[_Cell, Node] = {}
        self._adopted: dict[_Cell, Term] = {}
        self._alike: dict[tuple[str, Node], Term] = {}

    def adopt(self, number: int, term: Term) -> None:
        """Makes the select that works out a stored column use the stored term for it."""
        if made := self._made_as(number, term.name):
            self._adopted.setdefault((*made, term.name), term)

    def result(self, number: int, column: str) -> Node:
        if made := self._made_as(number, column):
            return self._bound(made[0].outputs[column].node, self._place(*made))
        return self._cell((self._whole, number, column))

    def _made_as(self, number: int, column: str) -> tuple[Select, int] | None:
        """The select and row that work out a column of the result, under that very name."""
        match self._origin((self._whole, number, column)):
            case (Select() as select, own, name) if name == column and self._rows(select).notes:
                return select, own
        return None

    def _origin(self, cell: _Cell | None) -> _Cell | None:
        """Where a value that is only passed on was made. None if an outer join found no row."""
        while cell:
            relation, number, column = cell
            if isinstance(relation, Union):
                which, number = self._rows(relation).notes[""][number]
                own = relation.in_branch(column, relation.branches[which])
                cell = (relation.branches[which], number, own) if own else None
            elif isinstance(relation, Select) and self._rows(relation).notes:
                output = relation.outputs.get(column)
                if not isinstance(node := output.node if output else Name(column), Name):
                    break
                cell = self._source_cell(node, self._place(relation, number))
            else:
                break
        return cell

    def _source_cell(self, name: Name, place: _Place) -> _Cell | None:
        if not (holders := place.select.holders(name)):
            known = place.number is not None and name.name in place.select.outputs
            return (place.select, place.number or 0, name.name) if known else None
        numbers = dict(zip(place.select.sources, place.match or (), strict=False))
        for alias in holders:
            if (number := numbers.get(alias)) is not None:
                return place.select.sources[alias], number, name.name
        return None

    def _place(self, select: Select, number: int) -> _Place:
        notes = self._rows(select).notes
        matches = [notes[""][number]] if "" in notes else notes.get("group", {number: ()})[number]
        return _Place(select, tuple(matches[0]) if matches else None, number)

    def _cell(self, asked: _Cell | None) -> Node:
        if not (cell := self._origin(asked)):
            return NULL
        if cell not in self._cells:
            relation, number, column = cell
            value = self._rows(relation).value(number, column)
            if isinstance(relation, Stored):
                made: Node = Use(self._leaf(relation.name, number, column))
            elif cell in self._adopted:
                made = Use(self._adopted[cell])
            elif isinstance(relation, Select) and self._rows(relation).notes:
                output = relation.outputs[column]
                node = self._bound(output.node, self._place(relation, number))
                made = self._named(column, node, value, output.comment)
            elif relation.all_known and not isinstance(relation, Select):
                made = Constant(value)
            else:
                said = naming.of_intermediate(column, f"From {relation.name}", self._citation)
                made = Use(Term(column, "given", self._table, {}, value, **said))
            self._cells[cell] = made
        return self._cells[cell]

    def _named(self, name: str, node: Node, value: Any, comment: str = "") -> Node:
        """The same formula of the same terms is one term, however many rows repeat it."""
        # What is no arithmetic, such as `unnest`, may give each row another value.
        key = (f"{name} {value}" if _value_or_none(node) is None else name, node)
        if key not in self._alike:
            said = naming.of_intermediate(name, comment, self._citation)
            self._alike[key] = Term(
                name, "intermediate", self._table, _label(node), value, **said, find=lambda: node
            )
        return Use(self._alike[key])

    def _bound(self, node: Node, place: _Place | Mapping[str, Node]) -> Node:
        """Within a macro, `place` has its parameters' values."""
        match node:
            case Name():
                return self._name(node, place) if isinstance(place, _Place) else place[node.name]
            case Aggregate() if isinstance(place, _Place):
                return self._across(node, place)
            case Call() | Shorthand():
                arguments = tuple(self._bound(one, place) for one in node.arguments)
                if isinstance(node, Shorthand):
                    return Shorthand(node.function, arguments, self._bound(node.body, place))
                call, macro = Call(node.function, arguments), formula_of_macro(node.function)
                return self._called(macro, call) if macro else call
        return node

    def _name(self, name: Name, place: _Place) -> Node:
        select = place.select
        if not (holders := select.holders(name)) and place.number is None:
            node = self._bound(select.outputs[name.name].node, place)
            return self._named(name.name, node, _value_or_none(node))
        found = self._cell(self._source_cell(name, place))
        if not isinstance(found, Use):
            return found
        if holders and found.term.kind == "given" and not found.term.entered_with:
            found.term.entered_with = tuple(self._entries(holders[0], place))
        twice = sum(name.name in one.columns for one in select.sources.values()) > 1
        renamed = name.source and name.source != select.sources[name.source].name
        return replace(found, source=name.source) if twice and renamed else found

    def _entries(self, alias: str, place: _Place) -> Iterator[Term]:
        """The terms with which a reference table is entered."""
        select, source = place.select, place.select.sources[alias]
        if not isinstance(source, Stored) or "run_id" in source.columns:
            return
        join = source_clauses(select.tree)[list(select.sources).index(alias)]
        tests = [one for one in (join.args.get("on"), select.tree.args.get("where")) if one]
        names = [one.name for one in join.args.get("using") or ()]
        names += [one.name for test in tests for one in test.find_all(exp.Column)]
        for name in dict.fromkeys(names):
            others = [one for one in select.holders(Name(name)) if one != alias]
            found = self._cell(self._source_cell(Name(name, others[0]), place)) if others else NULL
            if isinstance(found, Use) and found.term.kind == "intermediate":
                yield found.term

    def _across(self, node: Aggregate, place: _Place) -> Node:
        notes = self._rows(place.select).notes
        if place.number is None or (node.rows or "group") not in notes or node.function == "list":
            return Verbatim(f"{node.function}(…){node.rows.lower()}")
        given = {tuple(match): number for number, match in enumerate(notes.get("", ()))}
        matches = map(tuple, notes[node.rows or "group"][place.number] or ())
        places = [
            _Place(place.select, match, given.get(match)) for match in sorted(matches, key=_order)
        ]
        members = (tuple(self._bound(one, its) for one in node.arguments) for its in places)
        return Across(node.function, tuple(members), node.rows)

    def _called(self, macro: MacroFormula, call: Call) -> Node:
        """An argument that is itself a formula becomes a term, under its parameter's name."""
        if ("", call) not in self._alike:
            try:
                values = {
                    name: self._named(name, one, value_of(one)) if _is_formula(one) else one
                    for name, one in zip(macro.parameters, call.arguments, strict=True)
                }
                body = self._bound(macro.body, values)
                value = value_of(body)
            except NoArithmeticError:
                return call
            said = naming.of_macro(macro.macro)
            self._alike["", call] = Term(
                call.function, "macro", self._table, _label(call), value, **said,
                arguments=tuple(values.values()), find=lambda: body,
            )  # fmt: skip
        return Use(self._alike["", call])


def _order(match: Match) -> list[int]:
    return [-1 if number is None else number for number in match]


def _is_formula(node: Node) -> bool:
    return not isinstance(node, Use) and any(isinstance(part, Use) for part in node.walk())


def _value_or_none(node: Node) -> Any:
    try:
        return value_of(node)
    except NoArithmeticError:
        return None


def _label(node: Node) -> dict[str, Any]:
    """All that its terms are about, but of an aggregate's rows only what they have in common."""
    if isinstance(node, Use):
        return dict(node.term.label)
    if isinstance(node, Across) and node.members:
        first, *others = (_label(Call("", member)) for member in node.members)
        return {k: v for k, v in first.items() if all(one.get(k, v) == v for one in others)}
    label: dict[str, Any] = {}
    for part in node.parts:
        label |= {name: value for name, value in _label(part).items() if name not in label}
    return label
