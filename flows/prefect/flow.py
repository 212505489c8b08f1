"""A run as a Prefect flow: a task for each job, and an asset for each table."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any
from uuid import UUID

from prefect import flow, task
from prefect.assets import Asset, AssetProperties, materialize
from prefect.cache_policies import NO_CACHE
from prefect.client.orchestration import get_client
from prefect.client.schemas.filters import FlowRunFilter, FlowRunFilterId, TaskRunFilter
from prefect.events.worker import EventsWorker
from prefect.runtime import flow_run
from prefect.task_runners import ThreadPoolTaskRunner

from skywave.flows.jobs import Job, run_job
from skywave.flows.prefect.dask import dask_runner
from skywave.flows.run import Run
from skywave.flows.workers.pool import Workers
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.graph import graph
from skywave.warehouse.manifest import Manifest, Part

_HISTORY_SECONDS = 30

# Parts are found again by their own keys, so Prefect need neither cache nor keep any result.
_UNCACHED: dict[str, Any] = {"cache_policy": NO_CACHE, "persist_result": False}

# Prefect sends the flow's function with each task to Dask, so it must not enclose the run's tables.
_flow_body: ContextVar[Callable[[], None]] = ContextVar("flow_body")


def run_study(study: str) -> None:
    _flow_body.get()()


@task(name="make-tables", task_run_name="{name}", **_UNCACHED)
def make_tables(name: str, work: Callable[[], list[Part]]) -> list[Part]:
    """The job comes inside a callable, or Prefect would search all its parts for futures."""
    return work()


def run_as_flow(run: Run, wait_for_history: bool) -> Manifest:
    tasks: list[str] = []
    published: dict[UUID, Manifest] = {}  # Not returned, or Prefect would walk through all of it.
    with _runner(run) as (task_runner, carry_out):

        def as_tasks(jobs: Iterable[Job]) -> Iterator[list[Part]]:
            futures = [make_tables.submit(job.name, partial(carry_out, job)) for job in jobs]
            for future in futures:
                tasks.append(make_tables.name)
                yield future.result()

        def make_and_publish() -> None:
            run.make_tables(as_tasks)
            manifest = published[UUID(flow_run.id)] = run.publish()
            for name in manifest.columns:
                if name in graph().steps:
                    _record_asset(name, manifest)
                    tasks.append(name)

        as_flow = flow(name="skywave-run", task_runner=task_runner, persist_result=False)(run_study)
        token = _flow_body.set(make_and_publish)
        try:
            as_flow(run.plan.study.name)
        finally:
            _flow_body.reset(token)
    [(flow_run_id, manifest)] = published.items()
    if wait_for_history:
        _wait_for_history(flow_run_id, len(tasks))
    return manifest


@contextmanager
def _runner(run: Run) -> Iterator[tuple[Any, Callable[[Job], list[Part]]]]:
    """Prefect's task runner, and what each of its tasks calls."""
    if run.scheduler:
        yield dask_runner(run.scheduler), run_job
    else:
        with Workers(len(run.plan.partitions)) as workers:
            yield ThreadPoolTaskRunner(workers.count), workers.run


def _asset(name: str) -> Asset:
    properties = AssetProperties(name=name, description=TABLES[name].comment)
    return Asset(key=f"skywave://tables/{name}", properties=properties)


def _record_asset(name: str, manifest: Manifest) -> None:
    """A task of its own, since Prefect gives all the assets of one task the same upstream."""
    asset, upstream = _asset(name), [_asset(source) for source in graph().steps[name].inputs]

    @materialize(
        asset, name="publish-table", task_run_name=name, asset_deps=list(upstream), **_UNCACHED
    )
    def publish_table() -> None:
        asset.add_metadata({"run_id": manifest.run_id, "rows": manifest.rows_of(name)})

    publish_table()


def _wait_for_history(flow_run_id: UUID, task_count: int) -> None:
    """The embedded server records tasks a moment after they end, and is about to be stopped."""
    EventsWorker.drain_all()
    of_run = FlowRunFilter(id=FlowRunFilterId(any_=[flow_run_id]))
    completed = TaskRunFilter.model_validate({"state": {"type": {"any_": ["COMPLETED"]}}})
    deadline = time.monotonic() + _HISTORY_SECONDS
    with get_client(sync_client=True) as client:
        while time.monotonic() < deadline and not client.read_task_runs(
            flow_run_filter=of_run, task_run_filter=completed, offset=task_count - 1, limit=1
        ):
            time.sleep(0.1)
