"""What a study's areas must reach to count as served."""

from skywave.flows.planning.services import table_of
from skywave.flows.planning.work import Work
from skywave.schemas.study import Study
from skywave.schemas.study.circuits import SERVICE_AREA_PCT, SERVICE_TIME_PCT
from skywave.schemas.study.resolve import first_or


def work(study: Study) -> Work | None:
    targets = sorted(
        (
            area.name,
            first_or("service_area_pct", (area, study), SERVICE_AREA_PCT),
            first_or("service_time_pct", (area, study), SERVICE_TIME_PCT),
        )
        for area in study.areas
    )
    if not targets:
        return None
    return Work(run_tables=lambda layout: {"service_targets": table_of("service_targets", targets)})
