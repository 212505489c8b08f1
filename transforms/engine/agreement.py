"""Holds a table's rows to its definition, worked again from the table's inputs."""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import duckdb

from skywave.schemas.declarations import Column, Table
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.methods import Choices
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.quoting import identifier, sql_type
from skywave.transforms.engine.sql import Source, require_macros, scratch_connection
from skywave.transforms.engine.step import Step

# A fast path works in single precision. These allow for that, and are far below what matters.
_RELATIVE = {"float32": 1e-4, "float64": 1e-6}
_ABSOLUTE = {"dB": 2e-3, "km": 0.02, "degrees": 2e-3, "%": 0.01}
_ABSOLUTE_ELSE = 1e-4
_OVERHEAD_SUN_DEG = 0.04  # An arccosine near 1 keeps only half its digits.
_CYCLES = {(0, 24), (0, 360), (-180, 180)}

# Rounding may put a row on either side of a threshold, such as the MUF. So a value also passes
# if the definition reaches it from inputs that differ by no more than this share.
_ROUNDING = 4e-6
_NUDGES = ((0, 1), (0, -1), (1, 1), (1, -1))


@dataclass(frozen=True)
class Disagreement:
    """`column` is None for rows that only one side has. `rows` has the first of `count`."""

    table: str
    column: str | None
    count: int
    rows: list[dict[str, Any]]


def disagreements(
    step: Step, tables: Mapping[str, Source], choices: Mapping[str, Choices], most: int = 5
) -> list[Disagreement]:
    """Where a table differs from its definition. `tables` has its rows, and its inputs'.

    An input that is absent has no rows. A column that the table was stored without is not compared.
    """
    assert step.definition
    table, query = step.table, step.definition.query
    read = [name for name in dict.fromkeys((*step.definition.tables, table.name)) if name in TABLES]
    with scratch_connection({n: tables[n] for n in read if n in tables}, choices) as connection:
        for name in set(read) - set(tables):
            nulls = ", ".join(f"null::{sql_type(c)} as {c}" for c in TABLES[name].columns)
            connection.execute(f"create temp view {name} as select 0 as run_id, {nulls} limit 0")
        require_macros(connection, query)
        stored = connection.table(table.name).columns
        columns = [c for c in (*table.given, *table.derived) if c in stored]
        if not _keep_suspects(connection, table, query, columns):
            return []
        if step.function and not step.by_definition:
            for seed, sign in _NUDGES:
                nudged = [
                    _nudged(connection, TABLES[n], seed, sign) for n in read if n != table.name
                ]
                _clear_suspects(connection, table, query, columns, nudged)
        return list(_findings(connection, table, columns, most))


def _same_key(table: Table) -> str:
    return " and ".join(
        f"stored.{c} {'is not distinct from' if c in table.nullable else '='} worked.{c}"
        for c in map(str, table.key)
    )


def _differs(column: Column, stored: str, worked: str) -> str:
    if column.kind not in _RELATIVE:
        return f"({stored} is distinct from {worked})"
    gap = f"abs({stored}::double - {worked}::double)"
    if (column.low, column.high) in _CYCLES and column.kind == "float64":
        gap = f"least({gap}, abs({gap} - {(column.high or 0) - (column.low or 0)}))"
    unit = "dB" if column.unit.startswith("dB") else column.unit
    allowed = _ABSOLUTE.get(unit, _ABSOLUTE_ELSE)
    if column.name == "solar_zenith_deg":
        allowed = _OVERHEAD_SUN_DEG
    return (
        f"coalesce({gap} > {allowed} + {_RELATIVE[column.kind]} * abs({stored}::double), "
        f"({stored} is null) != ({worked} is null))"
    )


def _keep_suspects(
    connection: duckdb.DuckDBPyConnection, table: Table, query: str, columns: Sequence[str]
) -> int:
    """Makes the table `suspects` of the rows that differ, and counts them."""
    both = "stored.run_id is not null and worked.run_id is not null"
    picked = [
        *(f"coalesce(stored.{c}, worked.{c}) as {c}" for c in table.key),
        "stored.run_id is not null as is_stored, worked.run_id is not null as is_defined",
        *(
            f"stored.{c} as stored_{c}, worked.{c} as defined_{c}, "
            f"{both} and {_differs(GLOSSARY[c], f'stored.{c}', f'worked.{c}')} as wrong_{c}"
            for c in columns
        ),
    ]
    wrong = " or ".join(["is_stored != is_defined", *(f"wrong_{c}" for c in columns)])
    # Worked first and by itself, so that the plan is the one with which it makes the table.
    connection.execute(f"create temp table worked as (\n{query}\n)")
    [(count,)] = connection.execute(
        f"create temp table suspects as from (select {', '.join(picked)} "
        f"from {table.name} as stored full join worked on {_same_key(table)}) where {wrong}"
    ).fetchall()
    return int(count)


def _nudged(connection: duckdb.DuckDBPyConnection, table: Table, seed: int, sign: int) -> str:
    """An expression that stands in for a table, with each of its results a little off."""
    dice, stored = random.Random(f"{table.name} {seed}"), connection.table(table.name).columns
    changes = ", ".join(
        f"{identifier(c)}::double * {1 + sign * _ROUNDING * dice.uniform(-1, 1)!r}::double as {c}"
        for c in table.derived
        if GLOSSARY[c].kind in _RELATIVE and c in stored
    )
    replaced = f"replace ({changes})" if changes else ""
    return f"{table.name} as not materialized (select * {replaced} from temp.main.{table.name})"


def _clear_suspects(
    connection: duckdb.DuckDBPyConnection,
    table: Table,
    query: str,
    columns: Sequence[str],
    nudged: Sequence[str],
) -> None:
    if columns and nudged:
        still = ", ".join(f"wrong_{c} = wrong_{c} and {_still_differs(c)}" for c in columns)
        connection.execute(
            f"create or replace temp table worked as with {', '.join(nudged)} from (\n{query}\n)"
        )
        connection.execute(
            f"update suspects as stored set {still} from worked where {_same_key(table)}"
        )


def _still_differs(column: str) -> str:
    stored, nudged = f"stored_{column}", f"worked.{column}"
    differs = _differs(GLOSSARY[column], stored, nudged)
    if GLOSSARY[column].kind not in _RELATIVE:
        return differs
    return (
        f"{differs} and coalesce(({stored} - defined_{column}) * ({stored} - {nudged}) > 0, true)"
    )


def _findings(
    connection: duckdb.DuckDBPyConnection, table: Table, columns: Sequence[str], most: int
) -> Iterator[Disagreement]:
    key = ", ".join(table.key)
    kinds: dict[str | None, tuple[str, str]] = {
        None: ("is_stored != is_defined", "is_stored, is_defined"),
        **{c: (f"wrong_{c}", f"stored_{c} as stored, defined_{c} as defined") for c in columns},
    }
    counting = ", ".join(f"count(*) filter ({condition})" for condition, _ in kinds.values())
    [counts] = connection.execute(f"select {counting} from suspects").fetchall()
    for (column, (condition, shown)), count in zip(kinds.items(), counts, strict=True):
        if count:
            first = f"select {key}, {shown} from suspects where {condition} order by {key} limit ?"
            rows = connection.execute(first, [most]).fetchall()
            names = [described[0] for described in connection.description]
            yield Disagreement(
                table.name, column, count, [dict(zip(names, row, strict=True)) for row in rows]
            )
