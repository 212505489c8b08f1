"""P.533 §5.2.2, equations (18) and (23) to (26) and Table 2: a mode's losses, in dB."""

import numpy as np

from skywave.schemas.methods import AboveMufLoss
from skywave.transforms.arrays import Bools, Floats, Ints, to_db, wrap
from skywave.transforms.geometry.sun import EQUINOX, SUMMER, WINTER

LONG_HOP_KM = 2500


def free_space_loss(frequency: Floats, slant_range_km: Floats) -> Floats:
    """The first three terms of equation (18)."""
    return 32.45 + 2 * to_db(frequency * slant_range_km)


def basic_transmission_loss(
    free_space: Floats, li: Floats, lm: Floats, lg: Floats, lh: Floats, lz: Floats
) -> Floats:
    """Lb. P.533 §5.2.2, equation (18)."""
    return free_space + li + lm + lg + lh + lz


def above_muf_loss(
    frequency: Floats,
    basic_muf: Floats,
    is_e: Bools,
    beyond_3000_km: Bools,
    e_law: AboveMufLoss,
    f2_law: AboveMufLoss,
    far_f2_law: AboveMufLoss,
) -> Floats:
    """Lm. P.533 §5.2.2, equations (23) to (25), with the method's constants."""
    lm, above = np.zeros_like(frequency), frequency > basic_muf
    f2 = above & ~is_e
    for law, holds in (
        (e_law, above & is_e),
        (f2_law, f2 & ~beyond_3000_km),
        (far_f2_law, f2 & beyond_3000_km),
    ):
        rows = np.flatnonzero(holds)
        excess = frequency.take(rows) / basic_muf.take(rows) - 1
        lm[rows] = np.minimum(law.scale_db * excess**law.exponent + law.offset_db, law.limit_db)
    return lm


def ground_reflection_loss(hops: Ints) -> Floats:
    """Lg. P.533 §5.2.2, equation (26)."""
    return np.float32(2) * (hops - 1)


def auroral_loss(
    table: Floats,
    hop_km: Floats,
    northern_month: Ints,
    geomagnetic_lat: Floats,
    mid_local_time_h: Floats,
) -> Floats:
    """Lh at one point. P.533 Table 2, by hop length, season, latitude band and time block."""
    seasons = np.repeat([WINTER, EQUINOX, SUMMER, EQUINOX, WINTER], [2, 3, 3, 3, 1])
    band = np.floor((np.abs(geomagnetic_lat) - 42.5) / 5).astype(int)
    block = np.minimum((wrap(mid_local_time_h - 1, 24) / 3).astype(int), 7)
    long_hop = (hop_km > LONG_HOP_KM).astype(int)
    return np.asarray(
        table[long_hop, seasons[northern_month - 1], np.clip(band, 0, 7), block] * (band >= 0)
    )
