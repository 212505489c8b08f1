"""From a wire antenna's pattern to its gain: G = 4π |E|² / P, where P is the power fed in."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from skywave.schemas import antennas as models
from skywave.transforms.antennas import dipoles, inverted_v, log_periodic, rhombic, verticals
from skywave.transforms.antennas.dipoles import Cut, cut_of
from skywave.transforms.antennas.ground import absorbed_power, reflection, skyward_power
from skywave.transforms.antennas.waves import WAVENUMBER_PER_MHZ, Direction, Emission, Extent
from skywave.transforms.arrays import Floats


class _Family(NamedTuple):
    emission: Callable[..., Emission]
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


# This many directions keep their working arrays in the processor's cache. They also stay under
# the 256 kB from which numpy swaps a product's operands, moving a complex one's last bit.
DIRECTIONS_AT_ONCE = 2**14


class Survey(NamedTuple):
    """What a look over the whole sky tells of antennas, each at one frequency, as power ratios."""

    gain_per_power: Floats
    peak_gain: Floats
    cut: Cut


def pattern(
    model: models.OverGround,
    frequency_mhz: Floats,
    cut: Cut,
    azimuth_deg: Floats,
    elevation_deg: Floats,
) -> Floats:
    """|E|² over the ground, on a scale that `survey` turns into gain. The arrays broadcast."""
    k, toward = frequency_mhz * WAVENUMBER_PER_MHZ, Direction.of(azimuth_deg, elevation_deg)
    return skyward_power(_emission(model, k, cut, toward), *reflection(model.ground, k, toward))


def survey(antennas: Sequence[models.OverGround], frequency_mhz: Floats) -> Survey:
    """Integrate each pattern and find its peak, on a grid that is as fine as its lobes.

    The antennas must be of one build.
    """
    cuts = np.zeros((len(Cut._fields), len(antennas), 1), np.float32)
    by_grid = defaultdict(list)
    for place, model in enumerate(antennas):
        k = frequency_mhz[place, None] * WAVENUMBER_PER_MHZ
        if isinstance(model, models.DipoleArray):
            cuts[:, place] = cut_of(model, k)
        span, top = _FAMILIES[type(model)].extent(model, k)
        grid = 4 * math.ceil(0.6 * span + 2), 4 * math.ceil(0.4 * top + 0.2 * span + 4)
        by_grid[grid].append(place)

    scale, peak = np.empty((2, len(antennas)))
    for grid, places in by_grid.items():
        directions = max(math.prod(grid), _PEAK_CANDIDATES * len(_CLOSER_LOOK) ** 2)
        at_once = max(DIRECTIONS_AT_ONCE // directions, 1)
        for start in range(0, len(places), at_once):
            some = places[start : start + at_once]
            frequency, cut = frequency_mhz[some, None, None], Cut(*cuts[:, some, None])
            fed, peak[some] = _fed_and_peak(antennas[0], frequency, cut, _sky(*grid))
            scale[some] = 4 * math.pi / fed
    return Survey(scale, scale * peak, Cut(*cuts[..., 0]))


def _fed_and_peak(
    model: models.OverGround, frequency_mhz: Floats, cut: Cut, sky: "_Sky"
) -> tuple[Floats, Floats]:
    """P is what reaches the sky plus what the ground absorbs of the downward waves.

    The antennas lie along the first axis, and the sky along the other two.
    """
    k, count = frequency_mhz * WAVENUMBER_PER_MHZ, len(frequency_mhz)
    sent = _emission(model, k, cut, sky.toward)
    coefficients = reflection(model.ground, k, sky.toward)
    skyward = skyward_power(sent, *coefficients)
    if isinstance(model, models.Monopole | models.Whip):
        fed = verticals.input_power(model, k, sky.toward, sky.integral)
    else:
        fed = sky.integral(skyward + absorbed_power(sent, *coefficients))

    everywhere = np.broadcast_to(skyward, (count, *sky.solid_angle.shape)).reshape(count, -1)
    best = np.argpartition(everywhere, -_PEAK_CANDIDATES)[:, -_PEAK_CANDIDATES:]
    row, column = np.divmod(best.T[..., None, None], len(sky.azimuth_deg))
    azimuth = sky.azimuth_deg[column] + sky.azimuth_step_deg * _CLOSER_LOOK
    elevation = sky.elevation_deg[row] + sky.elevation_step_deg[row] * _CLOSER_LOOK[:, None]
    closer = pattern(model, frequency_mhz, cut, azimuth, elevation.clip(0, 90))
    return fed, closer.max(axis=(0, 2, 3))


def _emission(model: models.OverGround, k: Floats, cut: Cut, toward: Direction) -> Emission:
    own = (cut,) if isinstance(model, models.DipoleArray) else ()
    return _FAMILIES[type(model)].emission(model, k, toward, *own)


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

    def integral(self, power: Floats) -> Floats:
        """For each antenna along the first axis."""
        shares = (power * self.solid_angle).reshape(len(power), -1)
        return np.asarray(shares.sum(axis=1), np.float64)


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
