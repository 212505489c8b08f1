"""Running a study."""

import os
from dataclasses import dataclass
from pathlib import Path

from skywave.catalog.database.meta import prediction_count
from skywave.flows.direct import run_direct
from skywave.flows.planning import plan
from skywave.flows.planning.size import require_room, size_of
from skywave.flows.prefect import run_with_prefect
from skywave.flows.run import Progress, Run
from skywave.formats.studies import LoadedStudy, Source, load_study
from skywave.schemas.errors import InputError
from skywave.transforms.engine.graph import graph
from skywave.warehouse.claims import claim
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse


@dataclass(frozen=True)
class RunResult:
    """A published run. A step's table is `reused` if none of its parts had to be `computed`."""

    run_id: str
    study: str
    method: str
    warehouse: Path
    predictions: int
    computed: tuple[str, ...]
    reused: tuple[str, ...]


def run(
    study: Source = None,
    *,
    warehouse: str | os.PathLike[str] | None = None,
    method: str | None = None,
    month: str | None = None,
    direct: bool = False,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> RunResult:
    """Predict a study and publish every step in a warehouse, as `skywave run` does.

    `study` is a file, a mapping with a study's keys, or None for the bundled example. `method`
    and `month` replace the study's own. `direct` leaves Prefect out. `scheduler` is the address
    of a Dask scheduler. `progress` is called with the number of jobs done and their total.
    """
    loaded, store = load_study(study, method, month), Warehouse.at(warehouse)
    return result_of(run_loaded(loaded, store, direct, progress, scheduler), store)


def run_loaded(
    loaded: LoadedStudy,
    warehouse: Warehouse,
    direct: bool = False,
    progress: Progress | None = None,
    scheduler: str | None = None,
) -> Manifest:
    """Every run goes through here, so that this process holds the claim for all its workers."""
    if direct and scheduler:
        raise InputError("Dask is reached through Prefect. Leave out --direct or --scheduler.")
    started = Run(plan(loaded.study), warehouse, loaded.inputs, progress, scheduler)
    require_room(size_of(started.plan), warehouse.root)
    with claim(warehouse):
        return run_direct(started) if direct else run_with_prefect(started)


def result_of(manifest: Manifest, warehouse: Warehouse) -> RunResult:
    steps = [name for name in graph().steps if name in manifest.columns]
    computed = {part.table for part in manifest.parts if not part.reused}
    return RunResult(
        run_id=manifest.run_id,
        study=manifest.study_name,
        method=manifest.method,
        warehouse=warehouse.root,
        predictions=prediction_count(manifest),
        computed=tuple(name for name in steps if name in computed),
        reused=tuple(name for name in steps if name not in computed),
    )
