"""Follows one number back to its sources."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from skywave.catalog.database.definitions import choices_of, graph_of
from skywave.catalog.explain.conditions import conditions_of
from skywave.catalog.explain.explanation import Explanation
from skywave.catalog.explain.labels import Labels
from skywave.catalog.explain.start import find_start
from skywave.catalog.rows.behind import related_rows
from skywave.catalog.rows.recomputed import RecomputedRows, stores_only_results
from skywave.catalog.rows.stored import Row, RowSource, StoredRows
from skywave.schemas.declarations import Table, View
from skywave.schemas.tables import TABLES
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse


def explain(
    warehouse: Warehouse,
    *,
    circuit: str | None = None,
    hour: int | None = None,
    frequency: float | None = None,
    month: str | int | None = None,
    r12: float | None = None,
    table: str | None = None,
    where: Mapping[str, object] | None = None,
    study: str | None = None,
    run: str | None = None,
) -> Explanation:
    """The arguments are the options of `skywave explain`, and must single out one row."""
    options = {
        "circuit": circuit,
        "month": month,
        "r12": r12,
        "hour_utc": hour,
        "frequency_mhz": frequency,
    }
    conditions = list(conditions_of(where or {}, options))
    manifest, starts = find_start(warehouse, conditions, table, study, run)
    found = explain_rows(StoredRows(warehouse, manifest), manifest, starts)
    if stores_only_results(manifest) and "requests" in found.tables:
        source = RecomputedRows(warehouse, manifest, found.tables["requests"])
        found = explain_rows(source, manifest, starts)
        return replace(
            found, recomputed=[name for name in found.tables if name in source.recomputed]
        )
    return found


def explain_rows(
    source: RowSource, run: Manifest, starts: Sequence[tuple[Table | View, Row]]
) -> Explanation:
    """The first of the starts is the subject, and the others add the rows behind them."""
    start, row = starts[0]
    own = graph_of(run)
    related = related_rows(source, starts, own)
    labels = Labels(related.owners, related.tables)
    steps = own.steps
    read = {name for table in related.tables if table in steps for name in steps[table].choices}
    return Explanation(
        run_id=run.run_id,
        study=run.study_name,
        methods=[str(record["name"]) for name, record in run.choices.items() if name in read],
        start=start,
        label=labels.of(start, row) if isinstance(start, Table) else {c: row[c] for c in start.key},
        row=row,
        tables=related.tables,
        labels={
            name: [labels.of(TABLES[name], one) for one in rows]
            for name, rows in related.tables.items()
        },
        references=related.references,
        cut_short=related.cut_short,
        graph=own,
        choices=choices_of(run),
        source=source,
    )
