"""P.533 §10.2.2: each mode's delay, along the ray path of §5.1 and P.1240 Annex 2."""

import numpy as np
import pandas as pd

from skywave.transforms.engine.step import step
from skywave.transforms.p533 import digital, rays, screening
from skywave.transforms.p533.steps._circuits import asks
from skywave.transforms.p533.steps._conditions import R_HALF_HOP, T_HALF_HOP, M, control_points
from skywave.transforms.rows import Rows, frame


@step
def mode_delays(
    timed_circuits: pd.DataFrame,
    mode_selection: pd.DataFrame,
    requests: pd.DataFrame,
    modes: pd.DataFrame,
    ionosphere: pd.DataFrame,
    path_hours: pd.DataFrame,
    epochs: pd.DataFrame,
) -> pd.DataFrame:
    selection = Rows(mode_selection)
    counted = selection.where(selection.counted & asks(selection.join(requests), timed_circuits))
    mode = counted.join(modes)
    by_f2 = mode.holds("layer", "F2")
    f2_mode, frequency = mode.where(by_f2), counted.where(by_f2).join(requests).frequency_mhz
    at, r12 = (
        control_points(ionosphere, f2_mode.path_hour_id),
        f2_mode.join(path_hours).join(epochs).r12,
    )

    height = np.full(len(mode), rays.E_HEIGHT_KM)
    height[by_f2] = np.mean(
        [
            screening.mirror_height(
                frequency, f2_mode.hop_km, point.fof2_mhz, point.foe_mhz, point.m3000f2, r12
            )
            for point in (at[T_HALF_HOP], at[M], at[R_HALF_HOP])  # Table 1c
        ],
        axis=0,
    )
    # Far above foF2, equation (14) can put the mirror below the ground.
    height = np.maximum(height, rays.E_HEIGHT_KM)
    hop_km = mode.hop_km.astype(np.float64)
    elevation = rays.elevation(hop_km, height)
    length = rays.slant_range(mode.hops, hop_km, elevation)
    return frame(
        prediction_id=counted.prediction_id,
        mode_id=counted.mode_id,
        ray_height_km=height,
        ray_elevation_deg=elevation,
        ray_length_km=length,
        delay_ms=digital.delay(length),
    )
