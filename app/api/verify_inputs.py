"""Tells whether input files are the ones that a run names, and whether they give its study."""

from contextlib import suppress
from itertools import product
from pathlib import Path

from skywave.catalog.database.runs import find_run
from skywave.catalog.diff.settings import differences
from skywave.catalog.verify.findings import ROWS_SHOWN, CheckedRun, Fault
from skywave.formats.studies import LoadedStudy, load_study, read_draft
from skywave.schemas.errors import InputError
from skywave.schemas.study import Study
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

_CURE = "Ask for the files that the run was made from. `meta.inputs` has the SHA-256 of each."


def run_made_from(warehouse: Warehouse, file: Path) -> Manifest:
    """The newest run of the file's study, or else the newest of all."""
    warehouse.require()
    name = read_draft(file).data["name"]
    namesakes = [run for run in warehouse.runs() if run.study_name == name]
    return namesakes[-1] if namesakes else find_run(warehouse, "latest")


def check_inputs(run: Manifest, file: Path, result: CheckedRun) -> None:
    """Adds to the result the answer to both questions."""
    stored = Study.model_validate(run.study)
    options, loaded = _nearest(run, stored, file)
    # Files count by their bytes, since they may have been renamed on the way.
    given, named = set(loaded.inputs.values()), set(run.inputs.values())
    others = [name for name, sha256 in loaded.inputs.items() if sha256 not in named]
    lacking = [n for n, sha256 in run.inputs.items() if sha256 not in given and n not in others]
    problems = [
        *(f"{name} is not one of the files that the run names." for name in others),
        *(f"The run was made from {name} too." for name in lacking),
    ]
    result.faults += [Fault("inputs", problem, _CURE) for problem in problems]
    if not problems:
        result.notes.append(f"The input files are those that it names: {', '.join(run.inputs)}.")

    if rows := _changes(stored, loaded):
        message = f"{file} does not give the run's study."
        result.faults.append(Fault("inputs", message, _CURE, len(rows), rows[:ROWS_SHOWN]))
    else:
        result.notes.append(f"{file} gives the run's study{f', with{options}' if options else ''}.")


def _changes(stored: Study, loaded: LoadedStudy) -> list[dict[str, str | None]]:
    return [
        {"setting": one.name, "in_the_run": one.before, "in_the_files": one.after}
        for one in differences(stored.as_json(), loaded.study.as_json())
    ]


def _nearest(run: Manifest, stored: Study, file: Path) -> tuple[str, LoadedStudy]:
    """As read on the run's day, with whichever --method and --month come closest to the run."""
    day = run.started_at.date()
    tried = {"": load_study(file, today=day)}
    methods = [None, *(str(record["name"]) for record in run.choices.values())]
    months = [None, *run.months] if len(run.months) == 1 else [None]
    for method, month in product(methods, months):
        if not all(_changes(stored, loaded) for loaded in tried.values()):
            break
        options = f" --method {method}" * bool(method) + f" --month {month}" * bool(month)
        with suppress(InputError):  # The file may not go with such an option.
            tried[options] = tried.get(options) or load_study(file, method, month, day)
    return min(tried.items(), key=lambda one: len(_changes(stored, one[1])))
