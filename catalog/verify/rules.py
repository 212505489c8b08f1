"""Which of today's tables a run's skywave knew, and whose rules have been corrected since.

`earlier/<table>.<revision>.sql` is a table's definition as it was before a correction, and
`earlier/tables.csv` lists the tables of version 0.1.0, whose manifests did not.
"""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from skywave.schemas.tables import TABLES
from skywave.transforms.engine.definition import Definition
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.step import Step
from skywave.warehouse.manifest import Manifest

EARLIER = Path(__file__).with_name("earlier")


@cache
def _first_release() -> dict[str, int]:
    return dict.fromkeys((EARLIER / "tables.csv").read_text("utf-8").split(), 0)


def revisions_of(run: Manifest) -> Mapping[str, int]:
    """Every table that the run's skywave declared, with the number of corrections it had had."""
    return run.revisions or _first_release()


def corrected_since(run: Manifest) -> list[str]:
    """The run's tables that were made by a rule which has been corrected since."""
    had = revisions_of(run)
    return [
        name
        for name in run.columns
        if name in TABLES and name in had and had[name] < len(TABLES[name].corrections)
    ]


def step_of(run: Manifest, today: Step) -> Step | None:
    """The step as the run's skywave had it. None if that rule is not known here."""
    name = today.table.name
    revision = revisions_of(run).get(name, len(today.table.corrections))
    if revision == len(today.table.corrections):
        return today
    file = EARLIER / f"{name}.{revision}.sql"
    return Step(today.table, Definition(file)) if file.is_file() else None


def unrepeatable(run: Manifest) -> set[str]:
    """The run's tables that today's skywave makes otherwise: those, and all that follows."""
    moved = set(corrected_since(run))
    for name, step in graph().steps.items():
        if moved.intersection(step.inputs):
            moved.add(name)
    return moved & run.columns.keys()
