"""P.842 Table 3: from the wanted and the interfering signals to the reliability among them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from skywave.transforms.arrays import Floats, from_db, to_db
from skywave.transforms.p842.reliability import (
    LOWER_FADING_DB,
    UPPER_FADING_DB,
    circuit_reliability,
)

# Far outside its band the long-path model gives less than a double can hold.
_FAINTEST_DBW = -3000


class Signal(NamedTuple):
    """A median power in dBW, which is NaN where nothing arrives, and its deciles in dB."""

    power_dbw: Floats
    upper_db: Floats
    lower_db: Floats


def summed(signals: Signal, total: Callable[[Floats], Floats]) -> Signal:
    """Steps 4, 6 and 9. `total` adds up the powers, in watts, of those that are heard together."""
    power, upper, lower = (values.astype(np.float64) for values in signals)
    median_w = np.fmax(10 ** (np.maximum(power, _FAINTEST_DBW) / 10), 0)
    sum_w = total(median_w)
    sum_w = np.where(sum_w > 0, sum_w, np.nan)
    upper_w, lower_w = total(median_w * from_db(upper)), total(median_w / from_db(lower))
    return Signal(10 * np.log10(sum_w), to_db(upper_w / sum_w), to_db(sum_w / lower_w))


def ratio_deciles(
    wanted: Signal,
    interference: Signal,
    rise_db: Floats | float = UPPER_FADING_DB,
    fall_db: Floats | float = LOWER_FADING_DB,
) -> tuple[Floats, Floats]:
    """DuSI and DlSI, given how the wanted signal rises and falls within the hour. Steps 7 and 10.

    Within the hour every interferer fades as is usual, and so does any sum of them.
    """
    return (
        np.sqrt(wanted.upper_db**2 + rise_db**2 + interference.lower_db**2 + LOWER_FADING_DB**2),
        np.sqrt(wanted.lower_db**2 + fall_db**2 + interference.upper_db**2 + UPPER_FADING_DB**2),
    )


def interference_reliability(
    interference_dbw: Floats, margin_db: Floats, upper_decile: Floats, lower_decile: Floats
) -> Floats:
    """ICR in per cent, from S/I less the required S/I. It is 100 if no interferer arrives."""
    icr_pct = circuit_reliability(margin_db, upper_decile, lower_decile)
    icr_pct[np.isnan(interference_dbw)] = 100
    return icr_pct


def overall_reliability(
    bcr_pct: Floats, wanted: Signal, interference: Signal, required_sir_db: Floats | float
) -> Floats:
    """Steps 7 and 10 to 14 at once, for a signal that fades as is usual: the OCR in per cent."""
    margin_db = wanted.power_dbw - interference.power_dbw - required_sir_db
    deciles = ratio_deciles(wanted, interference)
    icr_pct = interference_reliability(interference.power_dbw, margin_db, *deciles)
    return np.minimum(icr_pct, bcr_pct)


def compatibility(ocr_pct: Floats, bcr_pct: Floats) -> Floats:
    """§8's circuit compatibility, in per cent. It is NaN where noise alone leaves nothing."""
    return 100 * (ocr_pct / np.where(bcr_pct == 0, np.nan, bcr_pct))
