"""Local time, the seasons, and the Sun in the middle of a month. Angles are degrees."""

from typing import NamedTuple

import numpy as np

from skywave.transforms.arrays import Floats, Ints, cosd, degrees, sind, wrap

WINTER, EQUINOX, SUMMER = range(3)


def utc_time(hour_utc: Ints, minute_past_hour: int) -> Floats:
    """The time that a prediction is for, in hours UTC."""
    return hour_utc + np.float64(minute_past_hour / 60)


def local_time(utc_h: Floats, lon: Floats) -> Floats:
    """Local mean time in hours, never rounded."""
    return wrap(utc_h + lon / 15, 24)


class SunTrack(NamedTuple):
    """What fixes the Sun's way through one day at a place: cos χ = mean + swing · cos η."""

    mean: Floats
    swing: Floats
    hour_angle_at_0_utc: Floats
    sunset_hour_angle: Floats


def sun_track(
    lat: Floats, lon: Floats, declination: Floats, equation_of_time_min: Floats
) -> SunTrack:
    mean, swing = sind(lat) * sind(declination), cosd(lat) * cosd(declination)
    sunset = degrees(np.arccos(np.clip(-mean / np.maximum(swing, 1e-7), -1, 1)))
    return SunTrack(mean, swing, lon + equation_of_time_min / 4 - 180, sunset)


def hour_angle(track: SunTrack, utc_h: Floats) -> Floats:
    """η, the Sun's angle west of the meridian."""
    return utc_h.astype(np.float32, copy=False) * 15 + track.hour_angle_at_0_utc


def solar_zenith(track: SunTrack, hour_angle_deg: Floats) -> Floats:
    """χ, the Sun's angle from the zenith."""
    cosine = track.mean + track.swing * cosd(hour_angle_deg)
    return degrees(np.arccos(np.clip(cosine, -1, 1)))


def noon_zenith(lat: Floats, declination: Floats) -> Floats:
    """χ at local noon."""
    return np.abs(lat - declination)


def hours_since_sunset(track: SunTrack, hour_angle_deg: Floats) -> Floats:
    """Infinite where the Sun does not rise that day."""
    hours = wrap((hour_angle_deg - track.sunset_hour_angle) / 15, 24)
    np.copyto(hours, np.inf, where=track.sunset_hour_angle == 0)
    return hours


def northern_month(month: Ints, lat: Floats) -> Ints:
    """The month with the same season in the north. Latitude 0 counts as north."""
    return np.asarray(month + (lat < 0) * np.where(month > 6, np.int8(-6), np.int8(6)))


def season(month: Ints, lat: Floats) -> Ints:
    """The season of P.1239 and P.1240, whose northern winter is November to February."""
    seasons = np.repeat([WINTER, EQUINOX, SUMMER, EQUINOX, WINTER], [2, 2, 4, 2, 2])
    return seasons.take(northern_month(month, lat) - 1)
