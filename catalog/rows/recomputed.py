"""The working that a study with `store: results` leaves out, and making it again when asked."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import numpy as np
import pandas as pd
import pyarrow as pa

from skywave.catalog.database.definitions import choices_of
from skywave.catalog.rows.stored import Filter, Row, StoredRows, reading_parts, records
from skywave.catalog.views import view_tables
from skywave.schemas.declarations import IDS_PER_PARTITION
from skywave.schemas.errors import SkywaveError
from skywave.schemas.tables import OWNERS, TABLES
from skywave.transforms.engine.evaluate import evaluate
from skywave.transforms.engine.graph import graph
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.parquet import decode
from skywave.warehouse.store import Warehouse

_CHECKED = ("signals", "snr")
_TOLERANCE_DB = 1e-3  # Another processor may round the last bit differently.


@cache
def working_tables() -> frozenset[str]:
    """What leads to S/N but is not in `predictions`, and whatever refers to those rows."""
    steps = graph().steps
    kept = {"requests", *view_tables("predictions")}
    kept.update(
        name for step in steps.values() if step.table.scope == "run" for name in step.inputs
    )
    working = (graph().upstream("snr") & steps.keys()) - kept
    for name, step in steps.items():
        if any(OWNERS[column].name in working for column in step.table.columns if column in OWNERS):
            working.add(name)
    return frozenset(working)


def stores_only_results(run: Manifest) -> bool:
    return run.study.get("store") == "results"


class RecomputedRows(StoredRows):
    """A run's stored rows, and some requests' working, checked against their stored results."""

    def __init__(self, warehouse: Warehouse, run: Manifest, requests: Sequence[Row]) -> None:
        super().__init__(warehouse, run)
        self.recomputed: dict[str, list[Row]] = {}
        for partition in sorted({row["prediction_id"] // IDS_PER_PARTITION for row in requests}):
            tables = self._recompute(partition, [row["prediction_id"] for row in requests])
            for name in _CHECKED:
                self._require_as_stored(name, tables[name])
            for name in working_tables() & tables.keys():
                rows = records(pa.Table.from_pandas(tables[name], preserve_index=False))
                self.recomputed.setdefault(name, []).extend(rows)

    def has(self, table: str) -> bool:
        return table in self.recomputed or super().has(table)

    def rows(self, table: str, where: Filter) -> Iterator[Row]:
        if table not in self.recomputed:
            return super().rows(table, where)
        rows = self.recomputed[table]
        return (row for row in rows if all(row[name] in values for name, values in where.items()))

    def _recompute(self, partition: int, prediction_ids: list[int]) -> dict[str, pd.DataFrame]:
        """From the study's own tables, cut down to these predictions but keeping their ids."""
        needed = graph().upstream(*working_tables(), *_CHECKED, given=("requests", "path_hours"))
        with reading_parts():
            given = {
                part.table: decode(TABLES[part.table], [self._warehouse.file_of(part)])
                for part in self._run.parts
                if part.partition in (partition, None)
                and part.table in needed
                and (part.table not in graph().steps or part.table in ("requests", "path_hours"))
            }
        ids: Iterable[int] = prediction_ids
        for name, leads_to in (
            ("requests", "path_hour_id"),
            ("path_hours", "path_id"),
            ("path_ends", "path_id"),
        ):
            given[name] = given[name][given[name][TABLES[name].id].isin(ids)].reset_index(drop=True)
            ids = given[name][leads_to]
        return evaluate(given, choices_of(self._run), [*working_tables(), *_CHECKED], partition)

    def _require_as_stored(self, name: str, recomputed: pd.DataFrame) -> None:
        stored = super().rows(name, {"prediction_id": recomputed["prediction_id"].tolist()})
        then, now = pd.DataFrame(stored).to_numpy(float), recomputed.to_numpy(float)
        if not np.allclose(then, now, rtol=1e-6, atol=_TOLERANCE_DB, equal_nan=True):
            raise SkywaveError(
                f"Run {self._run.run_id} stored only its results, and the working made now does "
                f"not give its {name}. Explain it with skywave {self._run.versions['skywave']}, "
                "which made it, or run the study again. `skywave verify` tells if it is intact."
            )
