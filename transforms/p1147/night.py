"""P.1147 §2.1, §2.7 and Appendix 1: sunset, sunrise and the hourly loss. Times are hours."""

from typing import NamedTuple

import numpy as np

from skywave.transforms.arrays import Bools, Floats, Ints, cosd, degrees, polynomial, sind, wrap
from skywave.transforms.geometry.great_circle import cos_lat

REFERENCE_AFTER_SUNSET_H = 6
MID_POINT_BELOW_KM, FROM_TERMINAL_KM = 2000, 750
DAYTIME_LOSS_DB = 30
SUNRISE, SUNSET = 6, 18  # S′, the rough local time of each event.
_ZENITH_DEG = 90.8333


class Event(NamedTuple):
    """S, within 12 hours of S′. Where it does not occur, it is at noon or at midnight."""

    local_time: Floats
    occurs: Bools


def hours_into_night(hour: Ints, sunset: Floats, night_h: Floats) -> tuple[Floats, Floats]:
    """t after sunset and t after sunrise, for the night that is nearest to the hour."""
    from_middle = wrap(hour - sunset - night_h / 2 + 12, 24) - 12
    return from_middle + night_h / 2, from_middle - night_h / 2


def hourly_loss(after_sunset: Floats, after_sunrise: Floats) -> Floats:
    """Lt in dB. Appendix 1 §1. In a short night both curves apply, and the larger holds."""
    dusk = np.where(after_sunset < 4, polynomial(after_sunset, (12.40, -9.248, 2.892, -0.3343)), 0)
    dawn = np.where(after_sunrise > -3, polynomial(after_sunrise, (9.6, 12.2, 5.62, 0.86)), 0)
    by_day = (after_sunset <= -1) | (after_sunrise >= 1)
    return np.where(by_day, DAYTIME_LOSS_DB, np.maximum(dusk, dawn))


def mid_month_day(year: Ints, month: Ints) -> Ints:
    """N of the 15th."""
    start = (year - 1970).astype("datetime64[Y]")
    first = (start + (month - 1).astype("timedelta64[M]")).astype("datetime64[D]")
    return np.asarray((first - start).astype(np.int64) + 15)


def sun_event(lat: Floats, lon: Floats, day: Ints, event: int) -> Event:
    """The local mean time of SUNRISE or SUNSET on day N. Appendix 1 §2, steps 1 to 8."""
    y = day + (event - lon / 15) / 24
    anomaly = 0.9856 * y - 3.289
    longitude = anomaly + 1.916 * sind(anomaly) + 0.020 * sind(2 * anomaly) + 282.634
    right_ascension = degrees(np.arctan2(0.91746 * sind(longitude), cosd(longitude)))
    sin_s = 0.39782 * sind(longitude)
    x = (cosd(np.array(_ZENITH_DEG)) - sin_s * sind(lat)) / (np.sqrt(1 - sin_s**2) * cos_lat(lat))
    hour_angle = np.sign(event - 12) * degrees(np.arccos(np.clip(x, -1, 1)))
    local_time = (hour_angle + right_ascension) / 15 - 0.06571 * y - 6.622
    return Event(wrap(local_time - event + 12, 24) + event - 12, np.abs(x) <= 1)


def universal_time(local_time: Floats, lon: Floats, near_lon: Floats) -> Floats:
    """S − B, not wrapped, and with no jump at the date line for places on a path from near_lon."""
    return local_time - (near_lon + wrap(lon - near_lon + 180, 360) - 180) / 15


def governing_distance(distance_km: Floats, tx_governs: Bools) -> Floats:
    """How far from the transmitter a path's sunset or sunrise is taken. §2.1 and §2.7."""
    near_end = np.where(tx_governs, FROM_TERMINAL_KM, distance_km - FROM_TERMINAL_KM)
    return np.where(distance_km < MID_POINT_BELOW_KM, distance_km / 2, near_end)
