"""Gains from a table, interpolated linearly in decibels."""

from functools import lru_cache

import numpy as np

from skywave.schemas.antennas import AzimuthTable, ElevationTable, FrequencyTable
from skywave.transforms.arrays import Floats, wrap

GainTable = ElevationTable | AzimuthTable | FrequencyTable

# Also what a table's nulls count as, so that −99.99 does not drag down the gains beside it.
GAIN_FLOOR_DBI = -40.0


def table_gain_dbi(
    model: GainTable, frequency_mhz: Floats, azimuth_deg: Floats, elevation_deg: Floats
) -> Floats:
    gains = _gains(model)
    rows, columns = gains.shape[0] - 1, gains.shape[1] - 1
    if isinstance(model, AzimuthTable):
        row = (wrap(azimuth_deg, 360) * (rows / 360)).clip(0, rows)
    else:
        row = _frequency_row(model, frequency_mhz)
    column = elevation_deg * (columns / 90)

    low_row, low_column = np.floor(row).clip(max=rows - 1), np.floor(column).clip(max=columns - 1)
    corner = low_row.astype(np.intp) * (columns + 1) + low_column.astype(np.intp)
    near, far = (
        _between(gains.take(start), gains.take(start + 1), column - low_column)
        for start in (corner, corner + columns + 1)
    )
    return _between(near, far, row - low_row)


def table_peak_dbi(model: GainTable, frequency_mhz: float) -> float:
    gains = _gains(model)
    if isinstance(model, AzimuthTable):
        return float(gains.max())
    row = _frequency_row(model, np.array([frequency_mhz]))
    low = int(row.item())
    return float(_between(gains[low], gains[low + 1], row - low).max())


@lru_cache(maxsize=128)
def _gains(model: GainTable) -> Floats:
    """The table with its first row again at the end, which closes a circle of azimuths."""
    rows = [model.gains_dbi] if isinstance(model, ElevationTable) else model.gains_dbi
    gains = np.array([list(map(float, row.split())) for row in (*rows, rows[0])], np.float32)
    return np.maximum(gains, GAIN_FLOOR_DBI)


def _frequency_row(model: ElevationTable | FrequencyTable, frequency_mhz: Floats) -> Floats:
    """The fractional row for each frequency. Beyond the table's ends it is the nearest."""
    if isinstance(model, ElevationTable):
        return np.zeros_like(frequency_mhz)
    listed = model.frequencies_mhz
    return np.interp(frequency_mhz, listed, np.arange(len(listed))).astype(np.float32)


def _between(low: Floats, high: Floats, share: Floats) -> Floats:
    return low + (high - low) * share
