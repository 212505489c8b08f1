"""What flat ground does to an antenna's waves: Fresnel reflection, and absorption."""

import numpy as np

from skywave.schemas.antennas import Ground
from skywave.transforms.antennas.waves import (
    FREE_SPACE_IMPEDANCE_OHM,
    Direction,
    Emission,
    Phasors,
    squared,
)
from skywave.transforms.arrays import Floats


def reflection(ground: Ground, k: Floats, toward: Direction) -> tuple[Phasors, Phasors]:
    """Fresnel's coefficients for horizontal and vertical polarisation, at the elevation Δ.

    Rh = (sin Δ − w)/(sin Δ + w) and Rv = (ε sin Δ − w)/(ε sin Δ + w),
    where w = √(ε − cos² Δ) and ε = εr − j σ Z0 / k.
    """
    loss = ground.conductivity_s_per_m * FREE_SPACE_IMPEDANCE_OHM / k
    real = (ground.permittivity - 1) + np.square(toward.up)
    # The root is taken in real numbers, as numpy's complex one is ten times as slow.
    root = np.sqrt((np.sqrt(real * real + loss * loss) + real) / 2)
    w = _complex(root, loss / (-2 * root))
    scaled = _complex(ground.permittivity * toward.up, -loss * toward.up)
    return (toward.up - w) / (toward.up + w), (scaled - w) / (scaled + w)


def skyward_power(sent: Emission, rh: Phasors, rv: Phasors) -> Floats:
    """The power of the direct and the reflected wave together.

    Rv has a minus sign because `downward` is signed for level currents, whose image is reversed.
    """
    horizontal = sent.horizontal * squared(sent.direct + rh * sent.downward)
    direct, downward = sent.vertical_waves or (sent.direct, sent.downward)
    return horizontal + sent.vertical * squared(direct - rv * downward)


def absorbed_power(sent: Emission, rh: Phasors, rv: Phasors) -> Floats:
    """The power of the downward wave that the ground keeps: a share of 1 − |R|²."""
    horizontal, vertical = sent.horizontal * (1 - squared(rh)), sent.vertical * (1 - squared(rv))
    if sent.vertical_waves:
        return horizontal * squared(sent.downward) + vertical * squared(sent.vertical_waves[1])
    return (horizontal + vertical) * squared(sent.downward)


def _complex(real: Floats, imaginary: Floats) -> Phasors:
    result = np.empty(imaginary.shape, np.complex64)
    result.real, result.imag = real, imaginary
    return result
