"""Proves runs intact: their files, their schemas, their keys, their definitions and the audits."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any

import duckdb

from skywave.catalog.audits import Audit, audits
from skywave.catalog.database.definitions import graph_of
from skywave.catalog.database.runs import find_run
from skywave.catalog.own.making import own_tables
from skywave.catalog.verify.findings import (
    DISCARD,
    ITS_OWN_SKYWAVE,
    ROWS_SHOWN,
    UNCHECKED,
    CheckedRun,
    Fault,
    Verification,
)
from skywave.catalog.verify.keys import dangling_ids, listing_faults, repeated_keys
from skywave.catalog.verify.own import check_own_tables
from skywave.catalog.verify.parts import CheckedPart, check_part
from skywave.catalog.verify.reworking import Reworker
from skywave.schemas.declarations import Table
from skywave.schemas.errors import InputError, SkywaveError
from skywave.schemas.validation import require_validation
from skywave.warehouse.manifest import Manifest, Part
from skywave.warehouse.store import Warehouse

_MOST_WORKERS = 4  # Each holds one partition's joins in memory.


def verify(
    warehouse: Warehouse, names: Sequence[str] = (), every_row: bool = False
) -> Verification:
    """Checks the named runs, or else all. A large one is sampled, unless `every_row`."""
    warehouse.require()
    require_validation()
    run_ids = [find_run(warehouse, name).run_id for name in names] or warehouse.run_ids()
    if not run_ids:
        raise InputError(f"{warehouse.root} has no runs to verify. Make one with `skywave run`.")
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_WORKERS))
    try:
        checker = _Checker(warehouse, pool, every_row)
        return Verification([checker.check(run_id) for run_id in dict.fromkeys(run_ids)])
    finally:
        pool.shutdown(cancel_futures=True)


class _Checker:
    """Remembers what it has done, so that the parts which runs share are checked once."""

    def __init__(self, warehouse: Warehouse, pool: Executor, every_row: bool) -> None:
        self._warehouse, self._pool = warehouse, pool
        self._reworker = Reworker(warehouse, pool, every_row)
        self._parts: dict[Part, Future[CheckedPart]] = {}
        self._audited: dict[tuple[str, ...], Future[tuple[int, list[dict[str, Any]]]]] = {}

    def check(self, run_id: str) -> CheckedRun:
        try:
            run = self._warehouse.manifest(run_id)
        except SkywaveError as error:
            problem, _, cure = str(error).rpartition(". ")
            return CheckedRun(run_id, faults=[Fault("manifest", f"{problem}.", cure)])
        result = CheckedRun(run_id, run.study_name, len(run.parts), sum(p.rows for p in run.parts))
        result.fingerprint, tables = run.fingerprint, graph_of(run).tables
        known = {
            name for name, table in tables.items() if run.columns.get(name) == list(table.columns)
        }

        started = {
            part: self._start_part(part, tables[part.table] if part.table in known else None)
            for part in run.parts
        }
        checked = {part: future.result() for part, future in started.items()}
        result.faults += [found.fault for found in checked.values() if found.fault]
        result.faults += [*listing_faults(run), *dangling_ids(run, checked)]
        for name in sorted(known - {fault.table for fault in result.faults}):
            result.faults += repeated_keys(self._warehouse, run, name, checked)
        for name in sorted(run.columns.keys() - known - own_tables(run).keys()):
            how = "with other columns" if name in tables else "nowhere"
            message = f"This skywave declares {name} {how}, so only its files could be checked."
            result.faults.append(Fault(UNCHECKED, message, ITS_OWN_SKYWAVE, table=name))

        sound = known - {fault.table for fault in result.faults}
        self._reworker.check(run, sound, result)
        check_own_tables(self._warehouse, run, {fault.table for fault in result.faults}, result)
        usable = [audit for audit in audits().values() if sound.issuperset(audit.tables)]
        running = {audit: list(self._start_audit(audit, run)) for audit in usable}
        for audit, futures in running.items():
            if futures:
                result.audits.append(audit.name)
                result.faults += _audit_faults(audit, futures)
        return result

    def _start_part(self, part: Part, table: Table | None) -> Future[CheckedPart]:
        same = part.model_copy(update={"reused": False})
        if same not in self._parts:
            self._parts[same] = self._pool.submit(check_part, self._warehouse, part, table)
        return self._parts[same]

    def _start_audit(self, audit: Audit, run: Manifest) -> Iterator[Future[Any]]:
        for parts in audit.slices(run):
            key = (audit.name, *(part.path for part in parts))
            if key not in self._audited:
                files = {
                    name: [self._warehouse.file_of(part) for part in parts if part.table == name]
                    for name in audit.tables
                }
                self._audited[key] = self._pool.submit(audit.offenders, files, ROWS_SHOWN)
            yield self._audited[key]


def _audit_faults(audit: Audit, futures: Sequence[Future[Any]]) -> Iterator[Fault]:
    try:
        found = [future.result() for future in futures]
    except duckdb.Error as error:
        yield Fault(audit.name, f"The audit could not run: {error}", DISCARD)
        return
    if count := sum(count for count, _ in found):
        rows = [row for _, some in found for row in some][:ROWS_SHOWN]
        yield Fault(audit.name, audit.rule, DISCARD, count, rows)
