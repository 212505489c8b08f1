"""A study's own figures, in place of those that a Recommendation gives."""

from typing import TypeVar

import numpy as np

from skywave.transforms.arrays import Floats
from skywave.transforms.many import Many
from skywave.transforms.rows import Rows

_Usual = TypeVar("_Usual", Floats, float)


def overridden(usual: _Usual, rows: Rows, settings: Rows, column: str) -> Floats | _Usual:
    """For each row, its circuit's value in the settings, or else the usual one."""
    if not len(settings):
        return usual
    its_settings = Many.of(rows, settings, "circuit_id")
    own = its_settings.only(getattr(its_settings.rows, column))
    return np.where(np.isnan(own), usual, own)
