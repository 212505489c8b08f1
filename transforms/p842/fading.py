"""P.842 Table 2: the signal's variation from day to day."""

import numpy as np

from skywave.transforms.arrays import Floats, Ints

HIGH_LATITUDE_DEG = 60


def fading_row(ratio_limits: Floats, muf_ratio: Floats, peak_geomagnetic_lat: Floats) -> Ints:
    """The first row whose ratio is at or above f / basic MUF, in the half for the latitude."""
    high_latitude = peak_geomagnetic_lat >= HIGH_LATITUDE_DEG
    return np.searchsorted(ratio_limits[:-1], muf_ratio) + len(ratio_limits) * high_latitude
