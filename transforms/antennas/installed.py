"""The gains of circuits' antennas, as `tx_antennas` or `rx_antennas` has them installed."""

from functools import cached_property, lru_cache

import numpy as np

from skywave.schemas.antennas import ANTENNA_MODEL, AntennaModel, Isotropic
from skywave.transforms.antennas.gain import figures, gains_along
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.rows import Rows, distinct, groups, spans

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
        # Numbers of 16 bits or fewer sort many times as fast.
        numbers = installations.join(antennas).positions.astype(np.min_scalar_type(len(antennas)))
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
        offset = self._installation.gain_offset_db
        return offset if self._all_isotropic else offset + self._figures[1]

    def _gain_dbi(self, row: Ints, path_bearing_deg: Floats, elevation_deg: Floats) -> Floats:
        installation = self._installation
        gains = installation.gain_offset_db.take(row)
        if self._all_isotropic:
            return gains
        slews = np.array([getattr(model, "slew_deg", 0) for model in self._models])
        off_beam = path_bearing_deg - installation.bearing_deg
        azimuth = np.where(np.isnan(off_beam), 0, off_beam) + slews.take(installation.model)
        frequency, azimuth = self._frequency.astype(np.float32), azimuth.astype(np.float32)
        elevation = elevation_deg.astype(np.float32, copy=False).clip(0, 90)
        scale, peak = self._figures
        floor = peak - installation.null_depth_db
        for rays in groups(installation.model.take(row)):
            its = row.take(rays)
            model = self._models[installation.model[its[0]]]
            ideal = gains_along(
                model, frequency.take(its), azimuth.take(its), elevation.take(rays), scale.take(its)
            )
            gains[rays] += np.fmax(ideal, floor.take(its))
        return gains

    @cached_property
    def _uses(self) -> tuple[Ints, Ints]:
        """A row for each model on each of its frequencies, and which of them each row is like."""
        return distinct(self._installation.model, self._frequency)

    @cached_property
    def _figures(self) -> Floats:
        """Each of the `Figures`, for each row."""
        row, which = self._uses
        models = [self._models[number] for number in self._installation.model[row].tolist()]
        found = list(map(figures, models, self._frequency[row].astype(np.float32).tolist()))
        return np.array(found, np.float32).reshape(-1, 2).T.take(which, axis=1)
