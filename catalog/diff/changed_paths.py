"""Two runs cut down to the paths in which they differ, as two issues of a schedule do in few."""

import hashlib
import shutil
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from skywave.catalog.diff.digests import Hashes, PathRows, path_column
from skywave.catalog.diff.pair import Pair, StoredRun
from skywave.schemas.tables import TABLES
from skywave.warehouse.manifest import Part
from skywave.warehouse.store import Warehouse

# Those paths' rows are gathered in memory, so runs that differ in more are compared in slices.
MOST_BYTES = 150_000_000


def cut_to_changes(pair: Pair, folder: Path) -> tuple[StoredRun, StoredRun] | None:
    """The runs with only those paths, stored in the folder. None if there are too many."""
    if not all("path_ends" in run.manifest.columns for run in pair.runs):
        return None
    if not pair.same_bytes("epochs") or len({str(run.manifest.choices) for run in pair.runs}) > 1:
        return None
    before, after = (_digests(run) for run in pair.runs)
    chosen = [_not_among(before, after), _not_among(after, before)]
    for run, own in zip(pair.runs, chosen, strict=True):
        size = sum(
            p.bytes * own[p.partition].mean() for p in run.manifest.parts if p.partition in own
        )
        if size > MOST_BYTES:
            return None
    scratch = Warehouse.at(folder)
    return _cut(pair.runs[0], chosen[0], scratch), _cut(pair.runs[1], chosen[1], scratch)


def _digests(run: StoredRun) -> dict[int | None, Hashes]:
    partitions = [part.partition for part in run.manifest.parts_of("path_ends")]
    return {number: PathRows(run, number).digests() for number in partitions}


def _not_among(own: dict[int | None, Hashes], others: dict[int | None, Hashes]) -> dict[Any, Any]:
    known = np.sort(np.concatenate(list(others.values())))
    return {
        number: known.take(np.searchsorted(known, digests), mode="clip") != digests
        for number, digests in own.items()
    }


def _cut(run: StoredRun, chosen: dict[Any, Any], scratch: Warehouse) -> StoredRun:
    gathered: dict[str, list[tuple[Part, Any]]] = defaultdict(list)
    for number, paths in chosen.items():
        if paths.any():
            for part, rows in PathRows(run, number).rows_of(paths):
                gathered[part.table].append((part, rows))
    parts = [_store(pieces, scratch) for pieces in gathered.values()]
    for part in run.manifest.parts:
        if part.table in TABLES and not path_column(TABLES[part.table]):
            shutil.copyfile(run.warehouse.file_of(part), _new_file(part, scratch))
            parts.append(part)
    columns = {part.table: run.manifest.columns[part.table] for part in parts}
    return StoredRun(scratch, run.manifest.model_copy(update={"parts": parts, "columns": columns}))


def _store(pieces: list[tuple[Part, Any]], scratch: Warehouse) -> Part:
    rows, sink = pa.concat_tables(rows for _, rows in pieces), pa.BufferOutputStream()
    pq.write_table(rows, sink, use_dictionary=False)
    content = sink.getvalue()
    part = pieces[0][0].model_copy(
        update={"sha256": hashlib.sha256(content).hexdigest(), "rows": len(rows)}
    )
    _new_file(part, scratch).write_bytes(content)
    return part


def _new_file(part: Part, scratch: Warehouse) -> Path:
    file = scratch.file_of(part)
    file.parent.mkdir(parents=True, exist_ok=True)
    return file
