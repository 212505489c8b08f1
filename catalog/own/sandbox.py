"""Runs a user's query, which may have come in someone else's archive.

It sees only its inputs, can write nothing, and is bounded in memory, time and size.
"""

import re
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import duckdb

from skywave.catalog.database.read_only import require_read_only
from skywave.schemas.errors import InputError
from skywave.transforms.engine.duckdb_settings import DUCKDB_CONFIG, hide_progress_bar
from skywave.transforms.engine.macros import bare, macros_behind
from skywave.transforms.engine.quoting import as_pattern, identifier, literal

MOST_SECONDS = 600
MOST_ROWS = 10_000_000
MEMORY = "3GB"

# One thread, so that sums and rows keep one order. With no folder, nothing spills to the disk.
_CONFIG = {
    **DUCKDB_CONFIG,
    "threads": 1,
    "temp_directory": "",
    "python_enable_replacements": False,
}
_SMALLER = "Look for a join that lacks a column, or keep the query to fewer rows."
_CHANGING = re.compile(
    r"\b(?:(?:random|now|today|uuid\w*|gen_random_uuid|get_current_\w+|setseed)(?=\s*\()"
    r"|current_(?:date|time|timestamp)\b|localtime(?:stamp)?\b)",
    re.IGNORECASE,
)


@contextmanager
def sandbox(
    place: str, inputs: Mapping[str, str], files: Iterable[Path] = ()
) -> Iterator[duckdb.DuckDBPyConnection]:
    """Each input is a query on these files. A fault is told as being at the place."""
    with duckdb.connect(config={**_CONFIG, "memory_limit": MEMORY}) as connection:
        hide_progress_bar(connection)
        timer = threading.Timer(MOST_SECONDS, connection.interrupt)
        timer.start()
        try:
            _confine(connection, inputs, files)
            yield connection
        except duckdb.InterruptException:
            raise InputError(f"{place} ran for more than {MOST_SECONDS} s. {_SMALLER}") from None
        except duckdb.OutOfMemoryException:
            raise InputError(f"{place} needs more than {MEMORY} of memory. {_SMALLER}") from None
        except duckdb.PermissionException:
            raise InputError(
                f"{place} reads a file. It may read only tables, so name the list in the study's "
                "`tables`, and read it by that name."
            ) from None
        except duckdb.Error as error:
            raise InputError(f"{place}: {error}") from None
        finally:
            timer.cancel()


def _confine(
    connection: duckdb.DuckDBPyConnection, inputs: Mapping[str, str], files: Iterable[Path]
) -> None:
    for name, query in inputs.items():
        connection.execute(f"create view {identifier(name)} as {query}")
    paths = {literal(form) for file in files for form in (file.as_posix(), as_pattern(file))}
    connection.execute(f"set allowed_paths = [{', '.join(sorted(paths))}]")
    connection.execute("set enable_external_access = false")
    connection.execute("set lock_configuration = true")


def bound(connection: duckdb.DuckDBPyConnection, place: str, query: str) -> duckdb.DuckDBPyRelation:
    """The query, not yet run. It may call the macros of skywave's equations."""
    try:
        require_read_only(connection, query)
    except InputError as error:
        raise InputError(f"{place}: {str(error).partition('; to keep')[0]}.") from None
    if changing := _CHANGING.search(bare(query)):
        raise InputError(
            f"{place} uses {changing[0]}, so it would give other rows each time and could not be "
            "verified. Take it out. The table `epochs` has the run's months."
        )
    for macro in macros_behind(query):
        if not macro.gives_table:
            connection.execute(macro.statement.replace("create", "create or replace", 1))
    return connection.sql(query)
