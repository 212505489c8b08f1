"""Turns the text of definitions and macros into trees, with sqlglot."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, ClassVar

from sqlglot import exp, parse_one
from sqlglot.dialects.duckdb import DuckDB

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
from skywave.transforms.engine.macros import Macro, macros

_OPERATORS: dict[type, str] = {
    exp.Add: "+", exp.Sub: "-", exp.Mul: "*", exp.Div: "/", exp.IntDiv: "//", exp.Mod: "%",
    exp.Pow: "**", exp.EQ: "=", exp.NEQ: "<>", exp.LT: "<", exp.LTE: "<=", exp.GT: ">",
    exp.GTE: ">=", exp.And: "and", exp.Or: "or", exp.DPipe: "||",
}  # fmt: skip
_SYNONYMS = {"pow": "**", "power": "**", "fsum": "sum", "mean": "avg", "ifnull": "coalesce"}
_AGGREGATES = {
    "any_value", "arg_max", "arg_min", "avg", "bool_and", "bool_or", "count", "count_if", "first",
    "last", "list", "max", "median", "min", "mode", "product", "quantile_cont", "quantile_disc",
    "stddev_pop", "stddev_samp", "string_agg", "sum",
}  # fmt: skip
_SHORTHANDS = ("sind", "cosd", "wrap", "clamp")
_WRITTEN_OUT = ("to_db", "from_db")
_HEAD = re.compile(r"create macro \w+\((.*?)\) as\s", re.DOTALL)
_COMMENT = re.compile(r",? *-- *(.*)")


class _AsWritten(DuckDB):
    """Keeps each function under its own name, and each selected expression's own text."""

    class Parser(DuckDB.Parser):  # type: ignore[misc, valid-type]
        FUNCTIONS: ClassVar[dict[str, Any]] = {}
        FUNCTION_PARSERS: ClassVar[dict[str, Any]] = {
            "CAST": DuckDB.Parser.FUNCTION_PARSERS["CAST"]
        }

        def _parse_expression(self) -> Any:
            first = self._curr
            if parsed := super()._parse_expression():
                end = self._prev.end + 1
                comment = _COMMENT.match(self.sql, end)
                parsed.meta["written"] = (self.sql[first.start : end], comment and comment[1])
            return parsed


def parse(query: str) -> Any:
    return parse_one(query, dialect=_AsWritten)


def sql_of(tree: Any) -> str:
    return str(tree.sql(dialect=DuckDB, comments=False, normalize_functions="lower"))


def as_written(selected: Any) -> tuple[str, str]:
    """A selected expression on one line and without its alias, and the comment that follows it."""
    text, comment = selected.meta.get("written") or (sql_of(selected), None)
    text = " ".join(re.sub(r"('[^']*')|--.*", lambda found: found[1] or "", text).split())
    text = re.sub(r"(?i) as \w+$", "", text)
    return text.replace("( ", "(").replace(" )", ")"), comment or ""


def node_of(tree: Any) -> Node:
    match tree:
        case exp.Paren() | exp.Alias():
            return node_of(tree.this)
        case exp.Column() if not tree.is_star:
            return Name(tree.name, tree.table)
        case exp.Literal() if tree.is_string:
            return Constant(tree.name)
        case exp.Literal():
            whole = tree.name.isdigit()
            return Constant((int if whole else float)(tree.name), tree.name.removesuffix("e0"))
        case exp.Boolean():
            return Constant(tree.this)
        case exp.Null():
            return NULL
        case exp.Cast() if tree.to.is_type(*exp.DataType.REAL_TYPES):
            return node_of(tree.this)
        case exp.Cast() if tree.to.is_type(*exp.DataType.INTEGER_TYPES):
            return _call("round", tree.this)
        case exp.Neg():
            return _call("negative", tree.this)
        case exp.Not():
            return _call("not", tree.this)
        case exp.Is() if isinstance(tree.expression, exp.Null):
            test = _call("is null", tree.this)
            return Call("not", (test,)) if tree.args.get("negate") else test
        case exp.In() if tree.expressions:
            return _call("in", tree.this, *tree.expressions)
        case exp.Between():
            low, high = tree.args["low"], tree.args["high"]
            return Call("and", (_call(">=", tree.this, low), _call("<=", tree.this, high)))
        case exp.Bracket(this=exp.Array() as items, expressions=[exp.Column() as place]):
            return _call("choose", place, *items.expressions)
        case exp.Tuple():
            return _call("row", *tree.expressions)
        case exp.Case():
            return _case(tree)
        case exp.If():
            return _call("case", tree.this, tree.args["true"], tree.args["false"])
        case exp.Filter() | exp.Window() if isinstance(inner := node_of(tree.this), Aggregate):
            return replace(inner, rows=inner.rows + sql_of(tree).removeprefix(sql_of(tree.this)))
        case exp.Anonymous():
            return _function(tree)
        case _ if type(tree) in _OPERATORS:
            return _call(_OPERATORS[type(tree)], tree.this, tree.expression)
    names = (Name(one.name, one.table) for one in tree.find_all(exp.Column) if not one.is_star)
    return Verbatim(sql_of(tree).lower(), tuple(dict.fromkeys(names)))


def _call(function: str, *arguments: Any) -> Call:
    return Call(function, tuple(map(node_of, arguments)))


def _case(tree: Any) -> Node:
    parts: list[Node] = []
    for branch in tree.args["ifs"]:
        test = _call("=", tree.this, branch.this) if tree.this else node_of(branch.this)
        parts += [test, node_of(branch.args["true"])]
    rest = tree.args.get("default")
    return Call("case", (*parts, node_of(rest) if rest else NULL))


def _function(tree: Any) -> Node:
    name = _SYNONYMS.get(tree.name.lower(), tree.name.lower())
    arguments = tuple(map(node_of, tree.expressions))
    if name == "count" and isinstance(only := next(iter(tree.expressions), None), exp.Distinct):
        return Aggregate("count_distinct", tuple(map(node_of, only.expressions)))
    if name in _AGGREGATES:
        return Aggregate(name, (Constant(1, "1"),) if tree.find(exp.Star) else arguments)
    if (macro := formula_of_macro(name)) and len(arguments) == len(macro.parameters):
        sums_rows = any(isinstance(part, Aggregate) for part in macro.body.walk())
        if sums_rows or name in (*_SHORTHANDS, *_WRITTEN_OUT):
            body = substituted(macro.body, dict(zip(macro.parameters, arguments, strict=True)))
            return Shorthand(name, arguments, body) if name in _SHORTHANDS else body
    return Call(name, arguments)


def substituted(node: Node, values: Mapping[str, Node]) -> Node:
    if isinstance(node, Name):
        return values.get(node.name, node)
    if isinstance(node, Shorthand):
        node = replace(node, body=substituted(node.body, values))
    if isinstance(node, Call | Shorthand | Aggregate):
        return replace(node, arguments=tuple(substituted(one, values) for one in node.arguments))
    return node


def table_macro_body(call: Any) -> Any:
    """The query of a macro that gives a table, with the call's arguments in it. Else None."""
    macro = macros().get(call.name) if isinstance(call, exp.Anonymous) else None
    if not macro or not macro.gives_table or not (head := _HEAD.match(macro.statement)):
        return None
    values: dict[str, str] = {}
    for parameter in filter(None, head[1].split(",")):
        name, _, default = parameter.partition(":=")
        values[name.strip()] = default.strip()
    for name, argument in zip(tuple(values), call.expressions, strict=False):
        if isinstance(argument, exp.PropertyEQ):
            name, argument = argument.name, argument.expression
        values[name] = sql_of(argument)
    query = macro.statement[head.end() :].removeprefix("table")
    for name, value in values.items():
        query = query.replace(f"query_table({name})", value.strip("'"))
        query = re.sub(rf"\b{name}\b", value, query) if value.strip("'") != name else query
    return parse(query)


@dataclass(frozen=True)
class MacroFormula:
    macro: Macro
    parameters: tuple[str, ...]
    body: Node


@cache
def formula_of_macro(name: str) -> MacroFormula | None:
    """None for what is no macro, and for a macro that works on lists or gives a table."""
    macro = macros().get(name)
    if not macro or macro.gives_table or not (head := _HEAD.match(macro.statement)):
        return None
    body = node_of(parse(macro.statement[head.end() :]))
    called = {part.function for part in body.walk() if isinstance(part, Call)} & macros().keys()
    if any(isinstance(p, Verbatim) for p in body.walk()) or not all(map(formula_of_macro, called)):
        return None
    return MacroFormula(macro, tuple(re.findall(r"(?:^|,)\s*(\w+)", head[1])), body)
