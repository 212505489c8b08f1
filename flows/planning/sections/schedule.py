"""A study's broadcast schedule."""

from skywave.flows.planning.coordination.broadcasts import Broadcast, OnTheAir, broadcast_work
from skywave.flows.planning.work import Work
from skywave.schemas.study import Study


def work(study: Study) -> Work | None:
    if not (schedule := study.schedule):
        return None
    on_the_air = OnTheAir(study, schedule.requirements)
    broadcasts = [
        Broadcast(one, on_the_air.interferers(one, airtime, schedule), airtime)
        for one, airtime in on_the_air.airtimes.items()
    ]
    return broadcast_work(study, schedule, schedule.requirements, broadcasts)
