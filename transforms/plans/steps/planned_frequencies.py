"""The fewest listed frequencies that reach the wanted reliability through the day."""

from itertools import pairwise

import numpy as np
import pandas as pd

from skywave.schemas.errors import InputError
from skywave.transforms.engine.step import step
from skywave.transforms.p533.steps._circuits import asks
from skywave.transforms.plans.cover import MAX_SUBSETS, SearchTooLongError, smallest_cover
from skywave.transforms.positions import distinct, run_starts
from skywave.transforms.rows import Rows, frame


@step
def planned_frequencies(
    plan_targets: pd.DataFrame,
    point_to_point_circuits: pd.DataFrame,
    circuit_reliability: pd.DataFrame,
    effective_reliability: pd.DataFrame,
    snr: pd.DataFrame,
    operational_mufs: pd.DataFrame,
    path_hours: pd.DataFrame,
    circuits: pd.DataFrame,
) -> pd.DataFrame:
    key = ["prediction_id", "grade_id"]
    lowered = effective_reliability[[*key, "effective_reliability_pct"]]
    row = Rows(circuit_reliability.merge(lowered, how="left", on=key))
    row = row.where(asks(row, plan_targets) & asks(row, point_to_point_circuits))
    effective = row.effective_reliability_pct
    reliability = np.where(np.isnan(effective), row.bcr_pct, effective)
    row = row.where(reliability >= row.join(plan_targets).wanted_reliability_pct)
    under_hpf = row.frequency_mhz <= row.join(operational_mufs).hpf_mhz
    row = row.where(under_hpf & ~np.isnan(row.join(snr).snr_db))
    hour = row.join(path_hours)
    sample, its_option = distinct(row.circuit_id, hour.epoch_id, row.grade_id, row.frequency_mhz)
    hour_sets = np.zeros(len(sample), np.int64)
    np.bitwise_or.at(hour_sets, its_option, 1 << hour.hour_utc.astype(np.int64))

    option, epoch_id, chosen = row.take(sample), hour.epoch_id[sample], np.zeros(len(sample), bool)
    for start, end in pairwise([*run_starts(option.grade_id, epoch_id), len(option)]):
        try:
            chosen[start:end][smallest_cover(hour_sets[start:end].tolist())] = True
        except SearchTooLongError:
            raise InputError(
                f"The frequency plan of circuit '{option.join(circuits).circuit[start]}' has more "
                f"than {MAX_SUBSETS:,} sets of hours to weigh. List fewer frequencies for it, or "
                "set planning: false."
            ) from None
    return frame(
        circuit_id=option.circuit_id[chosen],
        epoch_id=epoch_id[chosen],
        grade_id=option.grade_id[chosen],
        frequency_mhz=option.frequency_mhz[chosen],
        hours_reached=np.bincount(its_option)[chosen],
    )
