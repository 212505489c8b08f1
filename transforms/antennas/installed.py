"""The gains of circuits' antennas, as `tx_antennas` or `rx_antennas` has them installed."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from skywave.schemas.antennas import ANTENNA_MODEL, AntennaModel, Isotropic
from skywave.transforms.antennas.gain import gain_dbi, peak_gain_dbi
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.rows import Rows, distinct, run_starts, spans

LONG_PATH_ELEVATIONS_DEG = np.arange(9, dtype=np.float32)


@lru_cache(maxsize=4096)
def _model(description: str) -> AntennaModel:
    return ANTENNA_MODEL.validate_json(description)


class Installed:
    """The antenna that serves each of some rows, which have a circuit_id and a frequency_mhz."""

    def __init__(self, request: Rows, installations: Rows, antennas: Rows) -> None:
        self._frequency = request.frequency_mhz
        position, counts = spans(installations, circuit_id=request.circuit_id)
        upper_edges = installations.to_mhz
        for _ in range(counts.max(initial=1) - 1):
            position = position + (self._frequency > upper_edges[position])
        self._installation = Rows(installations, position)
        self._models = [_model(description) for description in antennas.antenna_model]
        self._model_numbers = installations.join(antennas).positions
        used = np.unique(self._model_numbers)
        self._all_isotropic = all(isinstance(self._models[number], Isotropic) for number in used)

    def gain_dbi(self, its_row: Rows, path_bearing_deg: Floats, elevation_deg: Floats) -> Floats:
        """The gain along rays, each joined to its row. The bearings belong to the rows."""
        return self._gain_dbi(its_row.positions, path_bearing_deg, elevation_deg)

    def _gain_dbi(self, row: Ints, path_bearing_deg: Floats, elevation_deg: Floats) -> Floats:
        installation = self._installation
        gains = installation.gain_offset_db.take(row)
        for model, rays in self._by_model(row):
            its = row[rays]
            frequency, depth = self._frequency[its], installation.null_depth_db[its]
            off_beam = np.nan_to_num(path_bearing_deg[its] - installation.bearing_deg[its])
            azimuth = off_beam + getattr(model, "slew_deg", 0)
            pattern = gain_dbi(model, frequency, azimuth, elevation_deg[rays])
            if not np.isnan(depth).all():
                pattern = np.fmax(pattern, peak_gain_dbi(model, frequency) - depth)
            gains[rays] += pattern
        return gains

    def low_angle_gain_dbi(self, path_bearing_deg: Floats, min_elevation_deg: Floats) -> Floats:
        """The largest gain from 0° to 8°, but no lower than the limit. P.533 §5.3 and §6."""
        if self._all_isotropic:
            return self._installation.gain_offset_db
        row, which = distinct(self._installation.positions, self._frequency)
        elevation = np.fmax(LONG_PATH_ELEVATIONS_DEG[:, None], min_elevation_deg[row])
        gains = self._gain_dbi(np.tile(row, len(elevation)), path_bearing_deg, elevation.ravel())
        return np.asarray(gains.reshape(elevation.shape).max(axis=0).take(which))

    def peak_gain_dbi(self) -> Floats:
        gains = self._installation.gain_offset_db.copy()
        for model, rows in self._by_model(np.arange(len(gains))):
            gains[rows] += peak_gain_dbi(model, self._frequency[rows])
        return gains

    def _by_model(self, row: Ints) -> Iterator[tuple[AntennaModel, Ints]]:
        """Each model and the places in `row` that it serves, unless no model has a pattern."""
        if not self._all_isotropic:
            numbers = self._model_numbers[self._installation.positions].take(row)
            order = np.argsort(numbers, kind="stable")
            for places in np.split(order, run_starts(numbers[order]))[1:]:
                yield self._models[numbers[places[0]]], places
