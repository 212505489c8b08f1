"""Querying a warehouse."""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Self

from skywave.catalog import listings
from skywave.catalog.connect import connect, query_errors, read_only_query
from skywave.warehouse.store import Warehouse

if TYPE_CHECKING:
    import pandas as pd


class Catalog:
    """A read-only view of a warehouse as it was when opened. `skywave.open` gives one."""

    def __init__(self, warehouse: str | os.PathLike[str] | None = None) -> None:
        self._warehouse = Warehouse.at(warehouse)
        self._connection = connect(self._warehouse)

    def sql(
        self, query: str, parameters: Sequence[object] | Mapping[str, object] | None = None
    ) -> "pd.DataFrame":
        """The result of a query. Pass values as `parameters`, for its `?` or `$name`."""
        with query_errors():
            rows: pd.DataFrame = read_only_query(self._connection, query, parameters).df()
        return rows

    def tables(self) -> "pd.DataFrame":
        """Every table and wide view."""
        return self.sql(listings.TABLES)

    def describe(self, table: str) -> "pd.DataFrame":
        """A table's columns, with their units, symbols, meanings and equations."""
        return self.sql(listings.COLUMNS, [listings.known_table(table)])

    def runs(self) -> "pd.DataFrame":
        """Every run, oldest first."""
        return self.sql(listings.RUNS)

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def open(warehouse: str | os.PathLike[str] | None = None) -> Catalog:
    """Open the warehouse in this folder, or else SKYWAVE_WAREHOUSE, or else ./skywave-warehouse."""
    return Catalog(warehouse)
