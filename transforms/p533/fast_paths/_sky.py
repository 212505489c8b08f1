"""The Sun and the layers over places, in two stages: what holds all day, and then each hour."""

import numpy as np

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Floats
from skywave.transforms.geometry import sun
from skywave.transforms.p1239 import e_layer, f2_maps
from skywave.transforms.p1239.magnetic_field import modified_dip
from skywave.transforms.positions import groups
from skywave.transforms.rows import Rows, grid

WHOLE_DAY = np.arange(24, dtype=np.int8)


def with_daily_terms(day: Rows, place: Rows, epoch: Rows, mid_month_sun: Rows) -> Rows:
    """The rows of `day`, with the columns that `zenith` and `zenith_and_foe` read."""
    its_sun = epoch.join(mid_month_sun)
    lat, lon = place.lat.astype(np.float32), place.lon.astype(np.float32)
    track = sun.sun_track(lat, lon, its_sun.declination_deg, its_sun.equation_of_time_min)
    noon_zenith = sun.noon_zenith(lat, its_sun.declination_deg)
    terms = e_layer.daily_terms(lat, noon_zenith, epoch.r12.astype(np.float32))
    return day.having(**track._asdict(), **terms._asdict())


def zenith(day: Rows, utc_h: Floats) -> Floats:
    track = day.record(sun.SunTrack)
    return sun.solar_zenith(track, sun.hour_angle(track, utc_h))


def zenith_and_foe(day: Rows, utc_h: Floats) -> tuple[Floats, Floats]:
    track = day.record(sun.SunTrack)
    hour_angle = sun.hour_angle(track, utc_h)
    chi, since_sunset = (
        sun.solar_zenith(track, hour_angle),
        sun.hours_since_sunset(track, hour_angle),
    )
    return chi, e_layer.foe(day.record(e_layer.DailyTerms), chi, since_sunset)


def f2_through_day(
    place: Rows, epoch: Rows, method: Method, fof2_coefficients: Rows, m3000f2_coefficients: Rows
) -> tuple[Floats, Floats]:
    """foF2 and M(3000)F2, with a row of 24 hours for each place. A place has its dip300_deg."""
    place = place.having(dip=modified_dip(place.dip300_deg.astype(np.float64), place.lat))
    fof2, m3000f2 = np.empty((2, len(place), 24), np.float32)
    axes = ("month", "r12", "place_term", "time_term")
    maps = (
        (fof2, grid(fof2_coefficients, *axes), method.fof2_r12_cap),
        (m3000f2, grid(m3000f2_coefficients, *axes), np.inf),
    )
    for same_epoch in groups(epoch.epoch_id):
        month, r12, some = (
            epoch.month[same_epoch[0]],
            epoch.r12[same_epoch[0]],
            place.take(same_epoch),
        )
        powers = f2_maps.FOF2_POWERS, f2_maps.M3000F2_POWERS
        each_maps_terms = f2_maps.place_terms(some.lat, some.lon, some.dip, *powers)
        for (values, sets, r12_cap), terms in zip(maps, each_maps_terms, strict=True):
            values[same_epoch] = f2_maps.map_through_day(
                terms, sets[month - 1], min(r12, r12_cap), method.minute_past_hour
            )
    return fof2, m3000f2
