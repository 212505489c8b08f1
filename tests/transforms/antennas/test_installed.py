"""The gains that a study stores are the library's, toward each ray."""

import numpy as np
import pytest
import yaml
from helpers import small_study, tables_of, view_of

from skywave.catalog.views import view_of_frames
from skywave.formats.studies import load_study
from skywave.schemas.antennas import ANTENNA_MODEL
from skywave.schemas.errors import InputError
from skywave.transforms.antennas.gain import gain_dbi, peak_gain_dbi

CURTAIN, DIPOLE = {"type": "HR 2/2/0.5"}, {"type": "dipole", "height_m": 15}
SLEWED = {"type": "HR 4/2/0.5", "slew_deg": 20}


def library(keys, *direction):
    return gain_dbi(ANTENNA_MODEL.validate_python(keys), *direction)


def peak(keys, frequency):
    return peak_gain_dbi(ANTENNA_MODEL.validate_python(keys), frequency)


def rays(**changes):
    """The counted modes, with their paths' bearings and their circuits' names."""
    tables = tables_of(small_study(hours_utc=[0, 12], **changes), "mode_signals")
    ends = tables["circuits"].merge(tables["paths"])[
        ["circuit", "tx_bearing_deg", "rx_bearing_deg"]
    ]
    return view_of_frames("link_budgets", tables).query("counted").merge(ends)


def assert_gains(stored, expected):
    assert len(stored) and np.allclose(stored, expected, atol=0.01)


def test_by_default_both_ends_point_along_each_path():
    ray = rays(tx_antenna=CURTAIN, rx_antenna=DIPOLE)
    assert_gains(ray.tx_gain_dbi, library(CURTAIN, ray.frequency_mhz, 0, ray.elevation_deg))
    assert_gains(ray.rx_gain_dbi, library(DIPOLE, ray.frequency_mhz, 0, ray.elevation_deg))


def test_a_fixed_bearing_puts_each_path_off_the_beam_clockwise():
    lopsided = {"type": "azimuth_table", "gains_dbi": [[9, 6], [3, 1], [-20, -9], [-5, -2]]}
    ray = rays(
        tx_antenna={**lopsided, "bearing_deg": 350}, rx_antenna={**lopsided, "bearing_deg": 0}
    )
    for gains, azimuth in (
        (ray.tx_gain_dbi, ray.tx_bearing_deg - 350),
        (ray.rx_gain_dbi, ray.rx_bearing_deg),
    ):
        assert_gains(gains, library(lopsided, ray.frequency_mhz, azimuth, ray.elevation_deg))
    # Rome looks north-west to London.
    assert ray.rx_bearing_deg[ray.circuit == "rome"].between(315, 330).all()


@pytest.mark.parametrize("bearing", [None, 300])
def test_the_bearing_is_that_of_the_slewed_beam(bearing):
    ray = rays(tx_antenna={**SLEWED, "bearing_deg": bearing})
    azimuth = 20 if bearing is None else ray.tx_bearing_deg - (bearing - 20)
    assert_gains(ray.tx_gain_dbi, library(SLEWED, ray.frequency_mhz, azimuth, ray.elevation_deg))


def test_each_band_has_its_antenna_and_the_lower_serves_where_they_meet():
    bands = [
        {"type": "isotropic", "from_mhz": 14, "gain_db": 3},
        {**DIPOLE, "to_mhz": 4, "gain_db": -1},
        {**CURTAIN, "from_mhz": 4, "to_mhz": 10},
    ]
    circuits = [
        {"name": "banded", "from": "london", "to": "rome", "tx_antenna": bands, "tx_gain_db": 2},
        {"name": "plain", "from": "london", "to": "rome"},
    ]
    every = rays(circuits=circuits)
    assert_gains(every.tx_gain_dbi[every.circuit == "plain"], 0)
    for mhz, keys, added in ((4, DIPOLE, 1), (7.3, CURTAIN, 2), (15, "isotropic", 5)):
        ray = every[(every.circuit == "banded") & (every.frequency_mhz == mhz)]
        assert_gains(ray.tx_gain_dbi, library(keys, mhz, 0, ray.elevation_deg) + added)


def test_null_depth_fills_the_nulls():
    ray = rays(tx_antenna={**CURTAIN, "bearing_deg": 300, "null_depth_db": 18, "gain_db": -2})
    ideal = library(CURTAIN, ray.frequency_mhz, ray.tx_bearing_deg - 300, ray.elevation_deg)
    floor = peak(CURTAIN, ray.frequency_mhz) - 18
    assert (ideal < floor).any() and (ideal > floor).any()
    assert_gains(ray.tx_gain_dbi, np.maximum(ideal, floor) - 2)


@pytest.mark.parametrize(("limit", "elevations"), [(None, range(9)), (5, range(5, 9)), (12, [12])])
def test_a_long_path_takes_the_best_gain_up_to_8_degrees(limit, elevations):
    falling = {"type": "elevation_table", "gains_dbi": [10, -20]}
    study = small_study(
        tx_antenna={**CURTAIN, "bearing_deg": 20}, rx_antenna=falling, min_elevation_deg=limit
    )
    tables = tables_of(study, "long_path_signals")
    row = tables["long_path_signals"]
    for name in ("requests", "path_hours", "paths"):
        row = row.merge(tables[name])
    assert row.path_id.nunique() == 2
    sent = [library(CURTAIN, row.frequency_mhz, row.tx_bearing_deg - 20, up) for up in elevations]
    assert_gains(row.tx_gain_dbi, np.max(sent, axis=0))
    assert_gains(row.rx_gain_dbi, 10 - elevations[0] / 3)


def test_modes_below_the_minimum_take_off_angle_are_left_out():
    mode = view_of(small_study(min_elevation_deg=10), "link_budgets")
    low = mode.elevation_deg < 10
    assert low.any() and mode.counted[~low].any() and not mode.counted[low].any()
    assert (mode.left_out_because == "below the minimum take-off angle").equals(low)


@pytest.mark.parametrize(("antenna", "rop"), [(CURTAIN, 1.25), ({"type": "isotropic"}, 1.20)])
def test_the_peak_gain_counts_in_rop(antenna, rop):
    """100 W is above 30 dBW only with the curtain, wherever it points. It is noon in winter."""
    study = small_study(
        power_kw=0.1,
        hours_utc=12,
        frequencies_mhz=15,
        tx_antenna={**antenna, "bearing_deg": 300, "gain_db": -1},
        circuits=[{"from": "london", "to": "rome"}],
    )
    [row] = tables_of(study, "operational_mufs")["operational_mufs"].itertuples()
    assert row.eirp_dbw == pytest.approx(20 + peak(antenna, 15) - 1, abs=0.01)
    assert row.operational_ratio == pytest.approx(rop)


def test_a_file_is_found_beside_the_study_and_installed_like_a_model(tmp_path):
    (tmp_path / "mast.ant").write_text("Mast\n 2\n 4.5 [ 1] Max Gain\n 0 [ 2] Antenna Type\n")
    bands = [
        {"file": "mast.ant", "to_mhz": 10, "gain_db": -1},
        {"file": "mast.ant", "from_mhz": 10},
    ]
    (tmp_path / "study.yaml").write_text(yaml.safe_dump(small_study(rx_antenna=bands)))
    ray = view_of(tmp_path / "study.yaml", "link_budgets").query("counted")
    assert_gains(ray.rx_gain_dbi, np.where(ray.frequency_mhz < 10, 3.5, 4.5))


@pytest.mark.parametrize(
    ("antenna", "message"),
    [
        ({**DIPOLE, "from_mhz": 5}, "No rx_antenna serves 4 MHz"),
        ([{**DIPOLE, "to_mhz": 7}, {**CURTAIN, "from_mhz": 8}], "No rx_antenna serves 7.3 MHz"),
        ([{**DIPOLE, "to_mhz": 9}, {**CURTAIN, "from_mhz": 8}], "Two antennas serve 8 MHz"),
        ([DIPOLE, CURTAIN], "Two antennas serve 2 MHz"),
        ({**DIPOLE, "from_mhz": 9, "to_mhz": 5}, "to_mhz must lie above from_mhz"),
        ({**DIPOLE, "bearing_deg": 361}, "bearing_deg"),
        ({**DIPOLE, "bearing": 90}, "bearing_deg"),
        ({"bearing_deg": 90}, "type"),
        ({"file": "missing.13"}, "missing.13"),
        ([], "The list is empty"),
    ],
)
def test_a_faulty_installation_is_refused(antenna, message):
    with pytest.raises(InputError, match=message):
        load_study(small_study(rx_antenna=antenna))
