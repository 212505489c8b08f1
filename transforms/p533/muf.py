"""P.533 §3: maximum usable frequencies. Frequencies are MHz and lengths km."""

import numpy as np

from skywave.transforms.arrays import Floats, Ints, cosd, polynomial

E_LOWER_DECILE_RATIO, E_UPPER_DECILE_RATIO = 0.95, 1.05


def e_basic_muf(foe: Floats, incidence110_deg: Floats) -> Floats:
    """nE(D)MUF. P.533 §3.3, equation (1)."""
    return foe / cosd(incidence110_deg)


def f2_mirror_height(m3000f2: Floats) -> Floats:
    """hr. P.533 §3.5.1.1, equation (2)."""
    return np.minimum(1490 / m3000f2 - 176, 500)


def f2_basic_muf(
    hop_km: Floats | float, dmax_km: Floats, fof2: Floats, b: Floats, gyro300: Floats
) -> Floats:
    """F2(d)MUF. P.533 §3.5.1.1, equation (3)."""
    c_ratio = distance_factor(np.minimum(hop_km, dmax_km), dmax_km) / distance_factor(3000, dmax_km)
    return (1 + c_ratio * (b - 1)) * fof2 + gyro300 / 2 * (1 - hop_km / dmax_km)


def distance_factor(hop_km: Floats | float, dmax_km: Floats) -> Floats:
    """Cd. P.533 §3.5.1.1, equation (4)."""
    z = 1 - 2 * hop_km / dmax_km
    return polynomial(z, (0.74, -0.591, -0.424, -0.090, 0.088, 0.181, 0.096))


def dmax(fof2: Floats, foe: Floats, m3000f2: Floats, cap_km: float | None = None) -> Floats:
    """The longest F2 hop. P.533 §3.5.1.1, equation (5). Later editions cap it."""
    x = np.maximum(fof2 / foe, 2)
    weight = polynomial(1 / x**2, (12_610, 2_140, -49_720, 688_900))
    longest = 4780 + weight * (1 / b_factor(fof2, foe, m3000f2) - 0.303)
    return longest if cap_km is None else np.minimum(longest, cap_km)


def b_factor(fof2: Floats, foe: Floats, m3000f2: Floats) -> Floats:
    """B. P.533 §3.5.1.1, equation (6)."""
    x = np.maximum(fof2 / foe, 2)
    return m3000f2 - 0.124 + (m3000f2**2 - 4) * (0.0215 + 0.005 * np.sin(7.854 / x - 1.9635))


def lowest_order(distance_km: Floats, longest_hop_km: Floats) -> Ints:
    """n0, the fewest hops that are each shorter than the longest. P.533 §3.5.1.1."""
    return np.floor(distance_km / longest_hop_km).astype(np.int64) + 1


def higher_order_ratio(
    hop_km: Floats, lowest_hop_km: Floats, dmax_km: Floats, fof2: Floats, b: Floats, gyro300: Floats
) -> Floats:
    """Mn/Mn0, which scales F2(dmax)MUF in (7). P.533 §3.5.2.2, equation (8)."""
    lowest = f2_basic_muf(lowest_hop_km, dmax_km, fof2, b, gyro300)
    return f2_basic_muf(hop_km, dmax_km, fof2, b, gyro300) / lowest


def support_probability(frequency: Floats, muf: Floats, muf90: Floats, muf10: Floats) -> Floats:
    """Fprob in per cent. P.533 §3.6, equations (9) and (10)."""
    # Each equation gives 50 on the other's side of the MUF, so their sum needs no choice.
    deciles_below = np.clip((muf - frequency) / (muf - muf90), 0, 10)
    deciles_above = np.clip((frequency - muf) / (muf10 - muf), 0, 10)
    return np.clip((130 - 80 / (1 + deciles_below)) + (80 / (1 + deciles_above) - 30) - 50, 0, 100)
