"""The Prefect server that skywave starts on loopback when the user has none.

It has a home of its own, since a server migrates the database that it finds, after which an older
Prefect refuses it. This module is quick to import, so that the server can start before all else.
"""

import os
import secrets
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal

from skywave.flows.workers.processes import APART
from skywave.schemas.errors import SkywaveError
from skywave.warehouse.cache import cache_folder

# A server for one `run` records it. One for a `schedule` also fires deployments, and one for
# `browsing` has the web interface.
Purpose = Literal["run", "schedule", "browsing"]

# Prefect reads these as it is imported.
NO_ANALYTICS = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
}

_started_early: list["EmbeddedServer"] = []


def home() -> Path:
    chosen = os.environ.get("SKYWAVE_PREFECT_HOME") or cache_folder() / "prefect"
    return Path(chosen).expanduser().resolve()


class EmbeddedServer:
    def __init__(self, purpose: Purpose) -> None:
        self.password = f"skywave:{secrets.token_hex(16)}"  # Keeps the machine's other users out.
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        # The user's own settings could name their database.
        inherited = {k: v for k, v in os.environ.items() if not k.upper().startswith("PREFECT_")}
        own = {"PREFECT_HOME": str(home()), "PREFECT_SERVER_API_AUTH_STRING": self.password}
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "skywave.flows.prefect.server_process", purpose],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=inherited | NO_ANALYTICS | own,
            **APART,  # Ctrl-C must leave it time to record the run's end.
        )

    def wait_for_url(self) -> str:
        assert self._process.stdout
        if url := self._process.stdout.readline().strip():
            return str(url, "ascii")
        self._process.wait()
        self._log.seek(0)
        reason = self._log.read().decode(errors="replace").strip().rpartition("\n")[2]
        raise SkywaveError(
            f"The embedded Prefect server did not start in {home()} ({reason}). Delete that "
            "folder, which holds no results, or name another in SKYWAVE_PREFECT_HOME, or run "
            "with --direct."
        )

    def stop(self) -> None:
        with self._log, suppress(OSError):
            self._process.communicate(b"goodbye")


@contextmanager
def server_head_start() -> Iterator[None]:
    """Starts the server for a run while the rest is imported and read, which saves seconds.

    Whether a Prefect profile names another server is known only later. This one is stopped then.
    """
    if not _started_early and not os.environ.get("PREFECT_API_URL"):
        _started_early.append(EmbeddedServer("run"))
    try:
        yield
    finally:
        stop_unneeded_server()


def stop_unneeded_server() -> None:
    while _started_early:
        _started_early.pop().stop()


def start_server(purpose: Purpose) -> EmbeddedServer:
    return _started_early.pop() if _started_early and purpose == "run" else EmbeddedServer(purpose)
