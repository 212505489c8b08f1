"""The gains of circuits' antennas, as `tx_antennas` or `rx_antennas` has them installed."""

from functools import cached_property, lru_cache

import numpy as np

from skywave.schemas.antennas import ANTENNA_MODEL, AntennaModel, Isotropic
from skywave.transforms.antennas.gain import Uses
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.positions import distinct
from skywave.transforms.rows import Rows, spans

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
        self._models = [_model(description) for description in antennas.antenna_model]
        numbers = installations.join(antennas).positions
        self._installation = Rows(installations.having(model=numbers), position)
        used = np.flatnonzero(np.bincount(numbers))
        self._all_isotropic = all(isinstance(self._models[number], Isotropic) for number in used)

    def gain_dbi(self, its_row: Rows, path_bearing_deg: Floats, elevation_deg: Floats) -> Floats:
        """The gain along rays, each joined to its row. The bearings belong to the rows."""
        return self._gain_dbi(its_row.positions, path_bearing_deg, elevation_deg)

    def low_angle_gain_dbi(self, path_bearing_deg: Floats, min_elevation_deg: Floats) -> Floats:
        """The largest gain from 0° to 8°, but no lower than the limit. P.533 §5.3 and §6."""
        if self._all_isotropic:
            return self._installation.gain_offset_db
        row, which = distinct(self._installation.positions, self._uses[1])
        elevation = np.fmax(LONG_PATH_ELEVATIONS_DEG[:, None], min_elevation_deg[row])
        gains = self._gain_dbi(np.tile(row, len(elevation)), path_bearing_deg, elevation.ravel())
        return np.asarray(gains.reshape(elevation.shape).max(axis=0).take(which))

    def peak_gain_dbi(self) -> Floats:
        offset: Floats = self._installation.gain_offset_db
        if self._all_isotropic:
            return offset
        uses, use = self._uses
        return offset + uses.peak_gain_dbi.take(use)

    def _gain_dbi(self, row: Ints, path_bearing_deg: Floats, elevation_deg: Floats) -> Floats:
        installation = self._installation
        offset = installation.gain_offset_db.take(row)
        if self._all_isotropic:
            return offset
        uses, use = self._uses
        slews = np.array([getattr(model, "slew_deg", 0) for model in self._models])
        off_beam = path_bearing_deg - installation.bearing_deg
        azimuth = np.where(np.isnan(off_beam), 0, off_beam) + slews.take(installation.model)
        ideal = uses.gain_dbi(
            use.take(row), azimuth.astype(np.float32).take(row), elevation_deg.astype(np.float32)
        )
        floor = uses.peak_gain_dbi.take(use) - installation.null_depth_db
        return np.asarray(offset + np.fmax(ideal, floor.take(row)))

    @cached_property
    def _uses(self) -> tuple[Uses, Ints]:
        """Each model on each of its frequencies, and which of these each row has."""
        number = self._installation.model
        row, use = distinct(number, self._frequency)
        return Uses(self._models, number[row], self._frequency[row].astype(np.float32)), use
