"""Finds the Prefect server to use, or starts one on loopback for the length of a run."""

import logging
import os
import secrets
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from filelock import FileLock

from skywave.flows.workers.processes import APART
from skywave.schemas.errors import SkywaveError

STARTUP_SECONDS = 180

# Prefect reads these as it is imported.
NO_ANALYTICS = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
}
_EMBEDDED = {
    "PREFECT_SERVER_API_HOST": "127.0.0.1",
    "PREFECT_UI_ENABLED": "0",
    # Task history is otherwise written seconds after the run has ended.
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "200",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_READ_BATCH_SIZE": "200",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "0.2",
}


@contextmanager
def prefect_api(scheduling: bool = False) -> Iterator[bool]:
    """Points Prefect at a server for the block, and gives whether that one is embedded.

    Only an embedded server that is `scheduling` fires deployments' schedules.
    """
    with ExitStack() as stack:
        if configured := configured_url():
            _require_answer(configured)
            updates: dict[Any, Any] = {"api.url": configured}
        else:
            updates = stack.enter_context(_embedded_server(scheduling))

        from prefect.settings import temporary_settings

        stack.enter_context(temporary_settings(updates))
        stack.enter_context(_quiet())
        try:
            yield not configured
        finally:
            _send_history()


def forbid_analytics() -> None:
    """To be called before Prefect is imported."""
    for name, value in NO_ANALYTICS.items():
        os.environ.setdefault(name, value)


def configured_url() -> str | None:
    """From PREFECT_API_URL, or from the user's Prefect profile."""
    forbid_analytics()
    from prefect.settings import get_current_settings

    return os.environ.get("PREFECT_API_URL") or get_current_settings().api.url


def _require_answer(url: str) -> None:
    from prefect.client.orchestration import get_client
    from prefect.settings import temporary_settings

    with (
        temporary_settings({"api.url": url, "client.max_retries": 0}),
        get_client(sync_client=True) as client,
    ):
        fault = client.api_healthcheck()
    if fault:
        raise SkywaveError(
            f"The Prefect server at {url} does not answer ({fault}). Start it, or unset "
            "PREFECT_API_URL to use an embedded one, or run with --direct."
        )


@contextmanager
def _embedded_server(scheduling: bool) -> Iterator[dict[Any, Any]]:
    """Gives the settings that reach it. Its history stays in Prefect's own folder."""
    from prefect.settings import get_current_settings

    home = Path(get_current_settings().home)
    home.mkdir(parents=True, exist_ok=True)
    # A password keeps this machine's other users out, and a proxy has no business on loopback.
    password = f"skywave:{secrets.token_hex(16)}"
    bypass = os.environ.get("no_proxy") or os.environ.get("NO_PROXY") or ""
    if "127.0.0.1" not in bypass.split(","):
        os.environ["no_proxy"] = f"{bypass},127.0.0.1".lstrip(",")
    own = {"PREFECT_HOME": str(home), "PREFECT_SERVER_API_AUTH_STRING": password}
    command = [sys.executable, "-P", "-m", "skywave.flows.prefect.server_process"]
    with ExitStack() as stack:
        log = stack.enter_context(tempfile.TemporaryFile())
        # Two servers must not set up the one database at once.
        with FileLock(home / "skywave-start.lock"):
            # Leaving the block closes its input, which stops it, and waits for it.
            server = stack.enter_context(
                subprocess.Popen(
                    [*command, "scheduling" if scheduling else "ephemeral"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=log,
                    env={**os.environ, **NO_ANALYTICS, **_EMBEDDED, **own},
                    **APART,  # Ctrl-C must leave it time to record the run's end.
                )
            )
            url = _wait_until_ready(server, log)
        yield {"api.url": url, "api.auth_string": password}


def _wait_until_ready(server: "subprocess.Popen[bytes]", log: IO[bytes]) -> str:
    import httpx

    assert server.stdout
    port = server.stdout.readline().decode().strip()
    url, deadline = f"http://127.0.0.1:{port}/api", time.monotonic() + STARTUP_SECONDS
    while port and server.poll() is None and time.monotonic() < deadline:
        try:
            # The port is bound already, so this waits for the server to take the call.
            httpx.get(f"{url}/health", timeout=2, trust_env=False).raise_for_status()
        except httpx.HTTPError:
            time.sleep(0.05)
        else:
            return url
    log.seek(0)
    last_lines = "\n".join(log.read().decode(errors="replace").splitlines()[-10:])
    raise SkywaveError(
        f"The embedded Prefect server did not start. --direct needs none.\n{last_lines}"
    )


@contextmanager
def _quiet() -> Iterator[None]:
    """Prefect's log still goes to its server, but to the terminal only if its level is set."""
    from prefect.logging.configuration import setup_logging
    from prefect.logging.handlers import PrefectConsoleHandler

    setup_logging()

    def if_asked_for(record: logging.LogRecord) -> bool:
        return "PREFECT_LOGGING_LEVEL" in os.environ

    consoles = [h for h in logging.getLogger().handlers if isinstance(h, PrefectConsoleHandler)]
    for console in consoles:
        console.addFilter(if_asked_for)
    try:
        yield
    finally:
        for console in consoles:
            console.removeFilter(if_asked_for)


def _send_history() -> None:
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    EventsWorker.drain_all()
    APILogWorker.drain_all()
