"""The circuits that get F.2263's reliabilities. An area's many points are spared the cost."""

import pandas as pd

from skywave.flows.planning.work import Layout, Tables, Work
from skywave.schemas.study import Study


def work(study: Study) -> Work | None:
    names = {demand.names[0] for demand in study.demands if demand.area is None}

    def run_tables(layout: Layout) -> Tables:
        ids = layout.circuit_ids
        named = [name in names for name in ids.index.tolist()]
        return {"point_to_point_circuits": pd.DataFrame({"circuit_id": ids.to_numpy()[named]})}

    return Work(run_tables=run_tables) if names else None
