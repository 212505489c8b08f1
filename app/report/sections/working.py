"""The rows behind each cell of the circuits' charts."""

from typing import NamedTuple

import pandas as pd

from skywave.report.packing import columns
from skywave.report.source import Allowance, Section, Source
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import TABLES

MOST_PREDICTIONS = 25_000


class Chapter(NamedTuple):
    """The page finds a cell's rows by `match`. With `across`, there is one for each mode or point.

    The first of `tables` is joined on `match`, and each other on its own id or key.
    """

    title: str
    match: tuple[str, ...]
    tables: tuple[str, ...]
    across: tuple[str, ...] = ()


_PREDICTION, _PATH_DAY_HOUR = ("prediction_id",), ("path_id", "epoch_id", "hour_utc")
CHAPTERS = (
    Chapter(
        "Modes",
        _PREDICTION,
        ("mode_selection", "modes", "mode_mufs", "fixed_losses", "mode_losses", "mode_signals"),
        across=("hops", "layer"),
    ),
    Chapter(
        "Control points",
        ("path_hour_id",),
        ("ionosphere", "points", "magnetic_field"),
        across=("point",),
    ),
    Chapter(
        "Long-path control points",
        _PATH_DAY_HOUR,
        ("long_path_ionosphere", "points"),
        across=("point", "ordinal"),
    ),
    Chapter("Long-path ray", ("path_id",), ("long_paths",)),
    Chapter("Long-path band", _PATH_DAY_HOUR, ("reference_frequencies",)),
    Chapter("Long-path signal", _PREDICTION, ("long_path_signals",)),
    Chapter("MUFs", ("path_hour_id", "circuit_id"), ("operational_mufs", "path_mufs")),
    Chapter("Noise", _PREDICTION, ("noise",)),
    Chapter("Signal", _PREDICTION, ("signals",)),
    Chapter(
        "S/N and reliability", (*_PREDICTION, "grade_id"), ("circuit_reliability", "snr", "grades")
    ),
    Chapter(
        "Digital system", (*_PREDICTION, "grade_id"), ("digital_reliability", "digital_signals")
    ),
    Chapter("Simple digital method", (*_PREDICTION, "grade_id"), ("simple_digital_reliability",)),
)

_CELLS = """
select prediction_id, grade_id, path_hour_id, circuit_id, path_id, epoch_id, hour_utc
from circuit_reliability
join path_hours using (path_hour_id)
join charts using (circuit_id, epoch_id)
"""
_NOT_SHOWN = ("frequency_mhz", "main_grade")


def working(source: Source, allowance: Allowance, charts: pd.DataFrame) -> Section:
    fits = charts["predictions"].cumsum() <= allowance.of(MOST_PREDICTIONS)
    if not fits.all():
        allowance.left_out.append(
            f"The working is shown for {charts['predictions'][fits].sum():,} of the charts' "
            f"{charts['predictions'].sum():,} predictions. `skywave explain` gives it for any."
        )
    if not source.has("mode_selection") and not source.has("long_path_signals"):
        allowance.left_out.append(
            "This run stores no tables of modes, so the working shows only its results. "
            "`skywave explain` gives the rest."
        )
    cells = source.rows(_CELLS, charts=charts[fits])
    stored = [chapter for chapter in CHAPTERS if source.has(*chapter.tables)]
    return {
        "paths": columns(cells[["circuit_id", "epoch_id", "path_id"]].drop_duplicates()),
        "chapters": [_chapter(source, chapter, cells) for chapter in stored],
    }


def _chapter(source: Source, chapter: Chapter, cells: pd.DataFrame) -> Section:
    first, *others = tables = [TABLES[name] for name in chapter.tables]
    homes = {
        name: table
        for table in tables
        for name in (*table.given, *table.derived)
        if not name.endswith("_id") and name not in _NOT_SHOWN
    }
    if chapter.across:
        homes = {name: homes[name] for name in GLOSSARY if name in homes}
    match = ", ".join(chapter.match)
    selected = [*chapter.match, *chapter.across, *(f"{t.name}.{c}" for c, t in homes.items())]
    joins = [f"left join {t.name} using ({t.id or ', '.join(t.key)})" for t in others]
    rows = source.rows(
        f"select {', '.join(selected)} from {first.name} semi join cells using ({match}) "
        f"{' '.join(joins)} order by {', '.join(first.key)}",
        cells=cells,
    )
    return {
        "title": chapter.title,
        "match": chapter.match,
        "across": chapter.across,
        "equations": {c: table.derived.get(c, "the study") for c, table in homes.items()},
        "rows": columns(rows),
    }
