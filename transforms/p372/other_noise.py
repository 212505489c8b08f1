"""P.372: man-made and galactic noise, and the sum of all sources, in dB above kT0b."""

from skywave.transforms.arrays import Floats, from_db, log10, to_db

GALACTIC_DECILE_DB = 2.0


def man_made_noise(frequency: Floats, c: Floats, d: Floats) -> Floats:
    """FaM = c − d log f."""
    return c - d * log10(frequency)


def galactic_noise(frequency: Floats) -> Floats:
    """FaG = 52 − 23 log f."""
    return 52 - 23 * log10(frequency)


def total_noise(atmospheric: Floats, man_made: Floats, galactic: Floats) -> Floats:
    """The power sum of the three sources. P.842 Table 1, steps 3, 6 and 9."""
    return to_db(from_db(atmospheric) + from_db(man_made) + from_db(galactic))
