"""The terminated rhombic: an undamped travelling wave on each of four level legs."""

import math

from skywave.schemas.antennas import Rhombic
from skywave.transforms.antennas.waves import Direction, Emission, Extent, level_currents, sinc
from skywave.transforms.arrays import Floats


def rhombic(model: Rhombic, k: Floats, toward: Direction) -> Emission:
    """The legs, of length l, run along the unit vectors a and b. Toward r their sum is

    sinc(kl A/2) sinc(kl B/2) (B a − A b), where A = 1 − a·r and B = 1 − b·r.
    """
    angle = math.radians(model.half_obtuse_angle_deg)
    ahead, aside = math.sin(angle), math.cos(angle)
    slip_a = 1 - ahead * toward.forward - aside * toward.right
    slip_b = 1 - ahead * toward.forward + aside * toward.right
    half = k * (model.leg_length_m / 2)
    legs = sinc(half * slip_a) * sinc(half * slip_b)
    forward, right = legs * ahead * (slip_b - slip_a), legs * aside * (slip_b + slip_a)
    return level_currents(forward, right, k * model.height_m, toward)


def rhombic_extent(model: Rhombic, k: Floats) -> Extent:
    diagonal_m = 2 * model.leg_length_m * math.sin(math.radians(model.half_obtuse_angle_deg))
    return Extent(k.item() * diagonal_m, k.item() * model.height_m)
