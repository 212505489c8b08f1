"""Holds a frame to its table's declaration, through a pandera schema derived from it."""

import os
from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pandera
from numpy.typing import NDArray
from pandera.config import get_config_context
from pandera.errors import SchemaError, SchemaErrors

from skywave.schemas.declarations import Column, Table
from skywave.schemas.errors import SkywaveError, TableError
from skywave.schemas.glossary import column_of

ROWS_SHOWN = 5

# DuckDB 1 reads pandas 2's Arrow strings only with a warning.
_TEXT = pd.StringDtype("python" if pd.__version__.startswith("2.") else None, na_value=np.nan)
_WIDEST = float(np.finfo(np.float32).max)


@cache
def dtype_of(table: Table, name: str) -> Any:
    """A column's pandas type. In memory a missing float is NaN; it is stored as null."""
    column = column_of(table, name)
    if column.kind == "text":
        return categories(column.choices) if column.choices else _TEXT
    if name in table.nullable and not column.kind.startswith("float"):
        return pd.api.types.pandas_dtype(
            column.kind.replace("int", "Int").replace("bool", "boolean")
        )
    return np.dtype(column.kind)


@cache
def categories(choices: tuple[str, ...]) -> "pd.CategoricalDtype[str]":
    return pd.CategoricalDtype(list(choices), ordered=True)


def conform(table: Table, rows: pd.DataFrame | Mapping[str, Any]) -> pd.DataFrame:
    """The columns in the declared order and types, just as they will be stored."""
    if (given := set(map(str, rows))) != set(table.columns):
        missing, extra = sorted(set(table.columns) - given), sorted(given - set(table.columns))
        raise TableError(f"Table {table.name} lacks columns {missing} and has undeclared {extra}.")
    count = len(rows[table.columns[0]])
    columns = {
        name: _cast(
            table, name, np.full(count, rows[name]) if np.isscalar(rows[name]) else rows[name]
        )
        for name in table.columns
    }
    return pd.DataFrame(columns, copy=False)


def _cast(table: Table, name: str, column: Any) -> Any:
    dtype, array = dtype_of(table, name), getattr(column, "values", column)
    if array.dtype == dtype:
        return array
    if isinstance(array, np.ndarray) and array.dtype.kind in "fi" and isinstance(dtype, np.dtype):
        if dtype.kind == "f":
            return array.astype(dtype)
        if array.dtype.kind == "i" and np.array_equal(narrowed := array.astype(dtype), array):
            return narrowed
    values = pd.Series(column, copy=False)
    if column_of(table, name).choices:
        _refuse_rows(table, name, values, values.notna() & ~values.isin(dtype.categories))
        return values.astype(dtype).array
    try:
        cast = values.astype(dtype)
    except (TypeError, ValueError) as error:
        raise TableError(f"Table {table.name}, column {name}: {error}") from error
    if column_of(table, name).kind.startswith(("int", "bool")):
        _refuse_rows(table, name, values, values.notna() & (cast != values))
    return cast.values


def _refuse_rows(table: Table, name: str, values: "pd.Series[Any]", bad: "pd.Series[Any]") -> None:
    if bad.any():
        raise TableError(
            f"Table {table.name}, column {name}: these values do not fit its type.\n"
            f"{values[bad].head(ROWS_SHOWN).to_string()}"
        )


def rises(frame: pd.DataFrame, key: Sequence[str]) -> NDArray[np.bool_]:
    """For each row, whether its key is above the row before's. Null sorts first."""
    above = np.ones(len(frame), dtype=bool)
    for number, name in enumerate(reversed(key)):
        values = _sortable(frame[name])
        if number:
            above[1:] &= values[1:] == values[:-1]
            above[1:] |= values[1:] > values[:-1]
        else:
            above[1:] = values[1:] > values[:-1]
    return above


def in_key_order(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """The frame sorted by the table's key; itself, if it is so already."""
    if chosen := [
        name for name in table.key if column_of(table, name).choices
    ]:  # They sort as listed.
        frame = frame.assign(**{name: _cast(table, name, frame[name]) for name in chosen})
    if rises(frame, table.key).all():
        return frame
    order = np.lexsort([_sortable(frame[name]) for name in reversed(table.key)])
    return frame.take(order).reset_index(drop=True)


def _sortable(values: "pd.Series[Any]") -> NDArray[Any]:
    if isinstance(values.dtype, pd.CategoricalDtype):
        return np.asarray(values.array.codes)
    if isinstance(values.dtype, np.dtype):
        return values.to_numpy()
    return pd.factorize(values, sort=True)[0]


def _bounds(column: Column) -> tuple[float, float]:
    """There is one on both sides, so that infinity fails."""
    return (
        -_WIDEST if column.low is None else column.low,
        _WIDEST if column.high is None else column.high,
    )


def _in_range(column: Column, values: "pd.Series[Any]") -> Any:
    """True, or else which rows are."""
    low, high = _bounds(column)
    if isinstance(values.dtype, np.dtype):
        array = values.to_numpy()
        if not len(array) or (np.fmin.reduce(array) >= low and np.fmax.reduce(array) <= high):
            return True
    return values.isna() | values.between(low, high)


def _has_range(column: Column) -> bool:
    return column.kind not in ("text", "bool")


def _range_check(column: Column) -> pandera.Check:
    low, high = ("any" if limit is None else limit for limit in (column.low, column.high))
    rule = f"finite, from {low} to {high}"
    return pandera.Check(partial(_in_range, column), name="range", error=rule, ignore_na=False)


@cache
def pandera_schema(table: Table) -> pandera.DataFrameSchema:
    """The table's types, nulls, ranges and key, column by column."""
    columns = {
        name: pandera.Column(
            dtype_of(table, name),
            checks=_range_check(column_of(table, name))
            if _has_range(column_of(table, name))
            else None,
            nullable=name in table.nullable,
        )
        for name in table.columns
    }
    key = pandera.Check(
        lambda frame: pd.Series(rises(frame, table.key), frame.index),
        error=f"key ({', '.join(table.key)}) is unique and sorted",
        ignore_na=False,
    )
    return pandera.DataFrameSchema(columns, key, strict=True, ordered=True, name=table.name)


@cache
def _whole_frame_schema(table: Table) -> pandera.DataFrameSchema:
    """The same rules as one check. pandera takes a millisecond a column, however few its rows."""

    def column_passes(name: str, values: "pd.Series[Any]") -> bool:
        column, nullable = column_of(table, name), name in table.nullable
        if values.dtype != dtype_of(table, name):
            return False
        if isinstance(array := values.values, np.ndarray) and len(array) and not nullable:
            low, high = _bounds(column)  # A NaN fails these too.
            return not _has_range(column) or bool(array.min() >= low and array.max() <= high)
        return bool(
            (nullable or not pd.isna(array).any())
            and (not _has_range(column) or np.all(_in_range(column, values)))
        )

    def passes(frame: pd.DataFrame) -> bool:
        return (
            tuple(frame.columns) == table.columns
            and all(column_passes(name, frame[name]) for name in table.columns)
            and bool(rises(frame, table.key).all())
        )

    return pandera.DataFrameSchema(checks=pandera.Check(passes, ignore_na=False), name=table.name)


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
        try:
            _whole_frame_schema(table).validate(frame, inplace=True)
        except SchemaError:
            pandera_schema(table).validate(frame, lazy=True, inplace=True)  # It tells where.
            raise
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
