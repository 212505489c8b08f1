"""Antenna gains: worked out from wires over real ground, or looked up in a table."""

from skywave.transforms.antennas.gain import gain_dbi, peak_gain_dbi
from skywave.transforms.antennas.tabulated import GAIN_FLOOR_DBI

__all__ = ["GAIN_FLOOR_DBI", "gain_dbi", "peak_gain_dbi"]
