"""Querying a warehouse."""

import os
import sys
from collections import ChainMap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from skywave.catalog.database import listings
from skywave.catalog.database.connect import connect_for_queries, query_errors, read_only_query
from skywave.warehouse.store import Warehouse

if TYPE_CHECKING:
    import pandas as pd

    from skywave.api.answers import Difference, Explanation, OwnExplanation, Verification


class Catalog:
    """A read-only view of a warehouse. Its queries see the runs that were there when it opened."""

    def __init__(self, warehouse: str | os.PathLike[str] | None = None) -> None:
        self._warehouse = Warehouse.at(warehouse)
        self._connection = connect_for_queries(self._warehouse)

    def sql(
        self,
        query: str,
        parameters: Sequence[object] | Mapping[str, object] | None = None,
        **frames: "pd.DataFrame",
    ) -> "pd.DataFrame":
        """The result of a query. Pass values as `parameters`, for its `?` or `$name`.

        It can read a DataFrame as a table, by the name of your variable or by one given here.
        """
        from skywave.api.frames import joining

        caller = sys._getframe(1)
        variables = ChainMap(caller.f_locals, caller.f_globals)
        with query_errors(), joining(self._connection, query, frames, variables):
            rows: pd.DataFrame = read_only_query(self._connection, query, parameters).df()
        return rows

    def tables(self) -> "pd.DataFrame":
        """Every table and wide view."""
        return self.sql(listings.EVERY_TABLE)

    def describe(self, table: str) -> "pd.DataFrame":
        """A table's columns, with their units, symbols, meanings and equations."""
        own = self.sql(listings.OWN_TABLES)["table_name"].tolist()
        return self.sql(listings.COLUMNS, [listings.known_table(table, own)])

    def runs(self) -> "pd.DataFrame":
        """Every run, oldest first."""
        return self.sql(listings.RUNS)

    def explain(
        self,
        circuit: str | None = None,
        hour: int | None = None,
        frequency: float | None = None,
        *,
        month: str | int | None = None,
        r12: float | None = None,
        study: str | None = None,
        run: str | None = None,
        table: str | None = None,
        where: Mapping[str, object] | None = None,
    ) -> "Explanation | OwnExplanation":
        """One result with all the rows behind it, as `skywave explain` gives it. Print it."""
        from skywave.api.answers import Explanation, OwnExplanation
        from skywave.catalog.explain import explain
        from skywave.catalog.own.explaining import explain_own

        asked: dict[str, Any] = {
            "circuit": circuit, "hour": hour, "frequency": frequency, "month": month, "r12": r12,
            "table": table, "where": where, "study": study, "run": run,
        }  # fmt: skip
        if own := explain_own(self._warehouse, **asked):
            return OwnExplanation(**vars(own))
        return Explanation(**vars(explain(self._warehouse, **asked)))

    def verify(
        self,
        *runs: str,
        recompute: bool = False,
        every_row: bool = False,
        input: str | os.PathLike[str] | None = None,
    ) -> "Verification":
        """Checks these runs, or else all, as `skywave verify` does. The result is `ok` or not."""
        from skywave.api.answers import Verification
        from skywave.api.verify import verify

        file = None if input is None else Path(input)
        return Verification(verify(self._warehouse, runs, recompute, every_row, file).runs)

    def diff(
        self, before: str, after: str, *, view: str | None = None, limit: int = 10
    ) -> "Difference":
        """What differs between two runs, as `skywave diff` tells it."""
        from skywave.api.answers import Difference
        from skywave.catalog.database.runs import find_run
        from skywave.catalog.diff import diff

        runs = (find_run(self._warehouse, name) for name in (before, after))
        return Difference(**vars(diff(self._warehouse, *runs, view=view, limit=limit)))

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def open(warehouse: str | os.PathLike[str] | None = None) -> Catalog:
    """Open the warehouse in this folder, or else SKYWAVE_WAREHOUSE, or else ./skywave-warehouse."""
    return Catalog(warehouse)
