"""Holds a run to its stored study: the tables that the study gives, and those that it leads to."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Protocol

import pandas as pd

from skywave.catalog.diff.pair import StoredRun, paired
from skywave.catalog.diff.settings import differences
from skywave.catalog.rows.recomputed import stores_only_results, working_tables
from skywave.catalog.verify.findings import DISCARD, Fault
from skywave.catalog.verify.repeat import differing_rows
from skywave.catalog.verify.rules import revisions_of
from skywave.schemas.methods import Choices
from skywave.schemas.study import Study
from skywave.schemas.tables import TABLES
from skywave.schemas.values import Month
from skywave.transforms.engine.evaluate import evaluate
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.reference import reference_table
from skywave.transforms.engine.step import finish
from skywave.warehouse.manifest import Manifest, Part
from skywave.warehouse.parts import store_part
from skywave.warehouse.store import Warehouse

_CURE = "Restore the manifest from a copy, if it was edited. Otherwise: " + DISCARD
_REFERENCES = [name for name, table in TABLES.items() if table.scope == "reference"]


class Planned(Protocol):
    """What a study comes to, when it is planned again."""

    @property
    def study(self) -> Study: ...
    @property
    def choices(self) -> Mapping[str, Choices]: ...
    @property
    def months(self) -> Sequence[Month]: ...
    @property
    def run_tables(self) -> Mapping[str, pd.DataFrame]: ...
    @property
    def partitions(self) -> Sequence[Mapping[str, pd.DataFrame]]: ...


def manifest_faults(run: Manifest, planned: Planned) -> Iterator[Fault]:
    """Where the manifest's name, months, choices or list of tables are not its study's."""
    said = {"study_name": run.study_name, "months": run.months, "choices": run.choices}
    meant = {
        "study_name": planned.study.name,
        "months": list(map(str, planned.months)),
        "choices": {
            # A choice that the run's skywave did not have is not held against it.
            name: {k: v for k, v in asdict(record).items() if k in run.choices.get(name, [k])}
            for name, record in planned.choices.items()
        },
    }
    for one in differences(said, meant):
        message = f"The manifest has {one.name} {one.before}, and its study gives {one.after}."
        yield Fault("study", message, _CURE)

    expected = _expected_tables(planned)
    spared = working_tables() if stores_only_results(run) else frozenset()
    for name in sorted((expected & revisions_of(run).keys()) - run.columns.keys() - spared):
        yield Fault("study", f"The run lacks {name}, which its study leads to.", _CURE, table=name)
    for name in sorted((run.columns.keys() & TABLES.keys()) - expected):
        yield Fault("study", f"The run has {name}, which its study does not.", _CURE, table=name)


def _expected_tables(planned: Planned) -> set[str]:
    own = graph().under(planned.choices)
    tables = {*_REFERENCES, *planned.run_tables}
    for given in planned.partitions:
        steps = own.runnable([*planned.run_tables, *given], "partition")
        tables.update(given, (step.table.name for step in steps))
    return tables | {step.table.name for step in own.runnable(tables, "run")}


def study_faults(stored: StoredRun, planned: Planned) -> Iterator[Fault]:
    """The first of the study's own tables, or of the reference tables, that is not as stored."""
    run = stored.manifest
    known = {n for n, table in TABLES.items() if run.columns.get(n) == list(table.columns)}
    whole = {name: reference_table(name) for name in _REFERENCES}
    whole |= {name: finish(TABLES[name], rows) for name, rows in planned.run_tables.items()}
    partitions = [
        {name: finish(TABLES[name], rows, number) for name, rows in given.items()}
        for number, given in enumerate(planned.partitions)
    ]
    with TemporaryDirectory(prefix="skywave-") as folder:
        scratch = Warehouse(Path(folder))

        def store(tables: Mapping[str, pd.DataFrame], number: int | None) -> Iterator[Part]:
            for name in known & tables.keys():
                yield store_part(scratch, TABLES[name], number, tables[name], write=_write)

        parts = [*store(whole, None), *(p for n, t in enumerate(partitions) for p in store(t, n))]
        if _checksums(parts) == _checksums(_only(run, parts, run.parts).parts):
            return
        # The run may be cut into other partitions, so rows are matched by what they are.
        # Timetables cannot be, and are compared by the requests that they lead to.
        requests = [name for name in known if name.endswith("requests")]
        for number, given in enumerate(partitions):
            made = evaluate(whole | given, planned.choices, requests, number)
            parts += store({n: made[n] for n in made.keys() - whole.keys() - given.keys()}, number)
        before = StoredRun(stored.warehouse, _only(run, parts, run.parts))
        with paired(before, StoredRun(scratch, _only(run, parts, parts))) as pair:
            if first := next(pair.differing_tables(), None):
                other = "skywave's own" if first[1].name in _REFERENCES else "its study"
                yield differing_rows("study", other, *first, _CURE)


def _write(file: Path, content: bytes | memoryview) -> None:
    """Without waiting for the disk, since the file is only passing."""
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content)


def _checksums(parts: Sequence[Part]) -> set[tuple[str, int | None, str]]:
    return {(part.table, part.partition, part.sha256) for part in parts}


def _only(run: Manifest, like: Sequence[Part], parts: Sequence[Part]) -> Manifest:
    """The run with these parts, of just the tables that `like` has."""
    columns = {part.table: run.columns[part.table] for part in like}
    kept = [part for part in parts if part.table in columns]
    return run.model_copy(update={"parts": kept, "columns": columns})
