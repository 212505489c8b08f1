"""P.842 Table 1: from the signal and the noise to the basic circuit reliability. Levels are dB."""

import numpy as np

from skywave.transforms.arrays import Floats

# How far the signal rises and falls within the hour.
UPPER_FADING_DB, LOWER_FADING_DB = 5, 8


def signal_to_noise(power_dbw: Floats, fa: Floats, bandwidth_db_hz: Floats) -> Floats:
    """S/N. Step 3, and P.533 equation (39). 204 is −10 log kT0."""
    return power_dbw - fa - bandwidth_db_hz + 204


def decile_deviation(day_to_day: Floats, within_the_hour: Floats | float, noise: Floats) -> Floats:
    """DuSN or DlSN. Steps 6 and 9."""
    return np.sqrt((day_to_day**2 + within_the_hour**2 + noise**2).astype(np.float64))


def circuit_reliability(margin: Floats, upper_decile: Floats, lower_decile: Floats) -> Floats:
    """BCR in per cent, from S/N less the required S/N. It is 0 with no signal. Step 11."""
    above = 130 - 80 / (1 + np.abs(margin) / lower_decile)
    below = 80 / (1 + np.abs(margin) / upper_decile) - 30
    return np.where(margin >= 0, np.minimum(above, 100), np.fmax(below, 0))
