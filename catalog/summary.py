"""A few lines on what a run found. Each query in `summaries` is named for the view it sums up."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from skywave.transforms.engine.sql import scratch_connection, tables_named
from skywave.warehouse.store import Warehouse

ROWS_SHOWN = 12


class Summary(NamedTuple):
    view: str
    columns: list[str]
    rows: list[tuple[Any, ...]]
    more_rows: int


def summaries(warehouse: Warehouse, run_id: str) -> Iterator[Summary]:
    run = warehouse.manifest(run_id)
    for file in sorted(Path(__file__).parent.glob("summaries/*.sql")):
        query = file.read_text(encoding="utf-8")
        tables = {
            name: list(map(warehouse.file_of, run.parts_of(name))) for name in tables_named(query)
        }
        if all(tables.values()):
            with scratch_connection(tables) as connection:
                result = connection.sql(query)
                found = result.to_arrow_table()
            if len(found):
                rows = [tuple(row.values()) for row in found.slice(0, ROWS_SHOWN).to_pylist()]
                yield Summary(file.stem, found.column_names, rows, len(found) - len(rows))
