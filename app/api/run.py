"""Running a study."""

import os
from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path

from skywave.api.run_result import RunResult, result_of
from skywave.api.run_stages import Caller, called_by, planned
from skywave.flows.direct import run_direct
from skywave.flows.jobs import prepare
from skywave.flows.prefect.embedded import home, server_head_start
from skywave.flows.prefect.server import prefect_api, within_a_flow
from skywave.flows.run import Progress, WhenPublished
from skywave.formats.code_pages import reading_in
from skywave.formats.studies import LoadedStudy, Source, load_study
from skywave.schemas.errors import InputError
from skywave.warehouse.claims import claim
from skywave.warehouse.collector import collector_paused
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

__all__ = ["RunResult", "result_of", "run", "run_loaded"]


def run(
    study: Source = None,
    *,
    warehouse: str | os.PathLike[str] | None = None,
    method: str | None = None,
    month: str | None = None,
    direct: bool = False,
    scheduler: str | None = None,
    progress: Progress | None = None,
    encoding: str | None = None,
) -> RunResult:
    """Predict a study and publish every step in a warehouse, as `skywave run` does.

    `study` is a file, a mapping with a study's keys, or None for the bundled example. `method`
    and `month` replace the study's own. `direct` leaves Prefect out. `scheduler` is the address
    of a Dask scheduler. `progress` is called with the number of jobs done and their total.
    `encoding` is that of the study's lists, if it is not UTF-8.
    """
    with nullcontext() if direct or within_a_flow() else server_head_start():
        with reading_in(encoding):
            loaded, store = load_study(study, method, month), Warehouse.at(warehouse)
        published = run_loaded(loaded, store, direct, progress, scheduler, (study, method, month))
    return result_of(published, store)


def run_loaded(
    loaded: LoadedStudy,
    warehouse: Warehouse,
    direct: bool = False,
    progress: Progress | None = None,
    scheduler: str | None = None,
    loaded_as: tuple[Source, str | None, str | None] = ({}, None, None),
    when_published: WhenPublished | None = None,
) -> Manifest:
    """`loaded_as` has the study, method and month that were asked for, for Prefect to show."""
    if direct and scheduler:
        raise InputError("Dask is reached through Prefect. Leave out --direct or --scheduler.")
    caller = Caller(loaded, progress, when_published)
    if direct:
        started = planned(loaded, warehouse, caller)
        with claim(warehouse):
            return run_direct(started)

    with collector_paused():
        from skywave.api.prefect_flows import run_flow

        prepare()  # While the server is still starting.

    source, method, month = loaded_as
    # A study's keys may be many, and may hold a password.
    keys = {"name": loaded.study.name}
    study = keys if isinstance(source, Mapping) else Path(source).resolve() if source else None
    with prefect_api() as embedded, called_by(caller):
        # No result is stored, but asking a new server where it would go takes a fifth of a second.
        flow = run_flow.with_options(result_storage=home() / "results") if embedded else run_flow
        result = flow(study, warehouse.root, method, month, scheduler=scheduler)
    return caller.published[result.run_id]
