"""From a wire antenna's pattern to its gain: G = 4π |E|² / P, where P is the power fed in."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from skywave.schemas import antennas as models
from skywave.transforms.antennas import dipoles, inverted_v, log_periodic, rhombic, verticals
from skywave.transforms.antennas.ground import absorbed_power, reflection, skyward_power
from skywave.transforms.antennas.waves import WAVENUMBER_PER_MHZ, Direction, Emission, Extent
from skywave.transforms.arrays import Floats


class _Family(NamedTuple):
    emission: Callable[[Any, Floats, Direction], Emission]
    extent: Callable[[Any, Floats], Extent]


_FAMILIES: dict[type[models.OverGround], _Family] = {
    models.Curtain: _Family(dipoles.curtain, dipoles.curtain_extent),
    models.Tropical: _Family(dipoles.tropical, dipoles.tropical_extent),
    models.Quadrant: _Family(dipoles.quadrant, dipoles.quadrant_extent),
    models.Dipole: _Family(dipoles.dipole, dipoles.dipole_extent),
    models.InvertedV: _Family(inverted_v.inverted_v, inverted_v.inverted_v_extent),
    models.Monopole: _Family(verticals.vertical, verticals.vertical_extent),
    models.Whip: _Family(verticals.vertical, verticals.vertical_extent),
    models.LogPeriodic: _Family(log_periodic.log_periodic, log_periodic.log_periodic_extent),
    models.Rhombic: _Family(rhombic.rhombic, rhombic.rhombic_extent),
}
_PEAK_CANDIDATES = 6
_CLOSER_LOOK = np.linspace(-0.75, 0.75, 11, dtype=np.float32)


class Survey(NamedTuple):
    """What one look over the whole sky tells of an antenna at one frequency, as power ratios."""

    gain_per_power: float
    peak_gain: float


def pattern(
    model: models.OverGround, frequency_mhz: Floats, azimuth_deg: Floats, elevation_deg: Floats
) -> Floats:
    """|E|² over the ground, on a scale that `survey` turns into gain. The arguments broadcast."""
    k, toward = frequency_mhz * WAVENUMBER_PER_MHZ, Direction.of(azimuth_deg, elevation_deg)
    sent = _FAMILIES[type(model)].emission(model, k, toward)
    return skyward_power(sent, *reflection(model.ground, k, toward))


def survey(model: models.OverGround, frequency_mhz: float) -> Survey:
    """Integrate the pattern and find its peak, on a grid that is as fine as its lobes.

    P is what reaches the sky plus what the ground absorbs of the downward waves.
    """
    family = _FAMILIES[type(model)]
    frequency = np.array([frequency_mhz], np.float32)
    k = frequency * WAVENUMBER_PER_MHZ
    span, top = family.extent(model, k)
    sky = _sky(4 * math.ceil(0.6 * span + 2), 4 * math.ceil(0.4 * top + 0.2 * span + 4))
    toward = sky.toward

    sent, coefficients = family.emission(model, k, toward), reflection(model.ground, k, toward)
    skyward = skyward_power(sent, *coefficients)
    if isinstance(model, models.Monopole | models.Whip):
        fed = verticals.input_power(model, k, toward, sky.solid_angle)
    else:
        fed = float(((skyward + absorbed_power(sent, *coefficients)) * sky.solid_angle).sum())

    everywhere = np.broadcast_to(skyward, sky.solid_angle.shape).ravel()
    best = np.argpartition(everywhere, -_PEAK_CANDIDATES)[-_PEAK_CANDIDATES:, None, None]
    row, column = np.divmod(best, len(sky.azimuth_deg))
    azimuth = sky.azimuth_deg[column] + sky.azimuth_step_deg * _CLOSER_LOOK
    elevation = sky.elevation_deg[row] + sky.elevation_step_deg[row] * _CLOSER_LOOK[:, None]
    peak = pattern(model, frequency, azimuth, elevation.clip(0, 90)).max()
    return Survey(4 * math.pi / fed, 4 * math.pi / fed * float(peak))


class _Sky(NamedTuple):
    """`toward` and `solid_angle` have a row for each elevation and a column for each azimuth.

    They broadcast, so whatever depends on the elevation alone is worked out once for its row.
    """

    toward: Direction
    solid_angle: Floats
    azimuth_deg: Floats
    elevation_deg: Floats
    azimuth_step_deg: float
    elevation_step_deg: Floats


@lru_cache(maxsize=128)
def _sky(azimuths: int, elevations: int) -> _Sky:
    """A quadrature over the upper half-sphere: even in azimuth, Gauss–Legendre in elevation."""
    elevation_deg, step_deg = _elevations(elevations)
    solid_angle = np.radians(step_deg) * np.cos(np.radians(elevation_deg)) * 2 * math.pi / azimuths
    azimuth_deg = np.arange(azimuths, dtype=np.float32) * (360 / azimuths)
    return _Sky(
        Direction.of(azimuth_deg, elevation_deg[:, None]),
        np.broadcast_to(solid_angle[:, None], (elevations, azimuths)),
        azimuth_deg,
        elevation_deg,
        360 / azimuths,
        step_deg,
    )


@lru_cache(maxsize=512)
def _elevations(count: int) -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (45 * (nodes + 1)).astype(np.float32), (45 * weights).astype(np.float32)
