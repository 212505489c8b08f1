"""P.533 §5.3: the long-path model. Frequencies are MHz and lengths km.

Where a quantity runs through the day, the last axis of its array is the 24 hours from 00 UTC.
"""

import numpy as np

from skywave.transforms.arrays import Floats, Ints, cosd, polynomial, to_db, wrap
from skywave.transforms.geometry.great_circle import EARTH_RADIUS_KM as R0
from skywave.transforms.p533 import rays

FM_HOP_LIMIT_KM = 4000

_FD_COEFFICIENTS = (
    0,
    29.1996868566837e-6,
    87.4376851991085e-9,
    22.0776941764705e-12,
    102.342990689362e-15,
    -92.4986988833091e-18,
    25.8520201885984e-21,
    -2.40074637494790e-24,
)


def fewest_hops(distance_km: Floats, limit_km: float, min_elevation: float | None = None) -> Ints:
    """The fewest equal hops within a limit, and one more if they would leave too low."""
    hops = np.ceil(distance_km / limit_km).astype(np.int64)
    if min_elevation is not None:
        hops += rays.elevation(distance_km / hops, rays.NOMINAL_F2_HEIGHT_KM) < min_elevation
    return np.asarray(hops)


def field_strength(
    in_band: Floats, constant: float, power_dbkw: Floats, gain_dbi: Floats, gap: Floats, ly: Floats
) -> Floats:
    """El in dB(µV/m). P.533 §5.3, equation (28)."""
    return in_band + constant + power_dbkw + gain_dbi + gap - ly


def band_field_strength(
    e0: Floats, frequency: Floats, fm: Floats, fl: Floats, fh: Floats
) -> Floats:
    """The first term of El, in dB(µV/m). P.533 §5.3, equation (28)."""
    a, b, x = (fm + fh) ** 2, (fl + fh) ** 2, (frequency + fh) ** 2
    return e0 * (1 - a / (a + b) * (b / x + x / a))


def free_space_field_strength(slant_range_km: Floats) -> Floats:
    """E0 in dB(µV/m). P.533 §5.3, equation (29)."""
    return 139.6 - 2 * to_db(slant_range_km)


def focusing_gain(distance_km: Floats) -> Floats:
    """Gap in dB. P.533 §5.3, equation (30)."""
    arc = distance_km / R0
    return np.minimum(to_db(arc / np.maximum(np.abs(np.sin(arc)), 1e-9)), 15)


def fg_for_hop(hop_km: Floats, fof2: Floats, m3000f2: Floats, gyro300: Floats) -> Floats:
    """fg as later editions give it: between the zenith's MUF and that of a 4,000 km hop."""
    f4, fz = 1.1 * fof2 * m3000f2, fof2 + gyro300 / 2
    return fz + (f4 - fz) * polynomial(hop_km, _FD_COEFFICIENTS).astype(fof2.dtype)


def correction_factor(fg: Floats, lon: Floats, mid_bearing_deg: Floats) -> Floats:
    """K through the day, with a row for each point. P.533 §5.3, equation (32) and Table 3."""
    noon_hour = np.floor(12 - lon / 15).astype(int) % 24
    at_noon = np.take_along_axis(fg, noon_hour[:, None], axis=1)
    northward = (np.abs(wrap(mid_bearing_deg, 180) - 90) / 90).astype(fg.dtype)[:, None]
    w, x, y = 0.1 + 0.1 * northward, 1.2 - northward, 0.6 - 0.2 * northward
    lowest = fg.min(axis=1, keepdims=True)
    return np.asarray(
        1.2 + w * fg / at_noon + x * (np.cbrt(at_noon / fg) - 1) + y * (lowest / at_noon) ** 2
    )


def sunlight(zenith_deg: Floats) -> Floats:
    """One term of the sum in equation (33): √cos χ, or 0 at night."""
    return np.sqrt(np.maximum(cosd(zenith_deg), 0)) * (zenith_deg < 90)


def day_fl(
    sunlight_sum: Floats,
    r12: Floats,
    incidence90_deg: Floats,
    slant_range_km: Floats,
    fh: Floats,
    season_factor: Floats,
    winter_anomaly: Floats,
) -> Floats:
    """fL as the Sun sets it. P.533 §5.3, equation (33)."""
    per_sunlight = (1 + 0.009 * r12) / (cosd(incidence90_deg) * np.log(9.5e6 / slant_range_km))
    return np.asarray(
        (5.3 * season_factor * np.sqrt(per_sunlight * sunlight_sum) - fh) * winter_anomaly
    )


def latitude_zone(lat: Floats) -> Ints:
    """A terminal's row of Table 4: beyond 35° N, between, or beyond 35° S."""
    return np.asarray((lat <= 35).astype(int) + (lat < -35))


def winter_anomaly_factor(at_60_deg: Floats, mid_lat: Floats) -> Floats:
    """Aw, from its value in Table 5. It is 1 up to 30° and at the pole."""
    return np.asarray(1 + (at_60_deg - 1) * np.maximum(1 - np.abs(np.abs(mid_lat) - 60) / 30, 0))


def night_fl(distance_km: Floats) -> Floats:
    """fLN. P.533 §5.3, equation (34)."""
    return np.sqrt(distance_km / 3000)


def fl_decaying_from_twice_night(day: Floats, night: Floats) -> Floats:
    """fL through the day, with each evening's decay. P.533 §5.3, equation (35)."""
    dusk = (day <= 2 * night) & (np.roll(day, 1, axis=1) > 2 * night)
    fl = np.maximum(day, night)
    for t in range(4):
        fl = np.maximum(fl, np.roll(dusk, t, axis=1) * 2 * night * np.exp(-0.23 * t))
    return fl


def fl_decaying_from_last_value(day: Floats, night: Floats) -> Floats:
    """fL through the day as later editions give it: the first dusk decays for four hours."""
    q = 0.7945
    fl = np.maximum(day, night)
    dusk = (np.roll(fl, 1, axis=1) >= 2 * night) & (fl <= 2 * night)
    rows = np.flatnonzero(dusk.any(axis=1))
    hour = dusk[rows].argmax(axis=1)
    before, after = fl[rows, hour - 1], fl[rows, hour]
    w = (2 * night[rows, 0] - after) / np.maximum(before - after, 1e-9)
    floor = q * before * (w * (1 - q) + q)
    for t in range(4):
        now = (hour + t) % 24
        fl[rows, now] = np.maximum(fl[rows, now], floor)
        floor = q * fl[rows, now]
    return fl
