"""P.533 §5.2.2, equations (18) and (23) to (26) and Table 2: a mode's losses, in dB."""

import numpy as np

from skywave.schemas.methods import AboveMufLoss
from skywave.transforms.arrays import Floats, Ints, to_db, wrap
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


def above_muf_loss(frequency: Floats, basic_muf: Floats, law: AboveMufLoss) -> Floats:
    """Lm. P.533 §5.2.2, equations (24) and (25), with the method's constants.

    It is for frequencies above the MUF. Up to it, Lm is 0 by equation (23).
    """
    excess = frequency / basic_muf - 1
    return np.minimum(law.scale_db * excess**law.exponent + law.offset_db, law.limit_db)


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
