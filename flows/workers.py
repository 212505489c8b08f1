"""Spreads jobs over this machine's cores: this process, and a child for each further core.

Threads spend a third of their time waiting for Python's lock. `multiprocessing` would import the
user's script again in each child, and leave children behind after a kill. These children read jobs
from their standard input, and end when it closes.
"""

import os
import pickle
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import ExitStack, suppress
from queue import SimpleQueue
from typing import Any, Self

from threadpoolctl import threadpool_limits

from skywave.flows.jobs import Job, run_job
from skywave.flows.memory import keeping_freed_memory
from skywave.schemas.errors import InputError, SkywaveError
from skywave.transforms.engine.graph import graph
from skywave.warehouse.manifest import Part

_MOST_WORKERS = 8


def worker_count() -> int:
    """SKYWAVE_WORKERS, or else one for each core. A worker takes about 600 MB."""
    if asked := os.environ.get("SKYWAVE_WORKERS"):
        if not asked.isdecimal() or int(asked) < 1:
            raise InputError(f"SKYWAVE_WORKERS is '{asked}'. Set it to 1 or more, or unset it.")
        return int(asked)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_WORKERS)


class Workers:
    """`run` may be called from several threads, and gives each job to the first free worker."""

    def __init__(self, partitions: int) -> None:
        self.count = max(min(worker_count(), partitions), 1)
        self._free: SimpleQueue[Callable[[Job], list[Part]]] = SimpleQueue()
        self._free.put(run_job)
        self._children = [_Child(self._free) for _ in range(self.count - 1)]
        self._tuning = ExitStack()
        self._tuning.enter_context(threadpool_limits(1))
        if partitions > 1:
            self._tuning.enter_context(keeping_freed_memory())

    def run(self, job: Job) -> list[Part]:
        worker = self._free.get()
        try:
            return worker(job)
        finally:
            self._free.put(worker)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._tuning.close()
        for child in self._children:
            child.stop()


class _Child:
    """It joins the free workers once it has started, so no job waits for that."""

    def __init__(self, free: SimpleQueue[Callable[[Job], list[Part]]]) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={
                **os.environ,
                "PYTHONPATH": os.pathsep.join(sys.path),
                "OPENBLAS_NUM_THREADS": "1",
            },
            start_new_session=True,  # Ctrl-C is for the parent to handle.
        )
        self._starting = threading.Thread(target=self._announce, args=[free], daemon=True)
        self._starting.start()

    def _announce(self, free: SimpleQueue[Callable[[Job], list[Part]]]) -> None:
        assert self._process.stdout
        if self._process.stdout.read(1):
            free.put(self._run)

    def _run(self, job: Job) -> list[Part]:
        assert self._process.stdin and self._process.stdout
        try:
            pickle.dump(job, self._process.stdin)
            self._process.stdin.flush()
            result: list[Part] | Exception = pickle.load(self._process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise SkywaveError(
                f"The process working on {job.name} ended early, perhaps for lack of memory. Run "
                "again to take up the finished parts; SKYWAVE_WORKERS=1 needs the least memory."
            ) from None
        if isinstance(result, Exception):
            raise result
        return result

    def stop(self) -> None:
        self._process.kill()
        self._starting.join()
        with suppress(BrokenPipeError), self._process:  # Closes its pipes and waits for it.
            pass


def _serve() -> None:
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Whatever a step prints is no reply.
    jobs: SimpleQueue[Job] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                jobs.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)  # The parent is gone, and its claim on the warehouse with it.

    threading.Thread(target=listen, daemon=True).start()
    graph()
    replies.write(b"!")
    while True:
        replies.flush()
        try:
            result: Any = run_job(jobs.get())
        except Exception as error:
            error.add_note("".join(traceback.format_tb(error.__traceback__)))
            result = error
        pickle.dump(result, replies)


if __name__ == "__main__":
    with keeping_freed_memory():
        _serve()
