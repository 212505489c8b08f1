"""A run's work as Prefect tasks, with an edge from each task to those that use what it made."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any, Generic, TypeVar, cast
from uuid import UUID

from prefect import Task, task
from prefect.cache_policies import NO_CACHE
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.filters import FlowRunFilter, TaskRunFilter
from prefect.client.schemas.objects import State, StateDetails
from prefect.context import FlowRunContext
from prefect.events.filters import EventFilter
from prefect.runtime import task_run
from prefect.states import Cancelled, Completed
from prefect.task_runners import ThreadPoolTaskRunner

from skywave.flows.jobs import Job, run_job
from skywave.flows.prefect.cancellation import ASKING_SECONDS, Cancellation, RunCancelledError
from skywave.flows.prefect.dask import dask_runner
from skywave.flows.prefect.orphans import close_orphans, watched
from skywave.flows.prefect.record import log_parts
from skywave.flows.prefect.server import embedded_for
from skywave.flows.run import Run
from skywave.flows.workers.pool import StoppedError, Workers
from skywave.schemas.errors import PassingError
from skywave.warehouse.manifest import Part

# The pauses before each further try, after a fault that may pass.
RETRY_SECONDS = {"read-study": [5.0, 30.0, 120.0], "partition": [1.0], "spanning-step": [1.0]}
_HISTORY_SECONDS = 10
_ENDS = ("Completed", "Failed", "Cancelled", "Crashed")
_MOST_MONTH_TAGS = 12

Result = TypeVar("Result")


class _Sealed(Generic[Result]):
    """Prefect would search all of a plan or a manifest for futures, but does not look in here."""

    def __init__(self, content: Result) -> None:
        self.content = content


def _carry_out(name: str, work: Callable[[], Any]) -> Any:
    try:
        return _Sealed(work())
    except (StoppedError, RunCancelledError) as error:
        return Cancelled(message=str(error), data=error)


def _may_pass(task: Any, run: Any, state: State[Any]) -> bool:
    return isinstance(state.data, PassingError)


def _task(kind: str) -> Task[..., Any]:
    """Parts are found again by their own keys, so Prefect need neither cache nor keep a result."""
    pauses = RETRY_SECONDS.get(kind, [])
    return task(
        name=kind,
        task_run_name="{name}",
        cache_policy=NO_CACHE,
        persist_result=False,
        retries=len(pauses),
        retry_delay_seconds=pauses or None,
        retry_condition_fn=_may_pass,
    )(_carry_out)


def _edges_from(tasks: Iterable[UUID]) -> list[State[Any]]:
    """Bare states, since a task's own holds its result, which would travel to Dask with it."""
    return [Completed(data=(), state_details=StateDetails(task_run_id=one)) for one in tasks]


def _logged(carry_out: Callable[[Job], list[Part]], job: Job) -> list[Part]:
    parts = carry_out(job)
    log_parts(parts)
    return parts


class Tasks:
    """The tasks of the flow run in which it is made."""

    def __init__(self) -> None:
        context = FlowRunContext.get()
        assert context and context.flow and context.flow_run
        self._client = cast(SyncPrefectClient, context.client)
        self._flow_run, self._has_own_name = context.flow_run, bool(context.flow.flow_run_name)
        self.cancellation = Cancellation(self._client, self._flow_run)
        self._latest: set[UUID] = set()  # The tasks that nothing has followed yet.
        self._begun: set[str] = set()

    def name_run(self, study: str, months: Sequence[str] = ()) -> None:
        """The tags that the run has already are kept, and so is a name given to the flow's runs."""
        run = self._flow_run
        if not self._has_own_name:
            run.name = f"{study} {'..'.join(dict.fromkeys([*months[:1], *months[-1:]]))}".strip()
        tags = ["skywave", *(f"month:{month}" for month in months[:_MOST_MONTH_TAGS])]
        run.tags = sorted({*run.tags, *tags, *([f"study:{study}"] if months else [])})
        self._client.update_flow_run(run.id, name=run.name, tags=run.tags)

    def do(self, name: str, work: Callable[[], Result], cancellable: bool = True) -> Result:
        """A task that follows all those before it."""
        if cancellable:
            self.cancellation.check_now_and_then()
        counted, before = partial(self._counted, name, work), _edges_from(self._latest)
        state = _task(name)(name, counted, wait_for=before, return_state=True)
        self._latest = {state.state_details.task_run_id}
        sealed: _Sealed[Result] = state.result()
        return sealed.content

    def make_tables(self, run: Run) -> None:
        """A task for each partition, and for each step that spans them."""
        planning, makers = set(self._latest), defaultdict[str, set[UUID]](set)
        partition, spanning = _task("partition"), _task("spanning-step")

        def submit(job: Job) -> Any:
            self.cancellation.check_now_and_then()
            before = {one for table in {p.table for p in job.inputs} for one in makers[table]}
            self._latest -= before | planning
            work = partial(_logged, carry_out, job)
            if not run.scheduler:  # This object cannot be sent to Dask.
                work = partial(self._counted, job.name, work)
            return task_runner.submit(
                spanning if job.partition is None else partition,
                {"name": job.name, "work": work},
                wait_for=_edges_from(before or planning),
            )

        def as_tasks(jobs: Iterable[Job]) -> Iterator[list[Part]]:
            for job, future in [(job, submit(job)) for job in jobs]:
                while not future.wrapped_future.done():
                    future.wait(ASKING_SECONDS)
                    self.cancellation.check_now_and_then()
                parts = future.result().content
                self._latest.add(future.task_run_id)
                for table in (*job.given, *job.tables):
                    makers[table].add(future.task_run_id)
                yield parts

        with _runner(run) as (task_runner, carry_out):
            run.make_tables(as_tasks)

    @staticmethod
    def pause_before_next_try() -> float | None:
        """Of the task that asks, should it now fail in a way that may pass."""
        pauses = RETRY_SECONDS.get(task_run.task_name, [])
        return next(iter(pauses[task_run.run_count - 1 :]), None)

    def _counted(self, name: str, work: Callable[[], Result]) -> Result:
        self._begun.add(name)
        return work()

    def _wait_for_history(self) -> None:
        """The server records things a moment after they happen, and is about to be stopped."""
        deadline = time.monotonic() + _HISTORY_SECONDS
        for is_recorded in (self._tasks_are_recorded, self._events_are_recorded):
            while self._begun and not is_recorded() and time.monotonic() < deadline:
                time.sleep(0.05)

    def _tasks_are_recorded(self) -> bool:
        ends = [end.upper() for end in _ENDS]
        last = self._client.read_task_runs(
            flow_run_filter=FlowRunFilter.model_validate({"id": {"any_": [self._flow_run.id]}}),
            task_run_filter=TaskRunFilter.model_validate({"state": {"type": {"any_": ends}}}),
            offset=len(self._begun) - 1,
            limit=1,
        )
        return bool(last)

    def _events_are_recorded(self) -> bool:
        """They are stored in order, so the assets are there once the last task's end is."""
        wanted = {
            "event": {"name": [f"prefect.task-run.{end}" for end in _ENDS]},
            "resource": {"id": [f"prefect.task-run.{one}" for one in self._latest]},
        }
        return bool(self._client.read_events(EventFilter.model_validate(wanted), limit=1).events)


@contextmanager
def flow_tasks() -> Iterator[Tasks]:
    """For the whole body of a flow."""
    tasks, embedded = Tasks(), embedded_for.get()
    close_orphans()
    with watched(tasks._flow_run.id, str(tasks._client.api_url), watchdog=not embedded):
        try:
            yield tasks
        finally:
            if embedded == "run":
                tasks._wait_for_history()


@contextmanager
def _runner(run: Run) -> Iterator[tuple[Any, Callable[[Job], list[Part]]]]:
    """Prefect's task runner, and what each of its tasks calls."""
    if run.scheduler:
        with dask_runner(run.scheduler) as on_dask:
            yield on_dask, run_job
        return
    with ExitStack() as stack:
        workers = stack.enter_context(Workers(len(run.plan.partitions)))
        threads = stack.enter_context(ThreadPoolTaskRunner[Any](workers.count))
        stack.callback(workers.stop)  # First, or the threads would finish their jobs.
        yield threads, workers.run
