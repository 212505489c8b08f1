"""The horizontal dipole, and the arrays of it: curtain, tropical and quadrant.

Currents are sinusoidal and equal in every dipole, so a pattern is the product of one dipole's,
a factor for each way that it is repeated, and the reflector's.
"""

import math
from typing import NamedTuple

import numpy as np

from skywave.schemas.antennas import Curtain, Dipole, DipoleArray, Quadrant, Tropical
from skywave.transforms.antennas.waves import (
    WAVENUMBER_PER_MHZ,
    Direction,
    Emission,
    Extent,
    broadside_wires,
    centre_fed,
    electrical_size,
    end_fed,
    level_currents,
    row_factor,
)
from skywave.transforms.arrays import Floats

_TUNED_CURRENT_RATIO = 0.7

# An array's emission knows these only through its `Cut`. The other fields are its build.
FIELDS_OF_THE_CUT = {"design_frequency_mhz", "design_ratio", "height_wavelengths", "slew_deg"}


class Cut(NamedTuple):
    """What sets apart the arrays of one build, so that they can be worked out together.

    `step` is half the design wavelength and `height` that of the middle, both in radians at the
    working frequency. `slew` is the sine of the angle.
    """

    step: Floats
    height: Floats
    slew: Floats


def cut_of(model: DipoleArray, k: Floats) -> Cut:
    step, rows = _spacing(model, k), getattr(model, "dipoles_high", 1)
    slew = math.sin(math.radians(getattr(model, "slew_deg", 0)))
    return Cut(step, step * (2 * model.height_wavelengths + (rows - 1) / 2), np.full_like(k, slew))


def dipole(model: Dipole, k: Floats, toward: Direction) -> Emission:
    length, height = _dipole_sizes(model, k)
    return broadside_wires(np.square(centre_fed(length / 2, toward.right)), height, toward)


def dipole_extent(model: Dipole, k: Floats) -> Extent:
    return Extent(*(size.item() for size in _dipole_sizes(model, k)))


def curtain(model: Curtain, k: Floats, toward: Direction, cut: Cut) -> Emission:
    """Delay lines slew the beam: each column lags the last by kd sin(slew)."""
    step, height, slew = cut
    field = (
        centre_fed(step / 2, toward.right)
        * row_factor(model.dipoles_wide, step * _column_steps(model) * (toward.right - slew))
        * row_factor(model.dipoles_high, step * toward.up)
    )
    power = np.square(field)
    gap = step * (2 * model.reflector_distance_wavelengths)
    if model.reflector == "screen":
        power *= _screen(model, k, step, gap, toward)
    elif model.reflector == "tuned":
        power *= _tuned_reflector(model, gap, toward)
    return broadside_wires(power, height, toward)


def curtain_extent(model: Curtain, k: Floats) -> Extent:
    depth = 4 * model.reflector_distance_wavelengths
    width = (model.dipoles_wide - 1) * _column_steps(model) + 1
    return _extent(model, k, math.hypot(width, depth), model.dipoles_high)


def tropical(model: Tropical, k: Floats, toward: Direction, cut: Cut) -> Emission:
    step, height, _ = cut
    field = (
        centre_fed(step / 2, toward.right)
        * row_factor(model.dipoles_wide, step * toward.right)
        * row_factor(model.dipoles_deep, step * toward.forward)
    )
    return broadside_wires(np.square(field), height, toward)


def tropical_extent(model: Tropical, k: Floats) -> Extent:
    return _extent(model, k, math.hypot(model.dipoles_wide, model.dipoles_deep), 1)


def quadrant(model: Quadrant, k: Floats, toward: Direction, cut: Cut) -> Emission:
    """The arms lie 45° to each side of the boresight. Current flows in on one, out on the other."""
    step, height, _ = cut
    stack = row_factor(model.dipoles_high, step * toward.up)
    right = end_fed(step, (toward.forward + toward.right) * math.sqrt(0.5)) * stack
    left = end_fed(step, (toward.forward - toward.right) * math.sqrt(0.5)) * stack
    return level_currents(right - left, right + left, height, toward)


def quadrant_extent(model: Quadrant, k: Floats) -> Extent:
    return _extent(model, k, math.sqrt(2), model.dipoles_high)


def _screen(model: Curtain, k: Floats, step: Floats, gap: Floats, toward: Direction) -> Floats:
    """The power factor of an endless grid of wires, of spacing a and diameter d, at a distance D.

    It reflects Γ = −1/(1 + jX) and lets 1 + Γ through, where X = (2a/λ) ln(a/πd) cos ψ and ψ is
    the angle from its normal. In front that gives |1 + Γ exp(−2jkD cos ψ)|², behind |1 + Γ|².
    """
    ka = step * (2 * model.screen_spacing_wavelengths)
    openness = np.log(np.maximum(ka / k * (1000 / math.pi / model.screen_wire_diameter_mm), 1))
    x = ka / math.pi * openness * np.abs(toward.forward)
    lag = 2 * gap * np.maximum(toward.forward, 0)
    factor: Floats = (np.square(1 - np.cos(lag)) + np.square(x + np.sin(lag))) / (1 + x * x)
    return factor


def _tuned_reflector(model: Curtain, gap: Floats, toward: Direction) -> Floats:
    """|1 + jq exp(−jkD cos ψ)|², for dipoles that carry q times the current, 90° ahead."""
    q = _TUNED_CURRENT_RATIO if (given := model.reflector_current_ratio) is None else given
    return 1 + q * q + 2 * q * np.sin(gap * toward.forward)


def _dipole_sizes(model: Dipole, k: Floats) -> tuple[Floats, Floats]:
    length = electrical_size(k, model.length_m, model.length_wavelengths)
    return length, electrical_size(k, model.height_m, model.height_wavelengths)


def _spacing(model: DipoleArray, k: Floats) -> Floats:
    """Half the design wavelength, in radians at the working frequency."""
    if model.design_frequency_mhz is None:
        return np.full_like(k, math.pi * (model.design_ratio or 1))
    return k * (math.pi / (WAVENUMBER_PER_MHZ * model.design_frequency_mhz))


def _column_steps(model: Curtain) -> float:
    """From one column to the next, in half wavelengths."""
    return 2 * (model.column_spacing_wavelengths or 0.5)


def _extent(model: DipoleArray, k: Floats, span_steps: float, rows: int) -> Extent:
    step = _spacing(model, k).item()
    return Extent(step * span_steps, step * (2 * model.height_wavelengths + rows - 1))
