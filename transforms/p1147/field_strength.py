"""P.1147 §2, §3 and Annex 2. Field strengths are dB(µV/m), and Φ is in degrees."""

import numpy as np

from skywave.transforms.arrays import Bools, Floats, sind

# Annex 2, in dB: midday against the reference time, and then against the midday median.
MF_MIDDAY_DB, LF_MIDDAY_DB = -43, (-45, -7)
MIDDAY_10_PCT_DB, WINTER_MIDDAY_DB = 13, 10


def constant(phi: Floats, root_law: Bools, band_constant: Floats) -> Floats:
    """A. §2."""
    return np.where(root_law, band_constant, 106.6 - 2 * sind(phi))


def e0(gs: Floats, lp: Floats, a: Floats, spreading: Floats, la: Floats, lr: Floats) -> Floats:
    """E0, for 300 V at the reference time. Equation (1), where `spreading` is 20 log p."""
    return gs - lp + a - spreading - la - lr


def excess_10_pct(phi: Floats, is_lf: Bools) -> Floats:
    """Δ in dB. §3, equations (14a) and (14b)."""
    return np.where(is_lf, 6.5, np.clip(0.2 * np.abs(phi) - 2, 6, 10))


def excess_1_pct(phi: Floats) -> Floats:
    """The same for 1 % of the time at MF, from the later editions."""
    return np.clip(0.2 * np.abs(phi) + 3, 11, 15)
