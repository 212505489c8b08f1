"""Compares two runs' tables and views, slice by slice where their rows belong to paths."""

from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property

from skywave.catalog.diff.changed_paths import Cut
from skywave.catalog.diff.findings import Comparison
from skywave.catalog.diff.matching import Matching
from skywave.catalog.diff.pair import Pair, paired, path_column
from skywave.catalog.diff.slices import Slice, is_sliced, slices
from skywave.catalog.diff.totals import total
from skywave.catalog.views import view_tables
from skywave.schemas.declarations import Table, View
from skywave.schemas.tables import TABLES


@dataclass(frozen=True)
class Comparing:
    """`limit` is the most rows in any list. A view that the user `named` has its rows listed.

    `cut` has the runs with only the paths in which they differ, if those are few.
    """

    whole: Pair
    cut: Cut | None
    limit: int
    named: bool

    def tables_and_views(self, views: Sequence[View]) -> tuple[list[Comparison], list[Comparison]]:
        if not self.cut:
            return self.tables(), list(map(self.view, views))
        # Most of these queries are too small for DuckDB to share out among the cores.
        with ThreadPoolExecutor(1) as beside, paired(*self.whole.runs) as own:
            tables = beside.submit(self.tables)
            compared = list(map(replace(self, whole=own).view, views))
            return tables.result(), compared

    def tables(self) -> list[Comparison]:
        moved: set[str] = set()
        in_slices: dict[str, list[Comparison]] = defaultdict(list)
        chosen = path_column if self.cut else is_sliced
        for piece in [Slice(*self.cut.tables)] if self.cut else self._slices:
            with (
                piece.runs(TABLES.keys() - self.whole.following(moved)) as runs,
                paired(*runs, self.whole.across, cut=bool(self.cut)) as pair,
            ):
                for found in pair.compared_tables(moved, chosen, pair.compare_table):
                    in_slices[found.name].append(found)

        def compare(table: Table) -> Comparison:
            if own := in_slices[table.name]:
                found = total(own, table.columns, self.limit)
                if self.cut:
                    every, kept = (runs[0].manifest for runs in (self.whole.runs, self.cut.tables))
                    found.matched += every.rows_of(table.name) - kept.rows_of(table.name)
                return found
            return self.whole.compare_table(table)

        every = self.whole.compared_tables(moved, lambda _: True, compare)
        return [found for found in every if found.differs]

    def view(self, view: View) -> Comparison:
        if self.cut and (runs := self.cut.views.get(view.name)):
            in_cut = self._view_in(Slice(*runs), view)
            every = self.whole.unchanged(view).matched
            return replace(in_cut, matched=every - in_cut.gone)
        pieces = self._slices if is_sliced(view) else [Slice(*self.whole.runs)]
        found = [self._view_in(piece, view) for piece in pieces]
        headline = total(found, view.columns, self.limit).headline
        for number, own in enumerate(found):
            if own.changed and own.headline != headline:  # Its rows were ranked by another column.
                found[number] = self._view_in(pieces[number], view, headline)
        return total(found, view.columns, self.limit)

    def own_table(self, matching: Matching) -> Comparison:
        found = matching.compare()
        self._list_rows(found, matching)
        return found

    @cached_property
    def _slices(self) -> Sequence[Slice]:
        return list(slices(self.whole.connection, *self.whole.runs))

    def _view_in(self, piece: Slice, view: View, headline: str | None = None) -> Comparison:
        """A circuit has too many rows to list unasked, so its predictions are summed up."""
        with piece.runs(view_tables(view.name)) as runs, paired(*runs, self.whole.across) as pair:
            if not pair.may_differ(view):
                return pair.unchanged(view)
            matching = pair.of_view(view)
            found = matching.compare()
            found = replace(found, headline=headline or found.headline)
            by_circuit = "circuit" in matching.key
            if by_circuit and (self.named or view.name.endswith("predictions")):
                self._list_circuits(found, matching)
            if self.named or not by_circuit:
                self._list_rows(found, matching)
            return found

    def _list_circuits(self, found: Comparison, matching: Matching) -> None:
        if found.headline:
            found.circuits = matching.changed_rows(found.headline, self.limit, "circuit")
        if found.new or found.gone:
            lists = matching.values_in_one_run("circuit", self.limit)
            found.new_circuits, found.gone_circuits = lists

    def _list_rows(self, found: Comparison, matching: Matching) -> None:
        if found.changed:
            found.changed_rows = matching.changed_rows(found.headline, self.limit)
        found.new_rows = matching.new_rows(self.limit) if found.new else []
        found.gone_rows = matching.gone_rows(self.limit) if found.gone else []
