"""Ends the flow runs whose process was killed, which would otherwise stay Running for ever.

A watchdog process reports a run's death at once. In case it dies too, as in a power cut, each run
also holds a locked file, and whoever finds that file unlocked later does the same.
"""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from uuid import UUID

from skywave.flows.prefect.embedded import NO_ANALYTICS, home
from skywave.flows.workers.processes import APART

# A file that this server does not know may be of another server's run, so it is kept for a while.
_KEPT_SECONDS = 90 * 24 * 3600


@contextmanager
def watched(flow_run_id: UUID, api_url: str, watchdog: bool) -> Iterator[None]:
    """The embedded server needs no `watchdog`, since it sees for itself that its parent is gone."""
    from filelock import FileLock
    from prefect.settings import get_current_settings

    with ExitStack() as stack:
        with suppress(OSError):  # A worker may have no folder of its own to write in.
            home().mkdir(mode=0o700, parents=True, exist_ok=True)
            file = _folder() / str(flow_run_id)
            lock = FileLock(file.with_suffix(".lock"))
            lock.acquire()
            stack.callback(_forget, file)
            stack.callback(lock.release)
            stack.callback(file.unlink, missing_ok=True)
            file.touch()
        if watchdog:
            settings = get_current_settings().to_environment_variables(exclude_unset=True)
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(flow_run_id)],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=os.environ | settings | NO_ANALYTICS | {"PREFECT_API_URL": api_url},
                **APART,
            )
            stack.callback(process.communicate, b"goodbye")
        yield


def close_orphans(patience_seconds: float = 0) -> None:
    """A process that is dying may hold its lock for a moment yet, hence the patience."""
    from filelock import FileLock

    for file in _folder().glob("????????-????-????-????-????????????"):
        with suppress(OSError):  # Among them Timeout, while the run is alive.
            with FileLock(file.with_suffix(".lock"), timeout=patience_seconds):
                old = time.time() - file.stat().st_mtime > _KEPT_SECONDS
                done = _close(UUID(file.name)) or old
            if done:
                _forget(file)


def _folder() -> Path:
    return home() / "running"


def _forget(file: Path) -> None:
    with suppress(OSError):
        file.unlink(missing_ok=True)
        file.with_suffix(".lock").unlink(missing_ok=True)


def _close(flow_run_id: UUID) -> bool:
    """Ends a dead run and its tasks. Gives whether the server knows the run."""
    from prefect.client.orchestration import get_client
    from prefect.client.schemas.filters import FlowRunFilter, TaskRunFilter
    from prefect.exceptions import ObjectNotFound
    from prefect.states import Cancelled, Crashed

    why = "Its process was killed. Run it again to take up the finished parts."
    with get_client(sync_client=True) as client:
        try:
            state = client.read_flow_run(flow_run_id).state
        except ObjectNotFound:
            return False
        if state and state.is_running():
            client.set_flow_run_state(flow_run_id, Crashed(message=why))
        elif state and state.is_cancelling():
            client.set_flow_run_state(flow_run_id, Cancelled())
        for task in client.read_task_runs(
            flow_run_filter=FlowRunFilter.model_validate({"id": {"any_": [flow_run_id]}}),
            task_run_filter=TaskRunFilter.model_validate(
                {"state": {"type": {"any_": ["PENDING", "RUNNING"]}}}
            ),
        ):
            client.set_task_run_state(task.id, Crashed(message=why), force=True)
    return True


if __name__ == "__main__" and not sys.stdin.buffer.read() and _close(UUID(sys.argv[1])):
    _forget(_folder() / sys.argv[1])
