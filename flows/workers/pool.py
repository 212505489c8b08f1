"""Spreads jobs over this machine's cores: this process, and a child for each further core.

Threads would spend a third of their time waiting for Python's lock.
"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from queue import SimpleQueue
from typing import Self

from threadpoolctl import threadpool_limits

from skywave.flows.jobs import Job, run_job
from skywave.flows.workers.children import Child, start_children, worker_count
from skywave.flows.workers.memory import keeping_freed_memory
from skywave.schemas.errors import PassingError, SkywaveError
from skywave.warehouse.manifest import Part


class StoppedError(SkywaveError):
    """A job was not finished, since its run is ending."""


class Workers:
    """`run` may be called from several threads, and gives each job to the first free worker.

    A child that dies takes no more jobs, which leaves the others its memory.
    """

    def __init__(self, partitions: int) -> None:
        self.count = max(min(worker_count(), partitions), 1)
        self._stopped = False
        self._free: SimpleQueue[Child | None] = SimpleQueue()
        self._free.put(None)  # This process.
        self._children = start_children(self.count - 1)
        for child in self._children:  # No job waits for one that is still starting.
            child.when_ready(partial(self._free.put, child))
        # Each thread that did a job would keep a job's worth of freed memory to itself.
        self._here = ThreadPoolExecutor(1)
        self._tuning = ExitStack()
        self._tuning.enter_context(threadpool_limits(1))
        if partitions > 1:
            self._tuning.enter_context(keeping_freed_memory())

    def run(self, job: Job) -> list[Part]:
        child = self._free.get()
        try:
            if not self._stopped:
                return child.run(job) if child else self._here.submit(run_job, job).result()
        except PassingError:
            if not self._stopped:
                raise
        finally:
            if not child or child.process.poll() is None:
                self._free.put(child)
        raise StoppedError(f"The run ended before {job.name} was finished.")

    def stop(self) -> None:
        """Ends the children's jobs at once. A job in this process cannot be cut short."""
        self._stopped = True
        for child in self._children:
            child.process.kill()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()  # They give back their memory while this process does.
        self._here.shutdown()
        self._tuning.close()
        for child in self._children:
            child.stop()
