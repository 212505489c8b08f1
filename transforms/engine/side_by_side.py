"""Runs the same steps for several cases at once, each under a `run_id` of its own.

For a small study nearly all the time goes into planning the queries, and this plans each just once.
"""

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

import duckdb
import pandas as pd

from skywave.schemas.declarations import IDS_PER_PARTITION, Table
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.methods import Method
from skywave.schemas.tables import TABLES
from skywave.schemas.validation import conform
from skywave.transforms.engine.definition import Definition
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.quoting import identifier, literal, sql_type
from skywave.transforms.engine.reference import reference_table
from skywave.transforms.engine.sql import choices_query, require_macros, scratch_connection
from skywave.transforms.engine.step import InMemory


class Case(NamedTuple):
    """The tables that a study gives, and the method to put them through."""

    tables: dict[str, pd.DataFrame]
    method: Method


def query_side_by_side(cases: Sequence[Case], query: Definition, partition: int) -> pd.DataFrame:
    """A query's rows, from the tables that it reads. `run_id` is each case's place in `cases`.

    It uses every variant that any case calls for, so those must test their own switches.
    """
    own = graph().under({str(number): case.method for number, case in enumerate(cases)})
    needed = own.upstream(*query.tables, given=cases[0].tables)
    read = [TABLES[name] for name in needed if name in TABLES]
    references = {t.name: reference_table(t.name) for t in read if t.scope == "reference"}
    with scratch_connection({}) as connection:
        work = _Work(connection, cases, partition)
        work.give(references, needed.intersection(cases[0].tables))
        for step in own.runnable(cases[0].tables, "partition"):
            if step.table.name in needed:
                assert step.definition
                work.give_empty(step.inputs)
                work.make(step.table, step.definition.query)
        require_macros(connection, query.query)
        rows: pd.DataFrame = connection.sql(query.query).df()
    return rows


class _Work:
    def __init__(
        self, connection: duckdb.DuckDBPyConnection, cases: Sequence[Case], partition: int
    ) -> None:
        self._connection, self._cases, self._partition = connection, cases, partition
        self._present: set[str] = set()
        self._inputs: dict[str, list[InMemory]] = {}

    def give(self, references: dict[str, pd.DataFrame], names: Collection[str]) -> None:
        choices = " union all ".join(
            f"select {number} as run_id, * from ({choices_query(case.method)})"
            for number, case in enumerate(self._cases)
        )
        self._connection.execute(f"create temp table method_choices as {choices}")
        for name, rows in references.items():
            self._load(name, rows, TABLES[name].columns)
            self._inputs[name] = [InMemory(rows)] * len(self._cases)
        for name in names:
            self._inputs[name] = [InMemory(case.tables[name]) for case in self._cases]
            self._load_each(name, [case.tables[name] for case in self._cases], TABLES[name].columns)

    def give_empty(self, names: Collection[str]) -> None:
        """Those of these tables that the study lacks, and that a step can do without."""
        for name in set(names) - self._present:
            columns = ", ".join(f"{identifier(c)} {sql_type(c)}" for c in TABLES[name].columns)
            self._connection.execute(f"create temp table {name} (run_id integer, {columns})")
            self._present.add(name)

    def make(self, table: Table, query: str) -> None:
        self._present.add(table.name)
        if table.supplied:
            self._load_each(table.name, self._by_function(table), (*table.key, *table.supplied))
        require_macros(self._connection, query)
        columns = _typed([name for name in table.columns if name != table.id])
        if table.id:
            number = f"row_number() over (partition by run_id order by {_key_order(table)}) - 1"
            columns += f", {self._partition * IDS_PER_PARTITION} + {number} as {table.id}"
        self._connection.execute(
            f"create or replace temp table {table.name} as select run_id, {columns} "
            f"from (\n{query}\n)"
        )

    def _by_function(self, table: Table) -> list[pd.DataFrame]:
        """Each case's table by the ordinary step, for the columns that SQL cannot give."""
        step = graph().steps[table.name]
        for name in set(step.inputs) - set(self._inputs):
            self._inputs[name] = self._fetch(TABLES[name])
        return [
            step.make(
                {name: self._inputs[name][number] for name in step.inputs},
                {"method": case.method},
                self._partition,
            ).frame()
            for number, case in enumerate(self._cases)
        ]

    def _fetch(self, table: Table) -> list[InMemory]:
        rows = self._connection.sql(f"from {table.name} order by run_id, {_key_order(table)}").df()
        ends = rows.pop("run_id").searchsorted(range(len(self._cases) + 1))
        rows = conform(table, rows)
        return [InMemory(rows[start:end].reset_index(drop=True)) for start, end in pairwise(ends)]

    def _load_each(self, name: str, frames: list[pd.DataFrame], columns: Sequence[str]) -> None:
        rows = pd.concat(frames, keys=range(len(frames)), names=["run_id"]).reset_index("run_id")
        self._load(name, rows, columns, "run_id::integer as run_id, ")

    def _load(self, name: str, rows: pd.DataFrame, columns: Sequence[str], run: str = "") -> None:
        self._present.add(name)
        self._connection.register("given", rows)
        self._connection.execute(
            f"create temp table {name} as select {run}{_typed(columns)} from given"
        )


def _typed(columns: Sequence[str]) -> str:
    return ", ".join(f"{identifier(c)}::{sql_type(c)} as {identifier(c)}" for c in columns)


def _key_order(table: Table) -> str:
    """A label sorts as its choices are listed."""
    return ", ".join(
        f"list_position([{', '.join(map(literal, choices))}], {name})"
        if (choices := GLOSSARY[name].choices)
        else name
        for name in table.key
    )
