"""The gain of any antenna model, toward any direction and at its peak."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from skywave.schemas.antennas import AntennaModel, Isotropic, OverGround
from skywave.transforms.antennas.tabulated import (
    GAIN_FLOOR_DBI,
    GainTable,
    table_gain_dbi,
    table_peak_dbi,
)
from skywave.transforms.antennas.wires import pattern, survey
from skywave.transforms.arrays import Floats, to_db

# Slices of this many gains keep their working arrays in the processor's cache. They also stay
# under the 256 kB from which numpy swaps a product's operands, moving a complex one's last bit.
_SLICE = 2**14


def gain_dbi(
    model: AntennaModel, frequency_mhz: ArrayLike, azimuth_deg: ArrayLike, elevation_deg: ArrayLike
) -> Floats:
    """Gain in dBi, as float32 and never below GAIN_FLOOR_DBI. The arguments broadcast.

    Azimuth runs clockwise from the unslewed boresight. Elevation is held within 0° to 90°.
    """
    arguments = np.broadcast_arrays(
        _frequencies(frequency_mhz), _angles(azimuth_deg), _angles(elevation_deg).clip(0, 90)
    )
    gains = np.zeros(arguments[0].size, np.float32)
    if not isinstance(model, Isotropic):
        flat = [argument.ravel() for argument in arguments]
        for start in range(0, len(gains), _SLICE):
            part = slice(start, start + _SLICE)
            gains[part] = _gain_dbi(model, *(argument[part] for argument in flat))
    return gains.reshape(arguments[0].shape)


def peak_gain_dbi(model: AntennaModel, frequency_mhz: ArrayLike) -> Floats:
    """The greatest gain in any direction, in dBi, as float32 in the shape of the frequencies."""
    frequency = _frequencies(frequency_mhz)
    if isinstance(model, Isotropic):
        return np.zeros_like(frequency)
    if isinstance(model, OverGround):
        peaks = _floored_db(_for_each(frequency, lambda mhz: survey(model, mhz).peak_gain))
    else:
        peaks = _for_each(frequency, lambda mhz: table_peak_dbi(model, mhz))
    return peaks.reshape(frequency.shape)


def _gain_dbi(
    model: OverGround | GainTable, frequency: Floats, azimuth: Floats, elevation: Floats
) -> Floats:
    if not isinstance(model, OverGround):
        return table_gain_dbi(model, frequency, azimuth, elevation)
    scale = _for_each(frequency, lambda mhz: survey(model, mhz).gain_per_power)
    return _floored_db(pattern(model, frequency, azimuth, elevation) * scale)


def _for_each(frequency_mhz: Floats, value: Callable[[float], float]) -> Floats:
    """A flat array of values, each worked out once for each distinct frequency."""
    which, distinct = pd.factorize(frequency_mhz.ravel())
    return np.array([value(mhz) for mhz in distinct.tolist()], np.float32).take(which)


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
