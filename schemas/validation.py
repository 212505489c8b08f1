"""Holds a frame to its table's declaration, through a pandera schema derived from it."""

import os
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pandera
from pandera.config import get_config_context
from pandera.errors import SchemaErrors

from skywave.schemas.declarations import Column, Table
from skywave.schemas.errors import SkywaveError, TableError
from skywave.schemas.glossary import GLOSSARY

ROWS_SHOWN = 5


def dtype_of(table: Table, name: str) -> Any:
    """A column's pandas type. In memory a missing float is NaN; it is stored as null."""
    column = GLOSSARY[name]
    if column.kind == "text":
        return categories(column.choices) if column.choices else pd.StringDtype(na_value=np.nan)
    if name in table.nullable and not column.kind.startswith("float"):
        return pd.api.types.pandas_dtype(
            column.kind.replace("int", "Int").replace("bool", "boolean")
        )
    return np.dtype(column.kind)


@cache
def categories(choices: tuple[str, ...]) -> "pd.CategoricalDtype[str]":
    return pd.CategoricalDtype(list(choices), ordered=True)


def conform(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with its columns in the declared order and types, just as they will be stored."""
    if set(frame.columns) != set(table.columns):
        missing = sorted(set(table.columns) - set(frame.columns))
        extra = sorted(set(frame.columns) - set(table.columns))
        raise TableError(f"Table {table.name} lacks columns {missing} and has undeclared {extra}.")
    columns = {name: _cast(table, name, frame[name]) for name in table.columns}
    return pd.DataFrame(columns, copy=False)


def _cast(table: Table, name: str, values: "pd.Series[Any]") -> Any:
    dtype = dtype_of(table, name)
    if values.dtype == dtype:
        return values.values
    if (
        isinstance(values.dtype, np.dtype)
        and values.dtype.kind in "fi"
        and isinstance(dtype, np.dtype)
    ):
        numbers = values.to_numpy()
        if dtype.kind == "f":
            return numbers.astype(dtype)
        if values.dtype.kind == "i" and np.array_equal(narrowed := numbers.astype(dtype), numbers):
            return narrowed
    if GLOSSARY[name].choices:
        _refuse_rows(table, name, values, values.notna() & ~values.isin(dtype.categories))
        return values.astype(dtype).array
    try:
        cast = values.astype(dtype)
    except (TypeError, ValueError) as error:
        raise TableError(f"Table {table.name}, column {name}: {error}") from error
    if GLOSSARY[name].kind.startswith(("int", "bool")):
        _refuse_rows(table, name, values, values.notna() & (cast != values))
    return cast.values


def _refuse_rows(table: Table, name: str, values: "pd.Series[Any]", bad: "pd.Series[Any]") -> None:
    if bad.any():
        raise TableError(
            f"Table {table.name}, column {name}: these values do not fit its type.\n"
            f"{values[bad].head(ROWS_SHOWN).to_string()}"
        )


def rises(frame: pd.DataFrame, key: Sequence[str]) -> np.ndarray[Any, np.dtype[np.bool_]]:
    """For each row, whether its key is above the row before's. Null sorts first."""
    above = np.zeros(max(len(frame) - 1, 0), dtype=bool)
    for name in reversed(key):
        values = _sortable(frame[name])
        above &= values[1:] == values[:-1]
        above |= values[1:] > values[:-1]
    return np.concatenate(([True], above))[: len(frame)]


def in_key_order(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """The frame sorted by the table's key; itself, if it is so already."""
    if rises(frame, table.key).all():
        return frame
    order = np.lexsort([_sortable(frame[name]) for name in reversed(table.key)])
    return frame.take(order).reset_index(drop=True)


def _sortable(values: "pd.Series[Any]") -> np.ndarray[Any, Any]:
    if isinstance(values.dtype, pd.CategoricalDtype):
        return np.asarray(values.array.codes)
    if isinstance(values.dtype, np.dtype):
        return values.to_numpy()
    return pd.factorize(values, sort=True)[0]


def _range_check(column: Column) -> pandera.Check:
    widest = float(np.finfo(np.float32).max)  # A bound on both sides, so that infinity fails.
    low = -widest if column.low is None else column.low
    high = widest if column.high is None else column.high

    def within(values: "pd.Series[Any]") -> Any:
        # Two reductions settle the usual case; rows are only marked when one is out of range.
        if isinstance(values.dtype, np.dtype) and len(values):
            array = values.to_numpy()
            if np.fmin.reduce(array) >= low and np.fmax.reduce(array) <= high:
                return True
        return values.isna() | values.between(low, high)

    limits = f"{'-inf' if column.low is None else low}, {'inf' if column.high is None else high}"
    return pandera.Check(within, error=f"finite and within [{limits}]", ignore_na=False)


@cache
def pandera_schema(table: Table) -> pandera.DataFrameSchema:
    def unique_and_sorted(frame: pd.DataFrame) -> Any:
        rising = rises(frame, table.key)
        return True if rising.all() else pd.Series(rising, index=frame.index)

    return pandera.DataFrameSchema(
        {
            name: pandera.Column(
                dtype_of(table, name),
                checks=None
                if GLOSSARY[name].kind in ("text", "bool")
                else _range_check(GLOSSARY[name]),
                nullable=name in table.nullable,
            )
            for name in table.columns
        },
        checks=pandera.Check(
            unique_and_sorted,
            error=f"key ({', '.join(table.key)}) is unique and sorted",
            ignore_na=False,
        ),
        strict=True,
        ordered=True,
        name=table.name,
    )


def require_validation() -> None:
    """Refuse to go on if pandera's own settings would skip any check."""
    config = get_config_context()
    depth = os.environ.get("PANDERA_VALIDATION_DEPTH", "SCHEMA_AND_DATA")
    if not config.validation_enabled or depth != "SCHEMA_AND_DATA":
        raise SkywaveError(
            "pandera's checks are turned off, and skywave gives no unchecked results. "
            "Unset PANDERA_VALIDATION_ENABLED and PANDERA_VALIDATION_DEPTH."
        )


def validate(table: Table, frame: pd.DataFrame) -> None:
    """Raise a TableError that names the table, the column and the first rows that fail."""
    require_validation()
    try:
        pandera_schema(table).validate(frame, lazy=True, inplace=True)
    except SchemaErrors as errors:
        raise TableError(_describe(table, frame, errors)) from None


def _describe(table: Table, frame: pd.DataFrame, errors: SchemaErrors) -> str:
    lines = [f"Table {table.name} failed its schema, so nothing was published."]
    for error in errors.schema_errors:
        name = error.schema.name if error.schema.name in table.columns else None
        rule = getattr(error.check, "error", None) or error.check
        lines.append(f"Column {name} fails: {rule}" if name else f"It fails: {rule}")
        cases = error.failure_cases
        if isinstance(cases, pd.DataFrame) and "index" in cases:
            rows = cases["index"].dropna().drop_duplicates()
            shown = list(dict.fromkeys([*table.key, *([name] if name else [])]))
            lines.append(f"{len(rows)} of {len(frame)} rows, of which the first are:")
            lines.append(frame.loc[rows.head(ROWS_SHOWN), shown].to_string())
    return "\n".join(lines)
