"""The horizontal log-periodic, by Carrel's method: coupled dipoles that load a crossed feeder.

The currents are solved in free space. The ground then acts on the waves that they send.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from skywave.schemas.antennas import LogPeriodic
from skywave.transforms.antennas.waves import (
    Direction,
    Emission,
    Extent,
    Phasors,
    broadside_shares,
    centre_fed,
    phasor,
)
from skywave.transforms.arrays import Floats

_HALF_LENGTH_PER_RADIUS = 500
# A dipole with less than this share of the strongest one's field is left out, for speed.
_NEGLIGIBLE = 0.003
_NODES, _WEIGHTS = (part.astype(np.float32) for part in np.polynomial.legendre.leggauss(40))


class _Element(NamedTuple):
    half_length_m: float
    behind_m: float
    height_m: float
    current: complex


def log_periodic(model: LogPeriodic, k: Floats, toward: Direction) -> Emission:
    k = np.broadcast_to(k, toward.up.shape)
    direct, downward = np.zeros((2, *k.shape), np.complex64)
    for wavenumber in np.unique(k).tolist():
        here = k == wavenumber
        forward, right, up = toward.forward[here], toward.right[here], toward.up[here]
        rising, falling = np.zeros((2, len(up)), np.complex64)
        for half_length_m, behind_m, height_m, current in _active_elements(model, wavenumber):
            wave = phasor(forward * (-wavenumber * behind_m)) * current
            wave *= centre_fed(wavenumber * half_length_m, right)
            lift = phasor(up * (wavenumber * height_m))
            rising += wave * lift
            falling += wave * np.conj(lift)
        direct[here], downward[here] = rising, falling
    return Emission(*broadside_shares(toward), direct, downward)


def log_periodic_extent(model: LogPeriodic, k: Floats) -> Extent:
    active = _active_elements(model, k.item())
    span_m = math.hypot(active[-1].behind_m - active[0].behind_m, 2 * active[-1].half_length_m)
    return Extent(k.item() * span_m, k.item() * max(element.height_m for element in active))


def mutual_impedances_ohm(kl: Floats, kd: Floats) -> Phasors:
    """Between parallel dipoles of half-lengths l at distances d, referred to current maxima.

    Z_mn = j60 ∫ (G(l_m) + G(−l_m) − 2 cos kl_m G(0)) sin k(l_n − z) dz from 0 to l_n, where
    G(s) = exp(−jkR)/R and R² = d² + (z − s)². Putting z = s + d sinh t takes out the 1/R.
    """
    source, length = kl[:, None, None].astype(np.float32), kl[None, :, None].astype(np.float32)
    d = kd[..., None].astype(np.float32)

    def integral(s: Floats) -> Phasors:
        start, stop = np.arcsinh(-s / d), np.arcsinh((length - s) / d)
        t = start + (stop - start) / 2 * (_NODES + 1)
        current = np.sin(length - s - d * np.sinh(t)) * (stop - start) / 2 * _WEIGHTS
        total: Phasors = (phasor(-d * np.cosh(t)) * current).sum(axis=-1)
        return total

    centre = 2 * np.cos(kl)[:, None] * integral(np.zeros_like(source))
    impedances: Phasors = 60j * (integral(source) + integral(-source) - centre)
    return impedances


@lru_cache(maxsize=4096)
def _active_elements(model: LogPeriodic, k: float) -> tuple[_Element, ...]:
    """The dipoles that carry current, shortest first. Lengths and gaps grow by one ratio."""
    shortest, longest = model.shortest_half_length_m, model.longest_half_length_m
    half_length_m = np.geomspace(shortest, longest, model.elements)
    share = (half_length_m - shortest) / (longest - shortest)
    rise_m = model.longest_height_m - model.shortest_height_m
    behind_m = share * math.sqrt(model.boom_length_m**2 - rise_m**2)
    height_m = model.shortest_height_m + share * rise_m

    kl = k * half_length_m
    currents = _currents(kl, k * model.boom_length_m * share, model.feeder_impedance_ohm)
    strength = np.abs(currents) * np.minimum(kl, 2) ** 2
    currents /= strength.max()
    return tuple(
        _Element(half_length_m.item(n), behind_m.item(n), height_m.item(n), currents.item(n))
        for n in np.flatnonzero(strength >= _NEGLIGIBLE * strength.max())
    )


def _currents(kl: Floats, kx: Floats, feeder_ohm: float) -> Phasors:
    """The current maxima I of dipoles at x along the feeder, for 1 A into the shortest's end.

    With V across each dipole and S = diag(sin kl), the feeder gives YV + SI = (1, 0, …) and the
    dipoles give SV = ZI.
    """
    impedances = mutual_impedances_ohm(
        kl, np.abs(kx[:, None] - kx) + np.diag(kl / _HALF_LENGTH_PER_RADIUS)
    )
    sines = np.diag(np.sin(kl))
    system = np.block([[_feeder_admittances(kl, kx) / feeder_ohm, sines], [sines, -impedances]])
    currents: Phasors = np.linalg.solve(system, np.eye(len(system))[0])[len(kl) :]
    return currents


def _feeder_admittances(kl: Floats, kx: Floats) -> Phasors:
    """Y of a 1 Ω line, crossed between dipoles and shorted l/2 behind the longest."""
    sections = np.diff(kx)
    cotangents = 1 / np.tan(np.append(sections, kl[-1] / 2))
    own = cotangents + np.append(0, cotangents[:-1])
    mutual = 1 / np.sin(sections)
    admittances: Phasors = -1j * (np.diag(own) + np.diag(mutual, 1) + np.diag(mutual, -1))
    return admittances
