"""Names a row as a person would: by circuit, hour and mode, and not by ids."""

from collections.abc import Mapping, Sequence

from skywave.catalog.rows.identity import Owners, is_role, references
from skywave.catalog.rows.stored import Row
from skywave.schemas.declarations import Table
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import OWNERS, TABLES


def _names(table: Table) -> list[str]:
    return [c for c in table.key if GLOSSARY[c].kind == "text" and not GLOSSARY[c].choices]


def namesakes(table: Table) -> list[str]:
    """Its ids of nameless things that its own names can stand for, as a circuit's for its path."""
    owners = {name: OWNERS[name] for name in table.key if name in OWNERS}
    return [
        name
        for name, owner in owners.items()
        if table.id and _names(table) and owner.scope == "partition"
        if not _names(owner) and not references(owner)
    ]


class Labels:
    def __init__(self, owners: Owners, tables: Mapping[str, Sequence[Row]]) -> None:
        self._owners = owners
        self._known = {
            (OWNERS[column].name, row[column]): {c: row[c] for c in _names(TABLES[name])}
            for name, rows in tables.items()
            for column in namesakes(TABLES[name])
            for row in reversed(rows)
        }

    def of(self, table: Table, row: Row) -> Row:
        """Its key, with each id replaced by its row's label. A role goes before its columns."""
        if table.id and (table.name, row[table.id]) in self._known:
            return self._known[table.name, row[table.id]]
        label: Row = {}
        owned = dict(self._owners.referred_to(table, row))
        for name in table.key:
            if name not in owned:
                label[name] = row[name]
                continue
            owner = OWNERS[name]
            its = self._known[owner.name, row[name]] = self.of(owner, owned[name])
            if is_role(name):
                role = name.removesuffix(GLOSSARY[name].same_as).removesuffix("_id").rstrip("_")
                label |= {f"{role}_{column}": value for column, value in its.items()}
            elif _names(owner):
                label |= its
            else:
                label |= {column: value for column, value in its.items() if column not in label}
        return label
