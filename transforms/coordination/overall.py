"""P.842 Table 3 on arrays, for searches that try far more pairs than a run could store.

The definitions are `sir.sql` and `overall_reliability.sql`, and a test holds this to them.
"""

from typing import NamedTuple

import numpy as np

from skywave.transforms.arrays import Floats

# Within the hour every signal rises 5 dB and falls 8 dB, and so does any sum of them.
_WITHIN_THE_HOUR_DB2 = 5**2 + 8**2


class Signal(NamedTuple):
    """A median power in dBW, which is NaN where nothing arrives, and its deciles in dB."""

    power_dbw: Floats
    upper_db: Floats
    lower_db: Floats


def summed(signals: Signal) -> Signal:
    """Steps 4, 6 and 9: the sum of the signals that lie along the first axis."""
    median = np.nan_to_num(10 ** (np.maximum(signals.power_dbw.astype(np.float64), -3000) / 10))
    total = median.sum(axis=0)
    total[total == 0] = np.nan
    upper = (median * 10 ** (signals.upper_db / 10)).sum(axis=0)
    lower = (median / 10 ** (signals.lower_db / 10)).sum(axis=0)
    return Signal(10 * np.log10(total), 10 * np.log10(upper / total), 10 * np.log10(total / lower))


def overall_reliability(
    bcr_pct: Floats, wanted: Signal, interference: Signal, required_sir_db: Floats | float
) -> Floats:
    """Steps 7 and 10 to 14: the OCR in %."""
    margin = wanted.power_dbw - interference.power_dbw - required_sir_db
    upper = np.sqrt(wanted.upper_db**2 + interference.lower_db**2 + _WITHIN_THE_HOUR_DB2)
    lower = np.sqrt(wanted.lower_db**2 + interference.upper_db**2 + _WITHIN_THE_HOUR_DB2)
    size = np.abs(margin)
    icr_pct = np.where(margin >= 0, 130 - 80 / (1 + size / lower), 80 / (1 + size / upper) - 30)
    # `fmin` passes over NaN: with no interferer the BCR stands, and with no signal it is 0.
    return np.asarray(np.fmin(np.maximum(icr_pct, 0), bcr_pct))
