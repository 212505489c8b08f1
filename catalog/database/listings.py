"""The queries that list a catalogue's tables, columns and runs."""

from skywave.schemas.errors import InputError, suggest
from skywave.schemas.tables import TABLES, VIEWS

EVERY_TABLE = "select table_name, kind, grain as one_row_per, citation from meta.tables"
COLUMNS = """
    select column_name, type, unit, symbol, meaning, equation
    from meta.columns
    where table_name = ?
"""
RUNS = "from meta.runs"


def known_table(name: str) -> str:
    if name not in TABLES and name not in VIEWS:
        raise InputError(f"There is no table '{name}'. {suggest(name, [*VIEWS, *TABLES])}")
    return name
