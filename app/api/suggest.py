"""Looking for a better channel for a broadcast."""

import os
import warnings

import pandas as pd

from skywave.catalog.coordination.collisions import newest_schedule, stored_schedule
from skywave.flows.planning.coordination.channel_search import Trials
from skywave.flows.planning.coordination.channels import on_channel
from skywave.schemas.errors import InputError, InputWarning
from skywave.schemas.study.transmissions import transmissions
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
    stored, schedule = stored_schedule(run, month)
    own = next((one for one in schedule.requirements if one.number == requirement), None)
    if own is None:
        raise InputError(
            f"{run.study_name} has no requirement {requirement}. `requirements` lists the numbers."
        )
    if own.fault:
        raise InputError(f"Requirement {requirement} was set aside. {own.fault}")
    if not stored.airtime(*on_channel((own,))):
        raise InputError(
            f"Requirement {requirement} is not on the air in {month or ', '.join(run.months)}. It "
            f"runs from {own.first_day} to {own.last_day}: run one of those months."
        )
    [whole] = [rows for rows in transmissions(schedule.requirements) if own in rows]
    if len(whole) > 1:
        numbers = ", ".join(str(one.number) for one in whole)
        message = f"Requirements {numbers} are one transmission, so they are moved together."
        warnings.warn(message, InputWarning, stacklevel=2)
    return Trials(stored, schedule, whole).ranked(candidates)
