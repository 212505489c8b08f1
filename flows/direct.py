"""Running on this machine's cores, without Prefect."""

import os
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed

from threadpoolctl import threadpool_limits

from skywave.flows.jobs import Job, run_job
from skywave.flows.run import Run
from skywave.warehouse.manifest import Manifest, Part

# Threads will do: numpy, DuckDB and Parquet all release Python's lock. Each takes about 400 MB.
_MOST_WORKERS = 4


def worker_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_WORKERS)


def run_direct(run: Run) -> Manifest:
    with threadpool_limits(1):
        run.make_tables(_in_threads)
    return run.publish()


def _in_threads(jobs: Iterable[Job]) -> Iterator[list[Part]]:
    pool = ThreadPoolExecutor(worker_count())
    try:
        for finished in as_completed([pool.submit(run_job, job) for job in jobs]):
            yield finished.result()
    finally:
        pool.shutdown(cancel_futures=True)
