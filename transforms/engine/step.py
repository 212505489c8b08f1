"""A step makes one table from the tables that it names."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, TypeVar

import numpy as np
import pandas as pd

from skywave.schemas.declarations import IDS_PER_PARTITION, Table
from skywave.schemas.errors import TableError
from skywave.schemas.methods import Choices
from skywave.schemas.validation import conform, in_key_order, validate

StepFunction = Callable[..., pd.DataFrame]
_Function = TypeVar("_Function", bound=StepFunction)


def step(function: _Function) -> _Function:
    """Marks a function as the maker of the table that it is named for.

    Its parameters name the tables that it reads, and any `Choices` record, such as `method`.
    """
    function.is_step = True  # type: ignore[attr-defined]
    return function


def rerunning(*tables: str) -> Callable[[_Function], _Function]:
    """Marks a step that runs these other steps itself, so that their code is part of its key."""

    def mark(function: _Function) -> _Function:
        function.reruns = tables  # type: ignore[attr-defined]
        return function

    return mark


class Input(Protocol):
    """A table that a step reads."""

    def frame(self) -> pd.DataFrame: ...

    def for_sql(self) -> pd.DataFrame | Sequence[Path]:
        """The frame if it is at hand, or else its Parquet files."""


@dataclass(frozen=True)
class InMemory:
    rows: pd.DataFrame

    def frame(self) -> pd.DataFrame:
        return self.rows

    def for_sql(self) -> pd.DataFrame:
        return self.rows


@dataclass(frozen=True, eq=False)
class Step:
    """A table, what it is made from, and the function or SQL file that makes it.

    `choices` has the records that it takes, such as `method`, by their parameters' names.
    """

    table: Table
    inputs: tuple[str, ...]
    choices: Mapping[str, type[Choices]]
    code: StepFunction | Path

    @property
    def reruns(self) -> tuple[str, ...]:
        return getattr(self.code, "reruns", ())

    @property
    def source(self) -> str:
        """Where a reader finds the code, from the top of the repository."""
        if isinstance(self.code, Path):
            return "/".join(self.code.parts[-4:])
        module = self.code.__module__.removeprefix("skywave.").replace(".", "/")
        return f"{module}.py:{self.code.__name__}"

    def make(
        self, tables: Mapping[str, Input], choices: Mapping[str, Choices], partition: int = 0
    ) -> pd.DataFrame:
        """The validated table."""
        if isinstance(self.code, Path):
            from skywave.transforms.engine.sql import run_query

            made = run_query(self.code, {name: tables[name].for_sql() for name in self.inputs})
            return finish(self.table, in_key_order(self.table, made), partition)
        try:
            # In memory a null float is NaN, so arithmetic must not be able to make one unseen.
            with np.errstate(invalid="raise", divide="raise", over="raise"):
                made = self.code(
                    **{name: tables[name].frame() for name in self.inputs},
                    **{name: choices[name] for name in self.choices},
                )
        except FloatingPointError as error:
            raise TableError(f"Table {self.table.name} could not be made: {error}.") from error
        return finish(self.table, made, partition)


def finish(table: Table, rows: pd.DataFrame, partition: int = 0) -> pd.DataFrame:
    """The rows numbered, typed as declared, and validated."""
    if table.id and table.id not in rows:
        rows = rows.assign(**{table.id: row_ids(partition, len(rows))})
    rows = conform(table, rows)
    validate(table, rows)
    return rows


def row_ids(partition: int, count: int) -> np.ndarray[tuple[int], np.dtype[np.int64]]:
    return np.arange(partition * IDS_PER_PARTITION, partition * IDS_PER_PARTITION + count)
