"""The Sun and the layers over rows of places, epochs and hours, for the steps that need them."""

import numpy as np
import pandas as pd

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.geometry import sun
from skywave.transforms.p1239 import e_layer, f2_maps
from skywave.transforms.p1239.magnetic_field import modified_dip
from skywave.transforms.rows import Rows, find, grid, groups, spans

# The order of a path-hour's rows in `ionosphere`.
M, T_1000, R_1000, T_HALF_HOP, R_HALF_HOP = range(5)

E_MODE_COUNT, F2_MODE_COUNT = 3, 6
WHOLE_DAY = np.arange(24, dtype=np.int8)


def sun_track(lat: Floats, lon: Floats, its_sun: Rows) -> sun.SunTrack:
    lat, lon = lat.astype(np.float32), lon.astype(np.float32)
    return sun.sun_track(lat, lon, its_sun.declination_deg, its_sun.equation_of_time_min)


def zenith_and_foe(
    lat: Floats, lon: Floats, epoch: Rows, mid_month_sun: pd.DataFrame, place: Ints, utc_h: Floats
) -> tuple[Floats, Floats]:
    """χ and foE at each `place` and `utc_h`, which broadcast. A place is a row of the others."""
    its_sun, lat = epoch.join(mid_month_sun), lat.astype(np.float32)
    noon_zenith = sun.noon_zenith(lat, its_sun.declination_deg)
    daily = e_layer.daily_terms(lat, noon_zenith, epoch.r12.astype(np.float32))
    daily = e_layer.DailyTerms(*(term.take(place) for term in daily))
    track = sun.SunTrack(*(term.take(place) for term in sun_track(lat, lon, its_sun)))
    hour_angle = sun.hour_angle(track, utc_h)
    zenith = sun.solar_zenith(track, hour_angle)
    return zenith, e_layer.foe(daily, zenith, sun.hours_since_sunset(track, hour_angle))


def f2_through_day(
    lat: Floats,
    lon: Floats,
    dip300_deg: Floats,
    epoch: Rows,
    method: Method,
    fof2_coefficients: pd.DataFrame,
    m3000f2_coefficients: pd.DataFrame,
) -> tuple[Floats, Floats]:
    """foF2 and M(3000)F2, with a row of 24 hours for each place at its own epoch."""
    dip = modified_dip(dip300_deg.astype(np.float64), lat)
    fof2, m3000f2 = np.empty((2, len(lat), 24), np.float32)
    axes = ("month", "r12", "place_term", "time_term")
    maps = (
        (fof2, grid(fof2_coefficients, *axes), f2_maps.FOF2_POWERS, method.fof2_r12_cap),
        (m3000f2, grid(m3000f2_coefficients, *axes), f2_maps.M3000F2_POWERS, np.inf),
    )
    for rows in groups(epoch.epoch_id):
        month, r12 = epoch.month[rows[0]], epoch.r12[rows[0]]
        for values, sets, powers, r12_cap in maps:
            places = f2_maps.place_terms(lat[rows], lon[rows], dip[rows], powers)
            values[rows] = f2_maps.map_through_day(
                places, sets[month - 1], min(r12, r12_cap), method.minute_past_hour
            )
    return fof2, m3000f2


def control_points(ionosphere: pd.DataFrame, path_hour_id: Ints) -> list[Rows]:
    """The ionosphere at M, T + 1000, R − 1000, T + d0/2 and R − d0/2 of each path-hour.

    Table 1 uses the mid-point on paths too short for a point, so here it stands in for that point.
    """
    first, counts = spans(ionosphere, path_hour_id=path_hour_id)
    return [Rows(ionosphere, first + k * (k < counts)) for k in range(5)]


def long_path_band(reference_frequencies: pd.DataFrame, hour: Rows) -> Rows:
    """The long-path model's reference frequencies at each of these path-hours."""
    return find(
        reference_frequencies, path_id=hour.path_id, epoch_id=hour.epoch_id, hour_utc=hour.hour_utc
    )
