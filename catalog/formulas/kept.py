"""The formulas of every table and view, kept in the user's cache, since parsing takes a second."""

import json
from functools import cache
from pathlib import Path

from skywave.catalog.views import view_query
from skywave.schemas.declarations import Table, View
from skywave.schemas.tables import TABLES, VIEWS
from skywave.transforms.engine.graph import Graph, graph
from skywave.warehouse.cache import kept

Formulas = dict[str, str]


def query_of(declared: Table | View, steps: Graph) -> str | None:
    if isinstance(declared, View):
        return view_query(declared.name)
    step = steps.steps.get(declared.name)
    return step.definition.query if step and step.definition else None


def formulas_of(declared: Table | View, steps: Graph) -> Formulas:
    """By column. One that is beyond SQL gives the reason, and a view's that of its table."""
    query = query_of(declared, steps)
    ordinary = query == query_of(declared, graph()) and declared.name in _ordinary()
    found = _ordinary()[declared.name] if ordinary else _parsed(declared, steps)
    if isinstance(declared, Table):
        beyond = declared.supplied if query else declared.derived
        return found | dict.fromkeys(beyond, f"Beyond SQL. {declared.beyond_sql}")
    homes = {name: home for name in found if (home := home_of(declared, name, steps))}
    behind = {table: formulas_of(table, steps) for table, _ in set(homes.values())}
    own = {name: formula for name, formula in found.items() if name not in homes}
    return own | {
        name: behind[t][column] for name, (t, column) in homes.items() if column in t.derived
    }


def home_of(view: View, column: str, steps: Graph) -> tuple[Table, str] | None:
    """The stored column that a view's column is a copy of."""
    table, _, own = _ordinary()[view.name].get(column, "").partition(".")
    known = table in steps.tables and own in steps.tables[table].columns
    return (steps.tables[table], own) if known else None


def _parsed(declared: Table | View, steps: Graph) -> Formulas:
    from skywave.catalog.formulas.written import formulas_in  # sqlglot is slow to import.

    columns = declared.columns if isinstance(declared, View) else tuple(declared.derived)
    query = query_of(declared, steps)
    return formulas_in(query, columns, steps.tables) if query else {}


@cache
def _ordinary() -> dict[str, Formulas]:
    every: list[Table | View] = [*TABLES.values(), *VIEWS.values()]
    code = [file.read_bytes() for file in sorted(Path(__file__).parent.glob("*.py"))]
    facts = ([(one, query_of(one, graph())) for one in every], code)

    def parse_all() -> bytes:
        return json.dumps({one.name: _parsed(one, graph()) for one in every}).encode()

    return dict(json.loads(kept("formulas", facts, parse_all)))
