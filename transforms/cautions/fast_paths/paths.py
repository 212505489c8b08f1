"""The hours at which a path lies at the edge of what P.533 can tell."""

import numpy as np
import pandas as pd

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Bools, Floats, Ints, cosd
from skywave.transforms.engine.step import step
from skywave.transforms.p533 import rays
from skywave.transforms.rows import Columns, Rows, choices, columns, stacked

_EDGE = "mode near the 3° edge, where the field jumps"
_LOW_DEG, _HIGH_DEG = np.asarray(2.0), np.asarray(4.0)


@step
def path_cautions(
    lowest_modes: Rows,
    midpoints: Rows,
    path_mufs: Rows,
    path_hours: Rows,
    paths: Rows,
    epochs: Rows,
    method: Method,
) -> Columns:
    low = lowest_modes
    distance, height = low.join(path_hours).join(paths).distance_km, low.mirror_height_km
    f2_edge = (rays.longest_hop(height) < low.dmax_km) & _near(distance, low.lowest_f2_hops, height)
    e_muf = low.join(midpoints).foe_mhz / cosd(rays.incidence(_LOW_DEG, rays.E_HEIGHT_KM))
    e_edge = (
        (low.lowest_e_hops > 0)
        & (method.e_hop_limit_km is None)
        & _near(distance, low.lowest_e_hops, rays.E_HEIGHT_KM)
        & (e_muf >= low.join(path_mufs).basic_muf_mhz)
    )
    beyond_maps = path_hours.join(epochs).r12 > method.fof2_r12_cap

    # In the order of the choices of caution_subject.
    hours = {
        f"R12 above {method.fof2_r12_cap:g}, where the MUF starts to fall": (
            path_hours.path_hour_id[beyond_maps]
        ),
        f"lowest E {_EDGE}": low.path_hour_id[e_edge],
        f"lowest F2 {_EDGE}": low.path_hour_id[f2_edge],
    }
    row = stacked([columns(hour=ids, subject=n) for n, ids in enumerate(hours.values())])
    row = row.sorted(row.hour) if len(row) else row
    return columns(
        path_hour_id=row.hour,
        caution_subject=choices("caution_subject", row.subject),
        caution=pd.array(list(hours), dtype="str").take(row.subject),
    )


def _near(distance_km: Floats, hops: Ints, height_km: Floats | float) -> Bools:
    """Whether the mode of so many hops, or that of one fewer, leaves within 1° of 3°."""
    return np.asarray(
        (distance_km > 2 * hops * rays.ground_reach(_HIGH_DEG, height_km))
        | (distance_km < 2 * (hops - 1) * rays.ground_reach(_LOW_DEG, height_km))
    )
