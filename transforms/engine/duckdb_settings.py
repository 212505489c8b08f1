"""How skywave opens DuckDB."""

from contextlib import suppress
from typing import Any

import duckdb

# Nothing is ever downloaded or loaded behind the user's back.
DUCKDB_CONFIG: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
}

BOUNDED_CONFIG: dict[str, Any] = {
    **DUCKDB_CONFIG,
    "memory_limit": "3GB",
    "enable_external_file_cache": False,
}
# Joins and sorts go on through the disk well before that limit. Left to itself, DuckDB runs out
# of memory when several of them nearly fit. DuckDB 1 has no such setting.
SPILL_EARLY = "" if duckdb.__version__.startswith("1.") else "set operator_memory_limit = '750MB'"


def hide_progress_bar(connection: duckdb.DuckDBPyConnection) -> None:
    """In Jupyter without ipywidgets there is no bar, and DuckDB refuses even to turn it off."""
    with suppress(duckdb.InvalidInputException):
        connection.execute("set enable_progress_bar = false")
