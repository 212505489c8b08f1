"""Forges a run: changes a table's rows, and gives the manifest the checksum to match."""

from skywave.catalog.own.making import own_tables
from skywave.schemas.tables import TABLES
from skywave.schemas.validation import conform
from skywave.warehouse.parquet import decode
from skywave.warehouse.parts import store_part
from skywave.warehouse.store import Warehouse


def plant(folder, table, change, part_number=0):
    """In the newest run. `change` takes a part's rows, and alters them or returns others."""
    warehouse = Warehouse.at(folder)
    run = warehouse.runs()[-1]
    old = run.parts_of(table)[part_number]
    declared = TABLES.get(table) or own_tables(run)[table].table
    rows = decode(declared, [warehouse.file_of(old)]).copy()
    changed = change(rows)
    rows = conform(declared, rows if changed is None else changed.reset_index(drop=True))
    new = store_part(warehouse, declared, old.partition, rows, old.key)
    rewrite_manifest(folder, parts=[new if part is old else part for part in run.parts])


def rewrite_manifest(folder, **changes):
    warehouse = Warehouse.at(folder)
    warehouse.publish(warehouse.runs()[-1].model_copy(update=changes))
    warehouse.catalog_file.unlink(missing_ok=True)


def add(column, amount, where=None):
    """A change of one value, in the first row that meets the condition and has one."""

    def change(rows):
        chosen = (rows.query(where) if where else rows)[column].first_valid_index()
        rows.loc[chosen, column] += rows[column].dtype.type(amount)

    return change


def put(column, value, where=None):
    def change(rows):
        rows.loc[(rows.query(where) if where else rows).index[0], column] = value

    return change


def drop_first(rows):
    return rows.iloc[1:]


def drop_last(rows):
    return rows.iloc[:-1]
