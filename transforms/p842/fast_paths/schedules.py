"""Spares the queries of circuits and areas for a study in which only a schedule has interferers."""

import pandas as pd

from skywave.transforms.engine.step import empty, step
from skywave.transforms.rows import Rows


def _only_requirements(services: Rows) -> bool:
    return bool(services.holds("service_kind", "requirement").all())


@step
def overall_reception_reliability(services: Rows) -> pd.DataFrame | None:
    return empty("overall_reception_reliability").frame() if _only_requirements(services) else None


@step
def effective_reliability(
    services: Rows, digital_reliability: Rows, simple_digital_reliability: Rows
) -> pd.DataFrame | None:
    if len(digital_reliability) or len(simple_digital_reliability):
        return None
    return empty("effective_reliability").frame() if _only_requirements(services) else None


@step
def effective_receptions(effective_reliability: Rows) -> pd.DataFrame | None:
    return None if len(effective_reliability) else empty("effective_receptions").frame()
