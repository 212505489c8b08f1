"""A job takes one partition, or one step that spans them, through to stored parts."""

import platform
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import Self

import pandas as pd

from skywave.schemas.errors import SkywaveError
from skywave.schemas.methods import Choices
from skywave.schemas.tables import TABLES
from skywave.schemas.validation import require_validation
from skywave.transforms.engine.fingerprint import fields_read, fingerprint, package_hash
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.reference import reference_hash, reference_table
from skywave.transforms.engine.step import Step
from skywave.transforms.rows import Stored
from skywave.warehouse.files import Write, writing_behind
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
    unstored: frozenset[str] = frozenset()
    package: str = field(default_factory=package_hash)

    @property
    def name(self) -> str:
        return self.tables[0] if self.partition is None else f"partition-{self.partition}"


class _Table:
    """A table whose rows are read, or made, only if a step needs them.

    `identity` is what later keys know it by: its parts' checksums, or its own key if it has none.
    """

    def __init__(
        self, identity: list[str], files: Sequence[Path], load: Callable[[], pd.DataFrame]
    ) -> None:
        self.identity, self._files = identity, files
        self._rows: pd.DataFrame | Callable[[], pd.DataFrame] = load

    @classmethod
    def stored(
        cls, warehouse: Warehouse, parts: Sequence[Part], rows: pd.DataFrame | None = None
    ) -> Self:
        table, files = TABLES[parts[0].table], [warehouse.file_of(part) for part in parts]
        shipped = table.scope == "reference"
        load = partial(reference_table, table.name) if shipped else partial(decode, table, files)
        stored = cls([part.sha256 for part in parts], files, load)
        if rows is not None:
            stored._rows = rows
        return stored

    def frame(self) -> pd.DataFrame:
        if not isinstance(self._rows, pd.DataFrame):
            self._rows = self._rows()
        return self._rows

    @cached_property
    def arrays(self) -> Stored:
        return Stored(self.frame())

    def for_sql(self) -> pd.DataFrame | Sequence[Path]:
        return (
            self._files
            if self._files and not isinstance(self._rows, pd.DataFrame)
            else self.frame()
        )


def prepare() -> None:
    """Does ahead of time what the first job would have to."""
    require_validation()
    for name in graph().upstream("reception_reliability"):
        if name in graph().steps:
            fingerprint(graph().steps[name])
        elif TABLES[name].scope == "reference":
            reference_table(name)


def run_job(job: Job) -> list[Part]:
    """Makes each of the job's tables, unless a part made from the same things is stored."""
    _require_same_setting(job)
    with writing_behind() as write:
        return _make_parts(job, write)


def _make_parts(job: Job, write: Write) -> list[Part]:
    tables = {
        name: _Table.stored(job.warehouse, [part for part in job.inputs if part.table == name])
        for name in {part.table for part in job.inputs}
    }
    own = graph().under(job.choices).steps
    steps, parts = [own[name] for name in job.tables], []
    for number, step in enumerate(steps):
        inputs = {name: tables[name] for name in step.inputs if name in tables}
        key, make = (
            _key(step, job, inputs),
            partial(step.make, inputs, job.choices, job.partition or 0),
        )
        if step.table.name in job.unstored:
            made = _Table([key], (), make)
        elif part := find_part(job.warehouse, step.table, job.partition, key):
            made = _Table.stored(job.warehouse, [part])
            parts.append(part)
        else:
            rows = make()
            parts.append(store_part(job.warehouse, step.table, job.partition, rows, key, write))
            made = _Table.stored(job.warehouse, parts[-1:], rows)
            del rows
        tables[step.table.name] = made
        still_read = {name for later in steps[number + 1 :] for name in later.inputs}
        tables = {name: table for name, table in tables.items() if name in still_read}
    return parts


def _require_same_setting(job: Job) -> None:
    if not job.warehouse.exists:
        raise SkywaveError(
            f"A worker on {platform.node()} does not see the warehouse {job.warehouse.root}. "
            "Share that folder with every worker, under the same path."
        )
    if job.package != package_hash():
        raise SkywaveError(
            f"A worker on {platform.node()} has other code than the process that started the run. "
            "Install the same skywave for both, and restart whichever is older."
        )


def _key(step: Step, job: Job, inputs: Mapping[str, _Table]) -> str:
    """Inputs count by their bytes, so a table that is remade unchanged stops the change there."""
    choices = {
        name: {k: v for k, v in asdict(job.choices[name]).items() if k in fields_read(step, name)}
        for name in step.choices
    }
    identities = {name: table.identity for name, table in inputs.items()}
    own = graph().under(job.choices)
    rerun = own.upstream(*step.reruns, given=set(step.inputs).difference(step.reruns))
    code = [
        fingerprint(step),
        *(fingerprint(own.steps[n]) for n in sorted(rerun & own.steps.keys())),
    ]
    # The steps that it runs again read the reference tables that are installed.
    code += [reference_hash(name) for name in sorted(rerun) if TABLES[name].scope == "reference"]
    return content_key(step.table.name, code, job.partition, choices, identities)
