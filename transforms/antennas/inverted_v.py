"""The inverted V: a centre-fed wire whose arms slope down from one mast."""

import math

import numpy as np

from skywave.schemas.antennas import InvertedV
from skywave.transforms.antennas.waves import (
    Direction,
    Emission,
    Extent,
    Phasors,
    electrical_size,
    end_fed,
    phasor,
)
from skywave.transforms.arrays import Floats


def inverted_v(model: InvertedV, k: Floats, toward: Direction) -> Emission:
    """Current flows up the left arm and down the right, so it has a level and an upright part."""
    arm = electrical_size(k, model.length_m, model.length_wavelengths) / 2
    steepest = math.cos(math.radians(model.apex_angle_deg / 2))
    drop = np.minimum(k * (model.height_m - model.end_height_m) / arm, steepest)
    reach = np.sqrt(1 - drop * drop)

    def waves(up: Floats) -> tuple[Phasors, Phasors]:
        """Horizontally and vertically polarised, on a ray that rises by `up`."""
        right = end_fed(arm, reach * toward.right - drop * up)
        left = end_fed(arm, -reach * toward.right - drop * up)
        level, upright = reach * (right + left), drop * (left - right)
        return (
            level * toward.cos_azimuth,
            upright * toward.cos_elevation - level * (toward.sin_azimuth * up),
        )

    rising, falling = waves(toward.up), waves(-toward.up)
    lag, whole = phasor(-2 * model.height_m * k * toward.up), np.ones_like(k)
    return Emission(whole, whole, rising[0], falling[0] * lag, (rising[1], -falling[1] * lag))


def inverted_v_extent(model: InvertedV, k: Floats) -> Extent:
    length = electrical_size(k, model.length_m, model.length_wavelengths)
    return Extent(length.item(), k.item() * model.height_m)
