"""Directions, and the waves that straight wires and rows of them send there.

k is the wavenumber in rad/m. Time goes as exp(jωt). Arrays are float32 or complex64.
"""

import math
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from skywave.transforms.arrays import Floats, cosd, sind

Phasors = NDArray[np.complexfloating[Any, Any]]

WAVENUMBER_PER_MHZ = 2 * math.pi / 299.792458
FREE_SPACE_IMPEDANCE_OHM = 376.73


class Direction(NamedTuple):
    """The unit vector toward the far end, and the angles that it is made of."""

    forward: Floats
    right: Floats
    up: Floats
    cos_elevation: Floats
    cos_azimuth: Floats
    sin_azimuth: Floats

    @classmethod
    def of(cls, azimuth_deg: Floats, elevation_deg: Floats) -> Self:
        level, cos, sin = cosd(elevation_deg), cosd(azimuth_deg), sind(azimuth_deg)
        return cls(level * cos, level * sin, sind(elevation_deg), level, cos, sin)


class Emission(NamedTuple):
    """What an antenna sends toward a direction, before the ground has acted.

    `direct` leaves upward. `downward` leaves toward the ground, which turns it the same way.
    `horizontal` and `vertical` weigh their power in each polarisation. The scale is free.
    Sloping wires send other waves in vertical polarisation, which are then `vertical_waves`.
    """

    horizontal: Floats
    vertical: Floats
    direct: Phasors | float
    downward: Phasors
    vertical_waves: tuple[Phasors, Phasors] | None = None


class Extent(NamedTuple):
    """An antenna's size in radians of phase, which bounds how fine its lobes can be."""

    span: float
    top: float


def phasor(phase_rad: Floats) -> Phasors:
    """exp(j phase), many times as fast as the complex exponential."""
    result = np.empty(phase_rad.shape, np.complex64)
    result.real, result.imag = np.cos(phase_rad), np.sin(phase_rad)
    return result


def squared(wave: Phasors | Floats) -> Floats:
    """|wave|²."""
    return np.square(np.abs(wave))


def sinc(x: Floats) -> Floats:
    """sin x / x."""
    x = np.maximum(np.abs(x), 1e-10)
    return np.sin(x) / x


def electrical_size(k: Floats, metres: float | None, wavelengths: float | None) -> Floats:
    """A size in radians of phase, from whichever of its two forms is given."""
    if metres is not None:
        return k * metres
    assert wavelengths is not None
    return np.full_like(k, 2 * math.pi * wavelengths)


def centre_fed(kl: Floats | float, along: Floats) -> Floats:
    """∫ sin k(l − |s|) exp(jksu) k ds over a dipole of half-length l.

    u is `along`, the cosine of the angle from the wire. This is 2 (cos klu − cos kl)/(1 − u²),
    written without its 0/0.
    """
    return kl * kl * sinc(kl / 2 * (1 + along)) * sinc(kl / 2 * (1 - along))


def end_fed(kl: Floats, along: Floats) -> Phasors:
    """∫ sin k(l − s) exp(jksu) k ds over one arm of length l, as two travelling waves."""
    slow, fast = kl / 2 * (1 - along), kl / 2 * (1 + along)
    wave: Phasors = (phasor(fast) * sinc(slow) - phasor(-slow) * sinc(fast)) * kl * -0.5j
    return wave


def row_factor(count: int, phase_step_rad: Floats) -> Floats | float:
    """sin(Nψ/2) / sin(ψ/2) for N equal sources, by Chebyshev's recurrence, which has no 0/0."""
    if count == 1:
        return 1.0
    twice_cosine = 2 * np.cos(phase_step_rad / 2)
    previous: Floats | float = 1.0
    factor = twice_cosine
    for _ in range(count - 2):
        previous, factor = factor, twice_cosine * factor - previous
    return factor


def level_currents(
    forward: Phasors | Floats, right: Phasors | Floats, kh: Floats, toward: Direction
) -> Emission:
    """The emission of level currents, given by their two components, about the height h."""
    across = right * toward.cos_azimuth - forward * toward.sin_azimuth
    along = forward * toward.cos_azimuth + right * toward.sin_azimuth
    return Emission(squared(across), squared(along * toward.up), 1.0, phasor(-2 * kh * toward.up))


def broadside_wires(power: Floats, kh: Floats, toward: Direction) -> Emission:
    """The same for wires that lie across the boresight, given the square of their sum."""
    horizontal, vertical = broadside_shares(toward)
    return Emission(power * horizontal, power * vertical, 1.0, phasor(-2 * kh * toward.up))


def broadside_shares(toward: Direction) -> tuple[Floats, Floats]:
    """The horizontally and vertically polarised power of a unit current across the boresight."""
    return np.square(toward.cos_azimuth), np.square(toward.sin_azimuth * toward.up)
