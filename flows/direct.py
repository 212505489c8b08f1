"""Running on this machine's cores, without Prefect."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed

from skywave.flows.jobs import Job
from skywave.flows.run import Run
from skywave.flows.workers.pool import Workers
from skywave.warehouse.manifest import Manifest, Part


def run_direct(run: Run) -> Manifest:
    make_tables_directly(run)
    return run.publish()


def make_tables_directly(run: Run) -> None:
    with Workers(len(run.plan.partitions)) as workers:

        def on_workers(jobs: Iterable[Job]) -> Iterator[list[Part]]:
            pool = ThreadPoolExecutor(workers.count)
            try:
                for finished in as_completed([pool.submit(workers.run, job) for job in jobs]):
                    yield finished.result()
            finally:
                pool.shutdown(cancel_futures=True)

        run.make_tables(on_workers)
