"""The order in which an explanation is told, and the tables that are shown side by side.

A table that is not listed here gets a chapter of its own, ahead of those that it is made from.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from skywave.catalog.explain.explanation import Explanation
from skywave.catalog.rows.identity import references
from skywave.catalog.rows.stored import Row
from skywave.schemas.declarations import Table, View
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.graph import graph

_CAPITALS = {"lfmf": "LF/MF", "sir": "S/I", "snr": "S/N", "lufs": "LUFs", "mufs": "MUFs"}
_EPOCH = ("year", "month", "r12")

# A chapter has a line for each row of its first table, with the others' rows that it refers to.
_CHAPTERS = {
    "Reception reliability": ("reception_reliability",),
    "Circuit reliability": ("circuit_reliability", "grades"),
    "Signal-to-noise ratio": ("snr",),
    "Signal": ("signals",),
    "The three hours that are averaged": ("averaged_hours",),
    "The hour's own signal": ("own_hour_signals",),
    "Link budget of each mode": ("mode_signals", "mode_losses", "fixed_losses"),
    "Modes counted and left out": ("mode_selection",),
    "Ray and MUF of each mode": ("modes", "mode_mufs"),
    "Long-path signal": ("long_path_signals",),
    "Long-path band": ("reference_frequencies",),
    "Long-path ray": ("long_paths",),
    "Noise": ("noise",),
    "Atmospheric noise maps": ("noise_maps",),
    "Operational MUF": ("operational_mufs",),
    "Basic MUF of the path": ("path_mufs",),
    "Variation of the MUF": ("muf_variability",),
    "Lowest-order modes": ("lowest_modes",),
    "Absorption points": ("absorption", "noon_absorption", "points", "magnetic_field"),
    "Long-path penetration points": ("long_path_sun", "points", "magnetic_field"),
    "Long-path control points": ("long_path_ionosphere", "points", "magnetic_field"),
    "Control points": ("ionosphere", "points", "magnetic_field"),
    "Mid-point": ("midpoints",),
    "Path": ("paths",),
    "Transmitting antenna": ("tx_antennas", "antennas"),
    "Receiving antenna": ("rx_antennas", "antennas"),
}


@dataclass(frozen=True)
class Chapter:
    """`columns` maps each column shown to its table. `about` is set where the title says little."""

    title: str
    about: str
    columns: dict[str, Table | View]
    labels: list[Row]
    rows: list[Row]


def chapters(found: Explanation) -> Iterator[Chapter]:
    told: dict[str, set[int]] = {name: set() for name in found.tables}
    listed = {
        names[0]: _chapter(found, title, [name for name in names if name in told], told)
        for title, names in _CHAPTERS.items()
        if names[0] in told
    }
    places = {names[0]: place for place, names in enumerate(_CHAPTERS.values())}
    placed = [(places[name], 1, chapter) for name, chapter in listed.items()]
    for name, rows in found.tables.items():
        if len(told[name]) < len(rows) and _values(TABLES[name]):
            sources = [places[one] for one in graph().upstream(name) if one in places]
            place = min(sources, default=len(places)) if TABLES[name].derived else len(places) + 1
            placed.append((place, 0, _chapter(found, "", [name], told)))
    for _, _, chapter in sorted(placed, key=lambda entry: entry[:2]):
        if chapter.columns:
            yield chapter


def title_of(declared: Table | View) -> str:
    title = " ".join(_CAPITALS.get(word, word) for word in declared.name.split("_"))
    return title[0].upper() + title[1:]


def _values(table: Table) -> list[str]:
    """A key is told by the label, except where it is a setting: a path's ends, or a band."""
    labels_only = table.derived or table.scope == "run" or (table.id and references(table))
    names = (*(() if labels_only else table.key), *table.given, *table.derived)
    return [name for name in names if not name.endswith("_id") and name != "main_grade"]


def _chapter(
    found: Explanation, title: str, names: list[str], told: dict[str, set[int]]
) -> Chapter:
    """Of the first table's rows that are not yet told."""
    first, *others = (TABLES[name] for name in names)
    numbers = [n for n in range(len(found.tables[first.name])) if n not in told[first.name]]
    told[first.name].update(numbers)
    labels = [found.labels[first.name][number] for number in numbers]
    rows = [found.tables[first.name][number] for number in numbers]
    repeated = [name for name in first.given if labels and name in labels[0]]
    columns: dict[str, Table | View] = {c: first for c in _values(first) if c not in repeated}
    for table in others:
        own = found.tables[table.name]
        shared = [table.id] if table.id else [name for name in table.key if name in first.columns]
        # What the two tables have no column for, such as the epoch, their labels tell.
        named = [
            c for c in found.labels[table.name][0] if labels and c in labels[0] and c in _EPOCH
        ]
        places = {
            (*(row[c] for c in shared), *(label[c] for c in named)): number
            for number, (row, label) in enumerate(zip(own, found.labels[table.name], strict=True))
        }
        its = [
            places.get((*(row[c] for c in shared), *(label[c] for c in named)))
            for row, label in zip(rows, labels, strict=True)
        ]
        told[table.name].update(number for number in its if number is not None)
        rows = [row if n is None else own[n] | row for row, n in zip(rows, its, strict=True)]
        if any(number is not None for number in its):
            columns |= dict.fromkeys(_values(table), table)
    if others and len(rows) > 1:
        order = list(GLOSSARY)
        columns = {name: columns[name] for name in sorted(columns, key=order.index)}
    about = "" if title else f"{first.about} ({first.citation})"
    if not first.derived:  # A setting that was not given is not worth a line.
        columns = {c: t for c, t in columns.items() if any(row.get(c) is not None for row in rows)}
    return Chapter(title or title_of(first), about, columns, labels, rows)
