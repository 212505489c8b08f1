"""How the F2 layer's MUF varies within a month (P.1239 Tables 2 and 3)."""

import numpy as np

from skywave.transforms.arrays import Floats, Ints


def decile_ratio(
    table: Floats, season: Ints, r12: Floats, lat: Floats, local_time_h: Floats
) -> Floats:
    """δl or δu, from a table by season, range of R12, latitude (10° to 80°) and time block."""
    r12_band = (r12 >= 50).astype(int) + (r12 > 100)
    row = np.clip(np.abs(lat), 10, 80) / 10 - 1
    below = np.minimum(row.astype(int), 6)
    # A block's value holds for an hour either side of its centre, then ramps to the next one's.
    block = (local_time_h // 4).astype(int)
    ramp = np.clip((local_time_h - 4 * block - 1) / 2, 0, 1)

    def at(latitude_row: Ints) -> Floats:
        this = table[season, r12_band, latitude_row, block % 6]
        return np.asarray(
            this + ramp * (table[season, r12_band, latitude_row, (block + 1) % 6] - this)
        )

    lower = at(below)
    return np.asarray(lower + (row - below) * (at(below + 1) - lower))
