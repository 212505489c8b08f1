"""Looking for a better channel for a broadcast."""

import os

import pandas as pd

from skywave.catalog.coordination.collisions import newest_schedule
from skywave.flows.planning.coordination.channel_search import Trials
from skywave.schemas.errors import InputError
from skywave.schemas.study import Study
from skywave.warehouse.store import Warehouse


def suggest(
    requirement: int,
    *,
    warehouse: str | os.PathLike[str] | None = None,
    study: str | None = None,
    month: str | None = None,
    candidates: int = 20,
) -> pd.DataFrame:
    """Rank a requirement's own channel and the likeliest others, as `skywave suggest` does.

    It takes the newest run of a schedule, of this `study` and `month` if given, and stores nothing.
    """
    if candidates < 1:
        raise InputError(f"The number of candidates is {candidates}. Give 1 or more.")
    run = newest_schedule(Warehouse.at(warehouse), study, month)
    stored = Study.model_validate(run.study | ({"months": month} if month else {}))
    assert stored.schedule
    own = next((one for one in stored.schedule.requirements if one.number == requirement), None)
    if own is None:
        raise InputError(
            f"{run.study_name} has no requirement {requirement}. `requirements` lists the numbers."
        )
    if own.fault:
        raise InputError(f"Requirement {requirement} was set aside. {own.fault}")
    if not stored.airtime(own):
        raise InputError(
            f"Requirement {requirement} is not on the air in {month or ', '.join(run.months)}. It "
            f"runs from {own.first_day} to {own.last_day}: run one of those months."
        )
    return Trials(stored, stored.schedule, own).ranked(candidates)
