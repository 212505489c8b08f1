"""Running through Prefect. It is slow to import, so nothing here imports it before it must."""

from skywave.flows.prefect.server import prefect_api
from skywave.flows.run import Run
from skywave.warehouse.manifest import Manifest


def run_with_prefect(run: Run) -> Manifest:
    with prefect_api() as embedded:
        from skywave.flows.prefect.flow import run_as_flow

        # Dask's workers go on reporting to the first embedded server that they met.
        return run_as_flow(run, wait_for_history=embedded and not run.scheduler)
