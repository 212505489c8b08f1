"""The closed forms against a sum over short pieces of wire, in plain vectors and float64."""

from itertools import product

import numpy as np
import pytest
from pydantic import TypeAdapter

from skywave.schemas.antennas import AntennaModel
from skywave.transforms.antennas import gain_dbi

antenna = TypeAdapter(AntennaModel).validate_python
FREQUENCY_MHZ, DESIGN_MHZ = 12, 10
K = 2 * np.pi * FREQUENCY_MHZ / 299.792458
HALF = 299.792458 / DESIGN_MHZ / 2
PERMITTIVITY = 13 - 1j * 0.005 / (2 * np.pi * FREQUENCY_MHZ * 1e6 * 8.8541878e-12)
AZIMUTH_DEG, ELEVATION_DEG = np.meshgrid(np.arange(0, 360, 5), np.arange(0.5, 90))
FORWARD, RIGHT, UP = np.eye(3)


def wire(start, stop, current, pieces=24):
    """The places and moments of a straight wire's pieces. `current` is by distance along it."""
    share = (np.arange(pieces) + 0.5) / pieces
    moments = np.outer(current(share * np.linalg.norm(stop - start)), stop - start) / pieces
    return start + np.outer(share, stop - start), moments


def dipole(centre, half_length, feed=1):
    def current(s):
        return feed * np.sin(K * (half_length - abs(s - half_length)))

    return wire(centre - half_length * RIGHT, centre + half_length * RIGHT, current)


def summed_gain_dbi(wires, perfect_earth_system=False):
    places, moments = (np.concatenate(part) for part in zip(*wires, strict=True))
    azimuth, elevation = np.radians(AZIMUTH_DEG), np.radians(ELEVATION_DEG)
    level = np.stack([-np.sin(azimuth), np.cos(azimuth), 0 * azimuth], axis=-1)

    def field(angle):
        ray = np.stack(
            [np.cos(angle) * np.cos(azimuth), np.cos(angle) * np.sin(azimuth), np.sin(angle)], -1
        )
        total = np.exp(1j * K * ray @ places.T) @ moments
        return np.array([(total * axis).sum(-1) for axis in (level, np.cross(ray, level))])

    sine, root = np.sin(elevation), np.sqrt(PERMITTIVITY - np.cos(elevation) ** 2)
    fresnel = np.array([(n * sine - root) / (n * sine + root) for n in (1, PERMITTIVITY)])
    rising, falling = field(elevation), field(-elevation)
    sky = (abs(rising + fresnel * falling) ** 2).sum(0)
    fed = sky + ((1 - abs(fresnel) ** 2) * abs(falling) ** 2).sum(0)
    if perfect_earth_system:
        fed = abs(rising[1] + falling[1]) ** 2
    power = (fed * np.cos(elevation)).sum() * np.radians(5) * np.radians(1)
    return 10 * np.log10(4 * np.pi * sky / power + 1e-12)


def slewed_curtain_with_tuned_reflector():
    for column, row, (behind, share) in product(range(3), range(2), [(0, 1), (HALF / 2, 0.7j)]):
        delay = np.exp(-1j * K * column * HALF * np.sin(np.radians(20)))
        centre = np.array([-behind, column * HALF, (1.6 + row) * HALF])
        yield dipole(centre, HALF / 2, share * delay)


def tropical():
    for column, row in product(range(2), range(3)):
        yield dipole(np.array([row, column, 0.6]) * HALF, HALF / 2)


def quadrant():
    for height, side in product([0.8 * HALF, 1.8 * HALF], [1, -1]):
        tip = (FORWARD + side * RIGHT) * HALF / np.sqrt(2)
        yield wire(height * UP, height * UP + tip, lambda s, i=side: i * np.sin(K * (HALF - s)))


def rhombic():
    ahead, aside = 60 * np.sin(np.radians(65)), 60 * np.cos(np.radians(65))
    for side in (1, -1):
        feed, corner, load = np.array([[0, 0, 20], [ahead, side * aside, 20], [2 * ahead, 0, 20]])
        yield wire(feed, corner, lambda s, i=side: i * np.exp(-1j * K * s), 120)
        yield wire(corner, load, lambda s, i=side: i * np.exp(-1j * K * (s + 60)), 120)


def assert_agrees(written, expected_dbi):
    gains = gain_dbi(antenna(written), FREQUENCY_MHZ, AZIMUTH_DEG, ELEVATION_DEG)
    strong = np.maximum(gains, expected_dbi) > expected_dbi.max() - 25
    assert abs(gains - expected_dbi)[strong].max() < 0.1


@pytest.mark.parametrize(
    ("keys", "wires"),
    [
        ({"type": "CHR 3/2/0.8", "slew_deg": 20}, slewed_curtain_with_tuned_reflector),
        ({"type": "T 2/3/0.3"}, tropical),
        ({"type": "HQ 2/0.4"}, quadrant),
    ],
)
def test_arrays_off_their_design_frequency(keys, wires):
    assert_agrees(keys | {"design_frequency_mhz": DESIGN_MHZ}, summed_gain_dbi(wires()))


def test_dipole():
    keys = {"type": "dipole", "length_m": 20, "height_m": 17}
    assert_agrees(keys, summed_gain_dbi([dipole(17 * UP, 10)]))


def test_a_slewed_curtain_with_its_columns_further_apart():
    wires = [
        dipole(np.array([0, 1.5 * column, 1]) * HALF, HALF / 2, delay**column)
        for delay in [np.exp(-1j * K * 1.5 * HALF * np.sin(np.radians(15)))]
        for column in range(3)
    ]
    keys = {"type": "H 3/1/0.5", "column_spacing_wavelengths": 0.75, "slew_deg": 15}
    assert_agrees(keys | {"design_frequency_mhz": DESIGN_MHZ}, summed_gain_dbi(wires))


@pytest.mark.parametrize(
    ("keys", "drop_m"),
    [({}, 7.5), ({"apex_angle_deg": 90}, 15 / np.sqrt(2)), ({"end_height_m": 9}, 3)],
)
def test_inverted_v(keys, drop_m):
    apex, reach = 12 * UP, np.sqrt(15**2 - drop_m**2) * RIGHT
    arms = [
        wire(apex, apex + side * reach - drop_m * UP, lambda s, i=side: i * np.sin(K * (15 - s)))
        for side in (1, -1)
    ]
    assert_agrees(
        {"type": "inverted V", "length_m": 30, "height_m": 12, **keys}, summed_gain_dbi(arms)
    )


def test_rhombic():
    assert_agrees("RH 60/65/20", summed_gain_dbi(rhombic()))


@pytest.mark.parametrize(("kind", "key"), [("monopole", "height_m"), ("whip", "length_m")])
def test_verticals(kind, key):
    mast = wire(0 * UP, 14 * UP, lambda s: np.sin(K * (14 - s)), 100)
    assert_agrees({"type": kind, key: 14}, summed_gain_dbi([mast], perfect_earth_system=True))
