"""Running a study without a warehouse, for answers that need not be kept."""

from collections.abc import Collection, Iterator

import pandas as pd

from skywave.catalog.views import view_of_frames, view_tables
from skywave.catalog.views.fast_predictions import READ, predictions
from skywave.flows.planning import Plan, plan
from skywave.schemas.study import Study
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.evaluate import evaluate_rows
from skywave.transforms.engine.step import InMemory, finish_in_memory


def evaluate_tables(
    study: Study, wanted: Collection[str] | None
) -> Iterator[dict[str, pd.DataFrame]]:
    """Each partition's tables, made and validated just as in a run.

    A step that spans partitions sees only one at a time here, so it needs a study that fits in one.
    """
    return evaluate_partitions(plan(study), wanted)


def evaluate_partitions(
    planned: Plan, wanted: Collection[str] | None
) -> Iterator[dict[str, pd.DataFrame]]:
    for tables in _partitions(planned, wanted):
        yield {name: table.frame() for name, table in tables.items()}


def _partitions(planned: Plan, wanted: Collection[str] | None) -> Iterator[dict[str, InMemory]]:
    shared = {n: finish_in_memory(TABLES[n], rows) for n, rows in planned.run_tables.items()}
    for number, own in enumerate(planned.partitions):
        given = {n: finish_in_memory(TABLES[n], rows, number) for n, rows in own.items()}
        yield evaluate_rows(shared | given, planned.choices, wanted, number)


def evaluate_predictions(study: Study) -> pd.DataFrame:
    """The results of the view `predictions`, without the names and ids of their rows."""
    pieces = [predictions(tables) for tables in _partitions(plan(study), READ)]
    return pd.concat(pieces, ignore_index=True) if pieces[1:] else pieces[0]


def evaluate_view(study: Study, view: str) -> pd.DataFrame:
    needed = view_tables(view)
    pieces = (tables for tables in evaluate_tables(study, needed) if needed[0] in tables)
    return pd.concat([view_of_frames(view, tables) for tables in pieces], ignore_index=True)
