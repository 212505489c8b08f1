"""A study's broadcast schedule, and the values that it is planned with."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, model_validator
from pydantic.json_schema import SkipJsonSchema

from skywave.schemas.antennas import AntennaModel
from skywave.schemas.study.base import ONE_OR_MANY, Number, PlacedError, Section
from skywave.schemas.study.changes import Change
from skywave.schemas.study.circuits import Share
from skywave.schemas.study.core import Core
from skywave.schemas.study.demand import placed
from skywave.schemas.study.installations import require_served
from skywave.schemas.study.interferers import needs_aiming
from skywave.schemas.study.requirements import CirafPoint, Modulation, Requirement, Zones
from skywave.schemas.study.resolve import DEFAULTS, Epoch, epochs_of, first
from skywave.schemas.study.settings import Decibels
from skywave.schemas.values import Latitude, Longitude, Month

Spacing = Annotated[Number, Field(gt=0, le=100)]
RelativeProtection = dict[Spacing, Annotated[Number, Field(ge=-200, le=100)]]
Khz = Annotated[Number, Field(ge=2000, le=30_000)]
# Each code beside its name.
Names = tuple[tuple[str, str], ...]

_RELATIVE_PROTECTION_DB = {5.0: -3.0, 10.0: -35.0, 15.0: -49.0, 20.0: -54.0}
# The bands that Article 12 of the Radio Regulations plans by season.
_BANDS_KHZ = (
    (5900.0, 6200.0),
    (7200.0, 7450.0),
    (9400.0, 9900.0),
    (11600.0, 12100.0),
    (13570.0, 13870.0),
    (15100.0, 15800.0),
    (17480.0, 17900.0),
    (18900.0, 19020.0),
    (21450.0, 21850.0),
    (25670.0, 26100.0),
)
_FROM_THE_TOP = (
    "bandwidth_hz",
    "required_snr_db",
    "required_sir_db",
    "service_area_pct",
    "service_time_pct",
)


class OwnNeeds(Section):
    """What a wanted signal of one modulation needs, where that differs from the schedule's."""

    required_snr_db: Decibels | None = None
    required_sir_db: Decibels | None = None
    relative_protection_db: RelativeProtection | None = None


class Needs(NamedTuple):
    required_snr_db: float
    required_sir_db: float
    relative_protection_db: Mapping[float, float]

    def protection_db(self, spacing_khz: float) -> float:
        """Relative to co-channel. It is linear between the listed spacings, and level beyond."""
        near_khz, near_db = 0.0, 0.0
        for far_khz, far_db in sorted(self.relative_protection_db.items()):
            if (beyond := abs(spacing_khz) - near_khz) < far_khz - near_khz:
                return near_db + (far_db - near_db) * beyond / (far_khz - near_khz)
            near_khz, near_db = far_khz, far_db
        return near_db


class ScheduleFile(Section):
    """The lines of the requirements file, with their ends. One that was withdrawn is empty."""

    encoding: Literal["latin-1", "utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
    lines: tuple[str, ...]


class Schedule(Section):
    """A season of HF broadcasting. Its four tables are written as the names of their files."""

    requirements: tuple[Requirement, ...]
    """HFCC's or ITU's requirements file, or a workbook or CSV file with the same fields."""
    sites: dict[str, tuple[Latitude, Longitude]]
    """The table of transmitter sites, site.txt."""
    antennas: dict[str, AntennaModel]
    """The table of antenna codes, antenna.txt."""
    test_points: tuple[CirafPoint, ...]
    """The CIRAF test points, cirafp.911 or ciraf.geo."""
    broadcasters: Names | None = None
    """The table of broadcasters' names. The default is broadcas.txt beside the sites, if any."""
    administrations: Names | None = None
    """The table of administrations' names. The default is admin.txt beside the sites, if any."""
    frequency_managers: Names | None = None
    """The table of frequency managers' names. The default is fmorg.txt beside the sites, if any."""
    changes: Annotated[tuple[Change, ...], ONE_OR_MANY] | None = None
    """Changes to make to the published schedule, in this order."""
    required_snr_db: Decibels = 34.0
    """Required S/N in the bandwidth. The default is from ITU Resolution 535."""
    required_sir_db: Decibels = 17.0
    """The co-channel protection ratio. The default is from ITU Resolution 535."""
    relative_protection_db: RelativeProtection = _RELATIVE_PROTECTION_DB
    """By spacing in kHz, up to the widest that is paired. The default is not confirmed."""
    bandwidth_hz: Annotated[Number, Field(ge=1, le=1e6)] = 4000.0
    """Receiver bandwidth. The default is not confirmed."""
    ssb: OwnNeeds | None = None
    """Values for single sideband. Without them it is planned as double sideband."""
    drm: OwnNeeds | None = None
    """Values for DRM. Without them it is planned as double sideband."""
    null_depth_db: Annotated[Number, Field(ge=0, le=100)] = 30.0
    """No transmitting antenna's gain is further than this below its peak."""
    service_area_pct: Share = 80.0
    """The share of a requirement's points that its service reliability holds for."""
    service_time_pct: Share = 50.0
    """The reliability at which a point counts as served."""
    bands_khz: Annotated[tuple[tuple[Khz, Khz], ...], Field(min_length=1)] = _BANDS_KHZ
    """The lower and upper edge of each band in which `suggest` and `retune` look."""

    # The reader fills these in. `published` has the changed and dropped rows as they were.
    site_names: SkipJsonSchema[Names | None] = None
    published: SkipJsonSchema[tuple[Requirement, ...] | None] = None
    file: SkipJsonSchema[ScheduleFile | None] = None

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        if any(low >= high for low, high in self.bands_khz):
            raise PlacedError("Give each band's lower edge, and then its upper.", "bands_khz")
        for one in self.requirements:
            timed = None not in (one.start_min, one.stop_min, one.first_day, one.last_day)
            known = one.site in self.sites and one.antenna in self.antennas
            if not (one.fault or (timed and known and self.zones.find(one.zones))):
                raise PlacedError(
                    f"Requirement {one.number} lacks its times, site or antenna. Give the "
                    "schedule as files.",
                    "requirements",
                )
        return self

    def band_called(self, mhz: float) -> tuple[float, float] | None:
        """The edges of the band that goes by this many MHz: 11 and 12 both mean 11,600 kHz up."""
        for whole in (math.floor, round):
            for low, high in self.bands_khz:
                if whole((low + high) / 2000) == mhz:
                    return low, high
        return None

    @cached_property
    def names(self) -> dict[str, dict[str, str]]:
        """The name of each code, by the column of `requirements` that holds such codes."""
        tables = {
            "administration": self.administrations,
            "broadcaster": self.broadcasters,
            "frequency_manager": self.frequency_managers,
            "site": self.site_names,
        }
        return {kind: dict(names or ()) for kind, names in tables.items()}

    @cached_property
    def zones(self) -> Zones:
        return Zones(self.test_points)

    @cached_property
    def reach_khz(self) -> float:
        """The widest spacing at which two rows are paired."""
        return max(max(its.relative_protection_db, default=0) for its in self.needs.values())

    @cached_property
    def needs(self) -> dict[Modulation, Needs]:
        own: dict[Modulation, OwnNeeds | None] = {"dsb": None, "ssb": self.ssb, "drm": self.drm}
        return {
            modulation: Needs(*(first(key, (its or self, self)) for key in Needs._fields))
            for modulation, its in own.items()
        }


class WithSchedule(Core):
    schedule: Schedule | None = None
    """A season's HF broadcasts, to be checked for collisions."""

    @model_validator(mode="before")
    @classmethod
    def _top_holds_for_the_schedule(cls, value: Any) -> Any:
        if not isinstance(value, Mapping) or not isinstance(value.get("schedule"), Mapping):
            return value
        given = {key: value[key] for key in _FROM_THE_TOP if value.get(key) is not None}
        own = given | dict(value["schedule"])
        for key in ("required_snr_db_hz", "grades", "emission"):
            if value.get(key) is not None and "required_snr_db" not in own:
                raise PlacedError(
                    "A schedule does not take this. Give it a required_snr_db of its own.", key
                )
        return {**value, "schedule": own}

    @cached_property
    def schedule_epochs(self) -> dict[Month, tuple[Epoch, ...]]:
        with placed("schedule"):
            epochs = epochs_of(self)
        if any(epoch.month.year is None for epoch in epochs):
            raise PlacedError("A schedule has dates, so write months as 2027-01.", "months")
        months = sorted({epoch.month for epoch in epochs})
        return {month: tuple(one for one in epochs if one.month == month) for month in months}

    def airtime(self, requirement: Requirement) -> dict[tuple[Month, int], int]:
        """Its minutes on the air, by each month and hour of the study in which it has any."""
        hours = first("hours_utc", (self, DEFAULTS))
        return {
            (month, hour): minutes
            for month in self.schedule_epochs
            for hour, minutes in requirement.airtime(month, hours).items()
        }

    def predictions_asked(self) -> int:
        """A schedule's interferers are not counted, since only its plan finds them."""
        if not (schedule := self.schedule):
            return super().predictions_asked()
        used = {one: hours for one in schedule.requirements if (hours := self.airtime(one))}
        if not used:
            raise PlacedError(_nothing_on_the_air(schedule), "months")
        if self.rx_antenna:
            require_served({one.frequency_mhz for one in used}, self.rx_antenna, "rx_antenna")
            if any(map(needs_aiming, self.rx_antenna)):
                raise PlacedError(
                    "A schedule's listeners hear every transmitter on one antenna. Give it a "
                    "bearing_deg, or use one that is the same all round, such as a whip.",
                    "rx_antenna",
                )
        return super().predictions_asked() + sum(
            len(schedule.zones.find(one.zones)[0]) * len(self.schedule_epochs[month])
            for one, hours in used.items()
            for month, _ in hours
        )


def _nothing_on_the_air(schedule: Schedule) -> str:
    sound = [one for one in schedule.requirements if not one.fault]
    if sound and all(one.wants_channel for one in sound):
        return (
            "Every requirement asks for a band, so there is nothing to predict yet. Add the "
            "season's other rows to the file, or give at least one row a channel."
        )
    days = sorted(day for one in sound for day in (one.first_day, one.last_day) if day)
    span = f" The schedule runs from {days[0]} to {days[-1]}." if days else ""
    return f"No requirement is on the air in the study's months and hours.{span} Choose others."
