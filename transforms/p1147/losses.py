"""P.1147 §2.4, §2.6 and §2.8. Losses are dB, angles degrees, lengths km and f is kHz.

`root_law` says where equations (10b) and (11b) hold in place of (10a) and (11a).
"""

import numpy as np

from skywave.transforms.arrays import Bools, Floats, radians, wrap

ONE_SECTION_KM = 3000


def from_magnetic_east(bearing: Floats, declination: Floats) -> Floats:
    """θ, from −90° to 90°. §2.4."""
    return wrap(bearing - declination, 180) - 90


def polarisation_loss(dip: Floats, theta: Floats) -> Floats:
    """Lp of one terminal at MF. Equation (8), which dips just below zero near θ = ±90°."""
    return np.where(np.abs(dip) <= 45, 180 / np.sqrt(36 + theta**2 + dip**2) - 2, 0)


def absorption(k: Floats, slant_km: Floats, root_law: Bools) -> Floats:
    """La. Equations (10a) and (10b)."""
    return np.where(root_law, k * np.sqrt(slant_km / 1000), k * slant_km / 1000)


def loss_coefficient(phi: Floats, f: Floats, root_law: Bools) -> Floats:
    """k. Equations (11a) and (11b)."""
    phi = np.clip(phi, -60, 60)
    linear = 3.2 + 0.19 * f**0.4 * np.tan(radians(phi + 3)) ** 2
    return np.asarray(np.where(root_law, 2 * np.pi + 4.95 * np.tan(radians(phi)) ** 2, linear))


def solar_loss(b: Floats, r12: Floats, slant_km: Floats) -> Floats:
    """Lr. Equation (12)."""
    return b * (r12 / 100) * (slant_km / 1000)


def solar_factor(phi: Floats, in_europe: Bools, is_lf: Bools) -> Floats:
    """b. Equation (13), and 0 where §2.8 has no loss."""
    b = np.where(in_europe, 1, (np.abs(phi) - 45) / 3)
    return np.where(is_lf | (np.abs(phi) <= 45), 0, b)
