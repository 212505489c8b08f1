"""Listing a broadcast season's collisions."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

import duckdb

from skywave.catalog.coordination.collisions import ORDERS, collision_list, newest_schedule
from skywave.catalog.database.connect import connect, query_errors
from skywave.schemas.errors import InputError, suggest
from skywave.warehouse.store import Warehouse

if TYPE_CHECKING:
    import pandas as pd

_PARTIES = ("administration", "broadcaster", "frequency_manager")
_KINDS = ("others", "own organisation", "booked twice")


def collisions(
    *,
    administration: str | None = None,
    broadcaster: str | None = None,
    frequency_manager: str | None = None,
    requirement: int | None = None,
    by: str | None = None,
    kind: str | None = None,
    order: str = "loss",
    study: str | None = None,
    month: str | None = None,
    warehouse: str | os.PathLike[str] | None = None,
) -> "pd.DataFrame":
    """A schedule's collisions, the costliest first, as `skywave collisions` lists them."""
    store = Warehouse.at(warehouse)
    codes = dict(zip(_PARTIES, (administration, broadcaster, frequency_manager), strict=True))
    name = newest_schedule(store, study, month).study_name
    with listed(store, name, month, codes | {"requirement": requirement}, by, kind, order) as rows:
        frame: pd.DataFrame = rows.df()
    return frame


@contextmanager
def listed(
    warehouse: Warehouse,
    study: str,
    month: str | None,
    parties: Mapping[str, object],
    by: str | None,
    kind: str | None,
    order: str,
    brief: bool = False,
) -> Iterator[duckdb.DuckDBPyRelation]:
    """`by`, `kind` and `order` may be spelt as the command's options are."""
    by, kind = by and by.replace("-", "_"), kind and kind.replace("-", " ")
    for name, value, known in (
        ("by", by, _PARTIES),
        ("kind", kind, _KINDS),
        ("order", order, ORDERS),
    ):
        if value is not None and value not in known:
            raise InputError(f"{name}: '{value}' is not known. {suggest(value, known)}")
    given = {column: value for column, value in parties.items() if value is not None}
    with connect(warehouse) as connection, query_errors():
        yield collision_list(connection, study, month, given, by, brief, order, kind)
