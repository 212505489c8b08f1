"""A job takes one partition, or one step that spans them, through to stored parts."""

import platform
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from pathlib import Path
from typing import Self

import pandas as pd

from skywave.flows.keys import Keys, traced_steps
from skywave.schemas.declarations import Table
from skywave.schemas.errors import SkywaveError
from skywave.schemas.methods import Choices
from skywave.schemas.tables import TABLES
from skywave.schemas.validation import require_validation
from skywave.transforms.engine.fingerprint import package_hash
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.reference import reference_rows
from skywave.transforms.engine.step import InMemory, checked
from skywave.transforms.rows import Stored
from skywave.warehouse.files import Write, writing_behind
from skywave.warehouse.manifest import Part
from skywave.warehouse.parquet import decode
from skywave.warehouse.parts import find_part, store_part
from skywave.warehouse.store import Warehouse


@dataclass(frozen=True)
class Job:
    """It names its `inputs` by their parts, so it can run wherever the warehouse is seen.

    It first stores the tables that the plan has `given` it, and then makes its `tables`.
    """

    warehouse: Warehouse
    partition: int | None
    tables: tuple[str, ...]
    inputs: tuple[Part, ...]
    choices: Mapping[str, Choices]
    unstored: frozenset[str] = frozenset()
    given: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    package: str = field(default_factory=package_hash)

    @property
    def name(self) -> str:
        return self.tables[0] if self.partition is None else f"partition-{self.partition}"


class _Table:
    """A table whose rows are read, or made, only if a step needs them.

    `identity` is what later keys know it by: its parts' checksums, or its own key if it has none.
    """

    def __init__(
        self,
        identity: list[str],
        rows: InMemory | Callable[[], InMemory],
        files: Sequence[Path] = (),
    ) -> None:
        self.identity, self._rows, self._files = identity, rows, files

    @classmethod
    def stored(cls, warehouse: Warehouse, parts: Sequence[Part], shared: bool = False) -> Self:
        """A `shared` one is read by every partition, and so is kept for this process's next job."""
        table, identity = TABLES[parts[0].table], [part.sha256 for part in parts]
        if table.scope == "reference":
            return cls(identity, partial(reference_rows, table.name))
        files = tuple(map(warehouse.file_of, parts))
        return cls(identity, partial(_read_once if shared else _read, table, files), files)

    def _in_memory(self) -> InMemory:
        if not isinstance(self._rows, InMemory):
            self._rows = self._rows()
        return self._rows

    def frame(self) -> pd.DataFrame:
        return self._in_memory().frame()

    @property
    def arrays(self) -> Stored:
        return self._in_memory().arrays

    def for_sql(self) -> pd.DataFrame | Sequence[Path]:
        return self._files if self._files and not isinstance(self._rows, InMemory) else self.frame()


def _read(table: Table, files: tuple[Path, ...]) -> InMemory:
    return InMemory(decode(table, files))


_read_once = lru_cache(maxsize=16)(_read)  # A file's name has its checksum.


def prepare() -> None:
    """Does ahead of time what the first job would have to."""
    require_validation()
    traced_steps()
    for name in graph().upstream("reception_reliability"):
        if TABLES[name].scope == "reference":
            reference_rows(name)


def run_job(job: Job) -> list[Part]:
    """Makes each of the job's tables, unless a part made from the same things is stored."""
    _require_same_setting(job)
    with writing_behind() as write:
        return list(_make_parts(job, write))


def _make_parts(job: Job, write: Write) -> Iterator[Part]:
    warehouse, partition = job.warehouse, job.partition
    tables = {
        name: _Table.stored(
            warehouse, [part for part in job.inputs if part.table == name], partition is not None
        )
        for name in {part.table for part in job.inputs}
    }

    def store(table: Table, made: InMemory, key: str | None = None) -> Part:
        part = store_part(warehouse, table, partition, made.rows, key, write)
        tables[table.name] = _Table([part.sha256], made)
        return part

    for name, rows in job.given.items():
        yield store(TABLES[name], checked(TABLES[name], rows, partition or 0))

    own, keys = graph().under(job.choices).steps, Keys(job.choices)
    steps = [own[name] for name in job.tables]
    last_reader = {name: step for step in steps for name in (step.table.name, *step.inputs)}
    for step in steps:
        inputs = {name: tables[name] for name in step.inputs if name in tables}
        key = keys.of(step, partition, {name: one.identity for name, one in inputs.items()})
        make = partial(step.make, inputs, job.choices, partition or 0)
        if step.table.name in job.unstored:
            tables[step.table.name] = _Table([key], make)
        elif part := find_part(warehouse, step.table, partition, key):
            tables[step.table.name] = _Table.stored(warehouse, [part])
            yield part
        else:
            yield store(step.table, make(), key)
        for name in (step.table.name, *inputs):
            if last_reader[name] is step:
                del tables[name]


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
