"""P.842 Table 2: the signal's variation from day to day."""

import numpy as np

from skywave.transforms.arrays import Floats

HIGH_LATITUDE_DEG = 60


def fading_deviations(
    ratio_limits: Floats, upper: Floats, lower: Floats, muf_ratio: Floats, peak_lat: Floats
) -> tuple[Floats, Floats]:
    """DuSd and DlSd, from the first row whose ratio is at or above f / basic MUF.

    The table's three columns each have a half for low and for high geomagnetic latitudes.
    """
    row = (peak_lat >= HIGH_LATITUDE_DEG) * np.int8(ratio_limits.shape[1])
    for limit in ratio_limits[0, :-1]:  # Thrice as fast as a search.
        row += muf_ratio > limit
    return upper.take(row), lower.take(row)
