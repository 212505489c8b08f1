"""What a run leaves in Prefect beside its tasks: a log, an artifact, and its tables as assets."""

import hashlib
import re
from collections.abc import Sequence

from prefect import get_run_logger
from prefect.artifacts import create_markdown_artifact, create_table_artifact
from prefect.events import emit_event

from skywave.catalog.database.definitions import graph_of
from skywave.schemas.declarations import Table
from skywave.warehouse.manifest import Manifest, Part


def slug(name: str) -> str:
    return re.sub("[^a-z0-9]+", "-", name.lower()).strip("-")


def study_key(study: str) -> str:
    """A study's name in the few characters that Prefect's keys allow, and like no other study's."""
    if (plain := slug(study)[:100]) == study:
        return study
    return f"{plain}-{hashlib.sha256(study.encode()).hexdigest()[:6]}".lstrip("-")


def log_parts(parts: Sequence[Part]) -> None:
    for verb, reused in (("Computed", False), ("Reused", True)):
        if tables := [part.table for part in parts if part.reused == reused]:
            get_run_logger().info("%s %s", verb, ", ".join(tables))


def record_tables(run: Manifest) -> None:
    create_table_artifact(
        [_table_row(run, table) for table in run.columns],
        key=f"skywave-{study_key(run.study_name)}-tables",
        description=f"The tables of run {run.run_id}. Each part is checked before it is stored.",
    )
    for table, step in graph_of(run).steps.items():
        if table in run.columns:
            _record_asset(run, step.table, [name for name in step.inputs if name in run.columns])


def record_summary(run: Manifest, summary: str) -> None:
    create_markdown_artifact(summary, key=f"skywave-{slug(run.study_name)}".rstrip("-"))


def _table_row(run: Manifest, table: str) -> dict[str, object]:
    parts = run.parts_of(table)
    reused = sum(part.reused for part in parts)
    return {
        "table": table,
        "rows": run.rows_of(table),
        "parts": len(parts),
        "reused parts": reused,
        "validation": "passed when first stored" if reused == len(parts) else "passed",
    }


def _record_asset(run: Manifest, table: Table, upstream: Sequence[str]) -> None:
    """The event that `@materialize` sends, which would need an idle task for each table."""

    def key(name: str) -> dict[str, str]:
        return {"prefect.resource.id": f"skywave://{study_key(run.study_name)}/tables/{name}"}

    described = {"prefect.resource.name": table.name, "prefect.asset.description": table.comment}
    emit_event(
        "prefect.asset.materialization.succeeded",
        resource=key(table.name) | described,
        related=[key(name) | {"prefect.resource.role": "asset"} for name in upstream],
        payload={"run_id": run.run_id, "rows": run.rows_of(table.name)},
    )
