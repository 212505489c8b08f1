"""P.533 §5.2.2, equations (20) to (22) and Figures 1 to 3: absorption. Angles are degrees."""

import numpy as np

from skywave.transforms.arrays import Floats, Ints, cosd, polynomial, power, sind


def absorption_loss(
    hops: Ints,
    r12: Floats,
    frequency: Floats,
    incidence110_deg: Floats,
    factor: Floats,
    foe: Floats,
    longitudinal_gyro: Floats,
) -> Floats:
    """Li in dB. P.533 §5.2.2, equations (20) and (22).

    The first axis of the last three arguments runs over the absorption points.
    """
    cos_i = cosd(incidence110_deg)
    terms = (
        factor * penetration_factor(frequency * cos_i / foe) / (frequency + longitudinal_gyro) ** 2
    )
    return hops * (1 + 0.0067 * r12) / cos_i * sum(terms) / len(terms)


def longitudinal_gyrofrequency(gyro100: Floats, dip100_deg: Floats) -> Floats:
    """fL of equation (20), in MHz."""
    return np.abs(gyro100 * sind(dip100_deg))


def absorption_factor(noon_scale: Floats, zenith: Floats, p: Floats) -> Floats:
    """One point's ATnoon · F(χ) / F(χnoon) in equation (20), given ATnoon / F(χnoon)."""
    return noon_scale * diurnal_factor(np.minimum(zenith, 102), p)


def diurnal_factor(zenith: Floats, p: Floats) -> Floats:
    """F(χ). P.533 §5.2.2, equation (21)."""
    return np.maximum(power(np.maximum(cosd(0.881 * zenith), 1e-15), p), 0.02)


def noon_absorption_factor(curves: Floats, northern_month: Ints, lat: Floats) -> Floats:
    """ATnoon. P.533 Figure 1, from curves by month at every 2.5° of latitude."""
    position = np.minimum(np.abs(lat), 69.99) / 2.5
    below = position.astype(int)
    cell = (northern_month.astype(int) - 1) * curves.shape[1] + below
    lower, upper = curves.take(cell), curves.take(cell + 1)
    return np.asarray(lower + (position - below) * (upper - lower))


def penetration_factor(ratio: Floats) -> Floats:
    """φn, by the ratio of fv to foE. P.533 Figure 2."""
    g = np.clip(ratio, 0, 10) * (-0.02 / 7.8) + (0.34 + 0.02 * 10 / 7.8)
    curved = np.flatnonzero(ratio <= 2.2)
    t = ratio.take(curved)
    curve = polynomial((t - 1.65) / 0.55, (0.375, -0.049, 0.054, 0.034, -0.027, -0.07, 0.043))
    rising = np.flatnonzero(t <= 1)
    u = (t.take(rising) - 0.475) / 0.475
    curve[rising] = polynomial(u, (0.225, 0.159, 0.044, -0.027, 0.127, 0.04, -0.093))
    g.reshape(-1, copy=False)[curved] = np.clip(curve, 0, 0.53)
    return g / 0.34


def absorption_exponent(
    curves: Floats, breaks_deg: Floats, northern_month: Ints, modified_dip: Floats
) -> Floats:
    """p. P.533 Figure 3, from polynomials by month on either side of the month's break."""
    x, limit = np.minimum(np.abs(modified_dip), 70), breaks_deg.take(northern_month - 1)
    above = x > limit
    u = np.where(above, 2 * (x - limit) / (70 - limit), 2 * x / limit) - 1
    by_power = curves.reshape(-1, curves.shape[2]).T
    return polynomial(u, by_power.take((northern_month - 1) * 2 + above, axis=1))
