"""P.1240 Annex 1 §6: from the basic to the operational MUF."""

import numpy as np

from skywave.transforms.arrays import Floats, Ints


def operational_ratio(table: Floats, eirp_dbw: Floats, season: Ints, zenith_deg: Floats) -> Floats:
    """Rop of an F2 mode. P.1240 Table 1, by power, season and daylight at the mid-point."""
    return np.asarray(table[(eirp_dbw > 30).astype(int), season, (zenith_deg < 90).astype(int)])
