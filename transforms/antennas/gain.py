"""The gain of any antenna model, toward any direction and at its peak."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from skywave.schemas.antennas import AntennaModel, Isotropic, OverGround
from skywave.transforms.antennas.tabulated import (
    GAIN_FLOOR_DBI,
    table_gain_dbi,
    table_peak_dbi,
)
from skywave.transforms.antennas.wires import pattern, survey
from skywave.transforms.arrays import Floats, to_db

# Slices of this many gains keep their working arrays in the processor's cache. They also stay
# under the 256 kB from which numpy swaps a product's operands, moving a complex one's last bit.
_SLICE = 2**14


class Figures(NamedTuple):
    """What holds for an antenna in every direction, at one frequency."""

    gain_per_power: float
    peak_gain_dbi: float


def gain_dbi(
    model: AntennaModel, frequency_mhz: ArrayLike, azimuth_deg: ArrayLike, elevation_deg: ArrayLike
) -> Floats:
    """Gain in dBi, as float32 and never below GAIN_FLOOR_DBI. The arguments broadcast.

    Azimuth runs clockwise from the unslewed boresight. Elevation is held within 0° to 90°.
    """
    frequency = _frequencies(frequency_mhz)
    arguments = np.broadcast_arrays(
        frequency,
        _angles(azimuth_deg),
        _angles(elevation_deg).clip(0, 90),
        _for_each(model, frequency)[0],
    )
    gains = gains_along(model, *(argument.ravel() for argument in arguments))
    return gains.reshape(arguments[0].shape)


def peak_gain_dbi(model: AntennaModel, frequency_mhz: ArrayLike) -> Floats:
    """The greatest gain in any direction, in dBi, as float32 in the shape of the frequencies."""
    return np.asarray(_for_each(model, _frequencies(frequency_mhz))[1])


def gains_along(
    model: AntennaModel,
    frequency_mhz: Floats,
    azimuth_deg: Floats,
    elevation_deg: Floats,
    gain_per_power: Floats,
) -> Floats:
    """`gain_dbi` for flat arrays of float32 that are known to be in range."""
    gains = np.zeros(len(frequency_mhz), np.float32)
    for start in range(0, len(gains), _SLICE):
        part = slice(start, start + _SLICE)
        rays = frequency_mhz[part], azimuth_deg[part], elevation_deg[part]
        if isinstance(model, OverGround):
            gains[part] = _floored_db(pattern(model, *rays) * gain_per_power[part])
        elif not isinstance(model, Isotropic):
            gains[part] = table_gain_dbi(model, *rays)
    return gains


@lru_cache(maxsize=2**16)
def figures(model: AntennaModel, frequency_mhz: float) -> Figures:
    if isinstance(model, OverGround):
        scale, peak = survey(model, frequency_mhz)
        return Figures(scale, _floored_db(np.array(peak, np.float32)).item())
    return Figures(1, 0 if isinstance(model, Isotropic) else table_peak_dbi(model, frequency_mhz))


def _for_each(model: AntennaModel, frequency_mhz: Floats) -> Floats:
    """Each of the figures, in the shape of the frequencies."""
    which, distinct = pd.factorize(frequency_mhz.ravel())
    found = np.array([figures(model, mhz) for mhz in distinct.tolist()], np.float32)
    return found.reshape(-1, 2).T.take(which.reshape(frequency_mhz.shape), axis=1)


def _floored_db(gain: Floats) -> Floats:
    return np.maximum(to_db(np.maximum(gain, 1e-30)), GAIN_FLOOR_DBI)


def _frequencies(frequency_mhz: ArrayLike) -> Floats:
    frequency = np.asarray(frequency_mhz, np.float32)
    if not ((frequency > 0) & (frequency <= 100)).all():
        raise ValueError("An antenna's gain needs frequencies above 0 and up to 100 MHz.")
    return frequency


def _angles(angle_deg: ArrayLike) -> Floats:
    angle = np.asarray(angle_deg, np.float32)
    if not np.isfinite(angle).all():
        raise ValueError("An antenna's gain needs finite angles.")
    return angle
