"""Holds a frame to its table's declaration, through a pandera schema derived from it."""

import os
from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skywave.schemas.declarations import Column, Table
from skywave.schemas.errors import SkywaveError, TableError
from skywave.schemas.glossary import column_of

if TYPE_CHECKING:  # Importing it takes longer than a small prediction does.
    import pandera.pandas as pandera
    from pandera.errors import SchemaErrors

# A table's columns by name, as numpy's or pandas's arrays.
Arrays = Mapping[str, Any]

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


def conform(table: Table, rows: pd.DataFrame | Arrays) -> pd.DataFrame:
    return as_frame(typed(table, rows))


def as_frame(columns: Arrays) -> pd.DataFrame:
    """Without a copy."""
    frame = pd.DataFrame(dict(enumerate(columns.values())), copy=False)
    frame.columns = _header(tuple(columns))
    return frame


@cache
def _header(names: tuple[str, ...]) -> "pd.Index[str]":
    """Making it takes longer than making a small table."""
    return pd.Index(names)


def typed(table: Table, rows: pd.DataFrame | Arrays) -> dict[str, Any]:
    """The columns in the declared order and types, just as they will be stored."""
    if (given := set(map(str, rows))) != set(table.columns):
        missing, extra = sorted(set(table.columns) - given), sorted(given - set(table.columns))
        raise TableError(f"Table {table.name} lacks columns {missing} and has undeclared {extra}.")
    columns = {name: rows[name] for name in table.columns}
    count = len(columns[table.columns[0]])
    return {
        name: _cast(table, name, np.full(count, column) if np.isscalar(column) else column)
        for name, column in columns.items()
    }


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


def rises(rows: pd.DataFrame | Arrays, key: Sequence[str]) -> NDArray[np.bool_]:
    """For each row, whether its key is above the row before's. Null sorts first."""
    count = len(rows if isinstance(rows, pd.DataFrame) else next(iter(rows.values())))
    above = np.ones(count, dtype=np.bool_)
    for number, name in enumerate(reversed(key)):
        values = _sortable(rows[name])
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


def _sortable(column: Any) -> NDArray[Any]:
    values = getattr(column, "values", column)
    if isinstance(values, pd.Categorical):
        return np.asarray(values.codes)
    if isinstance(values, np.ndarray):
        return values
    return np.asarray(pd.factorize(values, sort=True)[0])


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


def _range_check(column: Column) -> "pandera.Check":
    import pandera.pandas as pandera

    low, high = ("any" if limit is None else limit for limit in (column.low, column.high))
    rule = f"finite, from {low} to {high}"
    return pandera.Check(partial(_in_range, column), name="range", error=rule, ignore_na=False)


@cache
def pandera_schema(table: Table) -> "pandera.DataFrameSchema":
    """The table's types, nulls, ranges and key, column by column."""
    import pandera.pandas as pandera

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


def passes(table: Table, columns: Arrays) -> bool:
    """Whether they keep the rules of `pandera_schema`, which takes a millisecond a column."""
    return (
        tuple(columns) == table.columns
        and all(_column_passes(table, name, values) for name, values in columns.items())
        and bool(rises(columns, table.key).all())
    )


def _column_passes(table: Table, name: str, values: Any) -> bool:
    column, nullable = column_of(table, name), name in table.nullable
    if values.dtype != dtype_of(table, name):
        return False
    if not len(values):
        return True
    if not _has_range(column):
        return nullable or not pd.isna(values).any()
    if not isinstance(values, np.ndarray):
        values = values.to_numpy(float, na_value=np.nan)
    low, high = _bounds(column)
    if nullable:  # These skip NaN, and give it only if there is nothing else.
        return not (np.fmin.reduce(values) < low or np.fmax.reduce(values) > high)
    if values.dtype.kind == "i":  # No whole number is infinite.
        return (column.low is None or values.min() >= low) and (
            column.high is None or values.max() <= high
        )
    return bool(values.min() >= low and values.max() <= high)  # A NaN fails these.


@cache
def _whole_frame_schema(table: Table) -> "pandera.DataFrameSchema":
    import pandera.pandas as pandera

    def frame_passes(frame: pd.DataFrame) -> bool:
        columns = {str(name): column.values for name, column in frame.items()}
        return len(columns) == frame.shape[1] and passes(table, columns)

    check = pandera.Check(frame_passes, ignore_na=False)
    return pandera.DataFrameSchema(checks=check, name=table.name)


def require_validation() -> None:
    """Refuse to go on if pandera's own settings would skip any check."""
    from pandera.config import get_config_context

    config = get_config_context()
    depth = os.environ.get("PANDERA_VALIDATION_DEPTH", "SCHEMA_AND_DATA")
    if not config.validation_enabled or depth != "SCHEMA_AND_DATA":
        raise SkywaveError(
            "pandera's checks are turned off, and skywave gives no unchecked results. "
            "Unset PANDERA_VALIDATION_ENABLED and PANDERA_VALIDATION_DEPTH."
        )


def validate(table: Table, frame: pd.DataFrame) -> None:
    """Raise a TableError that names the table, the column and the first rows that fail."""
    from pandera.errors import SchemaError, SchemaErrors

    require_validation()
    try:
        try:
            _whole_frame_schema(table).validate(frame, inplace=True)
        except SchemaError:
            pandera_schema(table).validate(frame, lazy=True, inplace=True)  # It tells where.
            raise
    except SchemaErrors as errors:
        raise TableError(_describe(table, frame, errors)) from None


def _describe(table: Table, frame: pd.DataFrame, errors: "SchemaErrors") -> str:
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
