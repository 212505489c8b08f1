"""A study's HF circuits and areas."""

from skywave.flows.planning.work import Work
from skywave.schemas.study import Study


def work(study: Study) -> Work:
    return Work(study.other_demands, study.listed_demands, choices={"method": study.hf_method})
