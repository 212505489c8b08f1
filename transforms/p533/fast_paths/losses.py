"""P.533 §5.2.2: every loss of every mode."""

from functools import partial

import numpy as np

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Floats
from skywave.transforms.engine.step import step
from skywave.transforms.geometry import sun
from skywave.transforms.many import Many, in_pieces
from skywave.transforms.p533 import losses
from skywave.transforms.p533.absorption import absorption_loss
from skywave.transforms.p533.fast_paths._joins import (
    control_points,
    modes_absorption_points,
    table_1d_count,
)
from skywave.transforms.rows import Columns, Rows, columns, grid


@step
def fixed_losses(
    modes: Rows,
    lowest_modes: Rows,
    midpoints: Rows,
    ionosphere: Rows,
    points: Rows,
    path_hours: Rows,
    epochs: Rows,
    auroral_losses: Rows,
    method: Method,
) -> Columns:
    axes = ("long_hop", "season", "from_geomagnetic_lat_deg", "from_local_hour")
    table_2 = grid(auroral_losses, *axes, value="lh_db")
    modes = modes.having(point_count=table_1d_count(modes, lowest_modes))
    # Modes of one hour with the same points and class of hop have the same Lh.
    alike = Many.runs(
        modes, modes.path_hour_id, modes.point_count, modes.hop_km > losses.LONG_HOP_KM
    )
    mode = alike.parents
    month, local_time_h = (
        mode.join(path_hours).join(epochs).month,
        mode.join(midpoints).local_time_h,
    )
    total = np.zeros(len(mode), np.float32)
    for number, control_point in enumerate(control_points(mode, ionosphere)):
        point = control_point.join(points)
        its_month = sun.northern_month(month, point.lat)
        lh = losses.auroral_loss(
            table_2, mode.hop_km, its_month, point.geomagnetic_lat_deg, local_time_h
        )
        total += lh * (number < mode.point_count)
    return columns(
        mode_id=modes.mode_id,
        lg_db=losses.ground_reflection_loss(modes.hops),
        lh_db=alike.repeat(total / mode.point_count),
        lz_db=method.lz_db,
    )


@step
def mode_losses(
    mode_selection: Rows,
    requests: Rows,
    modes: Rows,
    mode_mufs: Rows,
    fixed_losses: Rows,
    lowest_modes: Rows,
    absorption: Rows,
    magnetic_field: Rows,
    path_hours: Rows,
    paths: Rows,
    epochs: Rows,
    method: Method,
) -> Columns:
    hour = modes.join(path_hours)
    modes = modes.having(
        mode_mufs,
        fixed_losses,
        r12=hour.join(epochs).r12.astype(np.float32),
        is_e=modes.holds("layer", "E"),
        beyond_3000_km=hour.join(paths).distance_km > 3000,
    )
    requests = requests.having(f_mhz=requests.frequency_mhz.astype(np.float32))
    places = absorption.having(gyro_mhz=absorption.join(magnetic_field).longitudinal_gyro_mhz)
    its_points = modes_absorption_points(modes, lowest_modes, places, method)
    its_requests = Many.of(modes, requests, "path_hour_id")
    own_gyro = method.absorption_at_penetration_points
    every_li = its_requests.across(its_points, partial(_li, own_gyro))
    laws = (method.e_above_muf, method.f2_above_muf, method.f2_above_muf_beyond_3000_km)

    def of_rays(ray: Rows) -> Columns:
        mode, request = ray.join(modes), ray.join(requests)
        li = its_requests.pick(every_li, mode, request)
        lm = losses.above_muf_loss(
            request.f_mhz, mode.basic_muf_mhz, mode.is_e, mode.beyond_3000_km, *laws
        )
        lbf = losses.free_space_loss(request.f_mhz, mode.slant_range_km)
        lb = losses.basic_transmission_loss(lbf, li, lm, mode.lg_db, mode.lh_db, mode.lz_db)
        return columns(lbf_db=lbf, li_db=li, lm_db=lm, lb_db=lb)

    counted = mode_selection.where(mode_selection.counted)
    ids = columns(prediction_id=counted.prediction_id, mode_id=counted.mode_id)
    return ids | in_pieces(of_rays, Rows(counted))


def _li(own_gyro: bool, mode: Rows, request: Rows, point: Rows) -> Floats:
    """Each point has its own fL, or else they all take their mean."""
    gyro = point.gyro_mhz if own_gyro else np.asarray(sum(point.gyro_mhz)) / len(point)
    return absorption_loss(
        mode.hops,
        mode.r12,
        request.f_mhz,
        mode.incidence110_deg,
        point.absorption_factor,
        point.foe_mhz,
        gyro,
    )
