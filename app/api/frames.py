"""Lets a query join the user's own DataFrames."""

import re
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager

import duckdb
import pandas as pd

from skywave.schemas.errors import InputError

_NAMES = "select lower(table_name) from information_schema.tables where table_schema = 'main'"


@contextmanager
def joining(
    connection: duckdb.DuckDBPyConnection,
    query: str,
    given: Mapping[str, object],
    variables: Mapping[str, object],
) -> Iterator[None]:
    """Within the block, the `given` frames are tables, and so are the `variables` that it names.

    No frame ever hides a table of the catalogue, which the views would then read in its place.
    """
    named = {word: variables.get(word) for word in re.findall(r"\w+", query)}
    frames = {word: rows for word, rows in named.items() if isinstance(rows, pd.DataFrame)}
    taken = {name for (name,) in connection.sql(_NAMES).fetchall()} if given or frames else set()
    for name, rows in given.items():
        if not isinstance(rows, pd.DataFrame):
            raise InputError(
                f"{name} is a {type(rows).__name__}, not a DataFrame. Give a query's values in "
                f"its parameters, such as {{'{name}': …}} for ${name}."
            )
        if name.lower() in taken:
            raise InputError(f"The catalogue has a table {name}. Give the DataFrame another name.")
        frames[name] = rows
    with ExitStack() as stack:
        for name, rows in frames.items():
            if name.lower() not in taken:
                connection.register(name, rows)
                stack.callback(connection.unregister, name)
        yield
