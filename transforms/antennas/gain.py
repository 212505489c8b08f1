"""The gain of any antenna model, toward any direction and at its peak."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from skywave.schemas.antennas import AntennaModel, DipoleArray, Isotropic, OverGround
from skywave.transforms.antennas.dipoles import FIELDS_OF_THE_CUT, Cut
from skywave.transforms.antennas.tabulated import GAIN_FLOOR_DBI, table_gain_dbi, table_peak_dbi
from skywave.transforms.antennas.wires import DIRECTIONS_AT_ONCE, pattern, survey
from skywave.transforms.arrays import Floats, Ints, to_db
from skywave.transforms.positions import groups

# An antenna's figures on a frequency: its peak gain in dBi, its gain per power, and its `Cut`.
_FIGURES = 2 + len(Cut._fields)


def gain_dbi(
    model: AntennaModel, frequency_mhz: ArrayLike, azimuth_deg: ArrayLike, elevation_deg: ArrayLike
) -> Floats:
    """Gain in dBi, as float32 and never below GAIN_FLOOR_DBI. The arguments broadcast.

    Azimuth runs clockwise from the unslewed boresight. Elevation is held within 0° to 90°.
    """
    uses, which = _on_each_frequency(model, frequency_mhz)
    arguments = np.broadcast_arrays(which, _angles(azimuth_deg), _angles(elevation_deg))
    return uses.gain_dbi(*(argument.ravel() for argument in arguments)).reshape(arguments[0].shape)


def peak_gain_dbi(model: AntennaModel, frequency_mhz: ArrayLike) -> Floats:
    """The greatest gain in any direction, in dBi, as float32 in the shape of the frequencies."""
    uses, which = _on_each_frequency(model, frequency_mhz)
    return np.asarray(uses.peak_gain_dbi.take(which))


class Uses:
    """Each use is the model of some number, on some frequency. Arrays are flat, and float32.

    A season has hundreds of models but few builds, and the cost lies in the number of batches.
    So all the models of a build are worked out together.
    """

    def __init__(self, models: Sequence[AntennaModel], number: Ints, frequency_mhz: Floats) -> None:
        notes = [_notes_on(model) for model in models]
        builds, _ = pd.factorize(np.array([note.build for note in notes], object))
        # Numbers of 16 bits or fewer sort many times as fast.
        self._build = builds.astype(np.min_scalar_type(len(models))).take(number)
        self._models = [models[one] for one in number.tolist()]
        self._frequency = frequency_mhz

        known = [notes[one].figures for one in number.tolist()]
        asked = list(zip(known, frequency_mhz.tolist(), strict=True))
        new = np.flatnonzero([mhz not in figures for figures, mhz in asked])
        for alike in map(new.take, groups(self._build[new])):
            found = _figures([self._models[use] for use in alike], frequency_mhz[alike])
            for use, its in zip(alike, found.T.tolist(), strict=True):
                known[use][asked[use][1]] = its
        every = np.array([figures[mhz] for figures, mhz in asked], np.float32)
        self._figures = every.reshape(-1, _FIGURES).T.copy()
        self.peak_gain_dbi: Floats = self._figures[0]

    def gain_dbi(self, use: Ints, azimuth_deg: Floats, elevation_deg: Floats) -> Floats:
        """The gain along rays, each of some use."""
        gains = np.zeros(len(use), np.float32)
        for alike in groups(self._build.take(use)):
            model = self._models[use[alike[0]]]
            if isinstance(model, Isotropic):
                continue
            for start in range(0, len(alike), DIRECTIONS_AT_ONCE):
                its = use.take(rays := alike[start : start + DIRECTIONS_AT_ONCE])
                frequency = self._frequency.take(its)
                toward = azimuth_deg.take(rays), elevation_deg.take(rays).clip(0, 90)
                if isinstance(model, OverGround):
                    scale, *cut = (figure.take(its) for figure in self._figures[1:])
                    gains[rays] = _floored_db(pattern(model, frequency, Cut(*cut), *toward) * scale)
                else:
                    gains[rays] = table_gain_dbi(model, frequency, *toward)
        return gains


class _Notes(NamedTuple):
    """A model's build, and its figures on each frequency that has been asked for so far."""

    build: str
    figures: dict[float, list[float]]


@lru_cache(maxsize=4096)
def _notes_on(model: AntennaModel) -> _Notes:
    apart = FIELDS_OF_THE_CUT if isinstance(model, DipoleArray) else None
    return _Notes(model.model_dump_json(exclude=apart), {})


def _figures(models: Sequence[AntennaModel], frequency_mhz: Floats) -> Floats:
    """A column for each of some models of one build, on its frequency."""
    figures, model = np.zeros((_FIGURES, len(models)), np.float32), models[0]
    if isinstance(model, OverGround):
        scale, peak, cut = survey(cast(Sequence[OverGround], models), frequency_mhz)
        figures[:] = _floored_db(peak.astype(np.float32)), scale, *cut
    elif not isinstance(model, Isotropic):
        figures[0] = [table_peak_dbi(model, mhz) for mhz in frequency_mhz.tolist()]
    return figures


def _on_each_frequency(model: AntennaModel, frequency_mhz: ArrayLike) -> tuple[Uses, Ints]:
    """A use for each distinct frequency, and which of them each frequency has."""
    frequency = _frequencies(frequency_mhz)
    which, distinct = pd.factorize(frequency.ravel())
    return Uses([model], np.zeros(len(distinct), np.intp), distinct), which.reshape(frequency.shape)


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
