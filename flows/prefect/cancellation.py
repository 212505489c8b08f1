"""Noticing that a run has been cancelled.

A Prefect worker signals the process, but only some seconds later, and nobody signals a run that
was started by hand. So a run asks its server as it goes, and always before it publishes.
"""

import time
from contextlib import suppress
from uuid import UUID

import httpx
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.objects import FlowRun, StateType
from prefect.exceptions import ObjectNotFound

from skywave.schemas.errors import SkywaveError

ASKING_SECONDS = 1.0

_STOPPED = (StateType.CANCELLING, StateType.CANCELLED)


class RunCancelledError(SkywaveError):
    def __init__(self, message: str = "The run was cancelled in Prefect. Nothing is published."):
        super().__init__(message)


class Cancellation:
    """Of a flow run, or of any flow run that has called it."""

    def __init__(self, client: SyncPrefectClient, run: FlowRun) -> None:
        self._client, self._asked_at = client, time.monotonic()
        self._runs: list[UUID] = [run.id]
        while run.parent_task_run_id:
            with suppress(ObjectNotFound):
                if caller := client.read_task_run(run.parent_task_run_id).flow_run_id:
                    run = client.read_flow_run(caller)
                    self._runs.append(run.id)
                    continue
            break

    def check_now_and_then(self) -> None:
        """The work goes on while the server is away."""
        if time.monotonic() - self._asked_at >= ASKING_SECONDS:
            with suppress(httpx.HTTPError):
                self._ask()
            self._asked_at = time.monotonic()

    def check(self) -> None:
        try:
            self._ask()
        except httpx.HTTPError as error:
            raise SkywaveError(
                f"The Prefect server has stopped answering ({type(error).__name__}), so the run "
                "may have been cancelled, and is not published. Run again to take up its parts."
            ) from None

    def _ask(self) -> None:
        try:
            if any(self._client.read_flow_run(run).state_type in _STOPPED for run in self._runs):
                raise RunCancelledError
        except ObjectNotFound:  # It has been deleted.
            raise RunCancelledError from None
