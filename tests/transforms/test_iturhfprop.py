"""The method iturhfprop-14.2 and each of its switches, against the check values."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import macro, small_study, tables_of, view_of

import skywave
from skywave.flows.in_memory import evaluate_tables, evaluate_view
from skywave.formats.studies import load_study
from skywave.schemas.errors import InputError
from skywave.schemas.methods import METHODS, SWITCHES, switched
from skywave.transforms.engine.evaluate import evaluate

VECTORS = Path(__file__).parents[1] / "vectors"
SG3 = METHODS["sg3"]
RESULTS = ["circuit_reliability", "operational_mufs"]


def alone(switch):
    return switched(SG3, {switch: True})


def given_cases(numbers, folder):
    cases = pd.read_csv(VECTORS / "cases.csv")
    cases[cases["circuit"].isin(numbers)].to_csv(folder / "cases.csv", index=False)
    [tables] = evaluate_tables(load_study(folder / "cases.csv").study, [])
    return tables


def results(tables):
    rows = tables["requests"].merge(tables["circuits"]).merge(tables["path_hours"])
    for name in ("path_mufs", "operational_mufs", "signals", "noise", "snr", "circuit_reliability"):
        rows = rows.merge(tables[name])
    for name in ("reference_frequencies", "long_path_signals"):
        rows = rows.merge(tables[name], how="left")
    return rows.set_index(rows["circuit"].astype(int)).sort_index()


def assert_agrees(ours, expected):
    for column in expected:
        wanted, got = expected[column], ours.loc[expected.index, column].astype(float)
        tolerance = {"pct": 0.2, "mhz": 0.01}.get(column[-3:], np.maximum(0.05, 2e-4 * abs(wanted)))
        wrong = ((wanted - got).abs() > tolerance) | (wanted.isna() != got.isna())
        assert not wrong.any(), f"{column}:\n{pd.concat([wanted, got], axis=1)[wrong].head()}"


def test_all_switches_together_repeat_the_program():
    study = load_study(VECTORS / "cases.csv", method="iturhfprop-14.2").study
    ours = evaluate_view(study, "predictions")
    expected = pd.read_csv(VECTORS / "iturhfprop.csv", index_col="circuit")
    assert len(expected) == 1500
    assert_agrees(ours.set_index(ours["circuit"].astype(int)), expected)


@pytest.mark.parametrize("switch", list(SWITCHES)[:16])
def test_each_switch_alone(switch, first_300):
    """A case that the switch does not move has no row of its own."""
    moved = pd.read_csv(VECTORS / "switches.csv", index_col="circuit")
    moved = moved[moved.pop("switch") == switch]
    plain = pd.read_csv(VECTORS / "sg3.csv", index_col="circuit").loc[:300]
    noises = plain[["fa_atmospheric_db", "fa_man_made_db", "fa_galactic_db"]]
    total = 10 * np.log10((10 ** (noises / 10)).sum(axis=1))
    expected = plain.assign(fa_total_db=total)[moved.columns]
    expected.loc[moved.index] = moved
    assert_agrees(results(evaluate(first_300, {"method": alone(switch)}, RESULTS)), expected)


@pytest.fixture(scope="module")
def first_300(tmp_path_factory):
    return given_cases(range(1, 301), tmp_path_factory.mktemp("cases"))


def test_muf_deciles_by_utc(tmp_path):
    expected = pd.DataFrame.from_dict(
        {
            1: [19.416, 25.097, 22.329, 28.862],
            2: [5.652, 10.741, 7.630, 14.500],
            3: [16.141, 23.982, 20.983, 31.177],
            13: [16.145, 25.187, 23.465, 36.607],
            1421: [6.744, 14.994, 8.430, 18.743],
            1431: [13.146, 19.870, 15.118, 22.850],
        },
        orient="index",
        columns=["muf90_mhz", "muf10_mhz", "owf_mhz", "hpf_mhz"],
    )
    given = given_cases(expected.index, tmp_path)
    made = evaluate(given, {"method": alone("muf_deciles_by_utc")}, RESULTS)
    assert_agrees(results(made), expected)


def test_fl_in_the_evening_and_in_september(tmp_path):
    expected = pd.DataFrame(
        {
            "fl_mhz": [8.450, 2.732, 3.241, 13.954, 1.640],
            "el_dbuv_m": [-48.436, -10.280, -6.990, -31.510, -0.065],
        },
        index=[11, 327, 519, 790, 1118],
    )
    given = given_cases(expected.index, tmp_path)
    made = evaluate(given, {"method": alone("fl_evening_and_september")}, RESULTS)
    assert_agrees(results(made), expected)


def test_the_sun_by_formula():
    days = [15 + 1 / 24, 167 + 12 / 24, 258 + 23 / 24]
    assert macro("program_declination", days) == pytest.approx([-21.262, 23.342, 2.539], abs=1e-3)
    assert macro("program_equation_of_time", days) == pytest.approx([-9.66, -0.873, 6.13], abs=1e-3)


def northward(km, **changes):
    """A circuit along a meridian, by sg3 with ITURHFProp's antenna look-up."""
    circuit = {"name": "north", "from": [-30, 20], "to": [-30 + np.degrees(km / 6371.009), 20]}
    study = small_study(circuits=[circuit], hours_utc=12, frequencies_mhz=15, **changes)
    return study | {"switches": {"antenna_lookup": True}}


# The gain falls by a tenth of a dB for each degree of azimuth, and is the same at any elevation.
SPIRAL = {"type": "azimuth_table", "gains_dbi": [[-row / 10] * 2 for row in range(360)]}


@pytest.mark.parametrize(
    ("antenna", "gain_dbi"),
    [
        (SPIRAL | {"bearing_deg": 350}, -1.1),
        (SPIRAL | {"bearing_deg": 350.9}, -1.0),
        (SPIRAL | {"bearing_deg": 0, "gain_db": 5}, 0),
        ({"type": "elevation_table", "gains_dbi": [-99.99, -99.99]}, -99.99),
        ({"type": "frequency_table", "frequencies_mhz": [14, 16], "gains_dbi": ["1 1", "5 5"]}, 1),
        ({"type": "frequency_table", "frequencies_mhz": [13, 16], "gains_dbi": ["1 1", "5 5"]}, 5),
        ({"type": "isotropic", "gain_db": 5}, 5),
    ],
)
def test_antenna_lookup(antenna, gain_dbi):
    tables = tables_of(northward(8000, tx_antenna=antenna), "mode_signals", "long_path_signals")
    gains = [*tables["mode_signals"]["tx_gain_dbi"], *tables["long_path_signals"]["tx_gain_dbi"]]
    assert len(gains) > 1 and gains == pytest.approx([gain_dbi] * len(gains), abs=1e-4)


def test_a_blended_path_is_received_with_the_best_gain_up_to_8_degrees():
    rising = {"type": "elevation_table", "gains_dbi": [0, 45]}
    [row] = view_of(northward(8000, rx_antenna=rising)).itertuples()
    expected = row.field_strength_dbuv_m + 4 - 20 * np.log10(15) - 107.2
    assert row.receiver_power_dbw == pytest.approx(expected, abs=1e-3)


def test_a_run_verifies_and_is_explained_by_its_own_steps(tmp_path):
    study = small_study(method="iturhfprop-14.2", hours_utc=12, frequencies_mhz=15)
    skywave.run(study, warehouse=tmp_path, direct=True)
    with skywave.open(tmp_path) as catalog:
        assert catalog.verify().ok
        behind = catalog.explain(circuit="ottawa").tables
        assert catalog.sql("from method_choices")[list(SWITCHES)].all(axis=None)
    counted = {row["mode_id"] for row in behind["mode_losses"]}
    crossings = sum(2 * row["hops"] for row in behind["modes"] if row["mode_id"] in counted)
    assert len(behind["crossing_absorption"]) == crossings > 0


def test_a_study_sets_switches_and_the_methods_name_says_so():
    def method(**keys):
        return load_study(small_study(**keys)).study.hf_method

    on = method(switches={"night_foe": True, "hour_early": True, "f2_heights": False})
    assert on == replace(
        SG3, name="sg3 with hour_early, night_foe", hour_early=True, night_foe=True
    )
    off = method(method="ITURHFProp-14.2", switches={"gridded_maps": False})
    assert off.name == "iturhfprop-14.2 without gridded_maps"
    assert [name for name in SWITCHES if not getattr(off, name)] == ["gridded_maps"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"switches": {"hour_erly": True}}, "no switch.*hour_early"),
        ({"method": "p533-9", "switches": {"hour_early": True}}, "defined over sg3"),
    ],
)
def test_a_wrong_switch_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        load_study(small_study(**keys))
