"""Scores a method against measured field strengths."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from skywave.flows.in_memory import evaluate_view
from skywave.formats.d1 import LONGEST_SHORT_PATH_KM, MeasuredMonth, read_d1
from skywave.formats.unchecked_study import Draft
from skywave.schemas.study.base import Location

_BANDS = {
    "distance_km": ("km", (0, 1000, 2000, 4000, 7000, 9000, 16_000, 40_100)),
    "frequency_mhz": ("MHz", (2, 5, 10, 15, 30)),
}


def errors_against_d1(path: Path, method: str) -> pd.DataFrame:
    """Predicted minus measured, for each value. It is null where no mode counts."""
    months = read_d1(path)

    def place(location: Location) -> str:
        if location[:1] == ("method",):
            return "--method"
        return f"{path}, line {months[int(location[1])].line}" if len(location) > 1 else str(path)

    study = {"name": "d1", "method": method, "power_kw": 1, "circuits": list(map(_circuit, months))}
    predicted = evaluate_view(Draft(study, {(): place}).check(), "predictions")
    measured = pd.DataFrame(
        [(str(month.line), *pair) for month in months for pair in month.by_hour.items()],
        columns=["circuit", "hour_utc", "measured"],
    )
    both = predicted.merge(measured, validate="one_to_one")
    return both.assign(error_db=both["field_strength_dbuv_m"] - both["measured"])


def _circuit(measured: MeasuredMonth) -> dict[str, Any]:
    return {
        "name": str(measured.line),
        "from": measured.circuit.tx,
        "to": measured.circuit.rx,
        "long_path": measured.circuit.distance_km > LONGEST_SHORT_PATH_KM,
        "frequency_mhz": measured.circuit.frequency_mhz,
        "month": measured.month,
        "r12": measured.r12,
        "hours_utc": list(measured.by_hour),
    }


def scores(errors: pd.DataFrame) -> pd.DataFrame:
    """Count, mean, standard deviation and r.m.s.: overall, and by distance and frequency band."""
    groups = {"all": errors["error_db"]}
    for column, (unit, edges) in _BANDS.items():
        band = np.searchsorted(edges[1:-1], errors[column])
        for number in np.unique(band):
            groups[f"{edges[number]}-{edges[number + 1]} {unit}"] = errors["error_db"][
                band == number
            ]
    return pd.DataFrame(
        [
            (name, error.count(), error.mean(), error.std(ddof=0), np.sqrt((error**2).mean()))
            for name, error in groups.items()
        ],
        columns=["band", "count", "mean_db", "standard_deviation_db", "rms_db"],
    )
