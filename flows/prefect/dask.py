"""Running a flow's tasks on a Dask cluster."""

from typing import Any

from skywave.schemas.errors import InputError, SkywaveError

CONNECT_SECONDS = 15
FIRST_WORKER_SECONDS = 60


def dask_runner(address: str) -> Any:
    """Prefect's task runner for a scheduler, once it is sure to answer and to have a worker."""
    try:
        from distributed import Client
        from prefect_dask import DaskTaskRunner
    except ImportError:
        raise InputError("--scheduler needs Dask. Install skywave with its extra `dask`.") from None
    try:
        with Client(address, timeout=CONNECT_SECONDS, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
    except ValueError as error:
        raise InputError(f"--scheduler: {error}. Write it like tcp://127.0.0.1:8786.") from None
    except OSError as error:
        raise SkywaveError(
            f"The Dask scheduler at {address} does not answer, or has no worker ({error}). "
            "Start `dask scheduler` and `dask worker`, or leave --scheduler out."
        ) from None
    return DaskTaskRunner(address=address)
