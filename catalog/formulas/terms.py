"""One result's named values, each with the expression that gives it from others."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from skywave.catalog.formulas.nodes import Node


@dataclass(eq=False)
class Term:
    """A value in one row of `table`, or on the way to it. `label` says which row.

    A `result` is stored and has a formula, a `given` value has none, and an `intermediate` one is
    named only within its definition. A `macro` is one call, with its `arguments`.
    `entered_with` are the terms that chose a reference table's row.
    """

    name: str
    kind: Literal["result", "given", "intermediate", "macro"]
    table: str
    label: Mapping[str, Any]
    value: Any
    symbol: str = ""
    unit: str = ""
    meaning: str = ""
    equation: str = ""
    arguments: tuple[Node, ...] = ()
    entered_with: tuple["Term", ...] = ()
    find: Callable[[], Node | None] = field(default=lambda: None, repr=False)

    @cached_property
    def node(self) -> Node | None:
        """A result's is found when it is first needed, since that runs its table's definition."""
        return self.find()


@dataclass(frozen=True)
class Use(Node):
    """A term in an expression. `source` tells apart two rows of one table."""

    term: Term
    source: str = ""


@dataclass(frozen=True)
class Across(Node):
    """An aggregate, with its arguments for each of its rows. `rows` says which they are."""

    function: str
    members: tuple[tuple[Node, ...], ...]
    rows: str = ""

    @property
    def parts(self) -> tuple[Node, ...]:
        return tuple(part for member in self.members for part in member)


def terms_in(node: Node) -> list[Term]:
    return list(dict.fromkeys(part.term for part in node.walk() if isinstance(part, Use)))
