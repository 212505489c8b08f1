"""sg3-plus: the average over three hours, and all that must work with it."""

import numpy as np
import pytest
from helpers import small_study, tables_of, view_of
from pytest import approx

import skywave

KEY = ["circuit", "hour_utc", "frequency_mhz"]


def plus(**changes):
    return small_study(**{"method": "sg3-plus", "planning": False} | changes)


@pytest.fixture(scope="module")
def whole_day():
    return view_of(plus(hours_utc="0-23")).set_index(KEY)


def test_the_neighbours_are_worked_out_unasked_and_are_no_predictions(whole_day):
    some = view_of(plus(hours_utc=[0, 11, 23])).set_index(KEY)
    assert len(some) == 4 * 3 * 3
    for column in ("field_strength_dbuv_m", "snr_db"):
        assert list(some[column]) == approx(list(whole_day.loc[some.index, column]), abs=1e-3)


def test_an_hour_is_the_mean_of_three_round_the_clock():
    tables = tables_of(plus(hours_utc="0-23", frequencies_mhz=7.3), "signals")
    own = tables["own_hour_signals"]["own_hour_dbuv_m"].to_numpy(float).reshape(4, 24)
    x = 10 ** (own / 40)
    expected = 40 * np.log10(x / 2 + np.roll(x, 1, axis=1) / 4 + np.roll(x, -1, axis=1) / 4)
    assert list(tables["signals"]["field_strength_dbuv_m"]) == approx(expected.ravel(), abs=1e-3)


def test_the_mufs_and_the_noise_are_those_of_sg3(whole_day):
    plain = view_of(small_study(hours_utc="0-23", planning=False)).set_index(KEY)
    for column in ("basic_muf_mhz", "hpf_mhz", "snr_lower_decile_db"):
        assert list(whole_day[column]) == list(plain.loc[whole_day.index, column])


def test_a_wide_digital_window_has_all_the_averaged_power():
    digital = {"amplitude_ratio_db": 100, "time_window_ms": 100, "frequency_window_hz": 10}
    rows = tables_of(plus(digital=digital, frequencies_mhz=15), "digital_signals")
    assert list(rows["digital_signals"]["window_power_dbw"]) == approx(
        list(rows["signals"]["receiver_power_dbw"]), abs=0.01
    )


def test_it_runs_verifies_and_explains_and_says_that_it_is_not_itus(cli, tmp_path):
    study = plus(hours_utc=12, planning=True)
    skywave.run(study | {"circuits": study["circuits"][:2]}, warehouse=tmp_path, direct=True)
    assert cli("verify", "--warehouse", tmp_path).returncode == 0
    with skywave.open(tmp_path) as catalog:
        found = catalog.explain("ottawa", 12, 15)
        scanned = catalog.sql("from snr_scans where frequency_mhz = 15 order by circuit_id")
        listed = catalog.sql("from predictions where frequency_mhz = 15 order by circuit_id")
    assert [row["averaged_hour_utc"] for row in found.tables["averaged_hours"]] == [11, 12, 13]
    assert "sg3-plus (not an ITU method)" in " ".join(str(found).split())
    assert list(scanned["snr_db"]) == approx(list(listed["snr_db"]), abs=1e-3)
