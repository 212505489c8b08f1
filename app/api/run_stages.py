"""The stages around a run's tables, which are the same with Prefect and without it."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import date

from skywave.flows.planning import plan
from skywave.flows.planning.size import require_room
from skywave.flows.run import Progress, Run, WhenPublished
from skywave.formats.studies import LoadedStudy, Source, load_study
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse


def _unheard(line: str) -> None:
    pass


@dataclass(frozen=True)
class Caller:
    """What a command shares with a flow, but cannot give it as a parameter.

    `announce` is told of each published run, and `tell` of all else. `loaded` is the study, if it
    has been read already. With `direct`, the tables are all made in one task.
    """

    loaded: LoadedStudy | None = None
    progress: Progress | None = None
    when_published: WhenPublished | None = None
    direct: bool = False
    announce: Callable[[str], None] = _unheard
    tell: Callable[[str], None] = _unheard
    published: dict[str, Manifest] = field(default_factory=dict)

    def read(
        self, study: Source, method: str | None, month: str | None, day: date | None
    ) -> tuple[LoadedStudy, list[str]]:
        """The study as on that day, and the warnings that reading it gave."""
        with warnings.catch_warnings(record=True, action="always") as caught:
            loaded = load_study(study, method, month, day)
        warned = list(dict.fromkeys(str(warning.message) for warning in caught))
        for warning in warned:
            self.tell(f"Warning: {warning}")
        return loaded, warned

    def announce_run(self, run: Manifest) -> None:
        self.announce(f"{run.study_name}: {', '.join(run.months)} is published as run {run.run_id}")

    def report(self, warehouse: Warehouse, run: Manifest, warned: Sequence[str]) -> str:
        """Writes the report and the summary, and gives the summary."""
        from skywave.api.monthly_summary import write_closing_files  # Plotly is slow to import.

        summary = write_closing_files(warehouse, run, warned)
        self.announce(f"Its report is in {summary.parent}")
        return summary.read_text(encoding="utf-8")


_caller: ContextVar[Caller | None] = ContextVar("caller", default=None)


@contextmanager
def called_by(caller: Caller) -> Iterator[Caller]:
    token = _caller.set(caller)
    try:
        yield caller
    finally:
        _caller.reset(token)


def current_caller() -> Caller:
    return _caller.get() or Caller()


def planned(
    loaded: LoadedStudy, warehouse: Warehouse, caller: Caller, scheduler: str | None = None
) -> Run:
    """A run that the disk has room for."""
    run = Run(
        plan(loaded.study),
        warehouse,
        loaded.inputs,
        caller.progress,
        scheduler,
        caller.when_published,
        origin=loaded.origin,
    )
    require_room(run.plan, warehouse.root)
    return run
