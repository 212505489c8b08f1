"""Sets ITURHFProp's figures beside skywave's, and splits each difference by its causes."""

import os
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from skywave.api.reconcile.matching import matched
from skywave.api.reconcile.verdict import cautions, known_limits, verdict
from skywave.flows import attribution
from skywave.flows.attribution import CAUSES, COLUMNS, KEYS, figures_by_stage
from skywave.flows.run import Progress
from skywave.formats.iturhfprop.columns import MAIN_QUANTITIES, QUANTITIES
from skywave.formats.iturhfprop.header import disagreements
from skywave.formats.iturhfprop.input_file import InputFile, is_iturhfprop, parse_input
from skywave.formats.iturhfprop.report_file import NO_VALUE_DB, read_report
from skywave.formats.studies import load_study
from skywave.formats.text import read_bytes
from skywave.schemas.errors import InputError, suggest
from skywave.schemas.methods import declared
from skywave.text.html import Shown
from skywave.text.layout import counted
from skywave.text.reconciliation import reconciliation_lines

_DECIMALS = 4


class Reconciliation(attribution.Reconciliation, Shown):
    def __str__(self) -> str:
        return "\n".join(reconciliation_lines(self))

    def write_waterfall(self, file: str | os.PathLike[str]) -> None:
        """Draws it in an HTML file, as `--html` does."""
        from skywave.report.document import require_html
        from skywave.report.waterfall import write_waterfall

        write_waterfall(self, require_html(Path(file), "page"))


def reconcile(
    source: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    method: str | None = None,
    quantities: list[str] | None = None,
    progress: Progress | None = None,
) -> Reconciliation:
    """`output` is the program's report for the input file `source`. Without one, any study does."""
    source, output = Path(source), Path(output) if output else None
    for name in quantities or ():
        if name not in QUANTITIES:
            raise InputError(f"--quantity: '{name}' is not known. {suggest(name, QUANTITIES)}")
    file = _input_file(source, required=bool(output))
    report = read_report(output, file.text("RptFileFormat", "")) if output and file else None
    with warnings.catch_warnings():
        # The keys that shape the program's report are no surprise here.
        warnings.filterwarnings("ignore", ".*have no counterpart")
        study = load_study(source, method).study
    names = [name for name in QUANTITIES if name in report.rows] if report else MAIN_QUANTITIES
    if report and (lacking := [name for name in quantities or () if name not in names]):
        raise InputError(f"{output} has no {lacking[0]}. It has {', '.join(names)}.")
    names = list(dict.fromkeys(quantities or names))

    pieces = list(figures_by_stage(study, _percentage(file), progress))
    if not pieces:
        raise InputError(f"{source} has no HF circuit, and ITURHFProp predicts nothing else.")
    stages = [pd.concat(stage, ignore_index=True) for stage in zip(*pieces, strict=True)]
    title, chosen, notes = study.name, declared(study.hf_method.name), list(cautions(study))
    if not (report and file):
        ours = stages[0].sort_values(KEYS)
        rows = _split(ours[KEYS].assign(place=ours.index).reset_index(drop=True), stages, names)
        told = ["There is no report to repeat, so this is what ITURHFProp 14.2 would give."]
        return Reconciliation(title, chosen, False, True, told, notes, rows[COLUMNS])

    theirs = matched(report, stages[0], notes)
    rows = _split(theirs, stages, names)
    without = _has_no_counterpart(rows)
    for lacked, count in rows["quantity"][without & _is_a_value(rows)].value_counts().items():
        notes.append(f"{lacked} is not compared in {counted(count, 'row')}, where we have none.")
    if report.unread:
        notes.append(f"These columns are not compared: {'; '.join(report.unread)}.")
    rows = rows[~without].reset_index(drop=True)
    tolerance = rows["quantity"].map(lambda name: QUANTITIES[name].tolerance).astype(float)
    missed = rows[~(rows["unexplained"].abs() <= np.maximum(tolerance, -2e-4 * rows["theirs"]))]
    told = verdict(rows, missed)
    told += disagreements(report, file)
    told += known_limits(report, file, missed, stages[-1])
    return Reconciliation(title, chosen, True, missed.empty, told, notes, rows[COLUMNS])


def _input_file(source: Path, required: bool) -> InputFile | None:
    with warnings.catch_warnings(action="ignore"):  # The study's reader will give them.
        if is_iturhfprop(read_bytes(source).replace(b"\0", b"").decode("latin-1")):
            return parse_input(source)
    if required:
        raise InputError(
            f"{source} is no input file of ITURHFProp's. Give the one that the report was made "
            "from, or leave the report out to see what the program would give for this study."
        )
    return None


def _percentage(file: InputFile | None) -> float:
    """That of the month, for which the program gives S/N. Relr is the older name."""
    return int(file.number("Path.SNRXXp", file.text("Path.Relr", "90"))) if file else 90


def _split(predictions: pd.DataFrame, stages: list[pd.DataFrame], names: list[str]) -> pd.DataFrame:
    """A row for each prediction and quantity. `place` is a prediction's row in each stage."""
    pieces = []
    for name in names:
        levels = pd.concat([stage[name] for stage in stages], axis=1, keys=["ours", *CAUSES])
        levels = levels.astype(float).round(_DECIMALS).reindex(predictions["place"])
        levels = levels.set_axis(predictions.index)
        # A stage at which no mode counts has no figure, and the next one answers for both.
        causes = levels.ffill(axis=1).diff(axis=1).iloc[:, 1:].round(_DECIMALS) + 0.0
        theirs, repeated = predictions.get(name, np.nan), levels.iloc[:, -1]
        causes[repeated.isna()] = np.nan
        own = predictions[[*KEYS, "place"]].assign(
            quantity=name,
            theirs=theirs,
            repeated=repeated,
            ours=levels["ours"],
            unexplained=(theirs - repeated).round(_DECIMALS) + 0.0,
        )
        pieces.append(own.join(causes))
    return pd.concat(pieces).sort_index(kind="stable").reset_index(drop=True)


def _is_a_value(rows: pd.DataFrame) -> "pd.Series[bool]":
    return rows["theirs"].notna() & (rows["theirs"] != NO_VALUE_DB)


def _has_no_counterpart(rows: pd.DataFrame) -> "pd.Series[bool]":
    """Where neither side has a figure, or the quantity has no meaning on the path."""
    everywhere = rows["quantity"].map(lambda name: QUANTITIES[name].everywhere).astype(bool)
    lacks_ours = rows["repeated"].isna()
    return (~_is_a_value(rows) & (lacks_ours | ~everywhere)) | (
        lacks_ours & ~everywhere & rows["place"].notna()
    )
