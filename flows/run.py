"""A run from its plan to its manifest, whoever carries out its jobs."""

import platform
import secrets
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from importlib.metadata import version

from skywave.catalog.database.build import refresh_catalog
from skywave.catalog.rows.recomputed import working_tables
from skywave.flows.jobs import Job
from skywave.flows.own_tables import make_own_table, require_checks
from skywave.flows.planning import Plan
from skywave.schemas.tables import TABLES
from skywave.schemas.validation import require_validation
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.reference import reference_rows
from skywave.transforms.engine.step import Step, checked
from skywave.warehouse.collector import collector_paused
from skywave.warehouse.files import writing_behind
from skywave.warehouse.manifest import Manifest, Part
from skywave.warehouse.parts import store_part
from skywave.warehouse.store import Warehouse

# Carries out jobs, in any order, and gives each one's parts when it is done.
Runner = Callable[[Iterable[Job]], Iterable[list[Part]]]
# Is told how many jobs are done, and how many there are.
Progress = Callable[[int, int], None]
WhenPublished = Callable[[Manifest], None]

_LIBRARIES = ("skywave", "duckdb", "numpy", "pandas", "pandera", "pyarrow")


@dataclass
class Run:
    """`inputs` has the SHA-256 of each file that the study was read from.

    `scheduler` is the address of a Dask scheduler whose workers are to take the jobs.
    `when_published` is called before the catalogue is built, and may start work beside that.
    """

    plan: Plan
    warehouse: Warehouse
    inputs: Mapping[str, str] = field(default_factory=dict)
    progress: Progress | None = None
    scheduler: str | None = None
    when_published: WhenPublished | None = None
    started_at: datetime = field(default_factory=lambda: datetime.now(UTC))
    parts: list[Part] = field(default_factory=list)
    origin: str = ""

    def make_tables(self, runner: Runner) -> None:
        require_validation()
        self.warehouse.create()
        self._store_shared()

        varied = graph().under(self.plan.choices)
        steps = [
            varied.runnable([*self.plan.run_tables, *given], "partition")
            for given in self.plan.partitions
        ]
        made = {step.table.name for own in steps for step in own}
        spanning = varied.runnable(made.union(self.plan.run_tables, *self.plan.partitions), "run")
        done, total = 0, len(steps) + len(spanning)
        report = self.progress or (lambda done, total: None)
        report(done, total)
        for jobs in (self._partition_jobs(steps), *map(self._spanning_jobs, _waves(spanning))):
            for parts in runner(jobs):
                self.parts += parts
                report(done := done + 1, total)
        for own in self.plan.study.tables or ():
            self.parts.append(make_own_table(self.warehouse, self._manifest(), own))
            require_checks(self.warehouse, self._manifest(), own)

    def _store_shared(self) -> None:
        """The tables that every partition reads."""
        shared = {n: reference_rows(n) for n, table in TABLES.items() if table.scope == "reference"}
        shared |= {n: checked(TABLES[n], rows) for n, rows in self.plan.run_tables.items()}
        with writing_behind() as write:
            for name, one in shared.items():
                self.parts.append(
                    store_part(self.warehouse, TABLES[name], None, one.rows, write=write)
                )

    def _partition_jobs(self, steps: Sequence[Sequence[Step]]) -> Iterator[Job]:
        shared, choices = tuple(self.parts), self.plan.choices
        unstored = working_tables() if self.plan.study.store == "results" else frozenset()
        for number, (given, own) in enumerate(zip(self.plan.partitions, steps, strict=True)):
            names = tuple(step.table.name for step in own)
            yield Job(self.warehouse, number, names, shared, choices, unstored, given)

    def _spanning_jobs(self, steps: Sequence[Step]) -> Iterator[Job]:
        """A generator, so that it sees the parts of the jobs before it."""
        parts = self._parts_in_order()
        for step in steps:
            inputs = tuple(part for part in parts if part.table in step.inputs)
            yield Job(self.warehouse, None, (step.table.name,), inputs, self.plan.choices)

    def _parts_in_order(self) -> list[Part]:
        return sorted(self.parts, key=lambda part: (part.table, part.partition or 0))

    def publish(self) -> Manifest:
        manifest = self._manifest()
        with collector_paused():
            self.warehouse.publish(manifest)
            if self.when_published:
                self.when_published(manifest)
            refresh_catalog(self.warehouse, manifest)
        return manifest

    @collector_paused()
    def _manifest(self) -> Manifest:
        """Of the parts that have been made so far."""
        parts = self._parts_in_order()
        tables = TABLES | {own.name: own.table for own in self.plan.study.tables or ()}
        return Manifest(
            run_id=f"{self.started_at:%Y%m%d-%H%M%S}-{secrets.token_hex(3)}",
            study_name=self.plan.study.name,
            months=[str(month) for month in self.plan.months],
            started_at=self.started_at,
            published_at=datetime.now(UTC),
            choices={name: asdict(record) for name, record in self.plan.choices.items()},
            versions={"python": platform.python_version()}
            | {name: version(name) for name in _LIBRARIES},
            inputs=dict(self.inputs),
            origin=self.origin,
            columns={part.table: list(tables[part.table].columns) for part in parts},
            parts=parts,
            study=self.plan.study.as_json(),
            revisions={name: len(table.corrections) for name, table in TABLES.items()},
        )


def _waves(steps: Sequence[Step]) -> Iterator[list[Step]]:
    """The steps in groups that can run side by side, since each reads only earlier groups."""
    waiting = {step.table.name: step for step in steps}
    while wave := [step for step in waiting.values() if waiting.keys().isdisjoint(step.inputs)]:
        yield wave
        waiting = {name: step for name, step in waiting.items() if step not in wave}
