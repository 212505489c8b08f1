"""Printing. Results go to standard output, and all else to standard error."""

import csv
import json
import math
import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from typing import TYPE_CHECKING, Any, TextIO

from skywave.cli.options import Format
from skywave.formats.cells import as_csv_cell, rows_of
from skywave.text.layout import paragraph
from skywave.text.tables import printable, table_lines

if TYPE_CHECKING:
    import duckdb
    import pandas as pd
    from rich.console import Console

MOST_TABLE_ROWS = 1000
_USUAL_COLUMNS = 80


def terminal_width(stream: TextIO) -> int | None:
    """None for a pipe or a file."""
    if not stream.isatty():
        return None
    with suppress(OSError, ValueError):
        return os.get_terminal_size(stream.fileno()).columns or _USUAL_COLUMNS
    return _USUAL_COLUMNS


def say(text: str = "") -> None:
    """In a terminal one long line is folded. Text of several lines is taken to be laid out."""
    print(printable(text) if "\n" in text.strip() else _fitted(text, sys.stdout))


def note(text: str) -> None:
    print(_fitted(text, sys.stderr), file=sys.stderr)


def _fitted(text: str, stream: TextIO) -> str:
    """A terminal would break a line anywhere, even in a number. A command stays whole, to copy."""
    lines = printable(text).split("\n")
    if width := terminal_width(stream):
        lines = [
            line if line.startswith("  skywave ") else "\n".join(paragraph(line, "", "  ", width))
            for line in lines
        ]
    return "\n".join(lines)


def console(stderr: bool = False) -> "Console":
    """For a progress bar. Brackets in names stay text."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def print_query(result: "duckdb.DuckDBPyRelation", form: Format) -> None:
    batches = result.arrow(10_000)
    print_rows(batches.schema.names, (row for batch in batches for row in rows_of(batch)), form)


def print_frame(frame: "pd.DataFrame", form: Format) -> None:
    import pyarrow as pa

    print_rows(
        list(frame.columns), rows_of(pa.Table.from_pandas(frame, preserve_index=False)), form
    )


def print_rows(
    columns: Sequence[str], rows: Iterable[Sequence[Any]], form: Format = "table"
) -> None:
    if form == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(map(as_csv_cell, columns))
        writer.writerows(map(as_csv_cell, row) for row in rows)
    elif form == "json":
        _print_json(columns, rows)
    else:
        shown = list(islice(rows, MOST_TABLE_ROWS + 1))
        print(*table_lines(columns, shown[:MOST_TABLE_ROWS], terminal_width(sys.stdout)), sep="\n")
        if len(shown) > MOST_TABLE_ROWS:
            note(f"These are the first {MOST_TABLE_ROWS:,} rows. --format csv gives them all.")


def _print_json(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    # A query may name two columns alike, and an object would keep only the second.
    keys = [f"{name}_{n}" if name in columns[:n] else name for n, name in enumerate(columns)]
    separator = "\n"
    sys.stdout.write("[")
    for row in rows:
        record = json.dumps(dict(zip(keys, map(_json_value, row), strict=True)), default=str)
        sys.stdout.write(separator + record)
        separator = ",\n"
    sys.stdout.write("\n]\n")


def _json_value(value: Any) -> Any:
    if isinstance(value, Decimal):
        return int(value) if value == int(value) else float(value)
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value
