"""Verifying runs, and repeating them from their manifests."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from pydantic import ValidationError

from skywave.catalog import verify as checks
from skywave.catalog.diff.pair import StoredRun
from skywave.catalog.verify.findings import CheckedRun, Fault, Verification
from skywave.catalog.verify.repeat import compare_repeat
from skywave.schemas.errors import InputError, InputWarning
from skywave.warehouse.store import Warehouse

# After one of these there is nothing sound to compare a repeat with.
_UNREADABLE = ("manifest", "file", "schema")


def verify(warehouse: Warehouse, runs: Sequence[str], recompute: bool) -> Verification:
    found = checks.verify(warehouse, runs)
    for run in found.runs if recompute else ():
        if any(fault.check in _UNREADABLE for fault in run.faults):
            run.notes.append("It was not recomputed, since it is damaged.")
        else:
            _recompute(warehouse, run)
    return found


def _recompute(warehouse: Warehouse, result: CheckedRun) -> None:
    """In an empty warehouse, so that nothing is reused."""
    from skywave.flows.direct import run_direct
    from skywave.flows.planning import plan
    from skywave.flows.run import Run
    from skywave.schemas.study import Study

    stored = warehouse.manifest(result.run_id)
    with TemporaryDirectory(prefix="skywave-") as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)  # The run gave them already.
        scratch = Warehouse(Path(folder))
        try:
            repeat = run_direct(Run(plan(Study.model_validate(stored.study)), scratch))
        except (ValidationError, InputError) as error:
            reason = error.errors()[0]["msg"] if isinstance(error, ValidationError) else error
            cure = f"Recompute with skywave {stored.versions.get('skywave')}, which made the run."
            result.faults.append(Fault("recompute", f"Its study is refused: {reason}", cure))
        else:
            compare_repeat(result, StoredRun(warehouse, stored), StoredRun(scratch, repeat))
