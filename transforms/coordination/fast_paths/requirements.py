"""P.842 §6 and §8 for a broadcast whose interferers come and go."""

import numpy as np
import pandas as pd

from skywave.transforms.engine.step import step
from skywave.transforms.many import Many
from skywave.transforms.p842.interference import compatibility
from skywave.transforms.rows import Columns, Rows, columns


@step
def requirement_reliability(
    overall_reliability: Rows, situations: pd.DataFrame, requirements: pd.DataFrame
) -> Columns:
    broadcast = situations["service_id"].isin(requirements["service_id"].dropna())
    together = (broadcast & situations["interferer_id"].isna()).to_numpy()
    kept = overall_reliability.where(together.take(overall_reliability.join(situations).positions))
    row = kept.having(kept.join(situations))

    # A requirement has one grade, and its situations are numbered in a row.
    sets = Many.runs(row, row.prediction_id, row.service_id)
    minutes = sets.total(row.minutes)
    point = sets.parents
    ocr = sets.total(row.minutes * row.ocr_pct.astype(np.float64)) / minutes
    return columns(
        prediction_id=point.prediction_id,
        service_id=point.service_id,
        epoch_id=point.epoch_id,
        hour_utc=point.hour_utc,
        circuit_id=point.circuit_id,
        minutes=minutes,
        bcr_pct=point.bcr_pct,
        ocr_pct=ocr,
        cc_pct=compatibility(ocr, point.bcr_pct),
    )
