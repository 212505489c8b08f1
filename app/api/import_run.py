"""Bringing a run into a warehouse from an archive."""

import os
import warnings
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from skywave.api.verify import verify
from skywave.catalog.database.build import refresh_catalog
from skywave.schemas.errors import InputWarning
from skywave.warehouse.archive import Archive, adopt
from skywave.warehouse.claims import claim
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

_CLOCK_ERROR = timedelta(days=1)


@dataclass(frozen=True)
class Imported:
    """`new` is false if the warehouse had the run already."""

    run_id: str
    study: str
    new: bool
    fingerprint: str
    notes: tuple[str, ...]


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
        notes = _require_sound(opened, staging)
        new = adopt(target, staging, run)
    refresh_catalog(target)
    if new:
        _warn_of_namesakes(target, run)
    return Imported(run.run_id, run.study_name, new, run.fingerprint, tuple(notes))


def _require_sound(archive: Archive, staging: Warehouse) -> list[str]:
    """Gives what the check has to add, such as that it took a sample."""
    [checked] = verify(staging).runs
    if faults := [f"  {fault.check}: {fault.message}" for fault in checked.faults]:
        raise archive.refusal("\n".join(("its run fails verification.", *faults[:5])))
    return checked.notes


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
