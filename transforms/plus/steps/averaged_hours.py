"""The three hours behind each prediction of sg3-plus."""

import numpy as np
import pandas as pd

from skywave.schemas.methods import Method
from skywave.transforms.engine.step import rerunning, step
from skywave.transforms.rows import Rows
from skywave.transforms.study.unasked import SLOT, predict_unasked

_LEVELS = ["own_hour_dbuv_m", "own_hour_power_dbw"]


@step
@rerunning("own_hour_signals")
def averaged_hours(
    own_hour_signals: pd.DataFrame,
    requests: pd.DataFrame,
    path_hours: pd.DataFrame,
    epochs: pd.DataFrame,
    path_ends: pd.DataFrame,
    transmitters: pd.DataFrame,
    antennas: pd.DataFrame,
    tx_antennas: pd.DataFrame,
    rx_antennas: pd.DataFrame,
    elevation_limits: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    """An hour that the study does not ask for goes through the ordinary steps in memory."""
    given = {name: rows for name, rows in locals().items() if isinstance(rows, pd.DataFrame)}
    hour = Rows(requests).join(path_hours)
    asked = requests.assign(path_id=hour.path_id, epoch_id=hour.epoch_id, hour_utc=hour.hour_utc)
    known = asked[SLOT].join(own_hour_signals[_LEVELS])

    wanted = asked.loc[asked.index.repeat(3)].assign(hours_later=np.tile([-1, 0, 1], len(asked)))
    wanted["hour_utc"] = (wanted["hour_utc"] + wanted["hours_later"]) % 24
    found = wanted.merge(known, how="left", indicator=True)
    if len(lacking := found.loc[found["_merge"] == "left_only", SLOT].drop_duplicates()):
        del given["own_hour_signals"]
        unasked = predict_unasked(lacking, given, method, {"own_hour_signals": _LEVELS})
        found = wanted.merge(pd.concat([known, unasked]), how="left")
    found = found.rename(columns={"hour_utc": "averaged_hour_utc"})
    return found[["prediction_id", "hours_later", "averaged_hour_utc", *_LEVELS]]
