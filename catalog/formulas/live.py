"""The terms of one prediction, as formulas that can be worked again with other numbers.

What is no number is settled first: a mode's layer, the method's switches, a table's row, and what
has no value. So each formula keeps just the branches that a change of some number could lead to.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace

from skywave.catalog.formulas.arithmetic import (
    NoArithmeticError,
    member_taken,
    passes_over_nulls,
    value_of,
)
from skywave.catalog.formulas.nodes import NULL, Call, Constant, Node, Shorthand
from skywave.catalog.formulas.terms import Across, Term, Use, terms_in
from skywave.schemas.tables import TABLES

_DROPPING_NULLS = ("least", "greatest", "coalesce")


class LiveTerms:
    """`formulas` has each term after those that it uses, and None for one that is given.

    A term is given if `is_given` says so, or if `can_write` refuses its formula.
    """

    def __init__(
        self,
        results: Iterable[Term],
        is_given: Callable[[Term], bool],
        can_write: Callable[[Node], bool],
    ) -> None:
        self._is_given, self._can_write = is_given, can_write
        self._settled: dict[Term, Node | None] = {}
        self.formulas: dict[Term, Node | None] = {}
        for term in results:
            self._add(term)

    def _add(self, term: Term) -> None:
        if term not in self.formulas:
            node = self._formula(term)
            for used in terms_in(node) if node else term.entered_with:
                self._add(used)
            self.formulas[term] = node

    def _formula(self, term: Term) -> Node | None:
        if term not in self._settled:
            node = None if self._is_given(term) or not term.node else self._settle(term.node)
            self._settled[term] = node if node and self._can_write(node) else None
        return self._settled[term]

    def _settle(self, node: Node) -> Node:
        match node:
            case Use():
                return self._use(node)
            case Shorthand():
                arguments = tuple(map(self._settle, node.arguments))
                body = self._settle(node.body)
                return (
                    body
                    if isinstance(body, Constant)
                    else Shorthand(node.function, arguments, body)
                )
            case Call("case"):
                return self._case(node)
            case Call():
                return _folded(node.function, tuple(map(self._settle, node.arguments)))
            case Across():
                return _gathered(node, [tuple(map(self._settle, one)) for one in node.members])
        return node

    def _use(self, use: Use) -> Node:
        term = use.term
        table = TABLES.get(term.table)
        if table and table.scope == "reference" and term.name in table.key:
            return Constant(term.value)
        if isinstance(term.value, float):
            return use
        formula = self._formula(term)
        if term.value is None:
            return use if formula and gives_text(formula) else NULL
        if isinstance(formula, Constant) and term.kind != "result":
            return formula
        counts = term.kind == "intermediate" or isinstance(term.value, str | bool)
        return Constant(term.value) if formula is None and counts else use

    def _case(self, node: Call) -> Node:
        kept: list[Node] = []
        *branches, rest = node.arguments
        for test, result in zip(map(self._settle, branches[::2]), branches[1::2], strict=True):
            if not isinstance(test, Constant):
                kept += [test, self._settle(result)]
            elif test.value:
                rest = result
                break
        return Call("case", (*kept, self._settle(rest))) if kept else self._settle(rest)


def gives_text(node: Node) -> bool:
    """Whether it chooses among texts, where null means that none applies."""
    results = (*node.parts[1::2], node.parts[-1]) if _is_case(node) else ()
    return any(isinstance(one, Constant) and isinstance(one.value, str) for one in results)


def _is_case(node: Node) -> bool:
    return isinstance(node, Call) and node.function == "case"


def _folded(function: str, arguments: tuple[Node, ...]) -> Node:
    if function in _DROPPING_NULLS:
        arguments = tuple(one for one in arguments if one != NULL)
        if len(arguments) < 2 or function == "coalesce":
            return arguments[0] if arguments else NULL
    call = Call(function, arguments)
    constants = [one.value for one in arguments if isinstance(one, Constant)]
    if None in constants and not passes_over_nulls(function):
        return NULL
    if len(constants) == len(arguments):
        with suppress(NoArithmeticError):  # Numbers stay as the definition writes them.
            if (value := value_of(call)) is None or isinstance(value, bool):
                return Constant(value)
    if function in ("and", "or") and constants:
        [other] = (one for one in arguments if not isinstance(one, Constant))
        return Constant(function == "or") if bool(constants[0]) == (function == "or") else other
    if function == "is null":
        [one] = arguments
        return call if isinstance(one, Use) and _may_be_text(one.term) else Constant(False)
    if function == "**" and isinstance(arguments[1], Constant) and arguments[1].value == 0:
        return Constant(1)  # A spreadsheet has no 0 to the power of 0.
    return call


def _may_be_text(term: Term) -> bool:
    return term.value is None or isinstance(term.value, str)


def _gathered(node: Across, members: list[tuple[Node, ...]]) -> Node:
    members = [one for one in members if NULL not in one]
    if node.function == "count":
        return Constant(len(members))
    if node.function in ("min", "max"):
        members = list(dict.fromkeys(members))
    if len(members) < 2:
        return members[0][0] if members else NULL
    node = replace(node, members=tuple(members))
    if node.function.startswith("arg_") and all(isinstance(one[1], Constant) for one in members):
        return (member_taken(node) or (NULL,))[0]
    return node
