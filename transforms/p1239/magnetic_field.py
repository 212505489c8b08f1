"""The Earth's magnetic field of 1960, as a sixth-degree expansion (P.1239)."""

from collections.abc import Sequence

import numpy as np

from skywave.transforms.arrays import Floats, cosd, degrees, sind
from skywave.transforms.geometry.great_circle import EARTH_RADIUS_KM, sin_and_cos_lat

DEGREE = 6
GYRO_MHZ_PER_GAUSS = 2.8


def dip_and_gyrofrequency(
    lat: Floats, lon: Floats, heights_km: Sequence[float], g_gauss: Floats, h_gauss: Floats
) -> tuple[Floats, Floats]:
    """The dip I in degrees and the gyrofrequency fH in MHz, with a row for each height.

    The coefficients run (1, 0), (1, 1), (2, 0), … and are Gauss-normalised.
    """
    s, c, lon = (values.astype(np.float32) for values in (*sin_and_cos_lat(lat), lon))
    scale = EARTH_RADIUS_KM / (EARTH_RADIUS_KM + np.array(heights_km))[:, None]
    cos_m = [cosd(m * lon) for m in range(DEGREE + 1)]
    sin_m = [sind(m * lon) for m in range(DEGREE + 1)]
    # Legendre functions, and their derivatives with colatitude.
    p: dict[tuple[int, int], Floats] = {(0, 0): np.ones_like(s)}
    q: dict[tuple[int, int], Floats] = {(0, 0): np.zeros_like(s)}
    coefficients = zip(g_gauss.tolist(), h_gauss.tolist(), strict=True)
    field = np.zeros((3, len(heights_km), len(s)), s.dtype)
    for n in range(1, DEGREE + 1):
        down, north, east = np.zeros((3, len(s)), s.dtype)
        for m in range(n + 1):
            if m == n:
                p[n, m] = c * p[n - 1, m - 1]
                q[n, m] = c * q[n - 1, m - 1] + s * p[n - 1, m - 1]
            else:
                p[n, m] = s * p[n - 1, m]
                q[n, m] = s * q[n - 1, m] - c * p[n - 1, m]
                if k := ((n - 1) ** 2 - m**2) / ((2 * n - 1) * (2 * n - 3)):
                    p[n, m] -= k * p[n - 2, m]
                    q[n, m] -= k * q[n - 2, m]
            g, h = next(coefficients)
            in_phase = g * cos_m[m] + h * sin_m[m] if m else g
            down += (n + 1) * p[n, m] * in_phase
            north += q[n, m] * in_phase
            if m:
                east += m * p[n, m] * (g * sin_m[m] - h * cos_m[m])
        at_heights = (scale ** (n + 2)).astype(s.dtype)
        for component, term in zip(field, (down, north, east / c), strict=True):
            component += at_heights * term
    horizontal_squared = field[1] ** 2 + field[2] ** 2
    dip = degrees(np.arctan2(field[0], np.sqrt(horizontal_squared)))
    return dip, GYRO_MHZ_PER_GAUSS * np.sqrt(horizontal_squared + field[0] ** 2)


def modified_dip(dip_deg: Floats, lat: Floats) -> Floats:
    """X = atan(I / √cos lat), in degrees."""
    _, cos_lat = sin_and_cos_lat(lat)
    return degrees(np.arctan(np.radians(dip_deg) / np.sqrt(cos_lat)))
