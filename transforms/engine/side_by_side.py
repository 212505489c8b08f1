"""Runs the same steps for several cases at once, each under a `run_id` of its own.

For a small study nearly all the time goes into planning the queries, and this plans each just once.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from skywave.schemas.choices import choice_columns
from skywave.schemas.methods import Method
from skywave.schemas.tables import TABLES
from skywave.schemas.validation import in_key_order
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.reference import reference_table
from skywave.transforms.engine.sql import run_query
from skywave.transforms.engine.step import InMemory, Step, finish


class Case(NamedTuple):
    """The tables that a study gives, and the method to put them through."""

    tables: Mapping[str, pd.DataFrame]
    method: Method


def evaluate_side_by_side(
    cases: Sequence[Case], wanted: Collection[str], partition: int = 0
) -> list[dict[str, pd.DataFrame]]:
    """Each case's tables, as `evaluate` gives them. All cases must give the same tables' names.

    It uses every variant that any case calls for, so those must test their own switches.
    """
    own = graph().under({str(number): case.method for number, case in enumerate(cases)})
    needed = own.upstream(*wanted, given=cases[0].tables)
    made = [dict(case.tables) for case in cases]
    growing = [Case(tables, case.method) for tables, case in zip(made, cases, strict=True)]
    for step in own.runnable(cases[0].tables, "partition"):
        if step.table.name in needed:
            for tables in made:
                tables |= {
                    name: reference_table(name) for name in step.inputs if name not in tables
                }
            for tables, rows in zip(made, _make(step, growing, partition), strict=True):
                tables[step.table.name] = rows
    return made


def stacked(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """One frame, whose `run_id` is each row's place among these."""
    return pd.concat(frames, keys=range(len(frames)), names=["run_id"]).reset_index("run_id")


def _make(step: Step, cases: Sequence[Case], partition: int) -> list[pd.DataFrame]:
    table, ordinary = step.table, graph().steps[step.table.name]

    def alone(case: Case) -> pd.DataFrame:
        tables = {name: InMemory(case.tables[name]) for name in ordinary.inputs}
        return ordinary.make(tables, {"method": case.method}, partition)

    if not step.definition:
        return [alone(case) for case in cases]
    methods = [{one.name: one.value for one in choice_columns(case.method)} for case in cases]
    read = {"method_choices": pd.DataFrame(methods).rename_axis("run_id").reset_index()}
    for name in set(step.definition.tables).intersection(step.inputs):
        frames = [case.tables[name] for case in cases]
        read[name] = frames[0] if TABLES[name].scope == "reference" else stacked(frames)
    if table.supplied:
        read[table.name] = stacked([alone(case)[[*table.key, *table.supplied]] for case in cases])
    query = f"select *, run_id as case_number from (\n{step.definition.query}\n)"
    rows = run_query(table.name, query, read, {})
    numbers = rows.pop("case_number")
    pieces = (rows[numbers == number].reset_index(drop=True) for number in range(len(cases)))
    return [finish(table, in_key_order(table, piece), partition) for piece in pieces]
