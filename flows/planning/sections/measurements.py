"""A study's measurements, each in the partition of its circuit."""

import pandas as pd

from skywave.flows.planning.work import Layout, Tables, Work
from skywave.schemas.declarations import IDS_PER_PARTITION
from skywave.schemas.study import Study
from skywave.schemas.tables import TABLES


def work(study: Study) -> Work | None:
    if not (listed := study.measurements):
        return None

    def add_to_partitions(layout: Layout) -> list[Tables]:
        rows = pd.DataFrame(
            {
                "circuit_id": layout.circuit_ids[[one.circuit for one in listed]].to_numpy(),
                "year": [one.month.year for one in listed],
                "month": [one.month.number for one in listed],
                "hour_utc": [one.hour_utc for one in listed],
                "frequency_mhz": [one.frequency_mhz for one in listed],
                "r12": study.measured_r12,
                "measured_dbuv_m": [one.field_strength_dbuv_m for one in listed],
                "reading_count": pd.array([one.readings for one in listed], "Int32"),
            }
        ).sort_values(list(TABLES["measurements"].key))
        partition = rows["circuit_id"] // IDS_PER_PARTITION
        for number in partition.unique():
            layout.partitions[number]["measurements"] = rows[partition == number]
        return []

    return Work(partitions=add_to_partitions)
