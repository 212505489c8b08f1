"""Running a study without a warehouse, for answers that need not be kept."""

from collections.abc import Collection, Iterator

import pandas as pd

from skywave.catalog.views import view_of_frames, view_tables
from skywave.flows.planning import Plan, plan
from skywave.schemas.study import Study
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.evaluate import evaluate
from skywave.transforms.engine.step import finish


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
    shared = {name: finish(TABLES[name], rows) for name, rows in planned.run_tables.items()}
    for number, own in enumerate(planned.partitions):
        given = {name: finish(TABLES[name], rows, number) for name, rows in own.items()}
        yield evaluate(shared | given, planned.choices, wanted, number)


def evaluate_view(study: Study, view: str) -> pd.DataFrame:
    needed = view_tables(view)
    pieces = (tables for tables in evaluate_tables(study, needed) if needed[0] in tables)
    return pd.concat([view_of_frames(view, tables) for tables in pieces], ignore_index=True)
