"""Finds the one row that an explanation starts from, or says what would single it out."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from textwrap import fill
from typing import Any

import duckdb

from skywave.catalog.database.listings import known_table
from skywave.catalog.database.runs import find_run
from skywave.catalog.explain.conditions import Condition, as_typed, option, value_in
from skywave.catalog.explain.labels import namesakes
from skywave.catalog.explain.shell import quoted
from skywave.catalog.rows.identity import is_role, references
from skywave.catalog.rows.stored import Row, reading_parts, records
from skywave.catalog.views import RunQueries
from skywave.schemas.declarations import Table, View
from skywave.schemas.errors import InputError, suggest
from skywave.schemas.tables import OWNERS, TABLES, VIEWS
from skywave.transforms.engine.duckdb_settings import DUCKDB_CONFIG, hide_progress_bar
from skywave.transforms.engine.quoting import identifier
from skywave.warehouse.manifest import Manifest, current_months
from skywave.warehouse.store import Warehouse

_VALUES_SHOWN = 24


@dataclass(frozen=True, eq=False)
class _Place:
    """A table or view in one run. `key` has the columns by which a person tells its rows apart."""

    run: Manifest
    declared: Table | View
    query: str
    columns: Sequence[str]
    key: Sequence[str]

    def rows(self, conditions: Sequence[Condition]) -> str:
        tests = [condition.sql(self.columns) for condition in conditions]
        return f"from ({self.query}) where {' and '.join(tests) or 'true'}"

    def shared_request(self, other: "_Place") -> str | None:
        """The id by which both show the same predictions, if they do."""
        shared = [name for name in _request_ids(self.declared) if name in other.columns]
        return shared[0] if shared and self.run is other.run else None


def _request_ids(declared: Table | View) -> list[str]:
    return [name for name in references(declared) if OWNERS[name].name.endswith("requests")]


def find_start(
    warehouse: Warehouse,
    conditions: Sequence[Condition],
    table: str | None,
    study: str | None,
    run: str | None,
) -> tuple[Manifest, list[tuple[Table | View, Row]]]:
    """Without a table it looks in the views of predictions, and without a run in the newest.

    The row comes first. Any others show the same prediction in other views, such as a digital one.
    """
    places = _places(_runs(warehouse, study, run), table)
    with duckdb.connect(config=DUCKDB_CONFIG) as connection, reading_parts():
        hide_progress_bar(connection)

        def rows_in(place: _Place, wanted: Sequence[Condition], limit: str = "") -> list[Row]:
            columns = ", ".join(map(identifier, place.declared.columns))
            query = f"select {columns} {place.rows(wanted)} {limit}"
            return records(connection.sql(query).to_arrow_table())

        found: dict[_Place, list[Row]] = {}
        for place in places:
            possible = all(condition.may_hold_in(place.run.months) for condition in conditions)
            if possible and not any(map(place.shared_request, found)):
                found[place] = rows_in(place, conditions, "limit 2")
                found = {one: rows for one, rows in found.items() if rows}
        if not found:
            raise InputError(_why_none(connection, places, conditions))
        if sum(map(len, found.values())) > 1:
            raise InputError(_what_settles(connection, list(found), conditions))
        [(place, [row])] = found.items()
        starts = [(place.declared, row)]
        for other in places:
            if other is not place and (request := other.shared_request(place)):
                same = [Condition(request, row[request])]
                starts += [(other.declared, one) for one in rows_in(other, same)]
    return place.run, starts


def _runs(
    warehouse: Warehouse, study: str | None, name: str | None
) -> list[tuple[Manifest, RunQueries]]:
    warehouse.require()
    runs = warehouse.runs() if name is None else [find_run(warehouse, name)]
    if not runs:
        raise InputError(f"{warehouse.root} has no runs. Make one with `skywave run`.")
    studies = [run.study_name for run in runs]
    if study is not None and study not in studies:
        where = f"in {warehouse.root}" if name is None else f"in run {runs[0].run_id}"
        raise InputError(f"There is no study '{study}' {where}. {suggest(study, studies)}")
    current = current_months(runs)
    return [
        (run, RunQueries(warehouse, run, current[run.run_id]))
        for run in runs
        if current[run.run_id] and study in (None, run.study_name)
    ]


def _places(runs: Sequence[tuple[Manifest, RunQueries]], table: str | None) -> list[_Place]:
    plainest_first = sorted((name for name in VIEWS if name.endswith("predictions")), key=len)
    wanted: list[Table | View] = [VIEWS[n] for n in plainest_first if _request_ids(VIEWS[n])]
    if table is not None:
        wanted = [VIEWS.get(known_table(table)) or TABLES[table]]
    places = [
        _Place(run, one, queries.rows(one), one.columns, one.key or references(one))
        if isinstance(one, View)
        else _with_owners(run, queries, one)
        for run, queries in runs
        for one in wanted
        if queries.has(one)
    ]
    if table in TABLES and TABLES[table].scope == "reference":
        raise InputError(f"{table} ships with skywave, so nothing lies behind it. Query it in SQL.")
    if not places:
        raise InputError(
            f"No run that was looked in has {table or 'predictions'}. `skywave runs` lists the "
            "runs, and --run names an older one."
        )
    return places


def _with_owners(run: Manifest, queries: RunQueries, table: Table) -> _Place:
    """A stored table, with the settings and keys of the rows that its ids lead to."""
    query, columns, joined = queries.rows(table), list(table.columns), [table]
    for name in columns:  # It grows as owners are joined.
        owner = OWNERS.get(name)
        if owner and owner not in joined and not is_role(name) and queries.has(owner):
            added = [one for one in (*owner.key, *owner.given) if one not in columns]
            listed = ", ".join(map(identifier, (name, *added)))
            owned = f"select {listed} from ({queries.rows(owner)})"
            query = f"from ({query}) left join ({owned}) using ({name})"
            columns += added
            joined.append(owner)
    named = {OWNERS[name] for one in joined for name in namesakes(one)}
    keys = [name for one in joined if one not in named for name in one.key]
    key = [name for name in keys if name not in OWNERS or is_role(name)]
    return _Place(run, table, query, columns, list(dict.fromkeys(key)))


def _values(
    connection: duckdb.DuckDBPyConnection,
    places: Sequence[_Place],
    conditions: Sequence[Condition],
    columns: Sequence[str],
) -> dict[str, list[Any]]:
    """The values of each column in the rows that meet the conditions."""
    values: dict[str, set[Any]] = {name: set() for name in columns}
    for place in places:
        if held := {name: sql for name in columns if (sql := value_in(name, place.columns))}:
            lists = ", ".join(f"list(distinct {sql})" for sql in held.values())
            [found] = connection.sql(f"select {lists} {place.rows(conditions)}").fetchall()
            for name, some in zip(held, found, strict=True):
                values[name].update(some or ())
    return {name: sorted(some - {None}) for name, some in values.items()}


def _why_none(
    connection: duckdb.DuckDBPyConnection, places: Sequence[_Place], conditions: Sequence[Condition]
) -> str:
    """Names the first condition that no row meets, and the values that some do."""
    names = " or ".join(dict.fromkeys(place.declared.name for place in places))
    for number, condition in enumerate(conditions):
        column, earlier = condition.column, conditions[:number]
        if not any(value_in(column, place.columns) for place in places):
            cure = suggest(column, (name for place in places for name in place.columns))
            return f"{condition}: {names} has no column {column}. {cure}"
        so_far = (f"select 1 {place.rows([*earlier, condition])} limit 1" for place in places)
        if not any(connection.sql(query).fetchall() for query in so_far):
            values = _values(connection, places, earlier, [column])[column]
            if isinstance(condition.value, str):
                cure = suggest(condition.value, values)
            else:
                cure = f"Use one of: {_listed(as_typed(column, value) for value in values)}"
            among = f" with {' '.join(map(str, earlier))}" if earlier else ""
            return f"No row of {names}{among} has {condition}. {cure}"
    return f"{names} has no rows."


def _what_settles(
    connection: duckdb.DuckDBPyConnection, places: Sequence[_Place], conditions: Sequence[Condition]
) -> str:
    choices = list(_choices(connection, places, conditions))
    lines = [f"  {start}{_listed(values)}" for start, values in choices if len(values) > 1]
    if not lines:
        lines = [
            f"  --where COLUMN=VALUE, with a column of `skywave tables {places[0].declared.name}`"
        ]
    lines = [fill(line, 100, subsequent_indent=" " * 6, break_on_hyphens=False) for line in lines]
    return "\n".join(["More than one row fits. Choose with:", *lines])


def _choices(
    connection: duckdb.DuckDBPyConnection, places: Sequence[_Place], conditions: Sequence[Condition]
) -> Iterator[tuple[str, list[str]]]:
    """Each option, with the values that it has among the rows that fit."""
    studies = {place.run.study_name: place.run.run_id for place in places}
    yield "--study ", list(map(quoted, studies))
    yield "--run ", list(studies.values())
    yield "--table ", list(dict.fromkeys(place.declared.name for place in places))
    same = {"year": "month", "frequency_khz": "frequency_mhz"}
    columns = list(dict.fromkeys(same.get(name, name) for place in places for name in place.key))
    for name, values in _values(connection, places, conditions, columns).items():
        yield option(name), [as_typed(name, value) for value in values]


def _listed(values: Iterable[str]) -> str:
    every = list(values)
    most = _VALUES_SHOWN if max(map(len, every), default=0) < 8 else _VALUES_SHOWN // 4
    more = f", … ({len(every):,} in all)" if len(every) > most else ""
    return ", ".join(every[:most]) + more
