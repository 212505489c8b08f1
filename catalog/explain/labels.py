"""Names a row as a person would: by circuit, hour and mode, and not by ids."""

from collections.abc import Mapping, Sequence

from skywave.catalog.facts import Owners, is_role, references
from skywave.catalog.rows import Row
from skywave.schemas.declarations import Table
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import OWNERS, TABLES


def _names(table: Table) -> list[str]:
    return [c for c in table.key if GLOSSARY[c].kind == "text" and not GLOSSARY[c].choices]


def has_name(table: Table) -> bool:
    """Whether its rows have names that the user gave them."""
    return bool(_names(table))


class Labels:
    """A thing without a name, such as a path, borrows that of a circuit on it."""

    def __init__(self, owners: Owners, tables: Mapping[str, Sequence[Row]]) -> None:
        self._owners = owners
        self._known: dict[tuple[str, int], Row] = {}
        for name, rows in tables.items():
            table = TABLES[name]
            for column in references(table) if table.id and has_name(table) else ():
                owner = OWNERS[column]
                if column in table.key and not has_name(owner) and not references(owner):
                    for row in reversed(rows):
                        self._known[owner.name, row[column]] = {c: row[c] for c in _names(table)}

    def of(self, table: Table, row: Row) -> Row:
        """Its key, with each id replaced by its row's label. A role goes before its columns."""
        label: Row = {}
        owned = dict(self._owners.referred_to(table, row))
        for name in table.key:
            if name not in owned:
                label[name] = row[name]
                continue
            owner = OWNERS[name]
            if (owner.name, row[name]) not in self._known:
                self._known[owner.name, row[name]] = self.of(owner, owned[name])
            its = self._known[owner.name, row[name]]
            if is_role(name):
                role = name.removesuffix(GLOSSARY[name].same_as).removesuffix("_id").rstrip("_")
                label |= {f"{role}_{column}": value for column, value in its.items()}
            elif has_name(owner):
                label |= its
            else:
                label |= {column: value for column, value in its.items() if column not in label}
        return label
