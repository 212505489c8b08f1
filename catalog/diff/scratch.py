"""Some of a run's rows, stored for a while as a run of their own."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from skywave.catalog.diff.pair import StoredRun
from skywave.warehouse.manifest import Manifest, Part
from skywave.warehouse.store import Warehouse


@dataclass(frozen=True)
class Scratch(Warehouse):
    """A warehouse with further parts, which are in a temporary folder."""

    folder: Path

    def file_of(self, part: Part) -> Path:
        own = self.folder / part.sha256
        return own if own.exists() else super().file_of(part)

    def store(self, rows: Any, like: Part) -> Part:
        sink = pa.BufferOutputStream()
        pq.write_table(rows, sink, use_dictionary=False, compression="none", write_statistics=False)
        content = sink.getvalue()
        sha256 = hashlib.sha256(content).hexdigest()
        (self.folder / sha256).write_bytes(content)
        return like.model_copy(update={"sha256": sha256, "rows": len(rows)})


def run_of(warehouse: Warehouse, run: Manifest, parts: Iterable[Part]) -> StoredRun:
    """The run with only these parts."""
    kept = list(parts)
    columns = {part.table: run.columns[part.table] for part in kept}
    return StoredRun(warehouse, run.model_copy(update={"parts": kept, "columns": columns}))
