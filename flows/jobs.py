"""A job takes one partition, or one step that spans them, through to stored parts."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import pandas as pd

from skywave.schemas.declarations import Table
from skywave.schemas.methods import Choices
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.fingerprint import fingerprint
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.reference import reference_table
from skywave.transforms.engine.step import Step
from skywave.warehouse.manifest import Part
from skywave.warehouse.parquet import decode
from skywave.warehouse.parts import content_key, find_part, store_part
from skywave.warehouse.store import Warehouse


@dataclass(frozen=True)
class Job:
    """It names its inputs by their parts, so it can run wherever the warehouse is seen."""

    warehouse: Warehouse
    partition: int | None
    tables: tuple[str, ...]
    inputs: tuple[Part, ...]
    choices: Mapping[str, Choices]

    @property
    def name(self) -> str:
        return self.tables[0] if self.partition is None else f"partition-{self.partition}"


class _Stored:
    """A table's parts, which are read only if a step needs their rows."""

    def __init__(
        self, warehouse: Warehouse, parts: Sequence[Part], rows: pd.DataFrame | None = None
    ) -> None:
        self.table: Table = TABLES[parts[0].table]
        self.checksums = [part.sha256 for part in parts]
        self._files = [warehouse.file_of(part) for part in parts]
        self._rows = rows

    def frame(self) -> pd.DataFrame:
        if self._rows is None:
            shipped = self.table.scope == "reference"
            self._rows = (
                reference_table(self.table.name) if shipped else decode(self.table, self._files)
            )
        return self._rows

    def for_sql(self) -> pd.DataFrame | Sequence[Path]:
        return self._files if self._rows is None else self._rows


def run_job(job: Job) -> list[Part]:
    """Makes each of the job's tables, unless a part made from the same things is stored."""
    tables = {
        name: _Stored(job.warehouse, [part for part in job.inputs if part.table == name])
        for name in {part.table for part in job.inputs}
    }
    steps, made = [graph().steps[name] for name in job.tables], []
    for number, step in enumerate(steps):
        name, rows = step.table.name, None
        key = _key(step, job, tables)
        part = find_part(job.warehouse, step.table, job.partition, key)
        if part is None:
            rows = step.make(tables, job.choices, job.partition or 0)
            part = store_part(job.warehouse, step.table, job.partition, rows, key)
        tables[name] = _Stored(job.warehouse, [part], rows)
        made.append(part)
        tables = {
            name: tables[name]
            for later in steps[number + 1 :]
            for name in later.inputs
            if name in tables
        }
    return made


def _key(step: Step, job: Job, tables: Mapping[str, _Stored]) -> str:
    """Inputs count by their bytes, so a table that is remade unchanged stops the change there."""
    choices = {
        name: {field: asdict(job.choices[name])[field] for field in fields}
        for name, fields in step.choices.items()
    }
    inputs = {name: tables[name].checksums for name in step.inputs}
    return content_key(step.table.name, fingerprint(step), job.partition, choices, inputs)
