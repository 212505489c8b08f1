"""What differs between two runs: settings, the table where results part, and each view's rows."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from skywave.catalog.diff.changed_paths import cut_to_changes
from skywave.catalog.diff.comparing import Comparing
from skywave.catalog.diff.findings import Comparison, Difference, Setting
from skywave.catalog.diff.pair import StoredRun, paired
from skywave.catalog.diff.settings import differences
from skywave.catalog.own.making import own_tables
from skywave.catalog.rows.recomputed import working_tables
from skywave.catalog.rows.stored import Row, StoredRows
from skywave.catalog.views import view_tables
from skywave.schemas.declarations import View
from skywave.schemas.errors import InputError, suggest
from skywave.schemas.tables import VIEWS
from skywave.transforms.engine.graph import graph
from skywave.warehouse.archive import require_intact
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

ROWS_LISTED = 10
MOST_WORKING_ROWS = 1_000_000


def diff(
    warehouse: Warehouse,
    before: Manifest,
    after: Manifest,
    *,
    view: str | None = None,
    limit: int = ROWS_LISTED,
) -> Difference:
    """`str` of the result is the text that `skywave diff` prints.

    A `view` is compared alone, without the tables, and its rows are listed. `limit` is the most
    rows in any list.
    """
    own = own_tables(before) | own_tables(after)
    views = [] if view in own else _views(view)
    if limit < 1:
        raise InputError(f"The limit on the rows listed is {limit}. Give 1 or more.")
    require_intact(warehouse, [*before.parts, *after.parts])
    across = _across(
        [list(StoredRows(warehouse, run).rows("epochs", {})) for run in (before, after)]
    )
    with (
        paired(StoredRun(warehouse, before), StoredRun(warehouse, after), across) as pair,
        TemporaryDirectory(prefix="skywave-") as folder,
    ):
        identical = all(map(pair.same_bytes, {*before.columns, *after.columns}))
        too_long = [] if view or identical else _long_working(views, before, after)
        wanted = [one for one in views if one.name not in too_long and pair.may_differ(one)]
        tables: list[Comparison] = []
        if view or identical:
            comparing = Comparing(pair, None, limit, named=bool(view))
            compared = list(map(comparing.view, wanted))
        else:
            cut = cut_to_changes(pair, wanted, Path(folder))
            comparing = Comparing(pair, cut, limit, named=False)
            tables, compared = comparing.tables_and_views(wanted)
        owned = (matching for matching in pair.of_own_tables() if view in (None, matching.name))
        compared += map(comparing.own_table, owned)
    steps = [table for table in tables if table.name in graph().steps]
    first = next((table for table in steps if table.changed), steps[0] if steps else None)
    return Difference(
        before=_describe(before),
        after=_describe(after),
        identical=identical,
        across=across,
        only_view=view,
        settings=differing_settings(before, after),
        first_table=first.name if first else None,
        tables=tables,
        views=compared,
        too_long=too_long,
        limit=limit,
    )


def _views(name: str | None) -> list[View]:
    """Views of predictions come first."""
    keyed = {view.name: view for view in VIEWS.values() if view.key}
    if name is None:
        return sorted(keyed.values(), key=lambda view: not view.name.endswith("predictions"))
    if name not in keyed:
        raise InputError(f"There is no wide view '{name}' to compare. {suggest(name, keyed)}")
    return [keyed[name]]


def _long_working(views: Sequence[View], *runs: Manifest) -> list[str]:
    """Views of the working have several rows for each prediction, and would take the longest."""
    return [
        view.name
        for view in views
        for tables in [view_tables(view.name)]
        if not working_tables().isdisjoint(tables)
        and max(run.rows_of(tables[0]) for run in runs) > MOST_WORKING_ROWS
    ]


def _across(epochs: Sequence[Sequence[Row]]) -> tuple[str, ...]:
    """The parts of an epoch that differ, and that neither run needs to tell its own rows apart."""
    before, after = ({(e["year"], e["month"]) for e in own} for own in epochs)
    across: tuple[str, ...] = ()
    if len(before) == len(after) == 1 and before != after:
        across += ("year", "month")
    if [len(before), len(after)] == [len(own) for own in epochs]:
        one, other = ({(e["year"], e["month"]): e["r12"] for e in own} for own in epochs)
        if across:
            moved = set(one.values()) != set(other.values())
        else:
            moved = any(one[month] != other[month] for month in before & after)
        across += ("r12",) if moved else ()
    return across


def _describe(run: Manifest) -> Row:
    return {
        "run_id": run.run_id,
        "study": run.study_name,
        "method": run.method,
        "months": run.months,
    }


def differing_settings(before: Manifest, after: Manifest) -> list[Setting]:
    """Of the study, the methods' choices, the versions and the input files' hashes."""
    one, other = (
        {
            **run.study,
            "choices": run.choices,
            "versions": run.versions,
            "inputs": {file: sha256[:12] for file, sha256 in run.inputs.items()},
        }
        for run in (before, after)
    )
    return list(differences(one, other))
