"""Conditions that keep a run's tables to one circuit and the rows behind it.

They follow the declared ids, so a table added later needs nothing here.
"""

from collections.abc import Callable, Collection, Iterator

from skywave.schemas.declarations import Table
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import OWNERS
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.quoting import identifier, literal


def circuit_conditions(
    tables: Collection[Table], circuit: str, scan: Callable[[Table], str]
) -> dict[Table, str]:
    """A table that has no bearing on the circuit gets none. `scan` reads a table whole."""
    kept = {
        table: f"circuit = {literal(circuit)}" for table in tables if "circuit" in table.columns
    }
    named = list(kept)

    def among(column: str, *sources: tuple[Table, str]) -> str:
        values = " union ".join(
            f"select {identifier(name)} from {scan(table)} where {kept[table]}"
            for table, name in sources
        )
        return f"{identifier(column)} in ({values})"

    def keep_rows_that_refer_to_kept_ones() -> None:
        # The list grows as it is read, so that each table goes by the nearest owner.
        owners = list(kept)
        for owner in owners:
            for table in tables:
                names = [name for name in table.columns if OWNERS.get(name) is owner]
                if names and owner.id and table not in kept:
                    name = min(names, key=lambda name: bool(GLOSSARY[name].same_as))
                    kept[table] = among(name, (owner, owner.id))
                    owners.append(table)

    def keep_rows_used_by(users: Collection[Table], candidates: Collection[Table]) -> None:
        for table in candidates:
            name = table.id or table.key[0]
            sources = [(user, name) for user in users if name in user.columns]
            if sources and table not in kept and (table.id or table.name not in graph().steps):
                kept[table] = among(name, *sources)

    for table in named:
        kept[table] = " or ".join((kept[table], *_companions(table, kept[table], tables, scan)))
    keep_rows_that_refer_to_kept_ones()  # Its settings and predictions.
    keep_rows_used_by(named, [table for table in tables if table.id])  # Its path,
    keep_rows_that_refer_to_kept_ones()  # with that path's points, hours and modes.
    users: list[Table] = []
    while len(users) < len(kept):  # The epochs, antennas and so on that any of those name.
        keep_rows_used_by(users := list(kept), tables)
    return kept


def _companions(
    owner: Table, condition: str, tables: Collection[Table], scan: Callable[[Table], str]
) -> Iterator[str]:
    """Conditions for the rows that the chosen ones are paired with, such as their interferers'."""
    chosen = f"select {owner.id} from {scan(owner)} where {condition}"
    for table in tables:
        for name in table.columns if owner.id in table.columns else ():
            if GLOSSARY[name].same_as == owner.id:
                paired = f"select {name} from {scan(table)} where {owner.id} in ({chosen})"
                yield f"{owner.id} in ({paired})"
