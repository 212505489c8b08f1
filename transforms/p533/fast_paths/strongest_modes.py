"""The mode that brings the most power to the receiver."""

import numpy as np

from skywave.transforms.engine.step import step
from skywave.transforms.many import Many
from skywave.transforms.p533.field_strength import BLEND_TO_KM
from skywave.transforms.positions import run_starts
from skywave.transforms.rows import Columns, Rows, choices, code, columns


@step
def strongest_modes(
    requests: Rows, mode_signals: Rows, modes: Rows, path_hours: Rows, paths: Rows, long_paths: Rows
) -> Columns:
    layer, hops = np.full((2, len(requests)), -1, np.int8)
    take_off = np.zeros(len(requests), np.float32)

    its_modes = Many.of(requests, mode_signals, "prediction_id")
    received = its_modes.rows.field_strength_dbuv_m + its_modes.rows.rx_gain_dbi
    highest = its_modes.rows.where(received == its_modes.repeat(its_modes.largest(received)))
    mode, near = highest.take(run_starts(highest.prediction_id)).join(modes), its_modes.any
    # `layer` lists E and F2 as `strongest_layer` does, so their codes are the same.
    layer[near], hops[near], take_off[near] = mode.layer, mode.hops, mode.elevation_deg

    hour = requests.join(path_hours.having(path_hours.join(paths)))
    far = hour.distance_km > BLEND_TO_KM
    ray = hour.where(far).join(long_paths)
    layer[far] = code("strongest_layer", "composite")
    hops[far], take_off[far] = ray.fm_hops, ray.elevation_deg

    heard = near | far
    return columns(
        prediction_id=requests.prediction_id[heard],
        strongest_layer=choices("strongest_layer", layer[heard]),
        strongest_hops=hops[heard],
        take_off_deg=take_off[heard],
    )
