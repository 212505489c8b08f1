"""The circuits that get F.2263's reliabilities. An area's many points are spared the cost."""

import pandas as pd

from skywave.flows.planning.work import Layout, Tables, Work
from skywave.schemas.study import Study


def work(study: Study) -> Work | None:
    names = list({circuit.title for circuit in study.circuits})

    def run_tables(layout: Layout) -> Tables:
        ids = sorted(layout.circuit_ids.loc[names])
        return {"point_to_point_circuits": pd.DataFrame({"circuit_id": ids})}

    return Work(run_tables=run_tables) if names else None
