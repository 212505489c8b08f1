"""P.1240 Annex 1 §4 and §5: the M factors of the F1 and E layers. Lengths are km."""

import numpy as np

from skywave.transforms.arrays import Floats, polynomial


def f1_factor(distance_km: Floats, r12: Floats) -> Floats:
    """MF1, from 2,000 to 3,400 km, and null elsewhere. P.1240 §4."""
    j0 = polynomial(distance_km, (0.16, 2.64e-3, -0.40e-6))
    j100 = polynomial(distance_km, (-0.52, 2.69e-3, -0.39e-6))
    in_range = (distance_km >= 2000) & (distance_km <= 3400)
    return np.where(in_range, j0 - 0.01 * (j0 - j100) * r12, np.nan)


def e_factor(distance_km: Floats) -> Floats:
    """ME. Two hops take that of 2,000 km, and beyond 4,000 km it is null. P.1240 §5."""
    x = (np.minimum(distance_km, 2000) - 1150) / 1150
    return np.where(distance_km <= 4000, polynomial(x, (3.94, 2.80, -1.70, -0.60, 0.96)), np.nan)
