"""The prediction for each measurement. The definition takes the one from the other."""

import pandas as pd

from skywave.schemas.methods import Method
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.step import finish, rerunning, step
from skywave.transforms.study.unasked import predict_unasked

_EPOCH = ["year", "month", "r12"]


@step
@rerunning("signals")
def residuals(
    measurements: pd.DataFrame,
    circuits: pd.DataFrame,
    path_ends: pd.DataFrame,
    transmitters: pd.DataFrame,
    antennas: pd.DataFrame,
    tx_antennas: pd.DataFrame,
    rx_antennas: pd.DataFrame,
    elevation_limits: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    """The measured months are none of the run's own, so they have epochs only here."""
    given = {name: rows for name, rows in locals().items() if name != "method"}
    months = measurements[_EPOCH].drop_duplicates().sort_values(_EPOCH, ignore_index=True)
    given["epochs"] = finish(TABLES["epochs"], months)
    slots = measurements.merge(given["epochs"]).merge(circuits[["circuit_id", "path_id"]])
    wanted = {"signals": ["field_strength_dbuv_m"], "path_mufs": ["basic_muf_mhz"]}
    found = slots.merge(predict_unasked(slots, given, method, wanted))
    found = found.rename(columns={"field_strength_dbuv_m": "predicted_dbuv_m"})
    return found[[*TABLES["residuals"].key, *TABLES["residuals"].supplied]]
