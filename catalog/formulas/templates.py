"""A table's formulas with gaps for the numbers, for a page that holds many rows and no DuckDB."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any

from skywave.catalog.formulas.nodes import Aggregate, Call, Constant, Name, Node, Shorthand
from skywave.catalog.formulas.notation import in_numbers, in_symbols
from skywave.catalog.formulas.parsing import formula_of_macro, substituted
from skywave.catalog.formulas.relations import Relation, Select, origins, origins_of_name
from skywave.schemas.choices import CHOICE_TABLES
from skywave.schemas.declarations import Table
from skywave.schemas.glossary import GLOSSARY

_Place = tuple[Relation, str]


@dataclass(frozen=True)
class Template:
    """`numbers` has `{table.column}` for each value that the page holds. It is None without any."""

    name: str
    formula: str
    numbers: str | None
    about: str


class Templates:
    """Of one definition. `held` has each `table.column` that the page can look up."""

    def __init__(
        self, table: Table, whole: Relation, held: Container[str], choices: Mapping[str, Any]
    ) -> None:
        self._table, self._whole, self._held, self._choices = table, whole, held, choices
        self._results = {
            place: column
            for column in table.derived
            for place in origins(whole, column)
            if place[1] == column and isinstance(place[0], Select)
        }

    def of(self, column: str) -> list[Template]:
        """The column's own, and then one for each term and macro within it."""
        places = list(origins(self._whole, column))
        told = set(places)
        each = (line for place in places for line in self._lines(place, told, len(places) > 1))
        return list(dict.fromkeys(each))

    def _lines(
        self, place: _Place, told: set[_Place], is_one_of_several: bool
    ) -> Iterator[Template]:
        select, column = place
        if not isinstance(select, Select):
            return
        node, comment = select.outputs[column].node, select.outputs[column].comment
        about = [f"For the {select.name.replace('_', ' ')}" * is_one_of_several, comment]
        numbers = self._numbers(node, select)
        yield Template(_symbol(column), _in_symbols(node), numbers, ". ".join(filter(None, about)))
        for part in node.walk():
            if isinstance(part, Call) and (macro := formula_of_macro(part.function)):
                values = dict(zip(macro.parameters, part.arguments, strict=True))
                name = f"{part.function}({', '.join(macro.parameters)})"
                filled = substituted(macro.body, values)
                formula = in_symbols(macro.body, attrgetter("name"))
                yield Template(name, formula, self._numbers(filled, select), macro.macro.about)
            elif isinstance(part, Name):
                inner = list(origins_of_name(select, part))
                for one in inner:
                    if one not in told and one not in self._results:
                        told.add(one)
                        yield from self._lines(one, told, len(inner) > 1)

    def _numbers(self, node: Node, select: Select) -> str | None:
        numbers = in_numbers(self._with_gaps(node, select))
        return numbers if "{" in numbers else None

    def _with_gaps(self, node: Node, select: Select) -> Node:
        if isinstance(node, Aggregate):  # The page does not know which rows it takes.
            return Name(_in_symbols(node))
        if isinstance(node, Call | Shorthand):
            return replace(
                node, arguments=tuple(self._with_gaps(n, select) for n in node.arguments)
            )
        if not isinstance(node, Name):
            return node
        match list(origins_of_name(select, node)):
            case [(relation, column) as place] if not node.source:
                table = self._table.name if place in self._results else relation.name
                stored = place in self._results or not isinstance(relation, Select)
                if stored and table in CHOICE_TABLES:
                    return Constant(self._choices[column])
                if stored and f"{table}.{column}" in self._held:
                    return Name(f"{{{table}.{column}}}")
                if isinstance(relation, Select) and not stored:
                    inner = self._with_gaps(relation.outputs[column].node, relation)
                    if all(name.startswith("{") for name in _names(inner)):
                        return inner
        return Name(_symbol(node.name))


def _names(node: Node) -> Iterator[str]:
    if isinstance(node, Name):
        yield node.name
    for part in node.arguments if isinstance(node, Shorthand) else node.parts:
        yield from _names(part)


def _symbol(name: str) -> str:
    symbol = GLOSSARY[name].symbol if name in GLOSSARY else ""
    return symbol if symbol and " " not in symbol else name


def _in_symbols(node: Node) -> str:
    """Quantities that share a symbol go by their names."""
    symbols = [_symbol(name) for name in set(_names(node))]

    def symbol(one: Any) -> str:
        own = _symbol(one.name) if symbols.count(_symbol(one.name)) == 1 else one.name
        return f"{one.source}.{own}" if one.source else own

    return in_symbols(node, symbol)
