"""The rows behind each cell of the circuits' charts."""

from dataclasses import asdict
from typing import NamedTuple

import pandas as pd

from skywave.catalog.database.definitions import choices_of, graph_of
from skywave.catalog.formulas.relations import relation_of
from skywave.catalog.formulas.templates import Templates
from skywave.report.packing import columns
from skywave.report.source import Allowance, Section, Source
from skywave.schemas.choices import choice_columns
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
    Chapter(
        "MUFs", ("path_hour_id", "circuit_id"), ("operational_mufs", "path_mufs", "muf_variability")
    ),
    Chapter("Noise", _PREDICTION, ("noise",)),
    Chapter("Signal", _PREDICTION, ("signals",)),
    Chapter(
        "S/N and reliability", (*_PREDICTION, "grade_id"), ("circuit_reliability", "snr", "grades")
    ),
    Chapter(
        "Digital system", (*_PREDICTION, "grade_id"), ("digital_reliability", "digital_signals")
    ),
    Chapter("Simple digital method", (*_PREDICTION, "grade_id"), ("simple_digital_reliability",)),
    Chapter("Path", ("path_id",), ("paths",)),
    Chapter(
        "Settings",
        ("circuit_id",),
        ("transmitters", "bandwidths", "elevation_limits", "noise_environments"),
    ),
)

_CELLS = """
select prediction_id, grade_id, path_hour_id, circuit_id, path_id, epoch_id, hour_utc
from circuit_reliability
join path_hours using (path_hour_id)
join charts using (circuit_id, epoch_id)
"""
_NOT_SHOWN = ("frequency_mhz", "main_grade")
_IN_EACH_CELL = (
    "requests.frequency_mhz", "signals.frequency_mhz", "path_hours.hour_utc", "epochs.r12",
    "modes.hops", "modes.layer",
)  # fmt: skip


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
    chapters = [_chapter(source, chapter, cells) for chapter in stored]
    return {
        "paths": columns(cells[["circuit_id", "epoch_id", "path_id"]].drop_duplicates()),
        "chapters": chapters,
        "formulas": _formulas(source, chapters),
        "in_each_cell": _IN_EACH_CELL,
        "run_id": source.run.run_id,
    }


def _formulas(source: Source, chapters: list[Section]) -> Section:
    """By `table.column`. A column that is beyond SQL has the reason."""
    homes = [(table, name) for chapter in chapters for name, table in chapter["homes"].items()]
    held = {*_IN_EACH_CELL, *(f"{table}.{name}" for table, name in homes)}
    records = choices_of(source.run).values()
    choices = {one.name: one.value for record in records for one in choice_columns(record)}
    graph, formulas = graph_of(source.run), Section()
    for step in (graph.steps[name] for name in dict(homes) if name in graph.steps):
        table = step.table
        if step.definition:
            whole = relation_of(step.definition.query, graph.tables)
            templates = Templates(table, whole, held, choices)
            for name in table.derived:
                lines = list(map(asdict, templates.of(name)))
                reason = table.beyond_sql if name in table.supplied else ""
                formulas[f"{table.name}.{name}"] = {"lines": lines, "reason": reason}
    return formulas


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
        "homes": {name: table.name for name, table in homes.items()},
        "rows": columns(rows),
    }
