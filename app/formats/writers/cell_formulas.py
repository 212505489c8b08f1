"""An expression as a spreadsheet's formula, in functions that Excel and LibreOffice both have."""

import math
from collections.abc import Callable

from skywave.catalog.formulas.live import gives_text
from skywave.catalog.formulas.nodes import Call, Constant, Node, Shorthand
from skywave.catalog.formulas.terms import Across, Term, Use

_ATOM, _POWER, _PRODUCT, _SUM, _TEST = range(5)
_OPERATORS = {
    "**": _POWER, "*": _PRODUCT, "/": _PRODUCT, "+": _SUM, "-": _SUM,
    **dict.fromkeys(("=", "<>", "<", "<=", ">", ">="), _TEST),
}  # fmt: skip
_SAME = """
    abs acos and asin atan choose cos degrees exp ln log10 max min not or pi product radians sign
    sin sqrt sum tan trunc
"""
_FUNCTIONS = {name: name.upper() for name in _SAME.split()} | {
    "least": "MIN", "greatest": "MAX", "floor": "INT", "avg": "AVERAGE", "bool_or": "OR",
    "bool_and": "AND",
}  # fmt: skip
_PATTERNS = {
    "negative": "(-{0})",
    "ceil": "(-INT(-{0}))",
    "atan2": "ATAN2({1},{0})",
    "//": "TRUNC({0}/{1})",
    "%": "({0}-{1}*TRUNC({0}/{1}))",
    "round_even": "IF(MOD({0}*10^{1},1)=0.5,2*ROUND({0}/2,{1}),ROUND({0},{1}))",
    "is null": '({0}="")',
    "nullif": "IF({0}={1},NA(),{0})",
}
_LONGEST = 8192


class _NoFormulaError(Exception):
    """A spreadsheet has no such function."""


def can_write(node: Node) -> bool:
    try:
        return len(_Writer(lambda _: "a_sheet_of_the_longest_name!C9999", "").text(node)) < _LONGEST
    except _NoFormulaError:
        return False


def cell_formula(term: Term, node: Node, address: Callable[[Term], str]) -> str:
    """What may rightly have no value gives an empty text. Any other null is an error, #N/A."""
    may_be_empty = term.value is None or gives_text(node)
    text = _Writer(address, '""' if may_be_empty else "NA()").text(node)
    # NaN belongs to a branch that is not taken, such as a root of a negative number.
    undefined = isinstance(term.value, float) and math.isnan(term.value)
    guarded = undefined or any(isinstance(p, Call) and p.function == "nullif" for p in node.walk())
    return f'=IFERROR({text},"")' if guarded else f"={text}"


class _Writer:
    def __init__(self, address: Callable[[Term], str], null: str) -> None:
        self._address, self._null = address, null

    def text(self, node: Node, loosest: int = _TEST) -> str:
        """In brackets, if it binds more loosely than that."""
        match node:
            case Use():
                return self._address(node.term)
            case Constant():
                return self._constant(node)
            case Shorthand():
                return self.text(node.body, loosest)
            case Call(name, (left, right)) if name in _OPERATORS:
                binds = _OPERATORS[name]
                sign = "^" if name == "**" else name
                first = self.text(left, binds if binds in (_PRODUCT, _SUM) else binds - 1)
                text = f"{first}{sign}{self.text(right, binds - 1)}"
                return text if binds <= loosest else f"({text})"
            case Call():
                return self._function(node.function, node.arguments)
            case Across("arg_min" | "arg_max"):
                best = Call(node.function[4:], tuple(one[1] for one in node.members))
                tests = [part for v, k in node.members[:-1] for part in (Call("=", (k, best)), v)]
                return self._function("case", (*tests, node.members[-1][0]))
            case Across():
                return self._function(node.function, node.parts)
        raise _NoFormulaError

    def _constant(self, node: Constant) -> str:
        match node.value:
            case None:
                return self._null
            case bool():
                return f"{node.value}()".upper()
            case str():
                return '"{}"'.format(node.value.replace('"', '""'))
            case int() | float():
                return f"({node.value!r})".upper() if node.value < 0 else repr(node.value).upper()
        raise _NoFormulaError

    def _function(self, name: str, arguments: tuple[Node, ...]) -> str:
        if name in _PATTERNS:
            return _PATTERNS[name].format(*(self.text(one, _ATOM) for one in arguments))
        if name == "in":
            return self._function("or", tuple(Call("=", (arguments[0], x)) for x in arguments[1:]))
        texts = [self.text(one) for one in arguments]
        if name == "case":
            opened = "".join(f"IF({texts[n]},{texts[n + 1]}," for n in range(0, len(texts) - 1, 2))
            return opened + texts[-1] + ")" * (len(texts) // 2)
        if name == "round":
            return f"ROUND({','.join([*texts, '0'][:2])})"
        if name not in _FUNCTIONS:
            raise _NoFormulaError
        return f"{_FUNCTIONS[name]}({','.join(texts)})"
