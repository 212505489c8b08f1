"""CSV and TSV text as a grid."""

import csv
import io
import re
from contextlib import suppress

from skywave.formats.sheets.grid import Grid
from skywave.formats.sheets.vocabulary import HEADER_SEARCH_ROWS, Vocabulary
from skywave.schemas.errors import InputError

_DELIMITERS = ",;\t|"
_DECLARATION = re.compile(r'"?sep=([^\w\n"])"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_QUOTE_CURE = 'Close the quotation marks round the cell, and double any inside it ("").'


def read_delimited(text: str, source: str, vocabulary: Vocabulary) -> Grid:
    """Split text at its declared delimiter, or else at the one that reveals the best header."""
    if declared := _DECLARATION.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        top = text.split("\n", HEADER_SEARCH_ROWS)[:HEADER_SEARCH_ROWS]
        delimiter = max(_DELIMITERS, key=lambda mark: _known_headings(top, mark, vocabulary))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    grid = Grid(source, [], [], delimiter)
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and _swallows_rows(row, delimiter):
                raise csv.Error("it runs over the next rows")
            grid.rows.append(row)
            grid.lines.append(line)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{grid.place(line)}: a cell does not end where it should ({error}). {_QUOTE_CURE}"
        ) from None
    return grid


def _known_headings(lines: list[str], delimiter: str, vocabulary: Vocabulary) -> int:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(csv.reader(lines, delimiter=delimiter))
    return vocabulary.find_header(rows).known_count


def _swallows_rows(row: list[str], delimiter: str) -> bool:
    """Whether two stray quotation marks have made one cell of whole rows."""
    return len(row) > 2 and any(
        "\n" in cell and cell.count(delimiter) >= len(row) - 1 for cell in row
    )
