"""A requirements file as its lines, from HFCC's layout or from a spreadsheet.

The lines are kept with their ends and their encoding, so that they can be written back unchanged.
"""

import re
from collections.abc import Mapping
from pathlib import Path

from skywave.formats.hfcc.layout import HEADING, LAYOUT, NEEDED, CellError, with_cells
from skywave.formats.hfcc.requirements import is_schedule
from skywave.formats.sheets import Field, read_sheet
from skywave.formats.text import decode_text, read_bytes, wide_encoding
from skywave.schemas.errors import InputError
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.study.schedule import ScheduleFile

SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")

_LINE = re.compile(r"[^\r\n]*(?:\r\r\n|\r\n|\r|\n)|[^\r\n]+")
# A byte-order mark, the row, and the line's end, perhaps with DOS's mark for the end of a file.
_PARTS = re.compile(r"(\ufeff*)(.*?)([\r\n\x1a]*)", re.DOTALL)
_NUMERIC = ("channel_khz", "power_kw", "bearing_deg", "slew_deg", "design_khz")


def read_schedule_file(path: Path) -> ScheduleFile:
    content = read_bytes(path)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _from_sheet(path)
    text = decode_text(content, str(path), "latin-1")
    if path.suffix.lower() in SHEET_SUFFIXES and not is_schedule(text):
        return _from_sheet(path)
    encoding = wide_encoding(content) or "utf-8"
    try:
        whole = content.decode(encoding)
    except UnicodeDecodeError:
        encoding, whole = "latin-1", content.decode("latin-1")
    return ScheduleFile(encoding=encoding, lines=_LINE.findall(whole))


def _from_sheet(path: Path) -> ScheduleFile:
    """Each row stands on the line of its own number, so that messages lead back to the sheet."""
    fields = [
        Field(name, (*place.headings, *_with_units(name, place.headings)), name not in _NUMERIC)
        for name, place in LAYOUT.items()
    ]
    rows, lines = read_sheet(path, fields), [HEADING]
    if missing := [name for name in NEEDED if not any(name in row.values for row in rows)]:
        raise InputError(f"{path} gives no {' and no '.join(missing)}. Add a column of that name.")
    for row in rows:
        lines += [";"] * (row._line - 1 - len(lines))
        try:
            lines.append(with_cells(" " * 130, row.values))
        except CellError as error:
            raise InputError(f"{row.place(error.field)}: {error}") from None
    encoding = "latin-1" if max("".join(lines)) <= "\xff" else "utf-8"
    return ScheduleFile(encoding=encoding, lines=tuple(f"{line}\r\n" for line in lines))


def _with_units(name: str, headings: tuple[str, ...]) -> list[str]:
    """Such as `power (kW)`."""
    units = [GLOSSARY[name].unit, *["degrees"] * name.endswith("_deg")] if name in _NUMERIC else []
    return [f"{heading} ({unit})" for heading in (name, *headings) for unit in units]


def parts_of(line: str) -> tuple[str, str, str]:
    """What comes before a line's row, the row, and what comes after it."""
    found = _PARTS.fullmatch(line)
    assert found
    return found[1], found[2], found[3]


def text_of(file: ScheduleFile) -> str:
    return "\n".join(parts_of(line)[1].replace("\ufeff", "") for line in file.lines)


def edited(file: ScheduleFile, cells: Mapping[int, Mapping[str, str] | None]) -> ScheduleFile:
    """With new fields on the lines of these numbers. None withdraws a line.

    A line that repeats one of them changes with it, or it would come into use where the row was.
    """
    by_row = {parts_of(file.lines[line - 1])[1].rstrip(): its for line, its in cells.items()}
    lines = list(file.lines)
    for place, (before, row, end) in enumerate(map(parts_of, file.lines)):
        if (key := row.rstrip()) in by_row:
            own = by_row[key]
            lines[place] = before if own is None else before + with_cells(row, own) + end
    return file.model_copy(update={"lines": tuple(lines)})


def extended(file: ScheduleFile, row: str) -> ScheduleFile:
    """With one more line, which ends as the others do."""
    *lines, last = file.lines
    end = next((its for line in file.lines if (its := parts_of(line)[2].strip("\x1a"))), "\r\n")
    if last := last.rstrip("\x1a"):
        last += "" if last[-1] in "\r\n" else end
    return file.model_copy(update={"lines": (*lines, last, row + end)})
