"""Answers a query for the first few rows of a wide view without joining all the others.

DuckDB prepares each of a view's joins in full before it gives a row, whatever the limit, but a
filter on ids spares it that. A plain query without an order asks for any rows that fit. So it is
first put to the start of the view, and if that has enough of them, they are the answer.
"""

import json
import re
from typing import Any, NamedTuple

import duckdb

from skywave.schemas.declarations import View
from skywave.schemas.tables import TABLES, VIEWS
from skywave.transforms.engine.quoting import literal

START_ROWS = 4096
FEW_ROWS = 100_000  # So short a view is joined whole in no more time.

# With any other clause, such as `group by`, a row of the answer may depend on the view's others.
_PLAIN = {"type", "modifiers", "select_list", "from_table", "where_clause", "aggregate_handling"}
_NAME = re.compile(rb'[\w."]+')
_NUMBER = re.compile(rb"\d+(?![\w.])")
_FIRST_TABLE = """
    select table_name from meta.parts
    where table_name = (select made_from from meta.lineage where table_name = {} limit 1)
    group by table_name having sum(rows) > {}
"""


class _Glance(NamedTuple):
    """A plain query of one wide view, whose `name` stands between `before` and `after`."""

    view: View
    schema: str
    before: str
    name: str
    after: str
    limit: int


def first_rows(connection: duckdb.DuckDBPyConnection, query: str) -> duckdb.DuckDBPyRelation | None:
    """None if the query has to be put to the whole view. A fault in it is then told there."""
    try:
        glance = _glance(connection, query)
        if not glance or glance.limit > START_ROWS or not (start := _start(connection, glance)):
            return None
        narrowed = f"{glance.before}(from {glance.name} {start}){glance.after}"
        asked = connection.sql(narrowed)
        if len(rows := asked.to_arrow_table()) != glance.limit:
            return None
        found = connection.from_arrow(rows)
    except duckdb.Error:
        return None
    # By way of Arrow a column that is asked for twice is renamed, and a time loses its zone.
    return found if (found.columns, found.types) == (asked.columns, asked.types) else None


def _glance(connection: duckdb.DuckDBPyConnection, query: str) -> _Glance | None:
    serialised = f"json_serialize_sql({literal(query)}, skip_null := true, skip_empty := true)"
    [(tree,)] = connection.execute(f"select {serialised}").fetchall()
    if '"class":"SUBQUERY"' in tree:  # It may read a pipe, which a second try would find empty.
        return None
    match json.loads(tree):
        case {
            "statements": [
                {
                    "node": {
                        "from_table": {"type": "BASE_TABLE", "table_name": str(name)} as table,
                        "modifiers": [
                            {"type": "LIMIT_MODIFIER", "limit": {"class": "CONSTANT"}} as limit
                        ],
                    } as select
                }
            ]
        } if name.lower() in VIEWS and _is_plain(select, table, limit):
            text = query.encode()  # DuckDB counts in bytes.
            written, number = _at(table, _NAME, text), _at(limit["limit"], _NUMBER, text)
            if written and number:
                return _Glance(
                    VIEWS[name.lower()],
                    "history" if table.get("schema_name", "").lower() == "history" else "main",
                    text[: written.start()].decode(),
                    written[0].decode(),
                    ("" if "alias" in table else f" as {name}") + text[written.end() :].decode(),
                    int(number[0]),
                )
    return None


def _at(node: dict[str, Any], form: re.Pattern[bytes], text: bytes) -> re.Match[bytes] | None:
    """What the parser implies, as the number in `limit all`, has a place far beyond the text."""
    return form.match(text, min(node.get("query_location", len(text)), len(text)))


def _is_plain(select: dict[str, Any], table: dict[str, Any], limit: dict[str, Any]) -> bool:
    return (
        {clause for clause, given in select.items() if given} <= _PLAIN
        and select["aggregate_handling"] == "STANDARD_HANDLING"
        and all(
            column["class"] in ("COLUMN_REF", "STAR") and "replace_list" not in column
            for column in select["select_list"]
        )
        and "sample" not in table
        and "offset" not in limit
        and limit.get("limit_type", "ROW_COUNT") == "ROW_COUNT"
    )


def _start(connection: duckdb.DuckDBPyConnection, glance: _Glance) -> str | None:
    """Clauses that keep the view to the run and the ids with which its first table starts."""
    found = connection.sql(_FIRST_TABLE.format(literal(glance.view.name), FEW_ROWS)).fetchall()
    if not found:
        return None
    table = TABLES[found[0][0]]
    shown = set(glance.view.columns).difference(table.nullable)
    ids = [name for name in table.columns if name.endswith("_id") and name in shown]
    ranges = "".join(f", min({name}), max({name})" for name in ids)
    first = f"from {glance.schema}.{table.name} limit {START_ROWS}"
    runs = connection.sql(f"select run_id{ranges} from ({first}) group by all").fetchall()
    if not ids or not runs:
        return None
    run_id, *ends = min(runs)
    between = map("{} between {} and {}".format, ids, ends[::2], ends[1::2])
    return f"where run_id = {literal(run_id)} and {' and '.join(between)} order by {', '.join(ids)}"
