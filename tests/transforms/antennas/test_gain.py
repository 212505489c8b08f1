"""Textbook values, tables, and what holds for every model."""

import numpy as np
import pytest
from pydantic import TypeAdapter

from skywave.schemas.antennas import AntennaModel
from skywave.transforms.antennas import GAIN_FLOOR_DBI, gain_dbi, peak_gain_dbi
from skywave.transforms.antennas.gain import Uses, _notes_on
from skywave.transforms.antennas.log_periodic import mutual_impedances_ohm

antenna = TypeAdapter(AntennaModel).validate_python
METAL = {"conductivity_s_per_m": 1e8}
BY_AZIMUTH = {"type": "azimuth_table", "gains_dbi": ["0 10", "2 10", "-99.99 10", "6 10"]}
BY_FREQUENCY = {"type": "frequency_table", "frequencies_mhz": [5, 15], "gains_dbi": ["0 4", "8 2"]}
EVERY_KIND = [
    "isotropic",
    "dipole",
    "monopole",
    "whip",
    {"type": "HR 4/4/1", "design_frequency_mhz": 9, "slew_deg": 20},
    "CHR 2/2/0.5",
    "T 2/2/0.3",
    "HQ 1/0.3",
    "RH 100/65/25",
    "LPH 12/30/10/20/2/15/300",
    {"type": "elevation_table", "gains_dbi": "-50 3 0"},
    BY_AZIMUTH,
    BY_FREQUENCY,
]


@pytest.mark.parametrize(
    ("keys", "expected_dbi"),
    [
        # Twice a half-wave dipole's 1.641, and twice a short one's 1.5.
        ({"type": "monopole"}, 5.16),
        ({"type": "whip"}, 4.77),
        # A loss equal to the radiation resistance of 36.5 Ω halves the gain.
        ({"type": "monopole", "loss_resistance_ohm": 36.5}, 2.15),
        # 4 × 120/(R11 − R12), with R11 = 73.1 Ω and the image's R12 = −12.5 Ω or 4.0 Ω.
        ({"type": "dipole", "height_wavelengths": 0.25}, 7.49),
        ({"type": "dipole", "height_wavelengths": 0.5}, 8.42),
    ],
)
def test_textbook_gains_over_perfect_ground(keys, expected_dbi):
    assert peak_gain_dbi(antenna(keys | {"ground": METAL}), 5) == pytest.approx(
        expected_dbi, abs=0.03
    )


def test_textbook_impedances_of_half_wave_dipoles():
    distances = np.array([[1e-3, np.pi], [np.pi, 1e-3]])
    own, mutual = mutual_impedances_ohm(np.full(2, np.pi / 2), distances)[0]
    assert own == pytest.approx(73.1 + 42.5j, abs=0.15)
    assert mutual == pytest.approx(-12.5 - 29.9j, abs=0.15)


def test_slew_turns_the_beam_clockwise():
    azimuths = np.arange(-90, 91)
    gains = gain_dbi(antenna({"type": "HR 8/4/1", "slew_deg": 15}), 10, azimuths, 7)
    assert azimuths[gains.argmax()] == 15


@pytest.mark.parametrize("written", ["HR 2/2/0.5", "CHR 2/2/0.5", "LPH 12/30/10/20/2/15/300"])
def test_a_beam_fires_forward(written):
    """Over a band, since a log-periodic has narrow resonances at which its back lobe grows."""
    front, back = gain_dbi(antenna(written), np.arange(6, 30), [[0], [180]], 20)
    assert np.median(front - back) > 10
    assert (front > back).all()


def test_a_textbook_log_periodic_in_free_space():
    """Carrel's design chart gives 8 dBi for τ = 0.865 and σ = 0.157."""
    no_ground = {"permittivity": 1, "conductivity_s_per_m": 1e-6}
    model = antenna({"type": "LPH 16/63.5/20/20/1.75/15.4/100", "ground": no_ground})
    assert np.median(gain_dbi(model, np.arange(6, 30), 0, 10)) == pytest.approx(8, abs=1)


def test_a_table_is_interpolated_round_the_circle_with_nulls_at_the_floor():
    gains = gain_dbi(antenna(BY_AZIMUTH), 7, [45, -45, 675, 360, 135, 90], [0, 0, 0, 90, 0, 45])
    assert gains == pytest.approx([1, 3, 3, 10, (2 + GAIN_FLOOR_DBI) / 2, 6], abs=1e-4)


def test_a_table_is_interpolated_in_frequency_and_held_beyond_its_ends():
    model, frequencies = antenna(BY_FREQUENCY), [2, 10, 30]
    assert gain_dbi(model, frequencies, 77, 0) == pytest.approx([0, 4, 8])
    assert peak_gain_dbi(model, frequencies) == pytest.approx([4, 4, 8])


@pytest.mark.parametrize("written", EVERY_KIND)
def test_gains_broadcast_and_lie_between_the_floor_and_the_peak(written):
    model, frequencies = antenna(written), np.array([2, 11, 30])
    azimuths, elevations = np.arange(360)[:, None], np.arange(0, 90.1, 0.5)
    gains = gain_dbi(model, frequencies[:, None, None], azimuths, elevations)
    assert (gains.shape, gains.dtype) == ((3, 360, 181), np.float32)
    assert gains.min() >= GAIN_FLOOR_DBI
    assert gains.max(axis=(1, 2)) == pytest.approx(peak_gain_dbi(model, frequencies), abs=0.1)
    assert gain_dbi(model, [], [], []).shape == peak_gain_dbi(model, []).shape == (0,)


@pytest.mark.parametrize("written", EVERY_KIND)
def test_a_gain_is_the_same_to_the_bit_alone_or_among_others(written):
    random, model = np.random.default_rng(1), antenna(written)
    asked = random.choice([3.3, 9.7, 21.1], 40_000), *random.uniform(0, 90, (2, 40_000))
    alone = [gain_dbi(model, *one) for one in np.transpose(asked)[::397]]
    assert np.array_equal(gain_dbi(model, *asked)[::397], alone)


@pytest.mark.parametrize("asked", [(0, 0, 5), (9500, 0, 5), (np.nan, 0, 5), (9, 0, np.nan)])
def test_senseless_arguments_are_refused(asked):
    with pytest.raises(ValueError, match="gain needs"):
        gain_dbi(antenna("dipole"), *asked)


def test_arrays_of_one_build_have_the_same_gains_together_as_alone():
    """A run's rows must not depend on which other antennas a worker met, or in what order."""
    cuts = [{"design_frequency_mhz": 9, "slew_deg": 15}, {"design_ratio": 1.1}, {}]
    written = [{"type": f"HR 4/2/{height}", **cut} for height in (0.5, 0.6) for cut in cuts]
    models = [antenna(one) for one in (*written, *EVERY_KIND)]
    number, frequency = np.divmod(np.arange(4 * len(models)), 4)
    frequency = (9.5 + frequency / 100).astype(np.float32)
    azimuth, elevation = np.random.default_rng(2).uniform(0, 90, (2, len(number))).astype("f4")

    _notes_on.cache_clear()
    uses = Uses(models, number, frequency)
    together = uses.gain_dbi(np.arange(len(number)), azimuth, elevation)
    for use, model in enumerate(models[one] for one in number):
        _notes_on.cache_clear()
        assert gain_dbi(model, frequency[use], azimuth[use], elevation[use]) == together[use]
        assert peak_gain_dbi(model, frequency[use]) == uses.peak_gain_dbi[use]
