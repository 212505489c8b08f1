"""Verifying runs against their studies and input files, and repeating them."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from pydantic import ValidationError

from skywave.api.verify_inputs import check_inputs, run_made_from
from skywave.catalog import verify as checks
from skywave.catalog.diff.pair import StoredRun
from skywave.catalog.verify.findings import ITS_OWN_SKYWAVE, CheckedRun, Fault, Verification
from skywave.catalog.verify.repeat import compare_repeat
from skywave.catalog.verify.study import manifest_faults, study_faults
from skywave.flows.planning import Plan, plan
from skywave.schemas.errors import InputError, InputWarning
from skywave.schemas.study import Study
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

# After one of these there is nothing sound to compare with.
_UNREADABLE = ("manifest", "file", "schema")


def verify(
    warehouse: Warehouse,
    runs: Sequence[str] = (),
    recompute: bool = False,
    every_row: bool = False,
    input: Path | None = None,
) -> Verification:
    """`input` is the file that the runs are said to be made from."""
    if input and not runs:
        runs = [run_made_from(warehouse, input).run_id]
    found = checks.verify(warehouse, runs, every_row)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)  # The run gave them already.
        for result in (result for result in found.runs if result.fingerprint):
            run = warehouse.manifest(result.run_id)
            planned = _check_study(warehouse, run, result)
            if input:
                check_inputs(run, input, result)
            if recompute and planned:
                _recompute(StoredRun(warehouse, run), planned, result)
            elif recompute:
                result.notes.append("It was not recomputed, since it is damaged.")
    return found


def _check_study(warehouse: Warehouse, run: Manifest, result: CheckedRun) -> Plan | None:
    """Gives the study's plan, unless the run is too damaged to compare with it."""
    try:
        planned = plan(Study.model_validate(run.study))
    except (ValidationError, InputError) as error:
        reason = error.errors()[0]["msg"] if isinstance(error, ValidationError) else error
        result.faults.append(Fault("study", f"Its study is refused: {reason}", ITS_OWN_SKYWAVE))
        return None
    readable = not any(fault.check in _UNREADABLE for fault in result.faults)
    # These go first: where a setting is wrong, so is all that follows from it.
    result.faults[:0] = [
        *manifest_faults(run, planned),
        *(study_faults(StoredRun(warehouse, run), planned) if readable else ()),
    ]
    return planned if readable else None


def _recompute(stored: StoredRun, planned: Plan, result: CheckedRun) -> None:
    """In an empty warehouse, so that nothing is reused."""
    from skywave.flows.direct import run_direct
    from skywave.flows.run import Run

    with TemporaryDirectory(prefix="skywave-") as folder:
        scratch = Warehouse(Path(folder))
        compare_repeat(result, stored, StoredRun(scratch, run_direct(Run(planned, scratch))))
