"""The explanation of a row of a study's own table, for the terminal."""

import re
from collections.abc import Iterator

from skywave.catalog.own.binding import BUILT_IN
from skywave.catalog.own.explaining import OwnInput, OwnRow
from skywave.catalog.own.making import ROWS_SHOWN
from skywave.schemas.study.own_tables import OwnTable
from skywave.text.layout import aligned, counted, listing, paragraph, shown
from skywave.transforms.engine.macros import bare


def own_row_text(found: OwnRow, every_row: bool = False) -> str:
    own, columns = found.own, found.own.table.own_columns
    values = [
        [name, shown(value), columns[name].unit, columns[name].meaning]
        for name, value in found.row.items()
    ]
    lines = [
        *paragraph(f"{own.name}, a table of the study {found.study}, in run {found.run_id}"),
        *paragraph(own.table.about),
        "",
        *aligned(values, "<><~"),
    ]
    if own.sql is not None:
        lines += ["", "It is made by this query:", *(f"  {line}" for line in own.sql.splitlines())]
    for one in found.inputs:
        lines += ["", *_input_lines(own, one, every_row)]
    if found.inputs:
        lines += [
            "",
            *paragraph("`skywave explain --table NAME` follows any of those rows further."),
        ]
    return "\n".join(lines)


def _input_lines(own: OwnTable, one: OwnInput, every_row: bool) -> Iterator[str]:
    """Of one of skywave's wide tables, only the key and the columns that the query names."""
    rows = one.rows if every_row else one.rows[: 2 * ROWS_SHOWN]
    agreeing = f" with the same {', '.join(one.shared)}" if one.shared else ""
    more = f" These are the first {len(rows):,}{'' if every_row else '; --all shows more'}."
    yield from paragraph(
        f"{one.table} has {counted(one.count, 'row')}{agreeing}.{more * (len(rows) < one.count)}"
    )
    if rows and (declared := BUILT_IN.get(one.table)):
        words = set(re.findall(r"\w+", bare(own.sql or "").lower())).union(declared.key)
        rows = [{name: value for name, value in row.items() if name in words} for row in rows]
    if rows:
        yield from listing(rows)
