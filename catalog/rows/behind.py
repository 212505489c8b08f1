"""Finds the rows behind a row, by the graph of steps and the tables' declared keys.

A row's inputs are those rows of its step's tables that agree with all that it is about. An input
that shares no column with it is reached through another input, as a join would reach it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from skywave.catalog.database.meta import made_from, tables_in_order
from skywave.catalog.rows.identity import (
    TIME,
    Facts,
    Owners,
    deciding,
    fact_names,
    is_role,
    only,
    own_facts,
    references,
    role_fact_names,
    without,
)
from skywave.catalog.rows.stored import Row, RowSource
from skywave.schemas.declarations import Table, View
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import OWNERS, TABLES
from skywave.transforms.engine.graph import Graph, graph

MOST_ROWS = 20_000

# Unrelated things have these in common, so they alone lead nowhere.
_COMMON = TIME | {"frequency_mhz", "frequency_khz", "grade", "time_pct"}

_Frozen = frozenset[tuple[str, Any]]


class _Wanted(NamedTuple):
    """Rows that agree with `facts`. `time` is when the walk first had an epoch and an hour.

    A row without a time of its own, such as a point's, leads only to the rows of that time.
    """

    facts: _Frozen
    time: _Frozen


@dataclass
class Related:
    """Rows by table, each table before those that it is made from.

    `references` names the reference tables that were read. A table in `cut_short` had more than
    `MOST_ROWS` rows behind the start, and the walk went no further from it.
    """

    owners: Owners
    tables: dict[str, list[Row]] = field(default_factory=dict)
    references: list[str] = field(default_factory=list)
    cut_short: list[str] = field(default_factory=list)


def related_rows(
    source: RowSource, starts: Iterable[tuple[Table | View, Row]], own: Graph
) -> Related:
    """The rows behind some rows of wide views, or of tables, which are among them."""
    return _Walk(source, own).start(starts)


class _Walk:
    def __init__(self, source: RowSource, own: Graph) -> None:
        self._source, self._owners, self._graph = source, Owners(source), own
        self._found: dict[str, dict[Any, tuple[Row, set[_Frozen]]]] = defaultdict(dict)
        self._asked: dict[str, set[_Wanted]] = defaultdict(set)
        self._references: set[str] = set()
        self._cut_short: set[str] = set()

    def start(self, starts: Iterable[tuple[Table | View, Row]]) -> Related:
        for declared, row in starts:
            self._owners.fetch(declared, [row])
            time = frozenset(only(self._owners.facts(declared, row), TIME).items())
            if isinstance(declared, View):
                self._follow(declared, [(row, {time})])
            else:
                self._keep(declared, row, time)
        order = [one for one in reversed(tables_in_order(self._graph)) if one.scope != "reference"]
        for table in order:
            # A table that computes nothing only lists things, and its ids say which.
            if table.derived and table.name not in self._cut_short:
                self._follow(table, list(self._found[table.name].values()))
        tables = {
            table.name: [found[key][0] for key in sorted(found, key=_sort_key(table))]
            for table in order
            if (found := self._found[table.name])
        }
        return Related(self._owners, tables, sorted(self._references), sorted(self._cut_short))

    def _keep(self, table: Table, row: Row, time: _Frozen) -> None:
        """With the rows that its ids refer to."""
        key = row[table.id] if table.id else tuple(row[name] for name in table.key)
        _, times = self._found[table.name].setdefault(key, (row, set()))
        if time not in times:
            times.add(time)
            for name, owned in self._owners.referred_to(table, row):
                self._keep(OWNERS[name], owned, time)

    def _follow(self, declared: Table | View, rows: Sequence[tuple[Row, set[_Frozen]]]) -> None:
        names = made_from(declared, self._graph)
        inputs = [TABLES[name] for name in names if self._source.has(name)]
        if rows:
            self._references |= {table.name for table in inputs if table.scope == "reference"}
        inputs = [table for table in inputs if table.scope != "reference"]
        every = declared.reads_every if isinstance(declared, Table) else ()
        by_shape: dict[tuple[str, frozenset[str]], set[_Wanted]] = defaultdict(set)
        for row, times in rows:
            own = self._owners.facts(declared, row)
            for time in times:
                facts = dict(time) if TIME.isdisjoint(own) else only(dict(time), TIME - own.keys())
                facts = without(facts | own, every) if every else facts | own
                for role, its in ({"": facts} | self._owners.in_roles(facts)).items():
                    by_shape[role, frozenset(its)].add(_Wanted(frozenset(its.items()), time))
        for (role, shape), wanted in by_shape.items():
            self._join([table for table in inputs if not _knows(table, role)], shape, wanted)
        # An input of the same grain has the rows that this step left out, and why.
        for table in inputs:
            if isinstance(declared, Table) and table.key == declared.key:
                self._find(table, self._asked[declared.name], keep=True)

    def _join(self, inputs: Sequence[Table], shape: frozenset[str], wanted: set[_Wanted]) -> None:
        plan = _plan(tuple(inputs), shape)
        leads: dict[Table | None, set[_Wanted]] = {None: wanted}
        for table, through in plan:
            later = [other for other, its in plan if table in its]
            onward = frozenset().union(*map(fact_names, later))
            keep = table in inputs and bool(table.derived or not table.id)
            if keep or later:
                asked = set().union(*(leads[one] for one in through))
                leads[table] = self._find(table, asked, keep, onward)

    def _find(
        self,
        table: Table,
        wanted: Iterable[_Wanted],
        keep: bool,
        onward: frozenset[str] = frozenset(),
    ) -> set[_Wanted]:
        """Gives what the rows add to `wanted`, as far as the facts named in `onward` go."""
        shapes: dict[tuple[str, ...], dict[Any, set[_Wanted]]] = defaultdict(
            lambda: defaultdict(set)
        )
        for one in wanted:
            facts = _as_seen_by(table, dict(one.facts))
            shared = deciding(fact_names(table).intersection(facts))
            shared = (table.id,) if table.id in shared and table.id else shared
            carried = frozenset(only(facts, onward).items())
            shapes[shared][tuple(facts[name] for name in shared)].add(_Wanted(carried, one.time))

        leads = set()
        for shared, askers in shapes.items():
            for values, its in askers.items() if keep else ():
                asked = frozenset(zip(shared, values, strict=True))
                self._asked[table.name] |= {_Wanted(asked, one.time) for one in its}
            matches = self._matching(table, shared, askers)
            for row, facts in islice(matches, MOST_ROWS):
                when = only(facts, TIME)
                for carried, time in askers[tuple(facts[name] for name in shared)]:
                    time = frozenset((when | dict(time)).items())
                    if keep:
                        self._keep(table, row, time)
                    if onward:
                        joined = dict(carried) | facts
                        for its_facts in (joined, *self._owners.in_roles(joined).values()):
                            leads.add(_Wanted(frozenset(only(its_facts, onward).items()), time))
            if next(matches, None):
                self._cut_short.add(table.name)
        return leads

    def _matching(
        self, table: Table, shared: Sequence[str], wanted: Iterable[Sequence[Any]]
    ) -> Iterator[tuple[Row, Facts]]:
        """The source narrows by the table's own columns, and the rest is checked here."""
        wanted = set(wanted)
        where = {
            name: {values[place] for values in wanted}
            for place, name in enumerate(shared)
            if name in own_facts(table)
        }
        candidates = iter(self._source.rows(table.name, where))
        while rows := list(islice(candidates, MOST_ROWS)):
            self._owners.fetch(table, rows)
            for row in rows:
                facts = self._owners.facts(table, row)
                if tuple(map(facts.get, shared)) in wanted:
                    yield row, facts


@cache
def _knows(table: Table, role: str) -> bool:
    """Whether it, or a table behind it, has the role. Then the role is followed from there."""
    return any(role in fact_names(TABLES[name]) for name in graph().upstream(table.name))


@cache
def _subjects(table: Table) -> dict[str, str]:
    """Where a table has a thing only in roles, the first is its subject: the wanted one, say."""
    roles = [name for name in reversed(references(table)) if is_role(name)]
    named = {GLOSSARY[name].same_as: name for name in roles}
    return {plain: role for plain, role in named.items() if plain not in fact_names(table)}


def _as_seen_by(table: Table, facts: Facts) -> Facts:
    subjects = _subjects(table).items()
    return {role: facts[plain] for plain, role in subjects if plain in facts} | facts


def _handles(table: Table) -> frozenset[str]:
    """The facts that narrow a table down."""
    return frozenset((*own_facts(table), *_subjects(table))) - _COMMON


@cache
def _plan(
    inputs: tuple[Table, ...], shape: frozenset[str]
) -> list[tuple[Table, tuple[Table | None, ...]]]:
    """Each table, after those that it is reached through. None is the row itself."""
    known: dict[Table | None, frozenset[str]] = {None: shape}
    plan = []

    def ways_to(table: Table) -> tuple[Table | None, ...]:
        handles = _handles(table)
        # Things with ids, such as points, are those that the other inputs name.
        if table.id and any(
            table.id in references(other) and (other in known or _handles(other) & shape)
            for other in inputs
        ):
            handles = frozenset([table.id])
        if handles & shape or not handles:
            return (None,)
        return tuple(other for other, names in known.items() if handles & names)

    waiting, bridges = list(inputs), _owners_of(inputs)
    while waiting:
        reached = {table: ways for table in waiting if (ways := ways_to(table))} or {
            table: ways for table in bridges if table not in known and (ways := ways_to(table))
        }
        if not reached:
            break
        for table, ways in reached.items():
            known[table] = role_fact_names(table).union(*(known[way] for way in ways))
            plan.append((table, ways))
        waiting = [table for table in waiting if table not in reached]
    # What nothing narrows down is read whole, if it is a setting or the row sums up the run.
    whole = [table for table in waiting if shape <= _COMMON or TIME.issuperset(references(table))]
    return plan + [(table, (None,)) for table in whole]


def _owners_of(tables: Iterable[Table]) -> list[Table]:
    direct = [OWNERS[name] for table in tables for name in references(table)]
    return list(dict.fromkeys(direct + _owners_of(direct))) if direct else []


def _sort_key(table: Table) -> Any:
    """The order in which the table is stored."""
    if table.id:
        return None
    choices = [GLOSSARY[name].choices for name in table.key]
    return lambda key: [
        (value is not None, own.index(value) if own and value else value)
        for value, own in zip(key, choices, strict=True)
    ]
