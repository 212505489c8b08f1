"""An expression as a tree, apart from any notation."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Node:
    @property
    def parts(self) -> tuple["Node", ...]:
        return ()

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()


@dataclass(frozen=True)
class Constant(Node):
    """`text` is a number as the definition writes it."""

    value: Any
    text: str = ""


NULL = Constant(None)


@dataclass(frozen=True)
class Name(Node):
    """A column, or a macro's parameter. `source` is what stands before its dot."""

    name: str
    source: str = ""


@dataclass(frozen=True)
class Call(Node):
    """An operator, function or macro. A `case` has each test and its result, and then the rest."""

    function: str
    arguments: tuple[Node, ...]

    @property
    def parts(self) -> tuple[Node, ...]:
        return self.arguments


@dataclass(frozen=True)
class Shorthand(Node):
    """A macro such as `sind`, which reads better by its name than by its `body`."""

    function: str
    arguments: tuple[Node, ...]
    body: Node

    @property
    def parts(self) -> tuple[Node, ...]:
        return (self.body,)


@dataclass(frozen=True)
class Aggregate(Node):
    """A function of many rows. `rows` is its `filter` and `over` clauses, which choose them."""

    function: str
    arguments: tuple[Node, ...]
    rows: str = ""

    @property
    def parts(self) -> tuple[Node, ...]:
        return self.arguments


@dataclass(frozen=True)
class Verbatim(Node):
    """SQL that is no arithmetic, such as a list or a subquery. Only DuckDB works it out."""

    text: str
    names: tuple[Name, ...] = ()

    @property
    def parts(self) -> tuple[Node, ...]:
        return self.names
