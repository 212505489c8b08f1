"""The run and the monthly run as Prefect flows, for deployments and for users' own flows."""

# ruff: noqa: E402
from skywave.flows.prefect.server import forbid_analytics

forbid_analytics()

import traceback
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import UTC, date
from functools import partial
from pathlib import Path
from typing import Any, cast

from prefect import Flow, flow, get_run_logger
from prefect.runtime import flow_run
from prefect.states import Cancelled

from skywave.api.run_result import RunResult, result_of
from skywave.api.run_stages import Caller, called_by, current_caller, planned
from skywave.flows.direct import make_tables_directly
from skywave.flows.prefect.cancellation import RunCancelledError
from skywave.flows.prefect.record import record_summary, record_tables
from skywave.flows.prefect.tasks import Tasks, flow_tasks
from skywave.flows.run import Run
from skywave.formats.studies import LoadedStudy, Source
from skywave.schemas.errors import PassingError, SkywaveError
from skywave.schemas.methods import declared
from skywave.warehouse.claims import claim
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse


@flow(name="skywave-run", persist_result=False)
def run_flow(
    study: Path | dict[str, Any] | None = None,
    warehouse: Path | None = None,
    method: str | None = None,
    month: str | None = None,
    report: bool = False,
    scheduler: str | None = None,
) -> RunResult:
    """Predict a study and publish every step in a warehouse, as `skywave run` does.

    Args:
        study: A study's file, or its keys. The default is the bundled example.
        warehouse: The warehouse's folder. Else SKYWAVE_WAREHOUSE, else ./skywave-warehouse.
        method: A method to use in place of the study's, such as p533-14.
        month: A month to predict in place of the study's: next, current or YYYY-MM.
        report: Whether to write the report and the summary too.
        scheduler: The address of a Dask scheduler, whose workers are to take the partitions.
    """
    return _run(study, warehouse, method, month, None, report, scheduler)


@flow(name="skywave-monthly", persist_result=False)
def monthly_flow(
    study: Path, warehouse: Path | None = None, month: str | None = None, day: date | None = None
) -> RunResult:
    """Predict a study for the month that is due, and report what changed since the month before.

    Args:
        study: A study's file. As a rule it has `months: next`.
        warehouse: The warehouse's folder. Else SKYWAVE_WAREHOUSE, else ./skywave-warehouse.
        month: A month to predict in place of the study's: next, current or YYYY-MM.
        day: The day that next and current count from. Else the day the run was scheduled for.
    """
    return _run_monthly(study, warehouse, month, day)


def served_flow(study: Path, warehouse: Path, month: str | None, caller: Caller) -> Flow[..., Any]:
    """The monthly flow of one study, which tells the terminal of `skywave schedule` how it went."""
    from skywave.flows.prefect.schedule import end_with_runner

    @flow(name=monthly_flow.name, description=monthly_flow.description, persist_result=False)
    def predict_month(day: date | None = None) -> RunResult:
        end_with_runner()
        try:
            with called_by(caller):
                outcome = _run_monthly(study, warehouse, month, day)
        except (SkywaveError, OSError) as error:
            caller.tell(f"The run failed: {error}")
            raise
        except Exception:
            caller.tell(f"The run failed:\n{traceback.format_exc()}")
            raise
        if not isinstance(outcome, RunResult):
            caller.tell(str(RunCancelledError()))
        return outcome

    return predict_month


def _run_monthly(
    study: Path, warehouse: Path | None, month: str | None, day: date | None
) -> RunResult:
    day = day or flow_run.scheduled_start_time.astimezone(UTC).date()
    return _run(study, warehouse, None, month, day, report=True, scheduler=None)


def _run(
    study: Source,
    folder: Path | None,
    method: str | None,
    month: str | None,
    day: date | None,
    report: bool,
    scheduler: str | None,
) -> RunResult:
    caller = _also_to_the_log(current_caller())
    try:
        with flow_tasks() as tasks:
            loaded, warned = _read(tasks, caller, study, method, month, day)
            warehouse = Warehouse.at(folder)
            run = tasks.do("plan", partial(planned, loaded, warehouse, caller, scheduler))
            tasks.name_run(loaded.study.name, [str(month) for month in run.plan.months])
            with claim(warehouse):  # This process holds it for all its workers.
                if caller.direct:
                    tasks.do("make-tables", partial(_make_tables_in_one_task, tasks, run))
                else:
                    tasks.make_tables(run)
                published = tasks.do("publish", partial(_publish, tasks, caller, run))
            summarise = partial(caller.report, warehouse, published, warned) if report else None
            tasks.do("report", partial(_report, published, summarise), cancellable=False)
            return result_of(published, warehouse)
    except RunCancelledError as error:
        # A flow that raised it would count as failed. Prefect raises it to the caller.
        return cast(RunResult, Cancelled(message=str(error), data=error))


def _also_to_the_log(caller: Caller) -> Caller:
    def announce(line: str) -> None:
        get_run_logger().info("%s", line)
        caller.announce(line)

    def tell(line: str) -> None:
        get_run_logger().warning("%s", line)
        caller.tell(line)

    return replace(caller, announce=announce, tell=tell)


def _read(
    tasks: Tasks,
    caller: Caller,
    study: Source,
    method: str | None,
    month: str | None,
    day: date | None,
) -> tuple[LoadedStudy, list[str]]:
    if caller.loaded:
        return caller.loaded, []

    def read() -> tuple[LoadedStudy, list[str]]:
        try:
            return caller.read(study, method, month, day)
        except PassingError as error:
            if pause := tasks.pause_before_next_try():
                caller.tell(f"{error} Trying again in {pause:g} s.")
            raise

    # In case it cannot be read.
    keys = study if isinstance(study, Mapping) else {"name": Path(study or "example").stem}
    tasks.name_run(str(keys.get("name", "study")))
    return tasks.do("read-study", read)


def _make_tables_in_one_task(tasks: Tasks, run: Run) -> None:
    run.progress = lambda done, total: tasks.cancellation.check_now_and_then()
    make_tables_directly(run)


def _publish(tasks: Tasks, caller: Caller, run: Run) -> Manifest:
    tasks.cancellation.check()
    published = run.publish()
    caller.published[published.run_id] = published
    caller.announce_run(published)
    result = result_of(published, run.warehouse)
    get_run_logger().info(
        "%s predictions by %s are in %s. Tables: %d computed, %d reused",
        f"{result.predictions:,}",
        declared(result.method),
        result.warehouse,
        len(result.computed),
        len(result.reused),
    )
    return published


def _report(published: Manifest, summarise: Callable[[], str] | None) -> None:
    record_tables(published)
    if summarise:
        record_summary(published, summarise())
