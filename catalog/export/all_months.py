"""A study's wide views over all its months, each month from its newest run."""

from collections.abc import Iterator, Sequence

from skywave.catalog.database.listings import known_table
from skywave.catalog.export.run_tables import Extract
from skywave.catalog.views import RunQueries, view_tables
from skywave.catalog.views.choosing import runs_by_month
from skywave.schemas.errors import InputError
from skywave.schemas.tables import VIEWS
from skywave.transforms.engine.quoting import identifier
from skywave.warehouse.manifest import Manifest, Part
from skywave.warehouse.store import Warehouse


class AllMonths(Extract):
    """Stored tables are left out, since their ids mean something only within one run."""

    def __init__(
        self, warehouse: Warehouse, run: Manifest, tables: Sequence[str], circuit: str | None
    ) -> None:
        super().__init__(warehouse, run, (), circuit)
        self._runs = [
            (one, months, RunQueries(warehouse, one, months))
            for one, months in runs_by_month(warehouse, run)
        ]
        held = [
            name
            for name, view in VIEWS.items()
            if any(queries.has(view) for *_, queries in self._runs)
            and (circuit is None or name in self._conditions)
        ]
        for name in tables:
            if name not in held:
                raise InputError(
                    f"--all-months cannot write {known_table(name)}. Use one of: {', '.join(held)}."
                )
        self.names = list(dict.fromkeys(tables)) or held

    def parts(self) -> list[Part]:
        read = {table for name in self.names for table in view_tables(name)}
        return [part for run, *_ in self._runs for part in run.parts if part.table in read]

    def _query(self, name: str) -> str:
        view = VIEWS[name]
        rows = " union all ".join(
            f"({queries.rows(view)})" for *_, queries in self._runs if queries.has(view)
        )
        order = ", ".join(map(identifier, (*view.key, "run_id"))) if view.key else "all"
        return f"from ({rows}) where {self._conditions.get(name, 'true')} order by {order}"

    def _provenance(self) -> Iterator[tuple[str, str, str]]:
        yield "export", "study", self._run.study_name
        if self._circuit is not None:
            yield "export", "circuit", self._circuit
        for run, months, _ in self._runs:
            yield run.run_id, "months", ", ".join(months)
            yield run.run_id, "method", run.method
            yield run.run_id, "fingerprint", run.fingerprint
            yield run.run_id, "published_at", run.published_at.isoformat(timespec="seconds")
