"""What the user asks of the row to explain, as SQL and as the options that say it."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from skywave.catalog.explain.shell import quoted
from skywave.schemas.errors import InputError, suggest
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.values import Month
from skywave.transforms.engine.quoting import identifier, literal

_OPTIONS = {
    "circuit": "--circuit",
    "hour_utc": "--hour",
    "frequency_mhz": "--frequency",
    "r12": "--r12",
    "month": "--month",
}
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


def value_in(column: str, columns: Collection[str]) -> str | None:
    """The SQL for a column among these, if they have it in any form. A month has its year."""
    if column == "frequency_mhz" and column not in columns and "frequency_khz" in columns:
        return "frequency_khz / 1000"
    if column == "month" and "month" in columns and "year" in columns:
        return "coalesce(year::integer, 0) * 100 + month"
    return identifier(column) if column in columns else None


def as_typed(column: str, value: Any) -> str:
    """A value of `value_in`, as the user would type it."""
    if column == "month":
        return str(Month(value // 100 or None, value % 100))
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.7g}" if isinstance(value, float) else quoted(str(value))


def option(column: str) -> str:
    """What comes before the value."""
    return f"{_OPTIONS[column]} " if column in _OPTIONS else f"--where {column}="


@dataclass(frozen=True)
class Condition:
    column: str
    value: str | bool | int | float | Month

    def sql(self, columns: Collection[str]) -> str:
        found, value = value_in(self.column, columns), self.value
        if found is None:
            return "false"
        if isinstance(value, Month):
            dated = value.year and "year" in columns
            return f"month = {value.number}" + (f" and year = {value.year}" if dated else "")
        if isinstance(value, float):
            # Seven figures, as they are shown, are enough to name a value.
            return f"abs({found} - {value!r}::double) <= {abs(value) * 6e-7:e}"
        return f"{found} = {literal(value) if isinstance(value, str) else value}"

    def may_hold_in(self, months: Collection[str]) -> bool:
        wanted = self.value
        return not isinstance(wanted, Month) or any(
            month.number == wanted.number and wanted.year in (None, month.year)
            for month in map(Month.parse, months)
        )

    def __str__(self) -> str:
        shown = self.value if isinstance(self.value, Month) else as_typed(self.column, self.value)
        return f"{option(self.column)}{shown}"


def conditions_of(*mappings: Mapping[str, object]) -> Iterator[Condition]:
    """Each value in its column's type. None asks nothing."""
    for column, value in (item for mapping in mappings for item in mapping.items()):
        if value is None:
            continue
        if column not in GLOSSARY:
            near = suggest(column, GLOSSARY) if get_close_matches(column, GLOSSARY) else ""
            cure = near or "`skywave tables NAME` lists a table's columns."
            raise InputError(f"There is no column '{column}'. {cure}")
        try:
            yield Condition(column, _typed(column, str(value)))
        except ValueError as error:
            raise InputError(f"{option(column)}{value}: {error}") from None


def _typed(column: str, text: str) -> str | bool | int | float | Month:
    kind = GLOSSARY[column].kind
    if column == "month":
        return Month.parse(text)
    if kind == "text":
        return text
    if kind == "bool":
        if text.lower() not in _FLAGS:
            raise ValueError("Give true or false.")
        return _FLAGS[text.lower()]
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise ValueError("Give a number.")
    return (
        int(number)
        if kind.startswith("int") and number.is_integer() and abs(number) < 2**53
        else number
    )
