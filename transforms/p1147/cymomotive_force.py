"""P.1147 §2.2: the cymomotive force, with a stand-in for Fig. 1."""

import numpy as np

from skywave.transforms.arrays import Floats, from_db, radians, to_db

# Real ground fills a mast's nulls.
LOWEST_GV_DB = -20.0


def cymomotive_force(power_db: Floats, gv_db: Floats, gh_db: Floats) -> Floats:
    """V in dB(300 V), from the radiated power in dB(1 kW). Equation (2)."""
    return power_db + gv_db + gh_db


def monopole_gain(height_wavelengths: Floats, elevation_deg: Floats) -> Floats:
    """GV in dB: a monopole over perfect ground, against a short one's horizontal field."""
    heights, which = np.unique(height_wavelengths, return_inverse=True)
    nodes, weights = np.polynomial.legendre.leggauss(32)
    angles = (nodes + 1) * np.pi / 4
    power = _pattern(heights[:, None], angles) ** 2 * np.cos(angles)
    total = (power * weights).sum(axis=1) * np.pi / 4
    gain = 2 * _pattern(height_wavelengths, radians(elevation_deg)) ** 2 / (3 * total[which])
    return to_db(np.maximum(gain, from_db(np.array(LOWEST_GV_DB))))


def _pattern(height_wavelengths: Floats, elevation_rad: Floats) -> Floats:
    """The field of a sinusoidal current, less a factor that cancels in the gain."""
    height = 2 * np.pi * height_wavelengths.astype(np.float64)
    numerator = np.cos(height * np.sin(elevation_rad)) - np.cos(height)
    return np.asarray(numerator / np.cos(elevation_rad))
