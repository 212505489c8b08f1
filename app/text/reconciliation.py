"""A reconciliation for the terminal: the verdict, the causes, and a table for each quantity."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from skywave.flows.attribution import CAUSES, KEYS, Reconciliation
from skywave.formats.iturhfprop.columns import QUANTITIES
from skywave.text.layout import NULL, aligned, paragraph

MOST_ROWS = 200

# Anything less would be printed as 0.00.
_VISIBLE = 0.005
_NUMBERS = {name: f"({number})" for number, name in enumerate(CAUSES)}
_KEY_HEADINGS = {"r12": "R12", "hour_utc": "UTC", "frequency_mhz": "MHz"}


def reconciliation_lines(found: Reconciliation) -> Iterator[str]:
    for sentence in found.verdict:
        yield from paragraph(sentence)
    yield ""
    yield from paragraph(
        f"'Repeated' is skywave by ITURHFProp's method, and 'ours' is skywave by {found.method}."
    )
    if causes := _visible_causes(found.rows):
        yield from paragraph(
            "These causes lead from ours to the repeated figure. Each is turned on in this order, "
            "on top of those before it."
        )
        yield from aligned([[_NUMBERS[name], name, CAUSES[name]] for name in causes], "><~")
    varying = [key for key in KEYS if found.rows[key].nunique() > 1] or ["hour_utc"]
    for name, quantity in QUANTITIES.items():
        if len(rows := found.rows[found.rows["quantity"] == name]):
            yield ""
            unit = f", in {quantity.unit}" if quantity.unit else ""
            yield from paragraph(f"{name}{unit}: {quantity.meaning}")
            yield from _table(rows, varying, found.has_report)
    for sentence in found.notes:
        yield ""
        yield from paragraph(sentence)


def _visible_causes(rows: pd.DataFrame) -> list[str]:
    return [name for name in CAUSES if rows[name].abs().max() >= _VISIBLE]


def _table(rows: pd.DataFrame, keys: list[str], has_report: bool) -> Iterator[str]:
    causes = _visible_causes(rows)
    levels = ["theirs", "repeated", "ours"] if has_report else ["repeated", "ours"]
    if len(rows) > 1 and (rows[levels].nunique(dropna=False) == 1).all():
        same = ", ".join(f"{name} {_figure(rows[name].iloc[0])}" for name in levels)
        if not causes:
            yield f"  In every row: {same}."
            return
    changes = [*causes, "unexplained"] if has_report else causes
    headings = [_KEY_HEADINGS.get(key, key) for key in keys] + levels
    lines = [
        [
            *(_key(row[key]) for key in keys),
            *(_figure(row[name]) for name in levels),
            *(_change(row[name]) for name in changes),
        ]
        for row in rows.head(MOST_ROWS).to_dict("records")
    ]
    sides = "".join("<" if key == "circuit" else ">" for key in keys).ljust(len(lines[0]), ">")
    headings += [_NUMBERS.get(name, name) for name in changes]
    yield from aligned([headings, *lines], sides, repeated=len(keys))
    if len(rows) > MOST_ROWS:
        yield f"  These are the first {MOST_ROWS} of {len(rows):,}. --format csv gives them all."


def _key(value: Any) -> str:
    if pd.isna(value):
        return NULL
    return f"{value:g}" if isinstance(value, float) else str(value)


def _figure(value: float) -> str:
    return NULL if pd.isna(value) else f"{value:z.2f}"


def _change(value: float) -> str:
    return _figure(value) if pd.isna(value) or abs(value) < _VISIBLE else f"{value:+.2f}"
