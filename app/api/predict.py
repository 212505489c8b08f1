"""One circuit's predictions, with no warehouse and no Prefect."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from skywave.flows.in_memory import evaluate_view
from skywave.formats.studies import load_study
from skywave.schemas.study import Study
from skywave.schemas.tables import OWNERS

Place = str | tuple[float, float]


def predict(
    tx: Place,
    rx: Place,
    *,
    month: str | int,
    r12: float,
    frequencies_mhz: float | Iterable[float],
    **settings: Any,
) -> pd.DataFrame:
    """A row for each hour and frequency, with the columns of the view `predictions`.

    `tx` and `rx` are (latitude, longitude), a Maidenhead locator, or text such as "52N19 2W43".
    `settings` are a study's other keys: `power_kw`, `required_snr_db`, `hours_utc`, `method`, …
    """
    keys = {"months": month, "r12": r12, "frequencies_mhz": frequencies_mhz, **settings}
    return predictions_of(load_study(one_circuit(tx, rx, keys)).study)


def one_circuit(tx: Place, rx: Place, settings: dict[str, Any]) -> dict[str, Any]:
    """The keys of a study of one circuit."""
    circuit = {"name": "circuit", "from": "tx", "to": "rx"}
    return {"name": "predict", **settings, "stations": {"tx": tx, "rx": rx}, "circuits": [circuit]}


def predictions_of(study: Study) -> pd.DataFrame:
    rows = evaluate_view(study, "predictions").sort_values("prediction_id", ignore_index=True)
    return rows.drop(columns=["circuit", "area", *(name for name in rows if name in OWNERS)])
