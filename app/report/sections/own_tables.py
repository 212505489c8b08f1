"""The study's own tables, with the checks that they fail."""

from skywave.catalog.own.making import failed_checks, own_tables
from skywave.catalog.rows.stored import records
from skywave.report.source import Allowance, Section, Source
from skywave.transforms.engine.quoting import read_parquet

MOST_ROWS = 500


def own(source: Source, allowance: Allowance) -> Section | None:
    run, warehouse, shown = source.run, source.warehouse, []
    for name, one in own_tables(run).items():
        scan = read_parquet(map(warehouse.file_of, run.parts_of(name)))
        first = source.connection.sql(f"from {scan} limit {allowance.of(MOST_ROWS)}")
        rows = records(first.to_arrow_table())
        if len(rows) < run.rows_of(name):
            allowance.left_out.append(
                f"Of the {run.rows_of(name):,} rows of `{name}`, the first {len(rows):,} are shown."
            )
        columns = [one.table.own_columns[column] for column in one.table.columns]
        shown.append(
            {
                "name": name,
                "about": one.table.about,
                "sql": one.sql,
                "failed": list(map(str, failed_checks(warehouse, run, one))),
                "columns": [
                    {"name": c.name, "unit": c.unit, "meaning": c.meaning} for c in columns
                ],
                "rows": [list(row.values()) for row in rows],
            }
        )
    return {"tables": shown} if shown else None
