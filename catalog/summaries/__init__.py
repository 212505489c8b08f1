"""A few lines on what a run found.

Each query here is named for the view that it sums up, and a view's second adds a word after a dot.
"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from skywave.catalog.views import no_rows
from skywave.schemas.tables import TABLES
from skywave.schemas.values import Month
from skywave.transforms.engine.sql import scratch_connection, tables_named
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

ROWS_SHOWN = 12

_FIRST = ("lfmf_predictions", "predictions", "predictions.cautions", "requirements")
_SAMPLE = """
    select circuit, hour_utc, frequency_mhz, year, month, r12
    from (
        from circuit_reliability join circuits using (circuit_id)
        where role != 'interfering'
        limit 2000
    )
    join path_hours using (path_hour_id)
    join epochs using (epoch_id)
    join operational_mufs using (path_hour_id, circuit_id)
    order by area is not null, frequency_mhz > hpf_mhz, bcr_pct desc, prediction_id
    limit 1
"""


class Summary(NamedTuple):
    """`key` is the query's opening comment, which explains its columns."""

    view: str
    columns: list[str]
    rows: list[tuple[Any, ...]]
    more_rows: int
    key: str


def summaries(warehouse: Warehouse, run: Manifest) -> Iterator[Summary]:
    files = Path(__file__).parent.glob("*.sql")
    in_order = sorted(files, key=lambda file: (file.stem not in _FIRST, file.stem))
    with ThreadPoolExecutor(2) as pool:  # Each query has one thread, and a map has two long ones.
        return filter(None, list(pool.map(partial(_summary, warehouse, run), in_order)))


def _summary(warehouse: Warehouse, run: Manifest, file: Path) -> Summary | None:
    """A run may lack the tables that a query joins on the left, and no others."""
    query = file.read_text(encoding="utf-8")
    lacking = set(names := tables_named(query)) - run.columns.keys()
    if not all(f"left join {name} " in query for name in lacking):
        return None
    tables = {name: list(map(warehouse.file_of, run.parts_of(name))) for name in names}
    with scratch_connection({n: own for n, own in tables.items() if own}) as connection:
        for name in lacking:
            connection.execute(f"create temp view {name} as {no_rows(TABLES[name].columns)}")
        found = connection.sql(query).to_arrow_table()
    if not len(found):
        return None
    rows = [tuple(row.values()) for row in found.slice(0, ROWS_SHOWN).to_pylist()]
    key = query.partition("\n")[0].removeprefix("-- ") if query.startswith("--") else ""
    view = file.name.partition(".")[0]
    return Summary(view, found.column_names, rows, len(found) - len(rows), key)


def sample_prediction(warehouse: Warehouse, run: Manifest) -> dict[str, str]:
    """The options of `explain` for one of the run's HF predictions, if it has any."""
    tables = {
        name: list(map(warehouse.file_of, run.parts_of(name)[:1])) for name in tables_named(_SAMPLE)
    }
    if not all(tables.values()):
        return {}
    with scratch_connection(tables) as connection:
        [(circuit, hour, frequency, year, month, r12)] = connection.sql(_SAMPLE).fetchall()
    options = {"circuit": circuit, "hour": str(hour), "frequency": f"{frequency:.9g}"}
    if run.rows_of("epochs") > 1:
        options |= {"month": str(Month(year, month)), "r12": f"{r12:.9g}"}
    return options | ({"run": run.run_id[-6:]} if len(warehouse.run_ids()) > 1 else {})
