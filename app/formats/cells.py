"""Values as they are written for other programs."""

import re
from collections.abc import Iterator
from typing import Any

_FORMULA = re.compile(r"[=+\-@\t\r]")
_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?([eE][-+]?\d+)?")


def as_csv_cell(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    if (
        isinstance(value, str)
        and _FORMULA.match(value.lstrip(" "))
        and not _NUMBER.fullmatch(value)
    ):
        return f"'{value}"
    return value


def rows_of(batch: Any) -> Iterator[tuple[Any, ...]]:
    """An Arrow table's or batch's rows. A float32 keeps its short form: 6.1, not 6.099999904…"""
    columns = (
        column.cast("string").cast("float64") if str(column.type) == "float" else column
        for column in batch.columns
    )
    return zip(*(column.to_pylist() for column in columns), strict=True)
