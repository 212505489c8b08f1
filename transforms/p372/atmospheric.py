"""P.372: atmospheric noise, in dB above kT0b."""

import numpy as np

from skywave.transforms.arrays import Floats, Ints, from_db, log10, polynomial, power, to_db, wrap


def time_block(local_time_h: Floats) -> tuple[Ints, Floats]:
    """The block whose centre (4k + 2 h) was last passed, and the next block's weight."""
    position = wrap(local_time_h - 2, 24) / 4
    block = position.astype(int)
    return block % 6, position - block


def noise_at_1mhz(lat: Floats, lon: Floats, maps: Floats, trends: Floats) -> Floats:
    """Fam from one month's maps, with a row for each place and a column for each time block."""
    half_lon, theta = np.radians(wrap(lon, 360))[:, None] / 2, np.radians(lat + 90)[:, None]
    along = np.hstack([np.sin(np.arange(1, 16) * half_lon), np.ones_like(half_lon)])
    across = np.sin(np.arange(1, 30) * theta)
    series = np.einsum("kpj,pj->pk", along @ maps, across)
    return np.asarray(series + trends[:, 0] + trends[:, 1] * theta)


def frequency_dependence(frequency: Floats, pz: Floats, px: Floats) -> tuple[Floats, Floats]:
    """The slope and offset that take Fam at 1 MHz to Fa at a frequency."""
    u = (8 * power(frequency, float(np.log10(2))) - 11) / 4
    at_1mhz = np.full_like(u, -0.75)
    scale = polynomial(u, pz)
    return (2 - polynomial(at_1mhz, pz)) * scale, polynomial(u, px) - polynomial(
        at_1mhz, px
    ) * scale


def decile_deviation(frequency: Floats, curve: Floats) -> Floats:
    """Du or Dl. The curves end at 20 MHz."""
    return polynomial(log10(np.minimum(frequency, 20)), curve)


def between_blocks(this_db: Floats, next_db: Floats, next_weight: Floats) -> Floats:
    """A value between two blocks' centres, interpolated as a power."""
    return to_db(from_db(this_db) * (1 - next_weight) + from_db(next_db) * next_weight)
