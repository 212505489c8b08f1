"""P.533 §10.2, §10.3 and Appendix 1: delay and equatorial scatter. Times are ms."""

import math

import numpy as np

from skywave.transforms.arrays import Floats, Ints, sind

LIGHT_KM_PER_S = 299_792.458
TIME_SPREAD_MS, FREQUENCY_SPREAD_HZ = 1.0, 3.0


def delay(slant_range_km: Floats) -> Floats:
    """τ. P.533 §10.2.2, equation (41)."""
    return slant_range_km / LIGHT_KM_PER_S * 1000


def long_path_delay_spread(distance_km: Floats) -> Floats:
    """3 ms at 7,000 km and 5 ms at 20,000 km, and on along that line. P.533 §10.2.3."""
    return 3 + 2 * (distance_km - 7000) / 13_000


def scattered_power(specular_dbw: Floats, offset: Floats, spread: float) -> Floats:
    """pTspread or pFspread in dBW, at an offset in time or frequency. Appendix 1 §1 and §2."""
    return specular_dbw + 10 * (math.log10(0.056) - math.log10(math.e) * (offset / spread) ** 2 / 2)


def scatter_dip_factor(dip_deg: Floats) -> Floats:
    """Fλd, which falls from 1 at 15° of dip to 0 at 25°. Appendix 1 §3."""
    dip = np.clip(np.abs(dip_deg.astype(np.float64)), 15, 25)
    return np.asarray(((25 - dip) / 10) ** 2 * (dip - 10) / 5)


def scatter_time_factor(local_time_h: Floats) -> Floats:
    """FTl, which rises from 19 h to 20 h and falls from 03 h to 07 h. Appendix 1 §3."""
    dawn, dusk = np.clip(local_time_h, 3, 7), np.clip(local_time_h, 19, 20)
    return np.asarray(((7 - dawn) / 4) ** 2 * (dawn - 1) / 2 + (dusk - 19) ** 2 * (41 - 2 * dusk))


def scatter_sunspot_factor(r12: Floats) -> Floats:
    """FR. Appendix 1 §3."""
    return np.minimum(0.1 + 0.008 * r12, 1)


def scatter_month_factor(month: Ints) -> Floats:
    """FS. Appendix 1 §3."""
    return 0.55 + 0.45 * sind(60 * (month.astype(np.float64) - 1.5))
