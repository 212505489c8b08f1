"""An expression as an engineer writes it: in symbols, or with the numbers put in."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from skywave.catalog.formulas.arithmetic import NoArithmeticError, branch_taken, value_of
from skywave.catalog.formulas.nodes import (
    Aggregate,
    Call,
    Constant,
    Name,
    Node,
    Shorthand,
    Verbatim,
)
from skywave.catalog.formulas.terms import Across, Use

_ATOM, _POWER, _SIGNED, _PRODUCT, _SUM, _TEST, _NOT, _AND, _OR, _CHOICE = range(10)
_INFIX = {
    "*": ("×", _PRODUCT), "/": ("/", _PRODUCT), "//": ("div", _PRODUCT), "%": ("mod", _PRODUCT),
    "+": ("+", _SUM), "-": ("−", _SUM), "||": ("||", _SUM), "=": ("=", _TEST), "<>": ("≠", _TEST),
    "<": ("<", _TEST), "<=": ("≤", _TEST), ">": (">", _TEST), ">=": ("≥", _TEST),
    "and": ("and", _AND), "or": ("or", _OR),
}  # fmt: skip
_FUNCTIONS = {
    "least": "min", "greatest": "max", "sqrt": "√", "avg": "mean", "row": "", "sind": "sin",
    "cosd": "cos", "coalesce": "first_of",
}  # fmt: skip
_RAISED = str.maketrans("23456789", "²³⁴⁵⁶⁷⁸⁹")
_FIGURES = 5

_Text = tuple[str, int]


def number_text(value: Any) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return f"[{len(value)} values]"
    if isinstance(value, float):
        value = f"{value:z.0f}" if 1e4 < abs(value) < 1e9 else f"{value:z.{_FIGURES}g}"
    elif not isinstance(value, int):
        return f"'{value}'"
    return str(value).replace("-", "−")


def taken(node: Node) -> tuple[Node, list[Node]]:
    """The expression less the branches that were not taken, and the tests that decided so."""
    tests: list[Node] = []

    def pruned(part: Node) -> Node:
        if isinstance(part, Call) and part.function == "case":
            with suppress(NoArithmeticError):
                place = branch_taken(part)
                passed = part.arguments[: place - place % 2 : 2]
                tests.extend(_opposite(pruned(test)) for test in passed)
                tests.extend(map(pruned, part.arguments[place - place % 2 : place]))
                return pruned(part.arguments[place])
        if isinstance(part, Call):
            return Call(part.function, tuple(map(pruned, part.arguments)))
        if isinstance(part, Shorthand):
            return Shorthand(part.function, tuple(map(pruned, part.arguments)), pruned(part.body))
        return part

    return pruned(node), list(dict.fromkeys(tests))


def _opposite(test: Node) -> Node:
    pairs = {"=": "<>", "<": ">=", ">": "<=", "<>": "=", ">=": "<", "<=": ">"}
    if isinstance(test, Call) and test.function == "not":
        return test.arguments[0]
    if isinstance(test, Call) and test.function in pairs:
        with suppress(NoArithmeticError):
            if None not in map(value_of, test.arguments):  # With a null, neither holds.
                return Call(pairs[test.function], test.arguments)
    return Call("not", (test,))


def in_symbols(node: Node, symbol: Callable[[Use | Name], str]) -> str:
    return _Writer(symbol, False).write(node)[0]


def in_numbers(node: Node) -> str:
    def number(one: Use | Name) -> str:
        return number_text(one.term.value) if isinstance(one, Use) else one.name

    return _Writer(number, True).write(node)[0]


class _Writer:
    """Each method gives a text, and how loosely it binds."""

    def __init__(self, leaf: Callable[[Use | Name], str], every_row: bool) -> None:
        self._leaf, self._every_row = leaf, every_row

    def write(self, node: Node) -> _Text:
        match node:
            case Use() if node.term.arguments and not self._every_row:
                return self._function(self._leaf(node), node.term.arguments)
            case Use() | Name():
                text = self._leaf(node)
                if re.fullmatch(r"[A-Za-z]+[+−]\w+", text):  # A symbol such as I+R.
                    return text, _SUM
                return text, _SIGNED if text[0] == "−" or re.fullmatch(r"\D.*/.*", text) else _ATOM
            case Constant():
                text = node.text.replace("-", "−") or number_text(node.value)
                return text, _SIGNED if text[0] == "−" else _ATOM
            case Shorthand("sind" | "cosd", (angle,)) if self._every_row:
                return f"{_FUNCTIONS[node.function]}({self._within(angle, _SIGNED)}°)", _ATOM
            case Shorthand("wrap", (value, period)):
                return f"{self._within(value, _ATOM)} mod {self._within(period, _ATOM)}", _TEST
            case Shorthand():
                return self._function(node.function, node.arguments)
            case Call():
                return self._call(node)
            case Aggregate():
                return self._function(node.function, node.arguments, _which(node.rows))
            case Across() if self._every_row or not node.members:
                rows = [one[0] if len(one) == 1 else Call("row", one) for one in node.members]
                rows = list(dict.fromkeys(rows)) if node.function in ("min", "max") else rows
                return self._function(node.function, tuple(taken(row)[0] for row in rows))
            case Across():
                return self._function(node.function, node.members[0], _which(node.rows))
            case Verbatim():
                return node.text, _ATOM
        raise TypeError(node)

    def _within(self, node: Node, loosest: int) -> str:
        text, binds = self.write(node)
        return text if binds <= loosest else f"({text})"

    def _operand(self, node: Node, loosest: int) -> str:
        """After an operator, where a minus sign needs brackets."""
        text = self._within(node, loosest)
        return f"({text})" if text[0] == "−" and loosest < _SUM else text

    def _function(self, name: str, arguments: tuple[Node, ...], rest: str = "") -> _Text:
        listed = ", ".join(self.write(one)[0] for one in arguments)
        return f"{_FUNCTIONS.get(name, name)}({listed}{rest})", _ATOM

    def _call(self, node: Call) -> _Text:
        match node.function, node.arguments:
            case name, (left, right) if name in _INFIX:
                sign, binds = _INFIX[name]
                after = self._operand(right, binds - 1 if binds < _TEST else binds)
                return f"{self._within(left, binds)} {sign} {after}", binds
            case "**", (base, exponent):
                power = self._within(exponent, _ATOM)
                small = isinstance(exponent, Constant) and power in set("23456789")
                raised = power.translate(_RAISED) if small else f"^{power}"
                return self._within(base, _ATOM) + raised, _POWER
            case "negative", (value,):
                return f"−{self._within(value, _ATOM)}", _SIGNED
            case "not", (Call("is null", (value,)),):
                return f"{self._within(value, _SUM)} has a value", _TEST
            case "not", (test,):
                return f"not {self._within(test, _ATOM)}", _NOT
            case "is null", (value,):
                return f"{self._within(value, _SUM)} has no value", _TEST
            case "in", (value, *among):
                listed = self._function("", tuple(among))[0]
                return f"{self._within(value, _SUM)} in {listed}", _TEST
            case "abs", (value,):
                return f"|{self.write(value)[0]}|", _ATOM
            case "pi", ():
                return "π", _ATOM
            case "case", (*branches, rest):
                texts = [self._within(one, _OR) for one in branches]
                each = [f"{texts[n + 1]} if {texts[n]}" for n in range(0, len(texts), 2)]
                return ", else ".join((*each, self.write(rest)[0])), _CHOICE
        return self._function(node.function, node.arguments)


def _which(rows: str) -> str:
    """An aggregate's filter. Its window shows in the numbers."""
    found = re.match(r" FILTER ?\(WHERE (.*?)\)(?: OVER .*)?$", rows)
    return f" where {re.sub(r'[A-Z]{2,}', lambda word: word[0].lower(), found[1])}" if found else ""
