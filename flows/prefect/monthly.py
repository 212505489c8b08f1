"""The monthly flow, and a deployment that fires it.

Its runs are carried out in this process. Prefect's own runner would leave them behind when it is
killed, and would drop the runs that fall due while it is stopped.
"""

import re
import time
import traceback
from collections.abc import Callable
from datetime import UTC, date, datetime
from typing import Any
from uuid import UUID

import httpx
from prefect import Flow, flow
from prefect.artifacts import create_markdown_artifact
from prefect.client.orchestration import SyncPrefectClient, get_client
from prefect.client.schemas.actions import DeploymentScheduleCreate
from prefect.client.schemas.objects import FlowRun
from prefect.client.schemas.responses import SetStateStatus
from prefect.client.schemas.schedules import CronSchedule
from prefect.flow_engine import run_flow
from prefect.runtime import flow_run
from prefect.states import Pending

from skywave.schemas.errors import InputError, SkywaveError

POLL_SECONDS = 5

# Runs the study as on the given day, and gives its report in Markdown.
MonthlyWork = Callable[[date], str]


def monthly_flow(study_name: str, work: MonthlyWork) -> Flow[..., None]:
    """`day` is for filling in by hand. The default is the day that the run was scheduled for."""

    @flow(name="skywave-monthly", persist_result=False)
    def predict_month(day: date | None = None) -> None:
        report = work(day or flow_run.scheduled_start_time.astimezone(UTC).date())
        create_markdown_artifact(report, key=f"skywave-{_slug(study_name)}".rstrip("-"))

    return predict_month


def utc_schedule(cron: str) -> CronSchedule:
    try:
        return CronSchedule(cron=cron, timezone="UTC")
    except ValueError:
        raise InputError(
            f"--cron: '{cron}' is no cron line. Give the minute, hour, day, month and weekday, "
            "such as '0 3 1 * *' for 03:00 UTC on the first of each month."
        ) from None


def deploy(monthly: Flow[..., None], name: str, schedule: CronSchedule) -> UUID:
    """One that has this name already is brought up to date, and keeps its overdue runs."""
    with get_client(sync_client=True) as client:
        return client.create_deployment(
            client.create_flow(monthly),
            _slug(name),
            schedules=[DeploymentScheduleCreate(schedule=schedule, active=True, slug="monthly")],
            parameter_openapi_schema=monthly.parameters.model_dump_for_openapi(),
            description="Its runs are carried out by `skywave schedule`.",
        )


def serve(
    monthly: Flow[..., None], deployment: UUID, embedded: bool, tell: Callable[[str], None]
) -> None:
    """Carries out the runs that are due, oldest first, until interrupted."""
    answering = True
    while True:
        try:
            with get_client(sync_client=True) as client:
                due = _claim_next(client, deployment)
        except httpx.HTTPError as error:
            if embedded and isinstance(error, httpx.ConnectError):
                raise SkywaveError("The local Prefect server has stopped. Start again.") from None
            if answering:
                tell(f"The Prefect server does not answer ({error}). Waiting for it.")
            due, answering = None, False
        else:
            answering = True
        if due:
            attempt(monthly, tell, flow_run=due, parameters=due.parameters)
        else:
            time.sleep(POLL_SECONDS)


def attempt(monthly: Flow[..., None], tell: Callable[[str], None], **how: Any) -> None:
    """A run whose failure is told, and stops nothing else."""
    try:
        run_flow(monthly, **how)
    except (SkywaveError, OSError) as error:
        tell(f"The run failed: {error}")
    except Exception:
        tell(f"The run failed:\n{traceback.format_exc()}")


def _claim_next(client: SyncPrefectClient, deployment: UUID) -> FlowRun | None:
    """The server lets only one of those who serve a deployment make a run pending."""
    due = client.get_scheduled_flow_runs_for_deployments([deployment], datetime.now(UTC))
    for run in due:
        if client.set_flow_run_state(run.id, Pending()).status == SetStateStatus.ACCEPT:
            return client.read_flow_run(run.id)
    return None


def _slug(name: str) -> str:
    return re.sub("[^a-z0-9]+", "-", name.lower()).strip("-")
