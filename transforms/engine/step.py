"""A step makes one table from the tables that it names."""

import inspect
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Protocol, TypeVar

import numpy as np
import pandas as pd

from skywave.schemas.choices import CHOICE_TABLES, RECORDS
from skywave.schemas.declarations import IDS_PER_PARTITION, Table
from skywave.schemas.errors import TableError
from skywave.schemas.methods import Choices
from skywave.schemas.tables import TABLES
from skywave.schemas.validation import (
    Arrays,
    as_frame,
    dtype_of,
    in_key_order,
    passes,
    typed,
    validate,
)
from skywave.transforms.engine.definition import Definition
from skywave.transforms.engine.sql import run_query
from skywave.transforms.rows import Columns, Rows, Stored

StepFunction = Callable[..., pd.DataFrame | Columns | None]
_Function = TypeVar("_Function", bound=StepFunction)


def step(function: _Function) -> _Function:
    """Marks a function as a maker of the table that it is named for.

    It is the fast path of that table's definition, or makes what the table says is beyond SQL.
    Its parameters name the tables that it reads, as `Rows` or as frames, and any record of
    choices, such as `method`. A fast path for only some cases gives None for the others.
    """
    function.is_step = True  # type: ignore[attr-defined]
    return function


def rerunning(*tables: str) -> Callable[[_Function], _Function]:
    """Marks a step that runs these steps, and those behind them, itself. Its key covers them."""

    def mark(function: _Function) -> _Function:
        function.reruns = tables  # type: ignore[attr-defined]
        return function

    return mark


class Input(Protocol):
    """A table that a step reads."""

    def frame(self) -> pd.DataFrame: ...

    @property
    def arrays(self) -> Stored: ...

    def for_sql(self) -> pd.DataFrame | Sequence[Path]:
        """The frame if it is at hand, or else its Parquet files."""


@dataclass(frozen=True)
class InMemory:
    rows: pd.DataFrame | Arrays

    def frame(self) -> pd.DataFrame:
        return self._frame

    @cached_property
    def _frame(self) -> pd.DataFrame:
        rows = self.rows
        return rows if isinstance(rows, pd.DataFrame) else as_frame(rows)

    @cached_property
    def arrays(self) -> Stored:
        return Stored(self.rows)

    def for_sql(self) -> pd.DataFrame:
        return self._frame


@cache
def empty(name: str) -> InMemory:
    table = TABLES[name]
    return InMemory(pd.DataFrame({c: pd.Series(dtype=dtype_of(table, c)) for c in table.columns}))


@dataclass(frozen=True, eq=False)
class Step:
    """A table with its definition, its function, or both.

    With `by_definition`, the function gives only the columns that the table says are supplied.
    """

    table: Table
    definition: Definition | None = None
    function: StepFunction | None = None
    by_definition: bool = False

    @cached_property
    def _parameters(self) -> Mapping[str, inspect.Parameter]:
        return inspect.signature(self.function).parameters if self.function else {}

    @cached_property
    def _named(self) -> tuple[str, ...]:
        defined = self.definition.tables if self.definition else ()
        names = (*self._parameters, *(CHOICE_TABLES.get(name, name) for name in defined))
        own = (self.table.name,) if self.table.supplied else ()
        return tuple(name for name in dict.fromkeys(names) if name not in own)

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        """The tables that it reads."""
        return tuple(name for name in self._named if name not in RECORDS)

    def can_run(self, at_hand: Container[str]) -> bool:
        """Whether these tables are enough."""
        either = self.table.needs_one_of
        needed = set(self.inputs).difference(self.table.may_lack, either)
        return all(name in at_hand for name in needed) and (
            not either or any(name in at_hand for name in either)
        )

    @cached_property
    def choices(self) -> tuple[str, ...]:
        """The records that it reads, such as `method`."""
        return tuple(name for name in self._named if name in RECORDS)

    @property
    def reruns(self) -> tuple[str, ...]:
        return getattr(self.function, "reruns", ())

    @property
    def source(self) -> str:
        """Where a reader finds the definition, or else the function."""
        return self.definition.source if self.definition else self._function_source

    @property
    def fast_path_source(self) -> str | None:
        """Where a reader finds the function that works beside the definition."""
        return self._function_source if self.definition and self.function else None

    @property
    def _function_source(self) -> str:
        if not self.function:
            return ""
        module = self.function.__module__.removeprefix("skywave.").replace(".", "/")
        return f"{module}.py:{self.function.__name__}"

    def make(
        self, tables: Mapping[str, Input], choices: Mapping[str, Choices], partition: int = 0
    ) -> InMemory:
        """The validated table."""
        return checked(self.table, self.rows(tables, choices), partition)

    def rows(
        self, tables: Mapping[str, Input], choices: Mapping[str, Choices]
    ) -> pd.DataFrame | Arrays:
        """In the order of their key, and yet to be finished."""
        table, own, made = self.table, {}, None
        lacked = {*table.may_lack, *table.needs_one_of}.difference(tables)
        tables = {**tables, **{name: empty(name) for name in lacked}}
        if self.function and (table.supplied or not self.by_definition):
            made = self._call(self.function, tables, choices)
        if made is not None:
            lacking = set(table.derived).difference(made) if table.supplied else ()
            if not (self.by_definition or lacking):
                return made
            own = {table.name: pd.DataFrame({c: made[c] for c in (*table.key, *table.supplied)})}
        assert self.definition
        read = {name: tables[name].for_sql() for name in self.definition.tables if name in tables}
        chosen = {name: choices[name] for name in self.choices}
        return in_key_order(table, run_query(table.name, self.definition.query, read | own, chosen))

    def _call(
        self, function: StepFunction, tables: Mapping[str, Input], choices: Mapping[str, Choices]
    ) -> pd.DataFrame | Columns | None:
        arguments: dict[str, object] = {}
        for name, parameter in self._parameters.items():
            if name in RECORDS:
                arguments[name] = choices[name]
            elif parameter.annotation is Rows:
                arguments[name] = Rows(tables[name].arrays)
            else:
                arguments[name] = tables[name].frame()
        try:
            # In memory a null float is NaN, so arithmetic must not be able to make one unseen.
            with np.errstate(invalid="raise", divide="raise", over="raise"):
                return function(**arguments)
        except FloatingPointError as error:
            raise TableError(f"Table {self.table.name} could not be made: {error}.") from error


def checked(table: Table, rows: pd.DataFrame | Arrays, partition: int = 0) -> InMemory:
    """The rows numbered, typed as declared, and validated."""
    made = InMemory(_numbered(table, rows, partition))
    validate(table, made.frame())
    return made


def finish(table: Table, rows: pd.DataFrame | Arrays, partition: int = 0) -> pd.DataFrame:
    return checked(table, rows, partition).frame()


def finish_in_memory(table: Table, rows: pd.DataFrame | Arrays, partition: int = 0) -> InMemory:
    """The same, with no frame until one is asked for: a small table's costs more than its rows."""
    made = InMemory(columns := _numbered(table, rows, partition))
    if not passes(table, columns):
        validate(table, made.frame())
    return made


def _numbered(table: Table, rows: pd.DataFrame | Arrays, partition: int) -> dict[str, Any]:
    if table.id and table.id not in rows:
        rows = {**rows, table.id: row_ids(partition, len(rows[table.key[0]]))}
    return typed(table, rows)


def row_ids(partition: int, count: int) -> np.ndarray[tuple[int], np.dtype[np.int64]]:
    return np.arange(partition * IDS_PER_PARTITION, partition * IDS_PER_PARTITION + count)
