"""Child processes that carry out jobs.

The pools of `multiprocessing` and Prefect would import the user's script again in each child, and
those and loky's leave children behind after a kill. These read jobs from their standard input, and
end when it closes.

This module is quick to import, so that a child can start while its parent is still importing.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any

from skywave.flows.workers.processes import APART, take_standard_input
from skywave.schemas.errors import InputError, PassingError
from skywave.warehouse.collector import collector_paused

if TYPE_CHECKING:
    from skywave.flows.jobs import Job
    from skywave.warehouse.manifest import Part

_MOST_WORKERS = 8

_started_early: list["Child"] = []


def worker_count() -> int:
    """SKYWAVE_WORKERS, or else one for each core. A worker takes about 600 MB."""
    if asked := os.environ.get("SKYWAVE_WORKERS"):
        if not asked.isdecimal() or int(asked) < 1:
            raise InputError(f"SKYWAVE_WORKERS is '{asked}'. Set it to 1 or more, or unset it.")
        return int(asked)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_WORKERS)


@contextmanager
def head_start() -> Iterator[None]:
    """Starts a child on an idle core before it is known to be needed, which saves a second."""
    if worker_count() > 1:
        _started_early.append(Child())
    try:
        yield
    finally:
        start_children(0)


def start_children(count: int) -> list["Child"]:
    """One that has had a head start is among them, or else is stopped."""
    children = [_started_early.pop() for _ in range(len(_started_early))]
    while len(children) > count:
        children.pop().stop()
    return children + [Child() for _ in range(count - len(children))]


class Child:
    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={
                **os.environ,
                "PYTHONPATH": os.pathsep.join(sys.path),
                "OPENBLAS_NUM_THREADS": "1",
            },
            **APART,
        )
        self._waiting: threading.Thread | None = None

    def when_ready(self, call: Callable[[], None]) -> None:
        def wait() -> None:
            assert self.process.stdout
            if self.process.stdout.read(1):
                call()

        self._waiting = threading.Thread(target=wait, daemon=True)
        self._waiting.start()

    def run(self, job: "Job") -> list["Part"]:
        assert self.process.stdin and self.process.stdout
        try:
            pickle.dump(job, self.process.stdin)
            self.process.stdin.flush()
            result: list[Part] | Exception = pickle.load(self.process.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.process.kill()
            self.process.wait()
            raise PassingError(
                f"The process working on {job.name} ended early, perhaps for lack of memory. Run "
                "again to take up the finished parts; SKYWAVE_WORKERS=1 needs the least memory."
            ) from None
        if isinstance(result, Exception):
            raise result
        return result

    def stop(self) -> None:
        self.process.kill()
        if self._waiting:
            self._waiting.join()
        with suppress(OSError), self.process:  # Closes its pipes and waits for it.
            pass


def _serve() -> None:
    orders, replies = take_standard_input(), os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Whatever a step prints is no reply.
    with collector_paused():
        from skywave.flows.jobs import prepare, run_job
        from skywave.flows.workers.memory import keeping_freed_memory
        from skywave.transforms.engine.sql import scratch_connection

        prepare()
        scratch_connection({}).close()  # Opening DuckDB now spares a later job the wait.
    gc.freeze()
    jobs: SimpleQueue[Job] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                jobs.put(pickle.load(orders))
        finally:
            os._exit(0)  # The parent is gone, and its claim on the warehouse with it.

    threading.Thread(target=listen, daemon=True).start()
    with suppress(OSError), keeping_freed_memory():
        replies.write(b"!")
        while True:
            replies.flush()
            try:
                result: Any = run_job(jobs.get())
            except Exception as error:
                error.add_note("".join(traceback.format_tb(error.__traceback__)))
                result = error
            pickle.dump(result, replies)
    os._exit(0)


if __name__ == "__main__":
    _serve()
