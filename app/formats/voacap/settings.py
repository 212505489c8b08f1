"""What a deck's cards and the lines of a map or saved circuit both say, as a study's keys."""

from collections.abc import Sequence
from typing import Any

from skywave.formats.voacap.antenna_cards import InstalledAntenna, is_served
from skywave.formats.voacap.cards import Card

WHOLE_MHZ = [float(mhz) for mhz in range(2, 31)]

NOISE_CATEGORIES = {1: "city", 2: "residential", 3: "rural", 4: "quiet_rural"}
_USUAL_ANGLE_DEG = 3.0


def receiving(noise: float, angle: float, reliability: float, snr: float) -> dict[str, Any]:
    """The noise is in dB below 1 W/Hz at 3 MHz, or a category from -1 to -4. 0 stands for -4."""
    return {
        "required_snr_db_hz": snr,
        **({"time_percentages": reliability} if reliability else {}),
        "noise": NOISE_CATEGORIES.get(round(-noise) or 4, f"{-abs(noise):g} dBW/Hz"),
        "min_elevation_deg": angle or _USUAL_ANGLE_DEG,
    }


def hours(card: Card, first: int, last: int, step: int, *, local: bool) -> list[int]:
    if local:
        raise card.error("the hours are in local time. Give them in universal time (UT).")
    return [hour % 24 for hour in range(first, last + 24 * (last < first) + 1, step or 1)]


def usable(card: Card, given: Sequence[float], antennas: Sequence[InstalledAntenna]) -> list[float]:
    """The frequencies that can be predicted. 0 marks an unused field."""
    covered = [mhz for mhz in given if 2 <= mhz <= 30]
    if not covered:
        raise card.error("give at least one frequency from 2 to 30 MHz.")
    served = [mhz for mhz in covered if is_served(mhz, antennas)]
    if not served:
        raise card.error("no frequency has an antenna at both ends. Widen the antennas' bands.")
    for left_out, why in (
        ([mhz for mhz in given if mhz and mhz not in covered], "P.533 covers 2 to 30 MHz"),
        ([mhz for mhz in covered if mhz not in served], "it lies in no antenna's band"),
    ):
        if left_out:
            card.warn(f"{', '.join(f'{mhz:g}' for mhz in left_out)} MHz is left out, since {why}.")
    return served


def months_of(card: Card, written: Sequence[float]) -> list[int]:
    """Each is written as month.day."""
    if not all(month.is_integer() for month in written):
        card.warn("the day is not used, since P.533 predicts a month's medians.")
    return [int(month) for month in written]


def refuse_scaled_ionosphere(card: Card | None) -> None:
    """FPROB multiplies foE, foF1, foF2 and foEs. P.533 has only the first and the third."""
    if card and not set(card.numbers()[0:3:2]) <= {0, 1}:
        raise card.error(
            "it scales the ionosphere's critical frequencies, which skywave cannot do. Set its "
            "first three numbers to 1.00 to predict the usual ionosphere."
        )
