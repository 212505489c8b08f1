"""A deployment that fires a flow by the calendar, served by Prefect's own runner."""

import asyncio
import io
import multiprocessing
import os
import threading
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from typing import Any

from prefect import Flow
from prefect.client.orchestration import get_client
from prefect.client.schemas.actions import DeploymentScheduleCreate
from prefect.client.schemas.objects import ConcurrencyLimitConfig
from prefect.client.schemas.schedules import CronSchedule
from prefect.exceptions import ObjectNotFound
from prefect.runner import Runner

from skywave.flows.prefect.record import slug
from skywave.flows.prefect.server import require_answer
from skywave.schemas.errors import InputError, SkywaveError

POLL_SECONDS = 5

_OUR_SCHEDULE = "monthly"


def utc_schedule(cron: str) -> CronSchedule:
    try:
        return CronSchedule(cron=cron, timezone="UTC")
    except ValueError:
        raise InputError(
            f"--cron: '{cron}' is no cron line. Give the minute, hour, day, month and weekday, "
            "such as '0 3 1 * *' for 03:00 UTC on the first of each month."
        ) from None


class Deployment:
    """One that has this name already takes the new schedule, and keeps its overdue runs."""

    def __init__(self, flow: Flow[..., Any], name: str, schedule: CronSchedule) -> None:
        self._flow, self._name, self._schedule = flow, slug(name), schedule
        self._runner, self.paused = self._deploy()

    def serve(self, embedded: bool, tell: Callable[[str], None]) -> None:
        """Carries out the runs that are due, oldest first and each in a process of its own."""
        if "PREFECT_LOGGING_LEVEL" not in os.environ:
            os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
        while True:
            try:
                with redirect_stdout(io.StringIO()):  # Where it prints tracebacks as it gives up.
                    return asyncio.run(self._runner.start())
            except Exception:
                if _answers():
                    raise
            if embedded:
                raise SkywaveError("The embedded Prefect server has stopped. Start again.")
            tell("The Prefect server does not answer. Waiting for it.")
            while not _answers():
                time.sleep(POLL_SECONDS)
            self._runner, self.paused = self._deploy()

    def _deploy(self) -> tuple[Runner, bool]:
        settings = self._operators_settings()
        runner = Runner(
            query_seconds=POLL_SECONDS, prefetch_seconds=0, limit=1, pause_on_shutdown=False
        )
        runner.add_flow(self._flow, self._name, **settings)
        return runner, settings["paused"] or not settings["schedules"][0].active

    def _operators_settings(self) -> dict[str, Any]:
        """Prefect's runner would put back the default of whatever it is not told."""
        ours = DeploymentScheduleCreate(schedule=self._schedule, active=True, slug=_OUR_SCHEDULE)
        try:
            with get_client(sync_client=True) as client:
                found = client.read_deployment_by_name(f"{self._flow.name}/{self._name}")
        except ObjectNotFound:
            about = "Its runs are carried out by `skywave schedule`."
            return {"schedules": [ours], "paused": False, "tags": ["skywave"], "description": about}
        schedules = [ours]
        for one in found.schedules:
            kept = DeploymentScheduleCreate(
                schedule=one.schedule, active=one.active, slug=one.slug, parameters=one.parameters
            )
            if one.slug == _OUR_SCHEDULE:
                schedules[0] = kept.model_copy(update={"schedule": self._schedule})
            else:
                schedules.append(kept)
        limit, options = found.global_concurrency_limit, found.concurrency_options
        on_limit = options.model_dump(exclude_none=True) if options else {}
        return {
            "schedules": schedules,
            "paused": found.paused,
            "tags": found.tags,
            "description": found.description,
            "parameters": found.parameters,
            "concurrency_limit": limit and ConcurrencyLimitConfig(limit=limit.limit, **on_limit),
        }


def end_with_runner() -> None:
    """For a served run's process, which a runner that is killed would leave behind."""

    def wait(runner: Any) -> None:
        runner.join()
        os._exit(1)

    if runner := multiprocessing.parent_process():
        threading.Thread(target=wait, args=[runner], daemon=True).start()


def _answers() -> bool:
    try:
        require_answer()
    except SkywaveError:
        return False
    return True
