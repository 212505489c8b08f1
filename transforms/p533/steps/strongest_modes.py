"""The mode that brings the most power to the receiver."""

import numpy as np
import pandas as pd

from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.engine.step import step
from skywave.transforms.p533.field_strength import BLEND_TO_KM
from skywave.transforms.rows import Rows, choices, code, frame, run_starts


@step
def strongest_modes(
    requests: pd.DataFrame,
    mode_signals: pd.DataFrame,
    modes: pd.DataFrame,
    path_hours: pd.DataFrame,
    paths: pd.DataFrame,
    long_paths: pd.DataFrame,
) -> pd.DataFrame:
    request, signal = Rows(requests), Rows(mode_signals)
    layer, hops = np.full((2, len(request)), -1, np.int8)
    take_off = np.zeros(len(request), np.float32)

    received = signal.field_strength_dbuv_m + signal.rx_gain_dbi
    strongest = signal.take(_first_highest(received, run_starts(signal.prediction_id)))
    its, mode = strongest.join(requests).positions, strongest.join(modes)
    # `layer` lists E and F2 as `strongest_layer` does, so their codes are the same.
    layer[its], hops[its], take_off[its] = mode.layer, mode.hops, mode.elevation_deg

    hour = request.join(path_hours)
    far = hour.join(paths).distance_km > BLEND_TO_KM
    ray = hour.where(far).join(long_paths)
    layer[far] = code("strongest_layer", "composite")
    hops[far], take_off[far] = ray.fm_hops, ray.elevation_deg

    heard = layer >= 0
    return frame(
        prediction_id=request.prediction_id[heard],
        strongest_layer=choices("strongest_layer", layer[heard]),
        strongest_hops=hops[heard],
        take_off_deg=take_off[heard],
    )


def _first_highest(values: Floats, starts: Ints) -> Ints:
    """Where the highest value of each run first stands."""
    if not len(values):
        return starts
    peaks = np.repeat(np.maximum.reduceat(values, starts), np.diff(starts, append=len(values)))
    tops = np.flatnonzero(values == peaks)
    return tops if len(tops) == len(starts) else tops[np.searchsorted(tops, starts)]
