"""P.533 §5.2.2, §5.4 and §6: field strength in dB(µV/m) and receiver power in dBW."""

import numpy as np

from skywave.transforms.arrays import Floats, to_db

BLEND_FROM_KM, BLEND_TO_KM = 7000, 9000


def mode_field_strength(
    power_dbkw: Floats, gain_dbi: Floats, frequency: Floats, lb: Floats
) -> Floats:
    """Ew. P.533 §5.2.2, equation (17)."""
    return 136.6 + power_dbkw + gain_dbi + 2 * to_db(frequency) - lb


def by_distance(distance_km: Floats, short_db: Floats, long_db: Floats) -> Floats:
    """The modes' level, the long-path model's beyond 9,000 km, or their blend. P.533 §5.4."""
    level = np.where(distance_km > BLEND_TO_KM, long_db, short_db)
    between = np.flatnonzero((distance_km > BLEND_FROM_KM) & (distance_km <= BLEND_TO_KM))
    level[between] = blend(distance_km[between], short_db[between], long_db[between])
    return level


def blend(distance_km: Floats, short_db: Floats, long_db: Floats) -> Floats:
    """Ei between 7,000 and 9,000 km. P.533 §5.4, equation (36). Xs is 0 where Es is missing.

    Xs + w (Xl − Xs) is summed by its logarithms, so that very weak levels stay finite.
    """
    weight = (distance_km - BLEND_FROM_KM) / (BLEND_TO_KM - BLEND_FROM_KM)
    scale = np.log(10) / 100
    short = np.where(np.isnan(short_db), -np.inf, short_db * scale)
    short += np.log(np.maximum(1 - weight, 1e-300))
    return np.asarray(np.logaddexp(short, long_db * scale + np.log(weight)) / scale)


def receiver_power(field_strength: Floats, gain_dbi: Floats | float, frequency: Floats) -> Floats:
    """Prw. P.533 §6, equation (37)."""
    return field_strength + gain_dbi - 2 * to_db(frequency) - 107.2
