"""Array types, and the arithmetic that every Recommendation uses.

Each function keeps its argument's precision. Logarithms and powers go through `log` and `exp`,
which numpy runs about four times as fast as `log10` and `**`.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]

_LN10 = math.log(10)
_RADIAN = math.pi / 180


def log10(x: Floats) -> Floats:
    return np.log(x) * (1 / _LN10)


def power(base: Floats, exponent: Floats | float) -> Floats:
    """base ** exponent, for a positive base."""
    return np.exp(np.log(base) * exponent)


def to_db(ratio: Floats) -> Floats:
    return np.log(ratio) * (10 / _LN10)


def from_db(level_db: Floats) -> Floats:
    return np.asarray(np.exp(level_db * (_LN10 / 10)))


def sind(angle_deg: Floats) -> Floats:
    return np.sin(radians(angle_deg))


def cosd(angle_deg: Floats) -> Floats:
    return np.cos(radians(angle_deg))


def sin_and_cos(angle_deg: Floats) -> tuple[Floats, Floats]:
    """By the tangent of half the angle. In float64 that is several times as fast as the two."""
    tangent = np.tan(angle_deg * (_RADIAN / 2))
    scale = 2 / (1 + tangent * tangent)
    return tangent * scale, scale - 1


def radians(angle_deg: Floats) -> Floats:
    return angle_deg * _RADIAN


def degrees(angle_rad: Floats) -> Floats:
    return angle_rad * (1 / _RADIAN)


def wrap(x: Floats, period: float) -> Floats:
    """x modulo the period, which numpy's own `%` takes twenty times as long to find."""
    return np.asarray(x - period * np.floor(x / period))


def polynomial(x: Floats, coefficients: Sequence[float] | Floats) -> Floats:
    """Σ coefficients[k] · x^k, lowest power first. A coefficient may be an array like x."""
    total = x * coefficients[-1]
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= x
    total += coefficients[0]
    return total
