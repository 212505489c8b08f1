"""Scores a method against measured field strengths: Data Bank D1, or a study's own."""

import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from skywave.flows.in_memory import evaluate_view
from skywave.formats.d1 import LONGEST_SHORT_PATH_KM, MeasuredMonth, read_d1
from skywave.formats.studies import load_study
from skywave.formats.unchecked_study import Draft
from skywave.schemas.errors import InputError
from skywave.schemas.methods import DEFAULT_METHOD
from skywave.schemas.study import Study
from skywave.schemas.study.base import Location

_STUDY_SUFFIXES = (".yaml", ".yml", ".json")
_BANDS = {
    "distance_km": ("km", (0, 1000, 2000, 4000, 7000, 9000, 16_000, 40_100)),
    "frequency_mhz": ("MHz", (2, 5, 10, 15, 30)),
}


def validate(file: str | os.PathLike[str], *, method: str | None = None) -> pd.DataFrame:
    """Score a method against measured field strengths, as `skywave validate` does."""
    return scores(errors_of(measured_study(Path(file), method)))


def measured_study(path: Path, method: str | None) -> Study:
    if path.suffix.lower() not in _STUDY_SUFFIXES:
        return _d1_study(path, method or DEFAULT_METHOD)
    study = load_study(path, method).study
    if not study.measurements:
        raise InputError(
            f"{path} has nothing to score against. Name a list of measured field strengths in it, "
            "such as `measurements: monitoring.csv`."
        )
    return study


def _d1_study(path: Path, method: str) -> Study:
    months = read_d1(path)
    values = [(month, hour) for month in months for hour in month.by_hour]
    firsts = list({month.circuit: month for month in reversed(months)}.values())
    names = {month.circuit: str(month.line) for month in firsts}

    def place(location: Location) -> str:
        match location:
            case ("method", *_):
                return "--method"
            case ("circuits", int(number), *_):
                return f"{path}, line {firsts[number].line}"
            case ("measurements", int(number), *_):
                return f"{path}, line {values[number][0].line}"
        return str(path)

    study = {
        "name": "d1",
        "method": method,
        "power_kw": 1,
        "hours_utc": 0,
        "circuits": [_circuit(month) for month in firsts],
        "measurements": [
            {"circuit": names[month.circuit], **_when(month), "hour_utc": hour}
            | {"field_strength_dbuv_m": month.by_hour[hour]}
            for month, hour in values
        ],
    }
    return Draft(study, {(): place}).check()


def _when(measured: MeasuredMonth) -> dict[str, Any]:
    month = f"{measured.year}-{measured.month:02}"
    return {"month": month, "r12": measured.r12, "frequency_mhz": measured.circuit.frequency_mhz}


def _circuit(measured: MeasuredMonth) -> dict[str, Any]:
    return {
        "name": str(measured.line),
        "from": measured.circuit.tx,
        "to": measured.circuit.rx,
        "long_path": measured.circuit.distance_km > LONGEST_SHORT_PATH_KM,
        **_when(measured),
    }


def errors_of(study: Study) -> pd.DataFrame:
    """The view `measured_predictions`, with predicted minus measured. That is null with no mode."""
    rows = evaluate_view(study, "measured_predictions")
    return rows.assign(error_db=-rows["residual_db"].astype(float))


def scores(errors: pd.DataFrame) -> pd.DataFrame:
    """Count, mean, standard deviation and r.m.s.: overall, by band, and with the correction."""
    groups = {"all": errors["error_db"]}
    for column, (unit, edges) in _BANDS.items():
        band = np.searchsorted(edges[1:-1], errors[column])
        for number in np.unique(band):
            label = f"{edges[number]}-{edges[number + 1]} {unit}"
            groups[label] = errors["error_db"][band == number]
    if len(later := errors[errors["history_months"] > 0]):
        groups["months with a history"] = later["error_db"]
        groups["the same, corrected"] = later["error_db"] + later["correction_db"]
    return pd.DataFrame(
        [
            (name, error.count(), error.mean(), error.std(ddof=0), np.sqrt((error**2).mean()))
            for name, error in groups.items()
        ],
        columns=["band", "count", "mean_db", "standard_deviation_db", "rms_db"],
    )
