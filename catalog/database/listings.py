"""The queries that list a catalogue's tables, columns and runs."""

from collections.abc import Collection

from skywave.schemas.errors import InputError, suggest
from skywave.schemas.tables import TABLES, VIEWS

EVERY_TABLE = "select table_name, kind, grain as one_row_per, citation from meta.tables"
COLUMNS = """
    select column_name, type, unit, symbol, meaning, equation
    from meta.columns
    where table_name = ?
"""
RUNS = "from meta.runs"


OWN_TABLES = "select table_name from meta.tables where kind = 'own'"


def known_table(name: str, own: Collection[str] = ()) -> str:
    """`own` has the tables that the warehouse's studies add."""
    if name not in TABLES and name not in VIEWS and name not in own:
        raise InputError(f"There is no table '{name}'. {suggest(name, [*own, *VIEWS, *TABLES])}")
    return name
