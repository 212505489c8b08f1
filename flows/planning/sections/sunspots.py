"""Where a study's sunspot numbers came from."""

import pandas as pd

from skywave.flows.planning.work import Layout, Tables, Work
from skywave.schemas.study import Study
from skywave.schemas.study.resolve import Epoch


def work(study: Study) -> Work | None:
    if study.sunspots is None:
        return None
    numbers = {Epoch(number.month, number.r12): number for number in study.sunspots.numbers}

    def run_tables(layout: Layout) -> Tables:
        rows = [
            {
                "epoch_id": epoch_id,
                "year": number.month.year,
                "month": number.month.number,
                "r12": number.r12,
                "raw_sunspot_number": number.raw_value,
                "sunspot_factor": number.factor,
                "is_forecast": number.forecast,
                "sunspot_source": number.source,
                "source_sha256": number.sha256,
            }
            for epoch, epoch_id in layout.epoch_ids.items()
            if (number := numbers.get(epoch))
        ]
        return {"sunspots": pd.DataFrame(rows)} if rows else {}

    return Work(run_tables=run_tables)
