"""What a run gives back to its caller."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from skywave.catalog.database.meta import prediction_count
from skywave.catalog.own.making import own_tables
from skywave.catalog.summaries import summaries
from skywave.schemas.methods import declared
from skywave.text.html import as_html
from skywave.text.layout import counted, listing
from skywave.transforms.engine.graph import graph
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse


@dataclass(frozen=True)
class RunResult:
    """A published run. A step's table is `reused` if none of its parts had to be `computed`."""

    run_id: str
    study: str
    method: str
    warehouse: Path
    predictions: int
    computed: tuple[str, ...]
    reused: tuple[str, ...]

    def _repr_html_(self) -> str:
        return as_html(lambda: "\n".join(self._lines()))

    def _lines(self) -> Iterator[str]:
        yield f"{self.study}: {counted(self.predictions, 'prediction')} by {declared(self.method)}"
        yield f"Run {self.run_id} is in {self.warehouse}"
        yield f"Tables: {len(self.computed)} computed, {len(self.reused)} reused"
        warehouse = Warehouse(self.warehouse)
        for run in warehouse.runs([self.run_id]):  # It may have been pruned since.
            for summary in summaries(warehouse, run):
                yield from listing(
                    [dict(zip(summary.columns, row, strict=True)) for row in summary.rows]
                )
                if summary.more_rows:
                    yield f"… and {summary.more_rows:,} more"
                yield summary.key


def result_of(manifest: Manifest, warehouse: Warehouse) -> RunResult:
    queries = [name for name, own in own_tables(manifest).items() if own.sql]
    steps = [name for name in (*graph().steps, *queries) if name in manifest.columns]
    computed = {part.table for part in manifest.parts if not part.reused}
    return RunResult(
        run_id=manifest.run_id,
        study=manifest.study_name,
        method=manifest.method,
        warehouse=warehouse.root,
        predictions=prediction_count(manifest),
        computed=tuple(name for name in steps if name in computed),
        reused=tuple(name for name in steps if name not in computed),
    )
