"""Removing runs from a warehouse."""

import os
from collections.abc import Sequence
from datetime import UTC, date

from skywave.catalog.database.build import refresh_catalog
from skywave.catalog.database.runs import find_run
from skywave.schemas.errors import InputError
from skywave.warehouse.manifest import current_months
from skywave.warehouse.prune import Pruned, remove_runs
from skywave.warehouse.store import Warehouse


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
