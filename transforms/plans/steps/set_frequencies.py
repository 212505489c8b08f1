"""The best few frequencies for a group of circuits."""

import numpy as np
import pandas as pd

from skywave.schemas.errors import InputError
from skywave.transforms.engine.step import step
from skywave.transforms.plans.best_set import best_set
from skywave.transforms.plans.cover import SearchTooLongError

# A smaller gain in the mean BCR is only the rounding of the sums.
_LEAST_GAIN_PCT = 1e-4


@step
def set_frequencies(frequency_groups: pd.DataFrame, group_candidates: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for group in frequency_groups.to_dict("records"):
        own = group_candidates[
            group_candidates["frequency_group_id"] == group["frequency_group_id"]
        ]
        frequencies, row = np.unique(own["frequency_mhz"], return_inverse=True)
        hour = own.groupby(["circuit_id", "path_hour_id"]).ngroup().to_numpy()
        values = np.zeros((len(frequencies), hour.max(initial=0) + 1), np.float32)
        values[row, hour] = own["usable_bcr_pct"]
        before = 0.0
        for size in range(1, min(group["most_frequencies"], len(frequencies)) + 1):
            try:
                chosen, total = best_set(values, size)
            except SearchTooLongError:
                raise InputError(
                    f"The best {size} of {len(frequencies)} frequencies for the group "
                    f"'{group['frequency_group']}' would take too long to find. Give it a count of "
                    f"{size - 1}, or list fewer frequencies, as a wider step in a band does."
                ) from None
            if (total - before) / values.shape[1] < _LEAST_GAIN_PCT:
                break
            rows += [(group["frequency_group_id"], size, mhz) for mhz in frequencies[chosen]]
            before = total
    return pd.DataFrame(rows, columns=["frequency_group_id", "set_size", "frequency_mhz"])
