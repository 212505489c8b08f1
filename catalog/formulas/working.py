"""A value's formula, the same with the numbers put in, and the same for each term within it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from skywave.catalog.formulas.arithmetic import NoArithmeticError, value_of
from skywave.catalog.formulas.nodes import Name, Node
from skywave.catalog.formulas.notation import in_numbers, in_symbols, number_text, taken
from skywave.catalog.formulas.terms import Across, Term, Use, terms_in

# Stored values may have been worked out in single precision.
_RELATIVE, _ABSOLUTE = 1e-3, 0.01
_VERIFY = "`skywave verify` works the whole table again, and tells whether the run is at fault."


@dataclass(frozen=True)
class Working:
    """A value of `table`, or one on the way to it. `label` names its row, and `symbol` itself.

    `formula` has the branch that was taken, and `because` the tests that chose it. `terms` has each
    value that it uses. A stored one has no formula here, since it has a working of its own.
    `note` says why a result has no formula, or that its formula does not give the stored value.
    """

    name: str
    symbol: str
    kind: str
    table: str
    label: dict[str, Any]
    value: Any
    unit: str
    meaning: str
    equation: str
    formula: str | None = None
    numbers: str | None = None
    because: list[str] = field(default_factory=list)
    terms: list["Working"] = field(default_factory=list)
    note: str | None = None

    def walk(self) -> Iterator["Working"]:
        yield self
        for term in self.terms:
            yield from term.walk()


class Symbols:
    """Each term's symbol, or its name if it has none or another quantity has taken it."""

    def __init__(self) -> None:
        self._taken: dict[str, str] = {}

    def of(self, term: Term) -> str:
        plain = term.symbol and " " not in term.symbol and not term.arguments
        free = plain and self._taken.setdefault(term.symbol, term.name) == term.name
        return term.symbol if free else term.name

    def __call__(self, use: Use | Name) -> str:
        if isinstance(use, Name):
            return use.name
        return f"{use.source}.{self.of(use.term)}" if use.source else self.of(use.term)


def working_of(term: Term, reason: str = "") -> Working:
    """`reason` is what to say if the term is given."""
    symbols = Symbols()
    symbols.of(term)
    return _working(
        Use(term), symbols, term.node, difference(term) if term.kind == "result" else reason
    )


def _working(use: Use, symbols: Symbols, node: Node | None, note: str | None = None) -> Working:
    term = use.term
    said: dict[str, Any] = {"note": note or None}
    used = [Use(one) for one in term.entered_with]
    if node is not None:
        branch, tests = taken(node)
        said["formula"], said["numbers"] = in_symbols(branch, symbols), in_numbers(branch)
        said["because"] = [_test(test, symbols) for test in tests]
        used = list(dict.fromkeys(one for part in (branch, *tests) for one in _uses(part)))
    terms = [
        _working(
            one, symbols, one.term.node if one.term.kind in ("intermediate", "macro") else None
        )
        for one in used
    ]
    value = None if isinstance(term.value, float) and math.isnan(term.value) else term.value
    return Working(
        term.name, in_symbols(use, symbols), term.kind, term.table, dict(term.label), value,
        term.unit, term.meaning, term.equation, terms=terms, **said,
    )  # fmt: skip


def _uses(node: Node) -> Iterator[Use]:
    """Of an aggregate's rows, the terms of the branches that they took."""
    if isinstance(node, Use):
        yield node
    for part in node.parts:
        branch, tests = taken(part) if isinstance(node, Across) else (part, [])
        for one in (branch, *tests):
            yield from _uses(one)


def _test(test: Node, symbols: Symbols) -> str:
    text = in_symbols(test, symbols)
    numeric = any(isinstance(term.value, float) for term in terms_in(test))
    return f"{text} ({in_numbers(test)})" if numeric and "a value" not in text else text


def difference(term: Term) -> str | None:
    """In words, if a result's formula does not give its stored value."""
    if term.node is None:
        return f"Its definition does not give this row from those that were read. {_VERIFY}"
    try:
        worked = value_of(term.node)
    except NoArithmeticError:
        return None
    if isinstance(worked, int | float) and isinstance(term.value, int | float):
        if math.isclose(worked, term.value, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE):
            return None
    elif worked == term.value:
        return None
    return (
        f"From the rows that were read, the formula gives {number_text(worked)}, but the run "
        f"stored {number_text(term.value)}. {_VERIFY}"
    )
