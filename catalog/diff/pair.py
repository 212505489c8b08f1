"""Two runs in one connection, with their rows matched by what they are and never by their ids."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import duckdb

from skywave.catalog.database.connect import bounded_connection
from skywave.catalog.database.definitions import choices_of
from skywave.catalog.database.meta import made_from, tables_in_order
from skywave.catalog.diff.findings import Comparison
from skywave.catalog.diff.matching import Matching
from skywave.catalog.own.making import own_tables, scan_of
from skywave.catalog.rows.stored import reading_parts
from skywave.catalog.views import RunQueries, columns_of, no_rows, view_tables
from skywave.catalog.views.one_run import DECLARED
from skywave.schemas.declarations import Table, View
from skywave.schemas.tables import OWNERS, TABLES
from skywave.transforms.engine.duckdb_settings import hide_progress_bar
from skywave.transforms.engine.graph import Graph, graph
from skywave.transforms.engine.quoting import identifier
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

# These views have a row for each of these, which are counted without all the view's joins.
ROWS_OF = {
    "predictions": "circuit_reliability join grades using (grade_id) where main_grade",
    "receptions": "reception_reliability",
    "requirement_points": "requirement_reliability",
    "single_interference": (
        "overall_reliability join situations using (situation_id) where interferer_id is not null"
    ),
}


@cache
def path_column(table: Table) -> str | None:
    """The id that leads to each row's path, in a table that is made of paths' own rows.

    It is first in the order of the rows, so each path's rows lie together.
    """
    if table.name == "path_ends":
        return table.id
    ids = [name for name in table.key if name.endswith("_id")]
    if table.scope == "reference" or not all(name in OWNERS for name in ids):
        return None
    if table.scope == "run":  # Of these, only the cautions on circuits' antennas are wanted.
        return "circuit_id" if table.name == "antenna_cautions" else None
    return next((name for name in table.key[:1] if name in ids and path_column(OWNERS[name])), None)


class StoredRun(NamedTuple):
    warehouse: Warehouse
    manifest: Manifest

    def rows(self, declared: Table | View) -> str:
        """A query, which has no rows if the run lacks the table or view."""
        queries = RunQueries(*self)
        return queries.rows(declared) if queries.has(declared) else no_rows(columns_of(declared))

    def row_count(self, view: View, connection: duckdb.DuckDBPyConnection) -> int:
        source = ROWS_OF.get(view.name, view.name)
        named = [DECLARED[word] for word in source.split() if word in DECLARED]
        tables = ", ".join(f"{one.name} as ({self.rows(one)})" for one in named)
        [(rows,)] = connection.execute(f"with {tables} select count(*) from {source}").fetchall()
        return int(rows)


@contextmanager
def paired(
    before: StoredRun, after: StoredRun, across: Sequence[str] = (), *, cut: bool = False
) -> Iterator["Pair"]:
    """Rows are matched without regard to the columns in `across`.

    Runs that are `cut` to their changes give a path's own rows the same ids.
    """
    with (
        TemporaryDirectory(prefix="skywave-") as folder,
        reading_parts(),
        bounded_connection(Path(folder)) as connection,
    ):
        hide_progress_bar(connection)
        connection.execute("set preserve_insertion_order = false")
        yield Pair(connection, (before, after), across, cut)


class Pair:
    def __init__(
        self,
        connection: duckdb.DuckDBPyConnection,
        runs: tuple[StoredRun, StoredRun],
        across: Sequence[str],
        cut: bool,
    ) -> None:
        self.connection, self.runs, self.across = connection, runs, across
        self._ids_agree = {name: True for name in TABLES if cut and path_column(TABLES[name])}

    def same_bytes(self, name: str) -> bool:
        before, after = (
            [(part.partition, part.sha256) for part in run.manifest.parts_of(name)]
            for run in self.runs
        )
        return before == after

    def differing_tables(self) -> Iterator[tuple[Matching, Comparison]]:
        for found in self.compared_tables(set(), lambda _: True, self.compare_table):
            if found.differs:
                yield self._of_table(TABLES[found.name]), found

    def compared_tables(
        self,
        moved: set[str],
        chosen: Callable[[Table], object],
        compare: Callable[[Table], Comparison],
    ) -> Iterator[Comparison]:
        """In the order in which they are made, less all that follows from a step that changed.

        Those steps, and the tables that they lead to, are added to `moved`.
        """
        own = self._graph()
        for table in sorted(tables_in_order(own), key=lambda table: table.scope != "reference"):
            if moved.intersection(made_from(table, own)):
                if not self.same_bytes(table.name):
                    moved.add(table.name)
            elif chosen(table):
                found = compare(table)
                if found.changed and table.name in graph().steps:
                    moved.add(table.name)
                yield found

    def following(self, moved: set[str]) -> set[str]:
        """The tables that are made from any of these, and so are not compared."""
        return {name for name, step in self._graph().steps.items() if moved & {*step.inputs}}

    def _graph(self) -> Graph:
        """With the variants of both runs, which may read more tables than the ordinary steps."""
        return graph().under(
            {
                f"{side}.{record}": choices
                for side, run in enumerate(self.runs)
                for record, choices in choices_of(run.manifest).items()
            }
        )

    def compare_table(self, table: Table) -> Comparison:
        if self._worth_comparing(table):
            return self._of_table(table).compare()
        rows = self.runs[0].manifest.rows_of(table.name)
        return Comparison(table.name, self._key(table), rows, 0, 0, 0, [])

    def _worth_comparing(self, table: Table) -> bool:
        if not any(table.name in run.manifest.columns for run in self.runs):
            return False
        # A number that no table owns, such as a timetable's, means nothing in another run.
        if any(name.endswith("_id") and name not in OWNERS for name in table.key):
            return False
        return not self.same_bytes(table.name) or bool(self._renumbered(table, table.columns))

    def may_differ(self, view: View) -> bool:
        """Not if the runs made the view from the very same bytes, or neither has it."""
        present = any(RunQueries(*run).has(view) for run in self.runs)
        return present and not all(map(self.same_bytes, view_tables(view.name)))

    def unchanged(self, view: View) -> Comparison:
        rows = self.runs[0].row_count(view, self.connection)
        return Comparison(view.name, self._key(view), rows, 0, 0, 0, [])

    def of_view(self, view: View) -> Matching:
        key = self._key(view)
        values = [
            name
            for name in view.columns
            if name not in (*view.key, *self.across) and not name.endswith("_id")
        ]
        before, after = (self._made_once(side, view, [*key, *values]) for side in (0, 1))
        return Matching(self.connection, view.name, before, after, key, values)

    def of_own_tables(self) -> Iterator[Matching]:
        """The studies' own tables whose bytes differ, in the columns that both runs have alike."""
        before, after = (own_tables(run.manifest) for run in self.runs)
        for name, own in (before | after).items():
            if not self.same_bytes(name):
                alike = [
                    c
                    for c, kind in own.columns.items()
                    if before.get(name, own).columns.get(c) == kind
                ]
                kept = [c for c in alike if c not in self.across]
                key = [c for c in own.table.key if c in kept] if own.table.key else kept
                one, other = (self._own_rows(side, name) for side in (0, 1))
                values = [c for c in kept if c not in key]
                glossary = own.table.own_columns
                yield Matching(self.connection, name, one, other, key, values, (), glossary)

    def _own_rows(self, side: int, name: str) -> str:
        if name in self.runs[side].manifest.columns:
            return f"from {scan_of(*self.runs[side], name)}"
        return f"from {scan_of(*self.runs[1 - side], name)} where false"

    def _made_once(self, side: int, view: View, columns: Sequence[str]) -> str:
        """It is read several times, and its joins are slow."""
        listed = ", ".join(map(identifier, columns))
        self.connection.execute(
            f"create temp table view_{side} as select {listed} from ({self._stored(side, view)})"
        )
        return f"from view_{side}"

    def _of_table(self, table: Table) -> Matching:
        key = self._key(table)
        values = [name for name in table.columns if name not in (*key, table.id)]
        renumbered = self._renumbered(table, table.columns)
        before, after = (self._with_twins(side, table, renumbered) for side in (0, 1))
        if table.id and table.name not in graph().steps:
            # Each partition has its own row for a thing that several use, such as an antenna.
            names = [identifier(f"same_{name}" if name in renumbered else name) for name in key]
            once = f"distinct on ({', '.join(names)})" if names else ""
            before, after = (f"select {once} * from ({query})" for query in (before, after))
        return Matching(self.connection, table.name, before, after, key, values, renumbered)

    def _key(self, declared: Table | View) -> list[str]:
        is_reference = isinstance(declared, Table) and declared.scope == "reference"
        return [name for name in declared.key if is_reference or name not in self.across]

    def _stored(self, side: int, declared: Table | View) -> str:
        return self.runs[side].rows(declared)

    def _renumbered(self, table: Table, columns: Sequence[str]) -> list[str]:
        """The references that the two runs number differently."""
        references = [name for name in columns if name in OWNERS and name != table.id]
        return [name for name in references if not self._number_alike(OWNERS[name].name)]

    def _with_twins(self, side: int, table: Table, renumbered: Sequence[str]) -> str:
        """Beside each of these ids, a number that its row has in both runs."""
        twins = "".join(f", ids_{name}.number as same_{name}" for name in renumbered)
        joins = "".join(
            f" left join (from ids_of_{OWNERS[name].name} where side = {side}) as ids_{name}"
            f" on ids_{name}.id = stored.{name}"
            for name in renumbered
        )
        return f"select stored.*{twins} from ({self._stored(side, table)}) as stored{joins}"

    def _number_alike(self, name: str) -> bool:
        """Whether each id means the same row in both runs. If not, `ids_of_<name>` joins them."""
        if name not in self._ids_agree:
            table = TABLES[name]
            key = self._key(table)
            renumbered = self._renumbered(table, key)
            # Partitions may each number the same antenna, and a circuit may change partitions.
            numbered_once = name in graph().steps or len(self.runs[0].manifest.parts_of(name)) < 2
            self._ids_agree[name] = (
                numbered_once and not renumbered and self.same_bytes(name)
            ) or self._number_together(table, key, renumbered)
        return self._ids_agree[name]

    def _number_together(self, table: Table, key: Sequence[str], renumbered: Sequence[str]) -> bool:
        order = ", ".join(identifier(f"same_{n}" if n in renumbered else n) for n in key)
        sides = " union all ".join(
            f"select {side} as side, * from ({self._with_twins(side, table, renumbered)})"
            for side in (0, 1)
        )
        self.connection.execute(
            f"create temp table ids_of_{table.name} as select side, {table.id} as id, "
            f"dense_rank() over ({order and f'order by {order}'}) as number from ({sides})"
        )
        return not self.connection.execute(
            f"select 1 from ids_of_{table.name} group by number "
            "having count(*) != 2 or min(id) != max(id) limit 1"
        ).fetchall()
