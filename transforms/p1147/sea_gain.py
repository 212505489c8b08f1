"""P.1147 §2.3: sea gain, with a stand-in for Fig. 2. Gains are dB, lengths km and f is kHz."""

import numpy as np

from skywave.transforms.arrays import Bools, Floats, cosd, sind, to_db

# Relative permittivity, and conductivity in S/m.
SEA, AVERAGE_GROUND = (70.0, 5.0), (15.0, 0.01)


def sea_gain(g0: Floats, c1: Floats, c2: Floats) -> Floats:
    """GS of one terminal. Equations (3) and (4)."""
    return np.maximum(g0 - c1 - c2, 0)


def limit_holds(distance_km: Floats, is_lf: Bools) -> Bools:
    """Whether the path is long enough for the text to state G0."""
    return np.asarray(distance_km > np.where(is_lf, 5000, 6500))


def coastal_gain(distance_km: Floats, elevation_deg: Floats, f: Floats, is_lf: Bools) -> Floats:
    """G0: the text's limit, and on shorter paths a vertical's gain over sea against land."""
    limit = np.where(is_lf, 4.1, 10)
    ratio = _over_ground(elevation_deg, f, *SEA) / _over_ground(elevation_deg, f, *AVERAGE_GROUND)
    return np.where(limit_holds(distance_km, is_lf), limit, np.clip(2 * to_db(ratio), 0, limit))


def _over_ground(
    elevation_deg: Floats, f: Floats, permittivity: float, conductivity: float
) -> Floats:
    """|1 + Rv| / (2 sin Δ) for the Fresnel coefficient Rv, which stays above zero at Δ = 0."""
    n2 = permittivity - 1.8e7j * conductivity / f
    return np.asarray(
        np.abs(n2 / (n2 * sind(elevation_deg) + np.sqrt(n2 - cosd(elevation_deg) ** 2)))
    )


def reaches(g0: Floats, f: Floats, is_lf: Bools) -> tuple[Floats, Floats]:
    """r1 and r2."""
    scale = 1000 * g0**2 / f
    return scale / np.where(is_lf, 0.30, 1.4), scale / np.where(is_lf, 0.25, 1.2)


def inland_correction(g0: Floats, s1: Floats, r1: Floats) -> Floats:
    """c1. Equation (5)."""
    return g0 * _share(s1, r1)


def channel_correction(g0: Floats, s2: Floats, r2: Floats, land_share: Floats) -> Floats:
    """c2. Equations (6) and (7)."""
    return land_share * g0 * np.maximum(1 - _share(s2, r2), 0)


def _share(distance: Floats, reach: Floats) -> Floats:
    """A reach is zero only where G0 is, and then there is nothing to correct."""
    return np.asarray(distance / np.maximum(reach, 1e-9))
