"""Removing runs from a warehouse."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, date

from skywave.catalog.database.build import refresh_catalog
from skywave.catalog.database.runs import find_run
from skywave.schemas.errors import InputError
from skywave.warehouse.manifest import Manifest, current_months
from skywave.warehouse.prune import Pruned, remove_runs
from skywave.warehouse.store import Warehouse

_ID_END = re.compile(r"[0-9a-f]{6}")
_UNMISTAKABLE = re.compile(r"(?i:latest|previous)|(\d{6}-)?[0-9a-f]{6}|\d{8}-\d{6}(-[0-9a-f]*)?")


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
    spared: set[str] = set()
    chosen = _filtered(target, superseded, before) if filtered else _named(target, runs)
    if superseded:
        spared = chosen - _replaced_by_their_own(target.runs())
    pruned = remove_runs(target, chosen - spared, dry_run)
    if not dry_run:
        refresh_catalog(target)
    return replace(pruned, spared=tuple(sorted(spared)))


def _replaced_by_their_own(runs: Sequence[Manifest]) -> set[str]:
    """clientB/circuits.csv hides clientA/circuits.csv, but is no newer version of it."""
    return {
        run_id
        for origin in {run.origin for run in runs}
        for run_id, months in current_months([run for run in runs if run.origin == origin]).items()
        if not months
    }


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
    for name in sorted(short):
        if not _UNMISTAKABLE.fullmatch(name):
            raise InputError(
                f"'{name}' is too little to remove a run by, and nothing was removed. Give the "
                "whole id from `skywave runs`, or its last six characters."
            )
        # Six digits are an id's end here, and never the year and month at its start.
        if _ID_END.fullmatch(name) and not any(one.endswith(name) for one in run_ids):
            raise InputError(f"There is no run '{name}': no id in `skywave runs` ends so.")
    return {find_run(warehouse, name).run_id if name in short else name for name in names}
