"""Holds a user's query to reading.

A statement's kind is not enough: a SELECT can hold a COPY, or call a function that writes a log.
Nor can DuckDB's file access be turned off, since the views and the user's own lists are files.
"""

import json
import re
from contextlib import suppress
from itertools import pairwise
from typing import Any

import duckdb

from skywave.schemas.errors import InputError

# Any other of DuckDB's table functions is refused, so one that it adds later is refused too.
# `query` is not among these, since the text that it runs can be put together as it runs.
_READING = re.compile(
    r"(read|parquet|duckdb|pragma|histogram|repeat|test)(_\w+)?|range|generate_series|unnest|glob"
    r"|json_each|json_tree|summary|sniff_csv|query_table|pg_timezone_names|icu_calendar_names"
)
_WRITING = ("copy", "insert", "update", "delete", "merge")
_TABLE_FUNCTIONS = "select function_name from duckdb_functions() where function_type = 'table'"


def require_read_only(connection: duckdb.DuckDBPyConnection, query: str) -> None:
    """Raises InputError unless it is one query that only reads, or the `explain` of one."""
    connection.extract_statements(query)  # A fault of syntax is told in DuckDB's own words.
    query = _explained(connection, query)
    tokens = _tokens(query)
    while tokens and tokens[-1][1] == ";":
        query = query[: tokens.pop()[0]]
    # Only a query can stand in brackets after `from`.
    if not tokens or not _parses(connection, f"from (\n{query}\n)"):
        raise _refusal()
    writes, called = _from_tree(connection, query) or _from_words([word for _, word in tokens])
    if writes:
        raise _refusal()
    if unknown := {name for name in called if not _READING.fullmatch(name)}:
        for (name,) in connection.execute(_TABLE_FUNCTIONS).fetchall():
            if name in unknown:
                raise _refusal(f"The function {name} could write or change a setting. ")


def _refusal(reason: str = "") -> InputError:
    return InputError(
        f"{reason}Give one query that only reads: select, from, with, describe, summarize, show, "
        "pivot or explain. Nothing can be written here; to keep a result, use --format csv."
    )


def _tokens(query: str) -> list[tuple[int, str]]:
    """Where each word or sign starts, and what it is. Comments are left out."""
    encoded = query.encode()  # DuckDB counts in bytes.
    found = [*duckdb.tokenize(query), (len(encoded), None)]
    return [
        (len(encoded[:start].decode()), encoded[start:end].decode().strip().lower())
        for (start, kind), (end, _) in pairwise(found)
        if kind != duckdb.token_type.comment
    ]


def _parses(connection: duckdb.DuckDBPyConnection, text: str) -> bool:
    with suppress(duckdb.ParserException):
        return bool(connection.extract_statements(text))
    return False


def _explained(connection: duckdb.DuckDBPyConnection, query: str) -> str:
    """The statement that follows `explain` and its options, or else the query itself."""
    tokens = _tokens(query)
    if tokens and tokens[0][1] == "explain":
        for start, _ in tokens[1:]:
            if _parses(connection, query[start:]):
                return query[start:] if _parses(connection, f"{query[:start]} select 1") else query
    return query


def _from_tree(connection: duckdb.DuckDBPyConnection, query: str) -> tuple[bool, set[str]] | None:
    """Whether it holds a statement that writes, and the table functions that it calls."""
    [(text,)] = connection.execute("select json_serialize_sql(?)", [query]).fetchall()
    nodes: list[dict[str, Any]] = []

    def keep(node: dict[str, Any]) -> dict[str, Any]:
        nodes.append(node)
        return node

    if json.loads(text, object_hook=keep)["error"]:
        return None
    writes = any(str(node.get("type")).endswith("_QUERY_NODE") for node in nodes)
    calls = (node["function"] for node in nodes if node.get("type") == "TABLE_FUNCTION")
    return writes, {call["function_name"].lower() for call in calls}


def _from_words(words: list[str]) -> tuple[bool, set[str]]:
    """The same for a pivot, of which DuckDB gives no tree. It errs towards refusing."""
    writes = any(one == "(" and other in _WRITING for one, other in pairwise(words))
    return writes, {one.strip("\"'") for one, other in pairwise(words) if other == "("}
