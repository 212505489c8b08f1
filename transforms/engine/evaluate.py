"""Runs steps in memory, storing nothing."""

from collections.abc import Collection, Mapping

import pandas as pd

from skywave.schemas.methods import Choices
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.reference import reference_rows
from skywave.transforms.engine.step import InMemory, finish_in_memory


def evaluate(
    given: Mapping[str, pd.DataFrame],
    choices: Mapping[str, Choices],
    wanted: Collection[str] | None = None,
    partition: int = 0,
) -> dict[str, pd.DataFrame]:
    """The given tables, and those that follow from them on the way to the wanted ones."""
    made = evaluate_rows(
        {n: InMemory(rows) for n, rows in given.items()}, choices, wanted, partition
    )
    return {name: table.frame() for name, table in made.items()}


def evaluate_rows(
    given: Mapping[str, InMemory],
    choices: Mapping[str, Choices],
    wanted: Collection[str] | None = None,
    partition: int = 0,
) -> dict[str, InMemory]:
    own = graph().under(choices)
    steps = own.runnable(given, "partition")
    steps += own.runnable([*given, *(made.table.name for made in steps)], "run")
    needed = own.upstream(*(own.tables if wanted is None else wanted), given=given)
    tables = dict(given)
    for made in steps:
        if made.table.name in needed:
            for name in set(made.inputs) - set(tables):
                if own.tables[name].scope == "reference":
                    tables[name] = reference_rows(name)
            rows = made.rows(tables, choices)
            tables[made.table.name] = finish_in_memory(made.table, rows, partition)
    return tables
