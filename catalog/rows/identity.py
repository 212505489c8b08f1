"""What a row is about: its keys, and those of every row that its ids lead to."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from skywave.catalog.rows.stored import Row, RowSource
from skywave.schemas.declarations import Table, View
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import OWNERS, TABLES

Facts = dict[str, Any]

TIME = frozenset({"epoch_id", "year", "month", "r12", "hour_utc"})


def only(facts: Mapping[str, Any], names: Iterable[str]) -> Facts:
    return {name: facts[name] for name in names if name in facts}


@cache
def references(declared: Table | View) -> tuple[str, ...]:
    """Its columns that hold other tables' ids, under their own names or in a role."""
    own = declared.id if isinstance(declared, Table) else None
    return tuple(name for name in declared.columns if name in OWNERS and name != own)


def is_role(name: str) -> bool:
    """Whether the column holds another thing's id, such as an interferer's."""
    return bool(GLOSSARY[name].same_as)


@cache
def own_facts(declared: Table | View) -> tuple[str, ...]:
    """Its columns by which a row of another table could belong with one of its own."""
    if isinstance(declared, View):
        return tuple(dict.fromkeys((*references(declared), *declared.key)))
    keys = {name for table in TABLES.values() if table.scope != "reference" for name in table.key}
    names = [name for name in declared.given if name in keys]
    own_id = [declared.id] if declared.id else []
    return tuple(dict.fromkeys((*own_id, *declared.key, *references(declared), *names)))


@cache
def _lent(owner: Table) -> frozenset[str]:
    """The facts that a row takes on with this table's id.

    A computed thing lends only ids: a mode's hops say nothing about a point's.
    """
    return frozenset(
        name
        for name in fact_names(owner)
        if not owner.derived or name in OWNERS or name not in own_facts(owner)
    )


@cache
def fact_names(declared: Table | View) -> frozenset[str]:
    plain = [name for name in references(declared) if not is_role(name)]
    return frozenset(own_facts(declared)).union(*(_lent(OWNERS[name]) for name in plain))


def role_fact_names(declared: Table | View) -> frozenset[str]:
    """Those of `fact_names`, and all that its rows' roles lead to."""
    roles = [name for name in fact_names(declared) if is_role(name)]
    return fact_names(declared).union(*(_lent(OWNERS[name]) for name in roles))


def without(facts: Facts, names: Sequence[str]) -> Facts:
    """Less these, and any id that would imply one of them."""
    return {
        name: value
        for name, value in facts.items()
        if name not in names and (name not in OWNERS or _lent(OWNERS[name]).isdisjoint(names))
    }


@cache
def deciding(names: frozenset[str]) -> tuple[str, ...]:
    """These facts, less those that an id among them implies. Ids stay, since they narrow a scan."""
    implied = [_lent(OWNERS[name]) for name in names if name in OWNERS and not is_role(name)]
    return tuple(sorted(n for n in names if n in OWNERS or not any(n in some for some in implied)))


class Owners:
    """The rows that ids refer to. Each is fetched once, with many others."""

    def __init__(self, source: RowSource) -> None:
        self._source = source
        self._rows: dict[tuple[str, int], Row | None] = {}
        self._lent: dict[tuple[str, int], Facts] = {}

    def fetch(self, declared: Table | View, rows: Sequence[Row]) -> None:
        """Gets all that these rows' ids lead to."""
        for name in references(declared):
            owner = OWNERS[name]
            ids = {row[name] for row in rows if (owner.name, row[name]) not in self._rows} - {None}
            if ids and owner.id:
                found = list(self._source.rows(owner.name, {owner.id: ids}))
                self._rows |= {(owner.name, one): None for one in ids}
                self._rows |= {(owner.name, row[owner.id]): row for row in found}
                self.fetch(owner, found)

    def referred_to(self, declared: Table | View, row: Row) -> Iterator[tuple[str, Row]]:
        """Each of a fetched row's id columns, with the row that it refers to."""
        for name in references(declared):
            if owned := self._rows.get((OWNERS[name].name, row[name])):
                yield name, owned

    def facts(self, declared: Table | View, row: Row) -> Facts:
        """Of a fetched row. A null is no fact."""
        facts: Facts = {}
        for name in references(declared):
            if not is_role(name):
                facts |= self._lent_by(name, row[name])
        return facts | {name: row[name] for name in own_facts(declared) if row[name] is not None}

    def in_roles(self, facts: Facts) -> dict[str, Facts]:
        """For each role among the facts, those of the thing that plays it, at the same time."""
        roles = {
            name: only(facts, TIME) | self._lent_by(name, value)
            for name, value in facts.items()
            if is_role(name)
        }
        # An interferer's circuit adds nothing to the interferer's prediction.
        return {
            name: own
            for name, own in roles.items()
            if not any(own.items() < other.items() for other in roles.values())
        }

    def _lent_by(self, column: str, value: int | None) -> Facts:
        owner = OWNERS[column]
        if value is None:
            return {}
        if (owner.name, value) not in self._lent:
            row = self._rows.get((owner.name, value))
            facts = self.facts(owner, row) if row else {str(owner.id): value}
            self._lent[owner.name, value] = only(facts, _lent(owner))
        return self._lent[owner.name, value]
