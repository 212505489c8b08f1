"""P.533 §5.2.2, equations (20) and (21): the absorption at each point."""

import numpy as np

from skywave.schemas.methods import Method
from skywave.transforms.engine.step import step
from skywave.transforms.geometry import sun
from skywave.transforms.many import Many
from skywave.transforms.p533 import absorption as figures
from skywave.transforms.p533.fast_paths import _sky
from skywave.transforms.p533.fast_paths._joins import hours_absorption_points
from skywave.transforms.p1239.magnetic_field import modified_dip
from skywave.transforms.rows import Columns, Rows, code, columns, grid


@step
def noon_absorption(
    lowest_modes: Rows,
    path_hours: Rows,
    points: Rows,
    magnetic_field: Rows,
    epochs: Rows,
    mid_month_sun: Rows,
    noon_absorption_curves: Rows,
    absorption_exponent_curves: Rows,
    method: Method,
) -> Columns:
    hour = lowest_modes.join(path_hours)
    kind, penetration = points.point, code("point", "penetration")
    used = kind == penetration if method.absorption_at_penetration_points else kind < penetration
    days = Many.runs(hour, hour.path_id, hour.epoch_id).parents
    days = days.having(days.join(epochs).join(mid_month_sun))
    its_points = Many.of(days, points.having(magnetic_field).where(used), "path_id")

    dip = "dip100_deg" if method.exponent_dip_height_km == 100 else "dip300_deg"
    factors = grid(noon_absorption_curves, "month", "abs_lat_deg", value="noon_absorption_factor")
    axes = ("month", "dip_segment", "power")
    exponents = grid(absorption_exponent_curves, *axes)
    breaks_deg = grid(absorption_exponent_curves, *axes, value="dip_break_deg")[:, 0, 0]

    def at_noon(some: Many) -> Columns:
        day, point = some.parent, some.rows
        month = sun.northern_month(day.month, point.lat)
        its_dip = modified_dip(getattr(point, dip), point.lat)
        return columns(
            path_id=day.path_id,
            epoch_id=day.epoch_id,
            point_id=point.point_id,
            noon_zenith_deg=sun.noon_zenith(point.lat, day.declination_deg),
            noon_absorption_factor=figures.noon_absorption_factor(factors, month, point.lat),
            absorption_exponent=figures.absorption_exponent(exponents, breaks_deg, month, its_dip),
        )

    return its_points.in_pieces(at_noon)


@step
def absorption(
    noon_absorption: Rows,
    lowest_modes: Rows,
    ionosphere: Rows,
    path_hours: Rows,
    points: Rows,
    epochs: Rows,
    mid_month_sun: Rows,
    method: Method,
) -> Columns:
    noon = noon_absorption
    at_noon = figures.diurnal_factor(noon.noon_zenith_deg, noon.absorption_exponent)
    noon = noon.having(scale=noon.noon_absorption_factor / at_noon)
    daily = _sky.with_daily_terms(noon, noon.join(points), noon.join(epochs), mid_month_sun)

    hours = lowest_modes.join(path_hours)
    utc_h = sun.utc_time(hours.hour_utc, method.minute_past_hour).astype(np.float32)
    its_points = hours_absorption_points(
        hours.having(utc_h=utc_h), lowest_modes, ionosphere, points, daily, method
    )
    return its_points.in_pieces(_at_hour)


def _at_hour(its_points: Many) -> Columns:
    hour, point = its_points.parent, its_points.rows
    zenith, foe = _sky.zenith_and_foe(point, hour.utc_h)
    return columns(
        path_hour_id=hour.path_hour_id,
        point_id=point.point_id,
        solar_zenith_deg=zenith,
        foe_mhz=foe,
        absorption_factor=figures.absorption_factor(point.scale, zenith, point.absorption_exponent),
    )
