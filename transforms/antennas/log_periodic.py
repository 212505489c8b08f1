"""The horizontal log-periodic, by Carrel's method: coupled dipoles that load a crossed feeder.

The currents are solved in free space. The ground then acts on the waves that they send.
"""

import math
from functools import lru_cache

import numpy as np
import pandas as pd

from skywave.schemas.antennas import LogPeriodic
from skywave.transforms.antennas.waves import (
    Direction,
    Emission,
    Extent,
    Phasors,
    broadside_shares,
    phasor,
)
from skywave.transforms.arrays import Floats

_HALF_LENGTH_PER_RADIUS = 500
_NODES, _WEIGHTS = (part.astype(np.float32) for part in np.polynomial.legendre.leggauss(40))


def log_periodic(model: LogPeriodic, k: Floats, toward: Direction) -> Emission:
    """The sum over dipoles of I (cos klu − cos kl)/(1 − u²), each in the phase of its place."""
    which, distinct = pd.factorize(k.ravel())
    currents = np.stack([_currents(model, wavenumber) for wavenumber in distinct.tolist()], axis=1)
    back, along, up = -k * toward.forward, k * toward.right, k * toward.up
    direct, downward = np.zeros((2, *back.shape), np.complex64)
    for current, half_length_m, behind_m, height_m in zip(
        currents, *(sizes.tolist() for sizes in _layout(model)), strict=True
    ):
        wave = phasor(back * behind_m) * current.take(which.reshape(k.shape))
        wave *= np.cos(along * half_length_m) - np.cos(k * half_length_m)
        lift = phasor(up * height_m)
        direct += wave * lift
        downward += wave * np.conj(lift)
    shared = np.square(np.maximum(1 - np.square(toward.right), 1e-5))
    horizontal, vertical = broadside_shares(toward)
    return Emission(horizontal / shared, vertical / shared, direct, downward)


def log_periodic_extent(model: LogPeriodic, k: Floats) -> Extent:
    span_m = max(model.boom_length_m, 2 * model.longest_half_length_m)
    return Extent(
        k.item() * span_m, k.item() * max(model.shortest_height_m, model.longest_height_m)
    )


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


def _layout(model: LogPeriodic) -> tuple[Floats, Floats, Floats]:
    """Each dipole's half-length, distance behind the shortest and height, in metres.

    Lengths and gaps grow by one ratio.
    """
    shortest, longest = model.shortest_half_length_m, model.longest_half_length_m
    half_length_m = np.geomspace(shortest, longest, model.elements)
    share = (half_length_m - shortest) / (longest - shortest)
    rise_m = model.longest_height_m - model.shortest_height_m
    behind_m = share * math.sqrt(model.boom_length_m**2 - rise_m**2)
    return half_length_m, behind_m, model.shortest_height_m + share * rise_m


@lru_cache(maxsize=4096)
def _currents(model: LogPeriodic, k: float) -> Phasors:
    """The dipoles' current maxima I, as shares of the greatest, when fed at the shortest.

    With V across each dipole and S = diag(sin kl), the feeder gives YV + SI = (1, 0, …) and the
    dipoles give SV = ZI.
    """
    half_length_m, behind_m, height_m = _layout(model)
    kl, kx = k * half_length_m, k * np.hypot(behind_m, height_m - height_m[0])
    kd = np.abs(kx[:, None] - kx) + np.diag(kl / _HALF_LENGTH_PER_RADIUS)
    feeder, sines = _feeder_admittances(kl, kx) / model.feeder_impedance_ohm, np.diag(np.sin(kl))
    system = np.block([[feeder, sines], [sines, -mutual_impedances_ohm(kl, kd)]])
    solved = np.linalg.solve(system, np.eye(len(system))[0])[model.elements :]
    currents: Phasors = (solved / np.abs(solved).max()).astype(np.complex64)
    return currents


def _feeder_admittances(kl: Floats, kx: Floats) -> Phasors:
    """Y of a 1 Ω line, crossed between dipoles and shorted l/2 behind the longest."""
    sections = np.diff(kx)
    cotangents = 1 / np.tan(np.append(sections, kl[-1] / 2))
    own = cotangents + np.append(0, cotangents[:-1])
    mutual = 1 / np.sin(sections)
    admittances: Phasors = -1j * (np.diag(own) + np.diag(mutual, 1) + np.diag(mutual, -1))
    return admittances
