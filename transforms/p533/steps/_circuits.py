"""For the steps that only some circuits ask for."""

import numpy as np
import pandas as pd

from skywave.transforms.arrays import Bools
from skywave.transforms.positions import run_starts
from skywave.transforms.rows import Rows


def asks(rows: Rows, settings: pd.DataFrame) -> Bools:
    """Whether each row's circuit has a row in a table of settings."""
    return np.isin(rows.circuit_id, Rows(settings).circuit_id)


def circuit_hours(request: Rows, settings: pd.DataFrame) -> Rows:
    """One request for each hour of each circuit that has these settings."""
    request = request.where(asks(request, settings))
    return request.take(run_starts(request.path_hour_id, request.circuit_id))
