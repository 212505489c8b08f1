"""Predictions that a step needs, and that are none of the study's own."""

from collections.abc import Mapping, Sequence

import pandas as pd

from skywave.schemas.methods import Method
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.evaluate import evaluate
from skywave.transforms.engine.step import finish

SLOT = ["path_id", "epoch_id", "hour_utc", "circuit_id", "frequency_mhz"]

_HOUR = SLOT[:3]
_SLOTS_AT_ONCE = 100_000


def predict_unasked(
    slots: pd.DataFrame,
    settings: Mapping[str, pd.DataFrame],
    method: Method,
    wanted: Mapping[str, Sequence[str]],
) -> pd.DataFrame:
    """The slots, which must be distinct, with the wanted columns of each table.

    They go through the ordinary steps in memory. `settings` has the study's own tables.
    """
    slots, pieces = slots[SLOT].sort_values(SLOT, ignore_index=True), []
    for start in range(0, len(slots), _SLOTS_AT_ONCE):
        some = slots.iloc[start : start + _SLOTS_AT_ONCE].reset_index(drop=True)
        hours = finish(TABLES["path_hours"], some[_HOUR].drop_duplicates(ignore_index=True))
        some = some.merge(hours)
        requests = finish(TABLES["requests"], some[list(TABLES["requests"].key)])
        ends = settings["path_ends"]
        given = {
            **settings,
            "path_ends": ends[ends["path_id"].isin(hours["path_id"])].reset_index(drop=True),
            "path_hours": hours,
            "requests": requests,
        }
        made = evaluate(given, {"method": method}, wanted)
        some["prediction_id"] = requests["prediction_id"]
        for name, columns in wanted.items():
            some = some.merge(made[name][[*TABLES[name].key, *columns]])
        pieces.append(some.drop(columns=["prediction_id", "path_hour_id"]))
    return pd.concat(pieces, ignore_index=True)
