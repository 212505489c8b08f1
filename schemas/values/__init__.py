"""Single values as people write them. A bad one raises ValueError, naming it and the cure."""

from skywave.schemas.values.coordinates import Latitude, Longitude, parse_locator, parse_place
from skywave.schemas.values.months import Month, parse_months
from skywave.schemas.values.quantities import (
    Flag,
    FrequencyKhz,
    FrequencyMhz,
    Hour,
    parse_number,
    parse_power_kw,
    with_hour_ranges,
)

__all__ = [
    "Flag",
    "FrequencyKhz",
    "FrequencyMhz",
    "Hour",
    "Latitude",
    "Longitude",
    "Month",
    "parse_locator",
    "parse_months",
    "parse_number",
    "parse_place",
    "parse_power_kw",
    "with_hour_ranges",
]
