"""What a plain DuckDB client needs to work a table again: macros, choices and definitions."""

from collections.abc import Iterator, Sequence

import duckdb
from pydantic import ValidationError

from skywave.schemas.choices import CHOICE_TABLES, RECORDS, choice_columns, stored_choices
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.methods import Choices
from skywave.transforms.engine.graph import Graph, graph
from skywave.transforms.engine.macros import every_macro
from skywave.transforms.engine.quoting import literal
from skywave.transforms.engine.sql import choices_query
from skywave.warehouse.manifest import Manifest


def choices_of(run: Manifest) -> dict[str, Choices]:
    """Empty if they are damaged, which is for `verify` to tell."""
    try:
        return stored_choices(run.choices)
    except ValidationError:
        return {}


def graph_of(run: Manifest) -> Graph:
    """With the variants that the run's choices call for."""
    return graph().under(choices_of(run))


def empty_definitions() -> Iterator[str]:
    """The statements that make the tables of choices and the macros, once the views are there."""
    for table, record in CHOICE_TABLES.items():
        nulls = choices_query(RECORDS[record])
        yield f"create table {table} as select ''::varchar as run_id, * from ({nulls}) limit 0"
        yield f"comment on table {table} is 'One row per run. The choices that make up its method.'"
        meanings = {column.name: column.meaning for column in choice_columns(RECORDS[record])}
        for name, meaning in {"run_id": GLOSSARY["run_id"].comment, **meanings}.items():
            yield f"comment on column {table}.{name} is {literal(meaning)}"
    for macro in every_macro():
        yield macro.statement


def add_choices(connection: duckdb.DuckDBPyConnection, runs: Sequence[Manifest]) -> None:
    chosen = {run.run_id: choices_of(run) for run in runs}
    for table, record in CHOICE_TABLES.items():
        by_record: dict[Choices, list[str]] = {}
        for run_id, own in chosen.items():
            if record in own:
                by_record.setdefault(own[record], []).append(run_id)
        for one, run_ids in by_record.items():
            row = choices_query(one)
            ids = ", ".join(map(literal, run_ids))
            connection.execute(f"insert into {table} select unnest([{ids}]), * from ({row})")


def definition_rows(run: Manifest) -> Iterator[tuple[str, str, str, str]]:
    for name, step in graph_of(run).steps.items():
        if name in run.columns and step.definition:
            yield run.run_id, name, step.definition.source, step.definition.query
