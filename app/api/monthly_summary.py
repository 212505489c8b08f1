"""The files that end a monthly run: its report, the operators' sheet, and what has changed."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from skywave.catalog.database.meta import prediction_count
from skywave.catalog.diff import diff
from skywave.catalog.own.making import failed_checks, own_tables
from skywave.catalog.summaries import summaries
from skywave.report import write_report
from skywave.report.sheet import write_sheet
from skywave.schemas.methods import declared
from skywave.schemas.values import Month
from skywave.text.difference import difference_text
from skywave.text.layout import counted
from skywave.warehouse.files import write_whole
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

_MARKUP = re.compile(r"[\\`*\[\]<>|&#~!]|(?<![^\W_])_|_(?![^\W_])")


def write_closing_files(warehouse: Warehouse, run: Manifest, warned: Sequence[str] = ()) -> Path:
    """Gives the summary's file. `warned` has the warnings that reading the study gave."""
    folder = write_report(warehouse, run).parent
    failed = [one for own in own_tables(run).values() for one in failed_checks(warehouse, run, own)]
    warned = list(dict.fromkeys([*warned, *map(str, failed)]))
    if "point_to_point_circuits" in run.columns:
        write_sheet(warehouse, run)
    blocks = [*_heading(run, warned), *_summaries(warehouse, run), *_changes(warehouse, run)]
    write_whole(folder / "summary.md", ("\n\n".join(blocks) + "\n").encode())
    return folder / "summary.md"


def run_before(warehouse: Warehouse, run: Manifest) -> Manifest | None:
    """The study's newest run of the latest earlier months, or else of the same months."""

    def span(one: Manifest) -> tuple[Month, Month]:
        return Month.parse(one.months[-1]), Month.parse(one.months[0])

    others = [
        other
        for other in warehouse.runs()
        if other.study_name == run.study_name and other.run_id != run.run_id
    ]
    earlier = [other for other in others if span(other) < span(run)]
    candidates = earlier or [other for other in others if span(other) == span(run)]
    return max(candidates, key=lambda other: (span(other), other.published_at), default=None)


def _heading(run: Manifest, warned: Sequence[str]) -> Iterator[str]:
    yield f"# {_plain(run.study_name)}: {', '.join(run.months)}"
    predictions = counted(prediction_count(run), "prediction")
    yield f"{predictions} by {declared(run.method)}, in run {run.run_id}."
    if warned:
        yield "## Warnings"
        yield "\n".join(f"- {_plain(warning)}" for warning in warned)


def _summaries(warehouse: Warehouse, run: Manifest) -> Iterator[str]:
    view = None
    for summary in summaries(warehouse, run):
        if summary.view != view:
            view = summary.view
            yield f"## {view.replace('_', ' ').capitalize()}"
        rule = ["---"] * len(summary.columns)
        yield "\n".join(map(_table_row, (summary.columns, rule, *summary.rows)))
        if summary.more_rows:
            yield f"… and {summary.more_rows:,} more."
        if summary.key:
            yield summary.key


def _changes(warehouse: Warehouse, run: Manifest) -> Iterator[str]:
    if (before := run_before(warehouse, run)) is None:
        yield "## Changes"
        yield "There is no run of an earlier month to compare with."
    else:
        yield f"## Changes since {', '.join(before.months)}"
        yield textwrap.indent(difference_text(diff(warehouse, before, run)), "    ")


def _table_row(cells: Iterable[object]) -> str:
    return f"| {' | '.join(map(_plain, cells))} |"


def _plain(value: object) -> str:
    """Users' text must not be taken for Markdown or HTML."""
    text = f"{value:.6g}" if isinstance(value, float) else "" if value is None else str(value)
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.split()))
