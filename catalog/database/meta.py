"""The schema `meta`, in which the catalogue describes itself and its runs."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import duckdb
import pyarrow as pa
from pydantic_core import to_json

from skywave.catalog.audits import audits
from skywave.catalog.database.definitions import definition_rows, graph_of
from skywave.catalog.formulas.kept import formulas_of
from skywave.catalog.views import columns_of, view_tables
from skywave.schemas.declarations import Table, View
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import OWNERS, TABLES, VIEWS
from skywave.transforms.engine.graph import Graph, graph
from skywave.transforms.engine.macros import every_macro
from skywave.transforms.engine.quoting import literal, sql_type
from skywave.warehouse.manifest import Manifest

# A longer list in a study, such as a circuit list, is shown only by its length.
_LONGEST_LIST_SHOWN = 1000

_TYPES = {
    "": pa.string(),
    "int": pa.int64(),
    "real": pa.float64(),
    "flag": pa.bool_(),
    "time": pa.timestamp("us"),
}
_META = {
    "tables": (
        "table or view",
        "table_name kind grain about citation key made_by fast_path beyond_sql",
    ),
    "columns": (
        "column of a table or view",
        "table_name column_name type unit symbol meaning equation low:real high:real "
        "nullable:flag refers_to formula",
    ),
    "lineage": (
        "table and a table that it is made from, by the ordinary methods or in a stored run",
        "table_name made_from",
    ),
    "definitions": (
        "run and table, with the query that works the table out from its inputs",
        "run_id table_name file query",
    ),
    "macros": ("macro that the definitions call", "macro about file statement"),
    "audits": ("audit that `skywave verify` runs", "audit rule query"),
    "runs": (
        "run. current_months are those in which the plain views show it",
        "run_id study method months current_months published_utc:time seconds:real "
        "predictions:int bytes:int fingerprint",
    ),
    "settings": ("run and value in its study, method or versions", "run_id setting value"),
    "inputs": ("run and file that its study was read from", "run_id file sha256"),
    "parts": (
        "run and Parquet file",
        "run_id table_name partition:int path key sha256 rows:int bytes:int reused:flag",
    ),
    "stamp": ("catalogue. It tells skywave when to rebuild this file", "stamp"),
}


def describe_catalog(
    connection: duckdb.DuckDBPyConnection,
    runs: Sequence[Manifest],
    current_months: Mapping[str, Sequence[str]],
    stamp: str,
) -> None:
    declarations: list[Table | View] = [*VIEWS.values(), *tables_in_order()]
    graphs = dict.fromkeys([graph(), *map(graph_of, runs)])
    contents: dict[str, Iterable[tuple[Any, ...]]] = {
        "tables": map(_table_row, declarations),
        "columns": (row for declared in declarations for row in _column_rows(declared)),
        "lineage": dict.fromkeys(
            (d.name, source) for d in declarations for own in graphs for source in made_from(d, own)
        ),
        "definitions": (row for run in runs for row in definition_rows(run)),
        "macros": ((m.name, m.about, m.source, m.statement) for m in every_macro()),
        "audits": ((a.name, a.rule, a.query) for a in audits().values()),
        "runs": (_run_row(run, current_months[run.run_id]) for run in runs),
        "settings": ((run.run_id, *pair) for run in runs for pair in settings_of(run).items()),
        "inputs": ((run.run_id, *pair) for run in runs for pair in run.inputs.items()),
        "parts": (
            (run.run_id, p.table, p.partition, p.path, p.key, p.sha256, p.rows, p.bytes, p.reused)
            for run in runs
            for p in run.parts
        ),
        "stamp": [(stamp,)],
    }
    connection.execute("create schema meta")
    for name, (grain, columns) in _META.items():
        fields = [column.partition(":") for column in columns.split()]
        schema = pa.schema((column, _TYPES[kind]) for column, _, kind in fields)
        rows = [dict(zip(schema.names, row, strict=True)) for row in contents[name]]
        connection.register("described", pa.Table.from_pylist(rows, schema))
        connection.execute(f"create table meta.{name} as from described")
        connection.execute(f"comment on table meta.{name} is {literal(f'One row per {grain}.')}")
    connection.unregister("described")


def tables_in_order(own: Graph | None = None) -> list[Table]:
    """The study's tables, then each step's after those it reads, then the reference tables."""
    steps = (own or graph()).steps
    given = [table for name, table in TABLES.items() if name not in steps]
    return [
        *(table for table in given if table.scope != "reference"),
        *(step.table for step in steps.values()),
        *(table for table in given if table.scope == "reference"),
    ]


def made_from(declared: Table | View, own: Graph | None = None) -> tuple[str, ...]:
    """By a run's own graph, or else by that of the ordinary methods."""
    if isinstance(declared, View):
        return view_tables(declared.name)
    step = (own or graph()).steps.get(declared.name)
    return step.inputs if step else ()


def _table_row(declared: Table | View) -> tuple[Any, ...]:
    name, grain, about = declared.name, declared.grain, declared.about
    key = ", ".join(declared.key) or None
    if isinstance(declared, View):
        return name, "view", grain, about, None, key, f"catalog/views/{name}.sql", None, None
    step = graph().steps.get(name)
    kind = "step" if step else "reference" if declared.scope == "reference" else "study"
    made = (step and step.source, step and step.fast_path_source, declared.beyond_sql or None)
    return (name, kind, grain, about, declared.citation, key, *made)


def equation_of(declared: Table | View, column: str) -> str | None:
    """A view's column has the equation of the table that it comes from."""
    stored = (
        [TABLES[name] for name in made_from(declared)] if isinstance(declared, View) else [declared]
    )
    return next((table.derived[column] for table in stored if column in table.derived), None)


def _column_rows(declared: Table | View) -> Iterator[tuple[Any, ...]]:
    formulas = formulas_of(declared, graph())
    for name in columns_of(declared):
        column, owner = GLOSSARY[name], OWNERS.get(name)
        yield (
            declared.name,
            name,
            sql_type(name),
            column.unit or None,
            column.symbol or None,
            column.meaning,
            equation_of(declared, name),
            column.low,
            column.high,
            name in declared.nullable if isinstance(declared, Table) else None,
            owner.name if owner and owner is not declared else None,
            formulas.get(name),
        )


def _run_row(run: Manifest, current_months: Sequence[str]) -> tuple[Any, ...]:
    return (
        run.run_id,
        run.study_name,
        run.method,
        ", ".join(run.months),
        ", ".join(current_months) or None,
        run.published_at.replace(tzinfo=None),
        round((run.published_at - run.started_at).total_seconds(), 1),
        prediction_count(run),
        sum(part.bytes for part in run.parts),
        run.fingerprint,
    )


def prediction_count(run: Manifest) -> int:
    """Of every kind: each table of requests has a name that ends so."""
    return sum(part.rows for part in run.parts if part.table.endswith("requests"))


def settings_of(run: Manifest) -> dict[str, str]:
    """The study, the method's choices and the versions, flat, by dotted names."""
    study = {
        key: _summary(value, run.study_texts[key]) if _is_long(value) else value
        for key, value in run.study.items()
    }
    return dict(_flatten("", {**study, "choices": run.choices, "versions": run.versions}))


def _is_long(value: Any) -> bool:
    return isinstance(value, list) and len(value) > _LONGEST_LIST_SHOWN


def _summary(entries: list[Any], text: bytes) -> str:
    return f"{len(entries):,} entries, SHA-256 {hashlib.sha256(text).hexdigest()[:12]}"


def _flatten(name: str, value: Any) -> Iterator[tuple[str, str]]:
    if _is_long(value):
        yield name, _summary(value, to_json(value))
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        names = [str(item.get("name", number)) for number, item in enumerate(value, 1)]
        unique = len(set(names)) == len(names)
        for number, (label, item) in enumerate(zip(names, value, strict=True), 1):
            yield from _flatten(f"{name}.{label if unique else number}", item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from _flatten(f"{name}.{key}" if name else key, item)
    elif value != []:
        yield name, value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
