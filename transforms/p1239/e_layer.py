"""The critical frequency of the E layer (P.1239). Angles are degrees."""

import math
from typing import NamedTuple

import numpy as np

from skywave.transforms.arrays import Floats, cosd, power


def solar_flux(r12: Floats) -> Floats:
    """Φ, the 10.7 cm flux that goes with a sunspot number."""
    return np.asarray(63.7 + 0.728 * r12 + 0.00089 * r12**2)


class DailyTerms(NamedTuple):
    """The parts of foE⁴ that hold all day: A B C, the exponent of D, and the night's floor."""

    abc: Floats
    p: Floats
    floor: Floats


def daily_terms(lat: Floats, noon_zenith: Floats, r12: Floats) -> DailyTerms:
    flux = solar_flux(r12)
    tropical, cos_lat = np.abs(lat) < 32, cosd(lat)
    m = np.where(tropical, -1.93 + 1.92 * cos_lat, 0.11 - 0.49 * cos_lat)
    a = 1 + 0.0094 * (flux - 66)
    b = power(cosd(np.minimum(noon_zenith, 80)), m)
    c = np.where(tropical, 23 + 116 * cos_lat, 92 + 35 * cos_lat)
    p = np.where(np.abs(lat) <= 12, np.float32(1.31), np.float32(1.2))
    return DailyTerms(a * b * c, p, 0.004 * (1 + 0.021 * flux) ** 2)


def foe(daily: DailyTerms, zenith: Floats, hours_since_sunset: Floats) -> Floats:
    """foE in MHz: foE⁴ = A B C D, with a floor at night."""
    by_day = np.minimum(zenith, 90)
    twilight = (by_day > 73) * (6.27e-13 * np.square(np.square(np.square(by_day - 50))))
    log_day = daily.p * np.log(cosd(by_day - twilight))
    log_night = daily.p * math.log(0.072) + np.maximum(
        -1.4 * hours_since_sunset, 25.2 - 0.28 * zenith
    )
    d = np.exp(np.where(zenith < 90, log_day, log_night))
    return np.sqrt(np.sqrt(np.maximum(daily.abc * d, daily.floor)))
