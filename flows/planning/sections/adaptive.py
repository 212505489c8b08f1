"""The circuits that get F.2263's reliabilities. An area's many points are spared the cost."""

import numpy as np
import pandas as pd

from skywave.flows.planning.work import Layout, Tables, Work
from skywave.schemas.study import Study


def work(study: Study) -> Work | None:
    return Work(run_tables=_tables) if study.circuits else None


def _tables(layout: Layout) -> Tables:
    ids = [
        rows["circuit_id"].to_numpy()[(rows["role"] == "wanted") & rows["area"].isna()]
        for tables in layout.partitions
        if (rows := tables.get("circuits")) is not None
    ]
    return {"point_to_point_circuits": pd.DataFrame({"circuit_id": np.concatenate(ids)})}
