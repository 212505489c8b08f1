"""What is said beside a term: its symbol, unit, meaning and equation."""

import re
from functools import cache
from typing import TypedDict

from skywave.schemas.choices import RECORDS, choice_columns
from skywave.schemas.glossary import GLOSSARY
from skywave.transforms.engine.macros import Macro

_UNITS = {
    "_dbuv_m": "dB(µV/m)", "_dbw": "dBW", "_dbi": "dBi", "_db": "dB", "_mhz": "MHz", "_khz": "kHz",
    "_km": "km", "_deg": "degrees", "_pct": "%", "_ms": "ms", "_h": "h", "_w": "W",
}  # fmt: skip
_CITATION = re.compile(r"(?<=\.)\s([PF]\.\d{3,4}\b(?:[^.]|\.(?=\S)|(?<=Fig)\.)*)\.(?= |$)")
_SYMBOL = re.compile(r"([^\s,]{1,8})(?:, |\. | in )")
_UNIT = re.compile(r"\bin (km|MHz|dBW|dB|degrees|radians|hours|ms|gauss|per cent)\b")


class Naming(TypedDict):
    symbol: str
    unit: str
    meaning: str
    equation: str


def of_column(name: str, equation: str) -> Naming:
    column = GLOSSARY[name]
    return Naming(symbol=column.symbol, unit=column.unit, meaning=column.meaning, equation=equation)


def of_choice(name: str) -> Naming:
    return Naming(symbol="", unit=_unit_in(name), meaning=_choices()[name], equation="the method")


def of_intermediate(name: str, comment: str, citation: str) -> Naming:
    """The comment beside it in the definition may name its equation, or remark on it."""
    cited = re.fullmatch(r"(?:Equations? )?((?:\(\d|§|Table|Step|Fig|Appendix).{0,24})", comment)
    equation = f"{citation.split()[0]} {cited[1]}" if cited and citation else ""
    if name in GLOSSARY:
        return of_column(name, equation)
    return Naming(
        symbol="", unit=_unit_in(name), meaning="" if cited else comment, equation=equation
    )


def of_macro(macro: Macro) -> Naming:
    """From a comment such as `hr, the F2 layer's mirror height, in km. P.533 (2).`"""
    cited = list(_CITATION.finditer(macro.about))
    about = macro.about[: cited[-1].start()] if cited else macro.about
    symbol, unit = _SYMBOL.match(about), _UNIT.search(about)
    return Naming(
        symbol=symbol[1] if symbol else "",
        unit=unit[1].replace("per cent", "%") if unit else _unit_in(macro.name),
        meaning=about.removesuffix("."),
        equation=cited[-1][1] if cited else "",
    )


def _unit_in(name: str) -> str:
    return next((unit for end, unit in _UNITS.items() if name.endswith(end)), "")


@cache
def _choices() -> dict[str, str]:
    return {one.name: one.meaning for record in RECORDS.values() for one in choice_columns(record)}
