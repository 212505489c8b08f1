"""One row of a study's own table, with its query and the rows of its inputs that go with it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from skywave.catalog.database.runs import find_run
from skywave.catalog.own.binding import BUILT_IN
from skywave.catalog.own.making import inputs_of, own_tables, parts_read, scan_of
from skywave.catalog.own.sandbox import sandbox
from skywave.catalog.rows.stored import Row, records
from skywave.schemas.errors import InputError, suggest
from skywave.schemas.study.own_tables import OwnTable
from skywave.schemas.values import Month
from skywave.transforms.engine.quoting import identifier
from skywave.warehouse.archive import require_intact
from skywave.warehouse.manifest import Manifest, current_months
from skywave.warehouse.store import Warehouse

MOST_ROWS = 500
_COLUMNS = {"hour": "hour_utc", "frequency": "frequency_mhz"}
# They name a row, so an input's rows that agree in them belong to it.
_NAMING = frozenset(name for declared in BUILT_IN.values() for name in declared.key)


@dataclass(frozen=True)
class OwnInput:
    """The first rows, of `count`, that agree with the explained row in the `shared` columns."""

    table: str
    shared: list[str]
    count: int
    rows: list[Row]


@dataclass(frozen=True)
class OwnRow:
    run_id: str
    study: str
    own: OwnTable
    row: Row
    inputs: list[OwnInput]

    def as_json(self) -> dict[str, Any]:
        columns = {
            name: {"symbol": c.symbol or None, "unit": c.unit or None, "meaning": c.meaning or None}
            for name, c in self.own.table.own_columns.items()
        }
        start = {"table": self.own.name, "sql": self.own.sql, "columns": columns, "row": self.row}
        inputs = [vars(one) for one in self.inputs]
        return {"run_id": self.run_id, "study": self.study, "start": start, "tables": inputs}


def explain_own(
    warehouse: Warehouse,
    *,
    table: str | None,
    where: Mapping[str, object] | None,
    study: str | None,
    run: str | None,
    **choosing: object,
) -> OwnRow | None:
    """It takes what `explain` takes, and gives None unless the table is a study's own."""
    if table is None or table in BUILT_IN:
        return None
    where = {_COLUMNS.get(name, name): one for name, one in choosing.items()} | dict(where or {})
    warehouse.require()
    runs = warehouse.runs() if run is None else [find_run(warehouse, run)]
    current = current_months(runs)
    holding = [
        (one, own)
        for one in runs
        if current[one.run_id] and study in (None, one.study_name)
        if (own := own_tables(one).get(table))
    ]
    if not holding:
        return None
    found = [
        (one, own, row) for one, own in holding for row in _fitting(warehouse, one, own, where)
    ]
    if len(found) != 1:
        columns = ", ".join(holding[-1][1].table.key or holding[-1][1].columns)
        raise InputError(
            f"{'More than one' if found else 'No'} row of {table} fits. Choose one with --where "
            f"COLUMN=VALUE, by {columns}{', or with --run' * (len(holding) > 1)}."
        )
    [(manifest, own, row)] = found
    return OwnRow(
        manifest.run_id, manifest.study_name, own, row, _inputs(warehouse, manifest, own, row)
    )


def _fitting(
    warehouse: Warehouse, run: Manifest, own: OwnTable, where: Mapping[str, object]
) -> list[Row]:
    asked = {name: value for name, value in where.items() if value is not None}
    if "month" in asked and own.columns.get("month") == "int64":
        try:
            month = Month.parse(asked["month"])
        except ValueError as error:
            raise InputError(f"--month: {error}") from None
        dated = month.year and "year" in own.columns
        asked |= {"month": month.number} | ({"year": month.year} if dated else {})
    for name in asked.keys() - own.columns.keys():
        raise InputError(f"{own.name} has no column {name}. {suggest(name, own.columns)}")
    tests = [
        f"abs({identifier(name)} - try_cast(? as double)) <= 6e-7 * abs({identifier(name)})"
        if own.columns[name] in ("int64", "float64")
        else f"{identifier(name)}::varchar = ?"
        for name in asked
    ]
    parts = run.parts_of(own.name)
    require_intact(warehouse, parts)
    scan = {own.name: f"from {scan_of(warehouse, run, own.name)}"}
    with sandbox(own.file, scan, map(warehouse.file_of, parts)) as connection:
        query = f"from {identifier(own.name)} where {' and '.join(tests) or 'true'} limit 2"
        return records(
            connection.sql(query, params=list(map(str, asked.values()))).to_arrow_table()
        )


def _inputs(warehouse: Warehouse, run: Manifest, own: OwnTable, row: Row) -> list[OwnInput]:
    naming, found, parts = _NAMING.union(own.table.key), [], parts_read(run, own)
    require_intact(warehouse, parts)
    with sandbox(
        own.file, inputs_of(warehouse, run, own), map(warehouse.file_of, parts)
    ) as connection:
        for name in own.reads:
            columns = [c for c in connection.table(name).columns if c not in ("run_id", "study")]
            shared = [c for c in columns if c in row and c in naming]
            tests = " and ".join(f"{identifier(c)} is not distinct from ?" for c in shared)
            listed = ", ".join(map(identifier, columns))
            rows = connection.sql(
                f"select {listed}, count(*) over () as _count from {identifier(name)} "
                f"where {tests or 'true'} order by all limit {MOST_ROWS}",
                params=[row[c] for c in shared],
            )
            first = records(rows.to_arrow_table())
            counts = [one.pop("_count") for one in first]
            found.append(OwnInput(name, shared, max(counts, default=0), first))
    return found
