"""What a study's changes do to its schedule. Only the pairs that they touch are predicted."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from skywave.flows.planning.coordination.broadcasts import OnTheAir
from skywave.flows.planning.coordination.some_broadcasts import outcome_of
from skywave.schemas.errors import InputError
from skywave.schemas.study import Study
from skywave.schemas.study.schedule import Schedule

_PAIR = ["wanted_requirement", "interfering_requirement"]
_KEY = [*_PAIR, "year", "month", "r12"]
_ROLES = ("wanted", "interfering")
_WHO = (
    "broadcaster",
    "broadcaster_name",
    "frequency_manager",
    "administration",
    "site",
    "site_name",
)
_COMPARED = (
    *(f"{role}_{name}" for role in _ROLES for name in ("frequency_khz", "slot_utc")),
    *("harmed_points", "lost_point_minutes"),
)


class WhatIf(NamedTuple):
    """`collisions` has those that end, begin or change, and `rows` each changed row's service."""

    collisions: pd.DataFrame
    rows: pd.DataFrame


def what_if(study: Study, schedule: Schedule) -> WhatIf:
    published = schedule.published or ()
    changed = {one.number for one in published} | {one.add for one in schedule.changes or ()}
    after = [one for one in schedule.requirements if one.number in changed]
    # The rows as they were are predicted beside the new ones, under numbers of their own.
    offset = max(one.number for one in (*schedule.requirements, *published)) + 1
    before = [one._replace(number=one.number + offset) for one in published]
    if not any(map(study.airtime, (*before, *after))):
        raise InputError(
            "The changes alter no row that is on the air in the study's months. Check them, or "
            "choose another month with --month."
        )
    channels = {one.channel_khz for one in (*before, *after)}
    near = (
        one
        for one in schedule.requirements
        if one.number not in changed
        and any(abs(one.channel_khz - khz) <= schedule.reach_khz + 1 for khz in channels)
    )
    service, _, collisions = outcome_of(study, schedule, [before, after], OnTheAir(study, near))

    old = (collisions[_PAIR] >= offset).any(axis=1)
    collisions[_PAIR] %= offset
    listed = {one.number: one for one in (*before, *after)}
    service = service[["bcr_pct", "ocr_pct", "above_hpf_pct"]].assign(
        channel_khz=[listed[number].channel_khz for number in service.index],
        requirement=service.index % offset,
    )
    was, service = service.index >= offset, service.reset_index(drop=True)
    rows = service[was].merge(service[~was], "outer", "requirement", suffixes=("_before", "_after"))
    compared = _compared(collisions[old], collisions[~old])
    # A collision that has ended still says where its two rows are now.
    now = {one.number: one.channel_khz or None for one in schedule.requirements}
    then = now | dict.fromkeys(changed) | {one.number: one.channel_khz or None for one in published}
    for role in _ROLES:
        for when, its in (("before", then), ("after", now)):
            numbers = compared[f"{role}_requirement"]
            compared[f"{role}_frequency_khz_{when}"] = numbers.map(its.get).astype(float)
    return WhatIf(compared, rows[sorted(rows, key=lambda name: name != "requirement")])


def _compared(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """The largest gains and losses first."""
    about = ["collision_kind", *(f"{role}_{name}" for role in _ROLES for name in _WHO)]
    rows = pd.concat([after, before]).drop_duplicates(_KEY)[[*_KEY, *about]]
    for when, own in (("before", before), ("after", after)):
        named = own.set_index(_KEY)[list(_COMPARED)].add_suffix(f"_{when}")
        rows = rows.join(named, on=_KEY)
    ended, begun = (rows[f"harmed_points_{when}"].isna() for when in ("after", "before"))
    rows.insert(0, "change", np.select([ended, begun], ["ends", "begins"], "changes"))
    for when in ("before", "after"):
        rows[f"harmed_points_{when}"] = rows[f"harmed_points_{when}"].fillna(0).astype(int)
        rows[f"lost_point_minutes_{when}"] = rows[f"lost_point_minutes_{when}"].fillna(0)
    size = (rows["lost_point_minutes_after"] - rows["lost_point_minutes_before"]).abs()
    same = (size < 1e-6) & (rows["harmed_points_before"] == rows["harmed_points_after"])
    rows = rows.assign(size=-size)[~same].sort_values(["size", *_KEY], ignore_index=True)
    return rows.drop(columns="size")
