"""Which points belong to an hour, and to a mode: P.533 Table 1 and §5.2.2."""

from typing import NamedTuple

import numpy as np

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Ints
from skywave.transforms.many import Many
from skywave.transforms.rows import Rows, code

E_MODE_COUNT, F2_MODE_COUNT = 3, 6


class ControlPoints(NamedTuple):
    """Table 1 uses the mid-point on a path too short for a point, so here it stands in for it."""

    mid: Rows
    t_1000: Rows
    r_1000: Rows
    t_half_hop: Rows
    r_half_hop: Rows

    @property
    def table_1c(self) -> tuple[Rows, Rows, Rows]:
        return self.t_half_hop, self.mid, self.r_half_hop


def control_points(rows: Rows, ionosphere: Rows) -> ControlPoints:
    """The ionosphere at the control points of each row's hour."""
    points = Many.of(rows, ionosphere, "path_hour_id")
    return ControlPoints(*map(points.nth, range(5)))


def long_path_band(hour: Rows, reference_frequencies: Rows) -> Rows:
    return hour.find(reference_frequencies, "path_id", "epoch_id", "hour_utc")


def table_1d_count(mode: Rows, lowest_modes: Rows) -> Ints:
    """E modes use at most M, T + 1000 and R − 1000."""
    most = np.where(mode.holds("layer", "E"), 3, 5)
    return np.asarray(np.minimum(mode.join(lowest_modes).control_point_count, most))


def hours_absorption_points(
    hour: Rows, lowest: Rows, ionosphere: Rows, points: Rows, daily: Rows, method: Method
) -> Many:
    """Rows of `noon_absorption`, whose parents have a path_hour_id, an epoch_id and an hour_utc."""
    if method.absorption_at_penetration_points:
        n0 = lowest.lowest_f2_hops
        first = hour.find(points, "path_id", point=code("point", "penetration"), hops=n0)
        count = _crossings_below(n0 + F2_MODE_COUNT, n0)
    else:
        control = Many.of(hour, ionosphere, "path_hour_id")
        hour, first, count = control.parent, control.rows, np.ones(len(control.rows), np.intp)
    return Many.of(hour, daily, "path_id", "epoch_id", point_id=first.point_id).part(0, count)


def modes_absorption_points(
    modes: Rows, lowest_modes: Rows, absorption: Rows, method: Method
) -> Many:
    """Where a ray of each mode's order crosses 90 km, or else its points of Table 1d."""
    of_hour = Many.of(modes, absorption, "path_hour_id")
    if method.absorption_at_penetration_points:
        lower = _crossings_below(modes.hops, modes.join(lowest_modes).lowest_f2_hops)
        return of_hour.part(lower, 2 * modes.hops)
    return of_hour.part(0, table_1d_count(modes, lowest_modes))


def _crossings_below(hops: Ints, lowest_hops: Ints) -> Ints:
    """How many penetration points the rays of fewer hops have, at 2n for each n."""
    n, n0 = hops.astype(np.intp), lowest_hops.astype(np.intp)
    return n * (n - 1) - n0 * (n0 - 1)
