"""The CCIR maps of foF2 and M(3000)F2 (P.1239): Σ U[k, j] · G_k(place) · t_j(hour)."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, repeat
from operator import mul

import numpy as np

from skywave.transforms.arrays import Floats, cosd, sin_and_cos, sind
from skywave.transforms.geometry.great_circle import sin_and_cos_lat

# The highest power of sin X in each order of longitude.
FOF2_POWERS = (11, 11, 8, 4, 1, 0, 0, 0, 0)
M3000F2_POWERS = (6, 7, 5, 2, 1, 0, 0)


def place_terms(
    lat: Floats, lon: Floats, modified_dip: Floats, *maps: Sequence[int]
) -> Iterator[Floats]:
    """Each map's G, with a row for each term and a column for each place. X is taken at 300 km."""
    (sine, _), (_, cos_lat) = sin_and_cos(modified_dip), sin_and_cos_lat(lat)
    dip_powers = np.ones((max(map(max, maps)) + 1, len(lat)))
    for q in range(1, len(dip_powers)):
        dip_powers[q] = dip_powers[q - 1] * sine
    # The m-th power of the first has cos^m lat · cos mλ and cos^m lat · sin mλ as its two parts.
    sin_lon, cos_lon = sin_and_cos(lon)
    waves = accumulate(repeat(cos_lat * (cos_lon + 1j * sin_lon), max(map(len, maps)) - 1), mul)
    parts = [np.ones((1, len(lat))), *(np.stack([wave.real, wave.imag]) for wave in waves)]
    for powers in maps:
        counts = [(highest + 1) * len(part) for highest, part in zip(powers, parts, strict=False)]
        terms = np.empty((sum(counts), len(lat)))
        for own, part in zip(np.split(terms, np.cumsum(counts[:-1])), parts, strict=False):
            by_power = own.reshape(-1, *part.shape)
            np.multiply(dip_powers[: len(by_power), None], part, out=by_power)
        yield terms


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
