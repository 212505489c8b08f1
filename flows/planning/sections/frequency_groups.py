"""The groups of circuits whose best few frequencies are wanted."""

from functools import partial

import pandas as pd

from skywave.flows.planning.work import Layout, Tables, Work
from skywave.schemas.study import Study
from skywave.schemas.tables import TABLES


def work(study: Study) -> Work | None:
    return Work(run_tables=partial(_tables, study)) if study.group_members else None


def _tables(study: Study, layout: Layout) -> Tables:
    groups = list(enumerate(sorted(study.group_members.items())))
    rows: dict[str, list[tuple[int | str, ...]]] = {
        "frequency_groups": [
            (number, name, own.most_frequencies) for number, (name, own) in groups
        ],
        "group_circuits": sorted(
            (number, layout.circuit_ids[circuit], grade)
            for number, (_, own) in groups
            for circuit, grade in own.grades.items()
        ),
    }
    return {name: pd.DataFrame(own, columns=TABLES[name].columns) for name, own in rows.items()}
