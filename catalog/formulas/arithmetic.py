"""The value of an expression whose numbers are put in, as DuckDB would work it out.

DuckDB gives every column. This gives what lies within one: a macro's call, or a `case`'s test.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

from skywave.catalog.formulas.nodes import Call, Constant, Node, Shorthand
from skywave.catalog.formulas.terms import Across, Use


class NoArithmeticError(Exception):
    """The expression has a part, such as a list, that only DuckDB works out."""


_SAME_IN_MATH = "sqrt exp log10 sin cos tan asin acos atan atan2 degrees radians floor ceil"
# These give null if any argument is null.
_STRICT: dict[str, Callable[..., Any]] = {
    **{name: getattr(math, name) for name in _SAME_IN_MATH.split()},
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "=": operator.eq, "<>": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt,
    ">=": operator.ge, "negative": operator.neg, "not": operator.not_, "**": math.pow,
    "%": math.fmod, "ln": math.log, "abs": abs,
    "//": lambda a, b: math.trunc(a / b),
    "pi": lambda: math.pi,
    "sign": lambda x: (x > 0) - (x < 0),
    "trunc": math.trunc,
    "round": lambda x, n=0: math.copysign(math.floor(abs(x) * 10**n + 0.5), x) / 10**n,
    "round_even": round,
    "in": lambda x, *among: x in among,
    "choose": lambda place, *items: items[int(place) - 1],
    "row": lambda *values: values,
}  # fmt: skip
# These pass over nulls, and give null if nothing else is left.
_SKIPPING: dict[str, Callable[[list[Any]], Any]] = {
    "least": min, "min": min, "greatest": max, "max": max, "sum": sum, "product": math.prod,
    "bool_or": any, "bool_and": all, "count_if": sum,
    "avg": lambda values: sum(values) / len(values),
    "coalesce": lambda values: values[0],
    "any_value": lambda values: values[0],
}  # fmt: skip


def value_of(node: Node) -> Any:
    """None is null, and NaN is what has no value, such as the root of a negative number."""
    match node:
        case Constant():
            return node.value
        case Use():
            return node.term.value
        case Shorthand():
            return value_of(node.body)
        case Call("case"):
            return value_of(node.arguments[branch_taken(node)])
        case Call():
            return _applied(node.function, list(map(value_of, node.arguments)))
        case Across("arg_min" | "arg_max"):
            return None if (member := member_taken(node)) is None else value_of(member[0])
        case Across():
            return _applied(node.function, [value_of(member[0]) for member in node.members])
    raise NoArithmeticError


def branch_taken(case: Call) -> int:
    """The place of the result among the arguments."""
    tests = range(0, len(case.arguments) - 1, 2)
    return next((n + 1 for n in tests if value_of(case.arguments[n])), len(case.arguments) - 1)


def member_taken(node: Across) -> tuple[Node, ...] | None:
    """The row that `arg_min` or `arg_max` picks."""
    whole = [member for member in node.members if None not in map(value_of, member)]
    pick = min if node.function == "arg_min" else max
    return pick(whole, key=lambda member: value_of(member[1])) if whole else None


def passes_over_nulls(function: str) -> bool:
    return function not in _STRICT


def _applied(function: str, values: list[Any]) -> Any:
    present = [value for value in values if value is not None]
    if any(value != value for value in present):
        return math.nan
    if function in _SKIPPING:
        return _SKIPPING[function](present) if present else None
    if function in _STRICT:
        try:
            return _STRICT[function](*values) if len(present) == len(values) else None
        except (ArithmeticError, ValueError):
            return math.nan
    match function:
        case "is null":
            return not present
        case "count":
            return len(present)
        case "count_distinct":
            return len(set(present))
        case "nullif":
            return None if values[0] == values[1] else values[0]
        case "and" | "or":
            deciding = function == "or"
            return deciding if deciding in present else None if None in values else not deciding
    raise NoArithmeticError
