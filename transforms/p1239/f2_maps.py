"""The CCIR maps of foF2 and M(3000)F2 (P.1239): Σ U[k, j] · G_k(place) · t_j(hour)."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from skywave.transforms.arrays import Floats, cosd, sind
from skywave.transforms.geometry.great_circle import cos_lat

# The highest power of sin X in each order of longitude.
FOF2_POWERS = (11, 11, 8, 4, 1, 0, 0, 0, 0)
M3000F2_POWERS = (6, 7, 5, 2, 1, 0, 0)


def place_terms(lat: Floats, lon: Floats, modified_dip: Floats, powers: Sequence[int]) -> Floats:
    """G, with a row for each term and a column for each place. X is taken at 300 km."""
    sine, dip_powers = sind(modified_dip), np.ones((max(powers) + 1, len(lat)))
    for q in range(1, len(dip_powers)):
        dip_powers[q] = dip_powers[q - 1] * sine
    terms = [dip_powers[: powers[0] + 1]]
    # The m-th power of this has cos^m lat · cos mλ and cos^m lat · sin mλ as its two parts.
    wave = first_wave = cos_lat(lat) * (cosd(lon) + 1j * sind(lon))
    for highest in powers[1:]:
        pairs = dip_powers[: highest + 1, None] * np.stack([wave.real, wave.imag])
        terms.append(pairs.reshape(2 * (highest + 1), len(lat)))
        wave = wave * first_wave
    return np.concatenate(terms)


@cache
def time_terms(count: int, minute_past_hour: int) -> Floats:
    """t = 1, sin T, cos T, sin 2T, …, with a column for each hour of the day."""
    t = 15 * (np.arange(24) + minute_past_hour / 60) - 180
    waves = [wave(k * t) for k in range(1, count // 2 + 1) for wave in (sind, cosd)]
    return np.stack([np.ones(24), *waves])


def map_through_day(
    places: Floats, coefficients: Floats, r12: float, minute_past_hour: int
) -> Floats:
    """A row of 24 hourly values for each place, from one month's sets for R12 = 0 and 100."""
    low, high = coefficients
    at_r12 = low + (high - low) * (r12 / 100)
    return np.asarray(places.T @ (at_r12 @ time_terms(at_r12.shape[1], minute_past_hour)))
