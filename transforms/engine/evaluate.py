"""Runs steps in memory, storing nothing."""

from collections.abc import Collection, Mapping

import pandas as pd

from skywave.schemas.methods import Choices
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.reference import reference_table
from skywave.transforms.engine.step import InMemory


def evaluate(
    given: Mapping[str, pd.DataFrame],
    choices: Mapping[str, Choices],
    wanted: Collection[str] | None = None,
    partition: int = 0,
) -> dict[str, pd.DataFrame]:
    """The given tables, and those that follow from them on the way to the wanted ones."""
    own = graph().under(choices)
    steps = own.runnable(given, "partition")
    steps += own.runnable([*given, *(made.table.name for made in steps)], "run")
    needed = own.upstream(*(own.tables if wanted is None else wanted), given=given)
    tables = {name: InMemory(rows) for name, rows in given.items()}
    for made in steps:
        if made.table.name in needed:
            for name in set(made.inputs) - set(tables):
                if own.tables[name].scope == "reference":
                    tables[name] = InMemory(reference_table(name))
            tables[made.table.name] = InMemory(made.make(tables, choices, partition))
    return {name: table.rows for name, table in tables.items()}
