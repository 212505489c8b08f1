"""Spares the query for a study whose antennas are all isotropic or come from tables."""

import json

import pandas as pd

from skywave.transforms.engine.step import empty, step
from skywave.transforms.rows import Rows


@step
def antenna_cautions(antennas: Rows) -> pd.DataFrame | None:
    modelled = any(json.loads(model).get("ground") is not None for model in antennas.antenna_model)
    return None if modelled else empty("antenna_cautions").frame()
