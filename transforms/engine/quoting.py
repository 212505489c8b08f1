"""Names, text and paths as DuckDB's SQL takes them, so that they never become code."""

import re
from collections.abc import Iterable
from pathlib import Path

from skywave.schemas.glossary import GLOSSARY

SQL_TYPES = {
    "bool": "boolean",
    "int8": "tinyint",
    "int16": "smallint",
    "int32": "integer",
    "int64": "bigint",
    "float32": "float",
    "float64": "double",
    "text": "varchar",
}


def literal(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def identifier(name: object) -> str:
    return '"' + str(name).replace('"', '""') + '"'


def sql_type(column: str) -> str:
    return SQL_TYPES[GLOSSARY[column].kind]


def as_pattern(file: Path) -> str:
    """DuckDB would take a `*`, `?` or `[` in a file's name for a pattern."""
    return re.sub(r"[*?\[]", r"[\g<0>]", file.as_posix())


def read_parquet(files: Iterable[Path]) -> str:
    """A scan of exactly these files: DuckDB would take a folder called `a=b` for a column."""
    paths = ", ".join(literal(as_pattern(file)) for file in files)
    return f"read_parquet([{paths}], hive_partitioning = false)"
