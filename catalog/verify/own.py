"""Works a study's own tables again, from their stored queries and lists."""

import json
from collections.abc import Collection, Iterator

import pyarrow.parquet as pq

from skywave.catalog.own.making import failed_checks, own_tables, parts_read, rows_of
from skywave.catalog.verify.findings import DISCARD, ROWS_SHOWN, UNCHECKED, CheckedRun, Fault
from skywave.catalog.verify.reworking import alike
from skywave.schemas.errors import SkywaveError
from skywave.schemas.study.own_tables import OwnTable
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.parquet import arrow_schema, decode
from skywave.warehouse.store import Warehouse


def check_own_tables(
    warehouse: Warehouse, run: Manifest, damaged: Collection[str | None], result: CheckedRun
) -> None:
    """One that is `damaged`, or reads such a table, has its fault already."""
    for name, own in own_tables(run).items():
        if name not in run.columns:
            message = f"The run lacks {name}, which its study lists."
            result.faults.append(Fault("study", message, DISCARD, table=name))
        elif {name, *(part.table for part in parts_read(run, own))}.isdisjoint(damaged):
            result.reworked.append(name)
            try:
                result.faults += _faults(warehouse, run, own)
            except SkywaveError as error:
                message = f"{name} could not be worked again from its inputs: {error}"
                result.faults.append(Fault(UNCHECKED, message, DISCARD, table=name))


def _faults(warehouse: Warehouse, run: Manifest, own: OwnTable) -> Iterator[Fault]:
    name, columns = own.name, list(own.table.columns)
    files = list(map(warehouse.file_of, run.parts_of(name)))
    schemas = {pq.read_schema(file).remove_metadata() for file in files}
    if run.columns[name] != columns or schemas != {arrow_schema(own.table)}:
        message = f"{name} has other columns or types than its study says."
        yield Fault("schema", message, DISCARD, table=name)
        return
    # Without a key, another version of DuckDB may give the same rows in another order.
    stored, again = (
        rows.sort_values(list(own.table.key) or columns, ignore_index=True)
        for rows in (decode(own.table, files), rows_of(warehouse, run, own))
    )
    if len(stored) != len(again):
        message = f"{name} has {len(stored):,} rows, and {own.file} gives {len(again):,}."
        yield Fault("definition", message, DISCARD, table=name)
        return
    for column in columns:
        if len(wrong := stored[~alike(stored[column], again[column])]):
            first = wrong[list(own.table.key)].assign(stored=wrong[column], defined=again[column])
            rows = json.loads(first.loc[wrong.index[:ROWS_SHOWN]].to_json(orient="records"))
            message = f"{name}.{column} is not what {own.file} gives from the stored inputs."
            yield Fault("definition", message, DISCARD, len(wrong), rows, name, column)
    for failed in failed_checks(warehouse, run, own):
        if failed.stops:
            yield Fault("definition", str(failed), DISCARD, table=name)
