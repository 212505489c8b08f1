"""Works each table again from its stored inputs: by its definition, or else by its function."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa

from skywave.catalog.database.definitions import choices_of, graph_of
from skywave.catalog.rows.stored import records
from skywave.catalog.verify.findings import (
    DISCARD,
    ITS_OWN_SKYWAVE,
    ROWS_SHOWN,
    UNCHECKED,
    CheckedRun,
    Fault,
)
from skywave.catalog.verify.rules import corrected_since, step_of
from skywave.catalog.verify.slices import Slice, joined, sample_of_paths
from skywave.schemas.errors import SkywaveError
from skywave.transforms.engine.agreement import Disagreement, disagreements
from skywave.transforms.engine.step import Step
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

# Forged rows can break a step in any of these ways.
_FAILURES = (SkywaveError, duckdb.Error, LookupError, ValueError)

_Check = Callable[[Step, Slice], Iterable[Disagreement]]

# The checks that have passed, by the bytes that they read, so that shared parts are worked once.
_passed: set[tuple[Any, ...]] = set()


class Reworker:
    def __init__(self, warehouse: Warehouse, pool: Executor, every_row: bool) -> None:
        self._warehouse, self._pool, self._every_row = warehouse, pool, every_row

    def check(self, run: Manifest, sound: Collection[str], result: CheckedRun) -> None:
        """Faults come in the order in which tables are made, so the first is the source."""
        steps = list(_steps(run, sound, result))
        paths = {} if self._every_row else sample_of_paths(run)
        costly = _costly(run) if paths else set()
        sampled = [step for step in steps if step.table.name in costly]
        others = [step for step in steps if step.table.name not in costly]
        faults = self._in_sample(run, sampled, paths) if sampled else []
        for partition in dict.fromkeys(part.partition for part in run.parts):
            own = {part.table for part in run.parts if part.partition == partition}
            if here := [step for step in others if step.table.name in own]:
                faults += self._in_full(Slice.of(self._warehouse, run, partition), here)

        result.reworked = [step.table.name for step in steps]
        result.faults += _merged(faults, result.reworked)
        if sampled:
            result.sampled = [step.table.name for step in sampled]
            result.notes.append(
                f"The run is large, so its {len(sampled)} costliest tables were worked for only "
                f"{sum(map(len, paths.values())):,} of its {run.rows_of('path_ends'):,} paths, "
                "drawn at random. `skywave verify --every-row` works them all."
            )

    def _in_full(self, rows: Slice, steps: Sequence[Step]) -> list[Fault]:
        lacking = not all(rows.has(name) for step in steps for name in step.inputs)
        if lacking and rows.partition is not None and (faults := _working_faults(rows)):
            return faults
        started = [
            self._pool.submit(_new_faults, check, step, rows)
            for step in steps
            for check in _checks(step)
        ]
        return [fault for future in started for fault in future.result()]

    def _in_sample(
        self, run: Manifest, steps: Sequence[Step], paths: dict[int, list[int]]
    ) -> list[Fault]:
        read = {name for step in steps for name in (step.table.name, *step.inputs)}

        def cut(partition: int) -> tuple[Slice, list[Fault]]:
            rows = Slice.of(self._warehouse, run, partition)
            rows.keep_paths(paths[partition], graph_of(run).upstream(*read))
            return rows, _working_faults(rows)

        slices, unmade = zip(*self._pool.map(cut, paths), strict=True)
        if any(unmade):
            return [fault for faults in unmade for fault in faults]
        together = joined(slices)
        started = [
            self._pool.submit(_faults, check, step, rows)
            for step in steps
            for check in _checks(step)
            for rows in ([together] if check is by_definition else slices)
            if rows.has(step.table.name)
        ]
        return [fault for future in started for fault in future.result()]


def _steps(run: Manifest, sound: Collection[str], result: CheckedRun) -> Iterator[Step]:
    """Those that can be worked. Where an input is unsound, that is a fault already."""
    if not choices_of(run):
        result.faults.append(Fault("manifest", "Its method's choices are damaged.", DISCARD))
        return
    if corrected := corrected_since(run):
        result.notes.append(
            f"The rules of {', '.join(corrected)} have been corrected since this run. It is held "
            "to the rules of its day; run the study again to have today's."
        )
    unsound = run.columns.keys() - sound
    for name, today in graph_of(run).steps.items():
        step = step_of(run, today)
        if name in sound and not step:
            message = f"{name} was made by a rule that this skywave does not have."
            result.faults.append(Fault(UNCHECKED, message, ITS_OWN_SKYWAVE, table=name))
        elif name in sound and step and unsound.isdisjoint(step.inputs):
            yield step


def _costly(run: Manifest) -> set[str]:
    """The physics, in which no path depends on another."""
    return graph_of(run).upstream("snr_scans", "operational_mufs") - {"snr"}


def _working_faults(rows: Slice) -> list[Fault]:
    try:
        rows.add_working()
    except _FAILURES as error:
        return [Fault(UNCHECKED, f"The working could not be made again: {error}", DISCARD)]
    return []


def _checks(step: Step) -> Iterator[_Check]:
    """What is supplied comes first, since the definition takes it on trust."""
    if step.function and (step.table.supplied or not step.definition):
        yield by_function
    if step.definition:
        yield by_definition


def by_definition(step: Step, rows: Slice) -> Iterable[Disagreement]:
    names = (step.table.name, *step.inputs)
    sources = {name: rows.source(name) for name in names if rows.has(name)}
    return disagreements(step, sources, choices_of(rows.run), ROWS_SHOWN)


def by_function(step: Step, rows: Slice) -> Iterator[Disagreement]:
    """For what is beyond SQL: a whole table, or the columns that are supplied to a definition."""
    table, key = step.table, list(step.table.key)
    both = rows.frame(table).merge(
        rows.made_again(step), "outer", key, suffixes=("", "_again"), indicator=True, sort=True
    )

    def found(column: str | None, wrong: pd.DataFrame, **shown: Any) -> Iterator[Disagreement]:
        if len(wrong):
            first = pa.Table.from_pandas(wrong[key].assign(**shown).head(ROWS_SHOWN), None, False)
            yield Disagreement(table.name, column, len(wrong), records(first))

    side, matched = both["_merge"], both[both["_merge"] == "both"]
    if not step.definition:
        odd = both[side != "both"]
        is_stored = odd["_merge"] == "left_only"
        yield from found(None, odd, is_stored=is_stored, is_defined=~is_stored)
    for name in table.supplied if step.definition else (*table.given, *table.derived):
        wrong = matched[~alike(matched[name], matched[f"{name}_again"])]
        yield from found(name, wrong, stored=wrong[name], defined=wrong[f"{name}_again"])


def alike(one: "pd.Series[Any]", other: "pd.Series[Any]") -> Any:
    if one.dtype.kind == "f":  # Another processor may round the last bits differently.
        return np.isclose(one, other, rtol=1e-4, atol=2e-3, equal_nan=True)
    return (one == other).fillna(False) | (one.isna() & other.isna())


def _new_faults(check: _Check, step: Step, rows: Slice) -> list[Fault]:
    names = (step.table.name, *step.inputs)
    # Working that was made again depends on all that is stored.
    read = ((p.table, p.sha256) for p in rows.parts if p.table in names or rows.frames)
    key = (check, step.definition, step.function, repr(rows.run.choices), rows.partition, *read)
    if key in _passed or not (faults := _faults(check, step, rows)):
        _passed.add(key)
        return []
    return faults


def _faults(check: _Check, step: Step, rows: Slice) -> list[Fault]:
    name = step.table.name
    try:
        found = list(check(step, rows))
    except _FAILURES as error:
        message = f"{name} could not be worked again from its inputs: {error}"
        return [Fault(UNCHECKED, message, DISCARD, table=name)]
    source = step.source if check is by_definition else step.fast_path_source or step.source
    return [
        Fault(
            "definition",
            f"{name}.{one.column} is not what {source} gives from the stored inputs."
            if one.column
            else f"{name} has other rows than {source} gives from the stored inputs.",
            DISCARD,
            one.count,
            one.rows,
            name,
            one.column,
        )
        for one in found
    ]


def _merged(faults: Iterable[Fault], order: Sequence[str]) -> list[Fault]:
    """One fault for each table and column, whichever partitions it lies in."""
    merged: dict[str, Fault] = {}
    for fault in faults:
        if first := merged.get(fault.message):
            rows = [*first.rows, *fault.rows][:ROWS_SHOWN]
            fault = replace(first, count=first.count + fault.count, rows=rows)
        merged[fault.message] = fault
    return sorted(merged.values(), key=lambda one: order.index(one.table) if one.table else -1)
