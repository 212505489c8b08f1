"""Bringing runs into a warehouse, and removing them."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from skywave.catalog.build import refresh_catalog
from skywave.catalog.runs import find_run
from skywave.catalog.verify import verify
from skywave.schemas.errors import InputError, InputWarning
from skywave.schemas.glossary import GLOSSARY
from skywave.warehouse.archive import Archive, adopt
from skywave.warehouse.claims import claim
from skywave.warehouse.manifest import Manifest, current_months
from skywave.warehouse.prune import Pruned, remove_runs
from skywave.warehouse.store import Warehouse

_CLOCK_ERROR = timedelta(days=1)


@dataclass(frozen=True)
class Imported:
    """`new` is false if the warehouse had the run already."""

    run_id: str
    study: str
    new: bool


def import_run(
    archive: str | os.PathLike[str], *, warehouse: str | os.PathLike[str] | None = None
) -> Imported:
    """Verify the run in an archive and publish it, as `skywave import` does."""
    target, opened = Warehouse.at(warehouse), Archive(Path(archive).expanduser())
    run = opened.run
    if run.published_at > datetime.now(UTC) + _CLOCK_ERROR:
        raise opened.refusal(
            f"it is dated {run.published_at:%Y-%m-%d}, so it would hide every run of its study "
            "until then. Check both machines' clocks"
        )
    with claim(target), opened.unpacked(target) as staging:
        _require_sound(opened, staging)
        new = adopt(target, staging, run)
    refresh_catalog(target)
    if new:
        _warn_of_namesakes(target, run)
    return Imported(run.run_id, run.study_name, new)


def _require_sound(archive: Archive, staging: Warehouse) -> None:
    [checked] = verify(staging).runs
    if faults := [f"  {fault.check}: {fault.message}" for fault in checked.faults]:
        raise archive.refusal("\n".join(("its run fails verification.", *faults[:5])))
    # One file of another shape would spoil the views of every run that it is joined to.
    for part in archive.run.parts:
        schema = pq.read_schema(staging.file_of(part))
        if schema.names != archive.run.columns[part.table] or any(
            field.type != pa.type_for_alias(GLOSSARY[field.name].kind.replace("text", "string"))
            for field in schema
            if field.name in GLOSSARY
        ):
            raise archive.refusal(f"a part of {part.table} has other columns or types than it says")
    for note in checked.notes:
        warnings.warn(note, InputWarning, stacklevel=3)


def _warn_of_namesakes(warehouse: Warehouse, run: Manifest) -> None:
    if any(
        other.study_name == run.study_name and set(other.months) & set(run.months)
        for other in warehouse.runs()
        if other.run_id != run.run_id
    ):
        warnings.warn(
            f"The warehouse has other runs of '{run.study_name}' for the same months. The plain "
            "views show whichever is newest, and those in `history` show all.",
            InputWarning,
            stacklevel=3,
        )


def prune(
    *runs: str,
    superseded: bool = False,
    before: date | None = None,
    dry_run: bool = False,
    warehouse: str | os.PathLike[str] | None = None,
) -> Pruned:
    """Remove chosen runs and then unused files, as `skywave prune` does.

    Name the runs, or choose those that are `superseded` in every month, or that were published
    `before` a day began in UTC. Given both of those, a run must meet both.
    """
    target = Warehouse.at(warehouse)
    target.require()
    filtered = superseded or before is not None
    if runs and filtered:
        raise InputError("Name the runs, or choose them with --superseded and --before; not both.")
    chosen = _filtered(target, superseded, before) if filtered else _named(target, runs)
    pruned = remove_runs(target, chosen, dry_run)
    if not dry_run:
        refresh_catalog(target)
    return pruned


def _filtered(warehouse: Warehouse, superseded: bool, before: date | None) -> set[str]:
    runs = warehouse.runs()
    current = current_months(runs)
    return {
        run.run_id
        for run in runs
        if not (superseded and current[run.run_id])
        and (before is None or run.published_at.astimezone(UTC).date() < before)
    }


def _named(warehouse: Warehouse, names: Sequence[str]) -> set[str]:
    """A whole id needs no manifest, so that a damaged run can be named."""
    run_ids = warehouse.run_ids()
    if (short := set(names).difference(run_ids)) and len(warehouse.runs()) < len(run_ids):
        raise InputError(
            f"'{min(short)}' may mean a run whose manifest cannot be read. Give the whole id."
        )
    return {find_run(warehouse, name).run_id if name in short else name for name in names}
