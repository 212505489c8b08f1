"""The CCIR maps of foF2 and M(3000)F2 (P.1239): Σ U[k, j] · G_k(place) · t_j(hour)."""

from collections.abc import Sequence

import numpy as np

from skywave.transforms.arrays import Floats, cosd, sind
from skywave.transforms.geometry.great_circle import cos_lat

# The highest power of sin X in each order of longitude.
FOF2_POWERS = (11, 11, 8, 4, 1, 0, 0, 0, 0)
M3000F2_POWERS = (6, 7, 5, 2, 1, 0, 0)


def place_terms(lat: Floats, lon: Floats, modified_dip: Floats, powers: Sequence[int]) -> Floats:
    """G, with a row for each term and a column for each place. X is taken at 300 km."""
    dip_powers = np.vander(sind(modified_dip), max(powers) + 1, increasing=True).T
    terms = list(dip_powers[: powers[0] + 1])
    cosine = cos_lat(lat)
    for m, highest in enumerate(powers[1:], start=1):
        waves = cosine**m * np.stack([cosd(m * lon), sind(m * lon)])
        terms += [dip_power * wave for dip_power in dip_powers[: highest + 1] for wave in waves]
    return np.stack(terms)


def time_terms(count: int) -> Floats:
    """t = 1, sin T, cos T, sin 2T, …, with a column for each hour of the day."""
    t = 15.0 * np.arange(24) - 180
    waves = [wave(k * t) for k in range(1, count // 2 + 1) for wave in (sind, cosd)]
    return np.stack([np.ones(24), *waves])


def map_through_day(places: Floats, coefficients: Floats, r12: float) -> Floats:
    """A row of 24 hourly values for each place, from one month's sets for R12 = 0 and 100."""
    low, high = coefficients
    at_r12 = low + (high - low) * (r12 / 100)
    return np.asarray(places.T @ (at_r12 @ time_terms(at_r12.shape[1])))
