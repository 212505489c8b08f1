"""A schedule's rows, and the pairs that overlap, as tables."""

from collections.abc import Mapping, Sequence
from functools import cache

import pandas as pd

from skywave.flows.planning.services import table_of
from skywave.flows.planning.work import Layout
from skywave.schemas.study.requirements import Requirement, clock
from skywave.schemas.study.resolve import Epoch
from skywave.schemas.study.schedule import Schedule
from skywave.schemas.values import Month
from skywave.transforms.coordination.pairing import Airtime, extent

# The fields that go into the table as they are, and are null where they are blank or 0.
_AS_READ = (
    "channel_khz", "weekdays", "administration", "broadcaster", "frequency_manager", "site",
    "zones", "power_kw", "antenna_code", "design_khz", "language", "antenna_note",
)  # fmt: skip


def requirements(listed: Sequence[Requirement], schedule: Schedule, layout: Layout) -> pd.DataFrame:
    service_ids = _service_ids(layout)
    rows = [_row(one, schedule, service_ids.get(one.number)) for one in listed]
    return pd.DataFrame(rows).sort_values("requirement", ignore_index=True)


def code_names(schedule: Schedule) -> pd.DataFrame:
    names = schedule.names.items()
    rows = [(kind, code, name) for kind, its in names for code, name in its.items() if name]
    return table_of("code_names", sorted(rows))


def _service_ids(layout: Layout) -> dict[int, int]:
    services = layout.run_tables["services"]
    own = services[services["service_kind"] == "requirement"]
    return dict(zip(map(int, own["service"].tolist()), own.index, strict=True))


def _row(one: Requirement, schedule: Schedule, service_id: int | None) -> dict[str, object]:
    notes = [one.note]
    if one.modulation != "dsb" and not getattr(schedule, one.modulation):
        notes.append(f"{one.modulation.upper()} is planned with the values of double sideband")
    in_use = "not on the air" if service_id is None else "used"
    if one.wants_channel:
        in_use = "wants a channel"
        if not schedule.band_called(one.band_mhz):
            notes.append("the schedule's bands_khz has no such band")
    return {name: getattr(one, name) or None for name in _AS_READ} | {
        "requirement": one.number,
        "line": one.line,
        "status": "set aside" if one.fault else in_use,
        "reason": one.fault or None,
        "start_utc": clock(one.start_min),
        "stop_utc": clock(one.stop_min),
        "first_day": one.first_day and one.first_day.isoformat(),
        "last_day": one.last_day and one.last_day.isoformat(),
        "bearing_deg": one.bearing_deg,
        "slew_deg": None if one.fault else one.slew_deg,
        "modulation": None if one.fault else one.modulation,
        "note": "; ".join(filter(None, notes)) or None,
        "service_area_pct": schedule.service_area_pct,
        "service_time_pct": schedule.service_time_pct,
        "service_id": service_id,
    }


def requirement_pairs(
    interferers: Mapping[Requirement, Mapping[Requirement, Airtime]],
    requirements: pd.DataFrame,
    epochs: Mapping[Month, Sequence[Epoch]],
    layout: Layout,
) -> pd.DataFrame:
    ids = {number: place for place, number in enumerate(requirements["requirement"].tolist())}
    service_ids, listed = _service_ids(layout), layout.run_tables["interferers"]
    keys = zip(listed["service_id"].tolist(), listed["interferer"].tolist(), strict=True)
    interferer_ids = {key: place for place, key in enumerate(keys)}
    epoch_ids = [  # A month with nothing on the air has no ids.
        (month, [layout.epoch_ids[one] for one in its if one in layout.epoch_ids])
        for month, its in epochs.items()
    ]
    extent_of = cache(extent)  # Most pairs share whole hours on every day.
    rows = [
        (
            interferer_ids[service_ids[wanted.number], str(other.number)],
            epoch_id,
            ids[wanted.number],
            ids[other.number],
            *extent_of(hours),
        )
        for wanted, others in interferers.items()
        for other, shared in others.items()
        for month, its_ids in epoch_ids
        if (hours := tuple([minutes for (its, _), minutes in shared.items() if its == month]))
        for epoch_id in its_ids
    ]
    return table_of("requirement_pairs", sorted(rows))
