"""The monopole and the whip: an upright wire with a sinusoidal current, fed at the ground."""

import math
from collections.abc import Callable

import numpy as np

from skywave.schemas.antennas import Monopole, Whip
from skywave.transforms.antennas.waves import (
    FREE_SPACE_IMPEDANCE_OHM,
    Direction,
    Emission,
    Extent,
    centre_fed,
    electrical_size,
    end_fed,
)
from skywave.transforms.arrays import Floats

# Z0/16π², which turns the integral of a pattern for 1 A into a resistance.
_OHMS_PER_POWER = FREE_SPACE_IMPEDANCE_OHM / (16 * math.pi**2)


def vertical(model: Monopole | Whip, k: Floats, toward: Direction) -> Emission:
    wave = end_fed(_height(model, k), toward.up)
    # An upright current's image is not reversed, as a level one's is.
    return Emission(np.zeros_like(k), np.square(toward.cos_elevation), wave, -np.conj(wave))


def vertical_extent(model: Monopole | Whip, k: Floats) -> Extent:
    return Extent(0, _height(model, k).item())


def input_power(
    model: Monopole | Whip, k: Floats, toward: Direction, over_sky: Callable[[Floats], Floats]
) -> Floats:
    """The power fed in, on the pattern's scale: radiation resistance plus loss at the foot.

    The earth system makes the radiation resistance that over perfect ground, where the wire and
    its image are a dipole. The current at the foot is sin kh. `over_sky` integrates.
    """
    kh = _height(model, k)
    radiated = over_sky(np.square(centre_fed(kh, toward.up) * toward.cos_elevation))
    at_foot = np.sin(kh.ravel().astype(np.float64))
    lost: Floats = model.loss_resistance_ohm * at_foot**2 / _OHMS_PER_POWER
    return radiated + lost


def _height(model: Monopole | Whip, k: Floats) -> Floats:
    if isinstance(model, Whip):
        return k * model.length_m
    return electrical_size(k, model.height_m, model.height_wavelengths)
