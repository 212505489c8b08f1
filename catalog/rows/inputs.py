"""All the rows of a step's inputs that may bear on one row's key.

The walk behind a row keeps to what the row is about, such as a collision's worst point. A sum over
all the points needs these instead.
"""

from collections.abc import Collection, Sequence
from itertools import islice
from typing import Any

from skywave.catalog.rows.behind import MOST_ROWS
from skywave.catalog.rows.identity import Owners, is_role, references, without
from skywave.catalog.rows.stored import Row, RowSource
from skywave.schemas.declarations import Table
from skywave.schemas.tables import OWNERS


def inputs_by_key(
    source: RowSource, owners: Owners, table: Table, row: Row, inputs: Sequence[Table]
) -> dict[str, list[Row]]:
    """A table is cut short at `MOST_ROWS`."""
    keyed = {name: row[name] if name in table.key else None for name in table.columns}
    owners.fetch(table, [keyed])
    facts = without(owners.facts(table, keyed), table.reads_every)
    known: dict[str, Collection[Any]] = {name: {value} for name, value in facts.items()}
    found: dict[str, list[Row]] = {}
    waiting = [one for one in inputs if one.scope != "reference" and source.has(one.name)]
    # Other rows of these are read in a role, as the interferer's requirement is.
    in_roles = {OWNERS[name] for one in waiting for name in references(one) if is_role(name)}
    while waiting:
        # The most narrowed first, since its ids narrow the tables that refer to it.
        one = max(waiting, key=lambda one: (any(c in known for c in one.columns), bool(one.id)))
        waiting.remove(one)
        where = {name: known[name] for name in one.columns if name in known}
        where = {} if one in in_roles and one.scope == "run" else where
        rows = found[one.name] = list(islice(source.rows(one.name, where), MOST_ROWS))
        owners.fetch(one, rows)
        if one.id and where:
            known[one.id] = {its[one.id] for its in rows}
    return found
