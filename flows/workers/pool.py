"""Spreads jobs over this machine's cores: this process, and a child for each further core.

Threads would spend a third of their time waiting for Python's lock.
"""

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from queue import SimpleQueue
from typing import Self

from threadpoolctl import threadpool_limits

from skywave.flows.jobs import Job, run_job
from skywave.flows.workers.children import start_children, worker_count
from skywave.flows.workers.memory import keeping_freed_memory
from skywave.warehouse.manifest import Part


class Workers:
    """`run` may be called from several threads, and gives each job to the first free worker."""

    def __init__(self, partitions: int) -> None:
        self.count = max(min(worker_count(), partitions), 1)
        self._free: SimpleQueue[Callable[[Job], list[Part]]] = SimpleQueue()
        self._free.put(run_job)
        self._children = start_children(self.count - 1)
        for child in self._children:  # No job waits for one that is still starting.
            child.when_ready(partial(self._free.put, child.run))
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
