"""The critical frequency of the F1 layer (P.1239)."""

import numpy as np

from skywave.transforms.arrays import Floats, cosd, polynomial


def fof1(geomagnetic_lat_deg: Floats, zenith_deg: Floats, r12: Floats) -> Floats:
    """foF1 in MHz. It is null where the Sun is too low for the layer to form."""
    lat = np.abs(geomagnetic_lat_deg)

    def at_r12(quiet: tuple[float, ...], active: tuple[float, ...]) -> Floats:
        return polynomial(lat, quiet) * (1 - r12 / 100) + polynomial(lat, active) * (r12 / 100)

    overhead = at_r12((4.35, 0.0058, -0.00012), (5.35, 0.011, -0.00023))
    present = (zenith_deg <= at_r12((50.0, 0.348), (38.7, 0.509))) & (zenith_deg < 90)
    exponent = polynomial(lat, (0.093, 0.00461, -0.000054)) + 0.00031 * r12
    return np.where(present, overhead * cosd(zenith_deg * present) ** exponent, np.nan)
