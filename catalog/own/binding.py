"""Checks a study's own tables before anything runs, and learns their columns."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

import duckdb

from skywave.catalog.own.sandbox import bound, sandbox
from skywave.catalog.views import columns_of, no_rows
from skywave.schemas.declarations import Table, View
from skywave.schemas.errors import InputError, suggest
from skywave.schemas.own_declarations import NO_ROWS
from skywave.schemas.study.own_tables import PLAIN_NAME, OwnKind, OwnTable
from skywave.schemas.tables import TABLES, VIEWS
from skywave.transforms.engine.quoting import SQL_TYPES, identifier
from skywave.transforms.engine.sql import tables_named

BUILT_IN: dict[str, Table | View] = {**TABLES, **VIEWS}


def bind(tables: Sequence[OwnTable]) -> tuple[OwnTable, ...]:
    """With their `columns` and `reads`, each after those that it reads."""
    by_name = {own.name: own for own in tables}
    reads = {own.name: _reads(own, by_name) for own in tables}
    try:
        order = [name for name in TopologicalSorter(reads).static_order() if name in by_name]
    except CycleError as error:
        circle = " reads ".join(reversed(error.args[1]))
        raise InputError(f"The study's tables are made from each other: {circle}.") from None
    done: dict[str, OwnTable] = {}
    for name in order:
        own = by_name[name]
        if own.sql is not None:
            columns = _columns(own, {one: _empty(one, done) for one in reads[name]})
            own = OwnTable(name=name, sql=own.sql, columns=columns, reads=reads[name])
        done[name] = own
    return tuple(done.values())


def _reads(own: OwnTable, others: Mapping[str, OwnTable]) -> tuple[str, ...]:
    try:
        named = tables_named(own.sql) if own.sql else ()
    except ValueError as error:
        raise InputError(
            f"{own.file}: {error}. It must be one `select`, and a pivot must list its values."
        ) from None
    names = tuple(dict.fromkeys(name.lower() for name in named))
    for name in names:
        if name not in BUILT_IN and name not in others:
            cure = suggest(name, [*others, *VIEWS, *TABLES])
            if "." in name:
                cure = "Name the file in the study's `tables`, and read it without its ending."
            raise InputError(f"{own.file} reads '{name}', which is no table. {cure}")
    return names


def _empty(name: str, own: Mapping[str, OwnTable]) -> str:
    if name in BUILT_IN:
        return no_rows(columns_of(BUILT_IN[name]))
    nulls = (f"null::{SQL_TYPES[kind]} as {identifier(c)}" for c, kind in own[name].columns.items())
    return f"select '' as run_id, {', '.join(nulls)} where false"


def _columns(own: OwnTable, inputs: Mapping[str, str]) -> dict[str, OwnKind]:
    with sandbox(own.file, inputs) as connection:
        rows = bound(connection, own.file, own.sql or "")
        columns: dict[str, OwnKind] = {}
        for written, kind in zip(rows.columns, rows.types, strict=True):
            name = written.lower()
            if not PLAIN_NAME.fullmatch(name) or name in columns:
                raise InputError(
                    f"{own.file}: the column {written} needs a plain name of its own. Give it one "
                    "with `as`, of letters, digits and underscores."
                )
            if name != "run_id":  # The catalogue adds it.
                columns[name] = _kind(own, name, str(kind))
        _require_declarations_fit(own, columns, rows)
    return columns


def _kind(own: OwnTable, column: str, sql_type: str) -> OwnKind:
    if sql_type.endswith("]") or sql_type.startswith(("STRUCT", "MAP", "UNION", "BLOB")):
        raise InputError(
            f"{own.file}: the column {column} is a {sql_type}. A stored table holds numbers, text "
            "and true or false, so unnest it, or cast it with ::varchar."
        )
    if sql_type == "BOOLEAN":
        return "bool"
    if sql_type.endswith(("INT", "INTEGER")):
        return "int64"
    return "float64" if sql_type.startswith(("FLOAT", "DOUBLE", "DECIMAL")) else "text"


def _require_declarations_fit(
    own: OwnTable, columns: Mapping[str, OwnKind], rows: duckdb.DuckDBPyRelation
) -> None:
    if not columns:
        raise InputError(f"{own.file} gives no column but run_id. Select one.")
    for name in own.declared.columns_named:
        if name not in columns:
            raise InputError(
                f"{own.file} declares the column '{name}', which its query does not give. "
                f"{suggest(name, columns)}"
            )
    for name in own.declared.ranges:
        if columns[name] in ("text", "bool"):
            raise InputError(f"{own.file} gives {name} a range, but it is no number. Remove that.")
    empty = _empty(own.name, {own.name: own.model_copy(update={"columns": columns})})
    for check in own.declared.checks:
        if check.condition != NO_ROWS:
            place = f"{own.file}, in the check '{check.condition}'"
            with sandbox(place, {own.name: empty}) as connection:
                bound(connection, place, failing(own, check.condition))


def failing(own: OwnTable, condition: str) -> str:
    """The rows that do not meet a check. A null meets none."""
    unmet = "true" if condition == NO_ROWS else f"({condition}\n) is not true"
    return f"select * exclude (run_id) from {identifier(own.name)} where {unmet}"
