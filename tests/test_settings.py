"""What a study's settings do, and which level's setting wins."""

import numpy as np
import pytest
from helpers import STATIONS, small_study, tables_of, view_of

ROME = {"name": "rome", "from": "london", "to": "rome"}


def results(**changes):
    rows = view_of(small_study(**{"circuits": [ROME], **changes}))
    return rows.sort_values("prediction_id", ignore_index=True)


@pytest.fixture(scope="module")
def plain():
    return results()


def test_a_circuit_overrides_its_station_which_overrides_the_study():
    stations = {**STATIONS, "london": {**STATIONS["london"], "power_w": 500, "noise": "city"}}
    circuits = [
        {**ROME, "name": "own", "power_dbw": 50, "noise": "quiet rural"},
        {**ROME, "name": "station"},
        {"name": "study", "from": "rome", "to": "london"},
    ]
    wanted = ("transmitters", "noise_environments")
    tables = tables_of(small_study(stations=stations, circuits=circuits), *wanted)
    rows = tables["circuits"].merge(tables["transmitters"]).merge(tables["noise_environments"])
    rows = rows.set_index("circuit")
    assert rows["power_kw"].to_dict() == pytest.approx({"own": 100, "station": 0.5, "study": 10})
    assert rows["noise_environment"].to_dict() == {
        "own": "quiet_rural",
        "station": "rural",
        "study": "city",
    }


def test_circuits_with_the_same_ends_share_a_path():
    circuits = [
        ROME,
        {**ROME, "name": "again", "power_kw": 1},
        {**ROME, "name": "lp", "long_path": True},
    ]
    tables = tables_of(small_study(circuits=circuits), "requests")
    assert (len(tables["path_ends"]), len(tables["path_hours"]), len(tables["requests"])) == (
        2,
        8,
        36,
    )


@pytest.mark.parametrize(
    ("r12", "epochs"),
    [
        (70, {(1, 70), (2, 70)}),
        ([10, 120], {(1, 10), (1, 120), (2, 10), (2, 120)}),
        ({"2027-01": 80, "february": 75}, {(1, 80), (2, 75)}),
    ],
)
def test_r12_is_one_value_or_a_list_or_one_a_month(r12, epochs):
    rows = results(months=["2027-01", "2027-02"], r12=r12)
    assert set(zip(rows["month"], rows["r12"], strict=True)) == epochs
    assert len(rows) == 12 * len(epochs)


def test_entries_of_one_name_are_one_circuit_with_only_the_predictions_asked_for():
    timetable = [([0, 1], 4), ([1, 12], [4, 15])]
    rows = results(circuits=[{**ROME, "hours_utc": h, "frequencies_mhz": f} for h, f in timetable])
    asked = list(zip(rows["hour_utc"], rows["frequency_mhz"], strict=True))
    assert asked == [(0, 4), (1, 4), (1, 15), (12, 4), (12, 15)]


def test_gain_offsets_add_to_the_signal_at_their_own_end(plain):
    rows = results(tx_gain_db=3, rx_gain_db=-1)
    np.testing.assert_allclose(
        rows["field_strength_dbuv_m"], plain["field_strength_dbuv_m"] + 3, atol=1e-3
    )
    np.testing.assert_allclose(rows["snr_db"], plain["snr_db"] + 2, atol=1e-3)


def test_required_snr_in_one_hertz_is_told_apart_by_its_name():
    in_band = results(bandwidth_hz=1000, required_snr_db=35)
    per_hertz = results(bandwidth_hz=1000, required_snr_db_hz=65)
    assert 0 < in_band["bcr_pct"].mean() < 100
    np.testing.assert_allclose(per_hertz["bcr_pct"], in_band["bcr_pct"], atol=1e-4)


@pytest.mark.parametrize(
    ("noise", "at_4_mhz", "upper_decile"),
    [
        ("-145 dBW/Hz", 55.539, 10.6),
        ("-164 dBW/Hz", 36.539, 9.2),
        ("64 dB", 64, 11),
        ("noisy", 60.623, 11),
    ],
)
def test_noise_as_a_level(noise, at_4_mhz, upper_decile):
    tables = tables_of(small_study(circuits=[ROME], noise=noise, frequencies_mhz=4), "noise")
    assert tables["noise"]["fa_man_made_db"].tolist() == pytest.approx([at_4_mhz] * 4, abs=1e-3)
    assert tables["noise_environments"]["du_man_made_db"].item() == pytest.approx(upper_decile)


def test_snr_for_any_percentage():
    tables = tables_of(small_study(time_percentages=[99, 50, 10]), "snr_percentiles")
    snr = tables["snr"].set_index("prediction_id")
    exceeded = tables["snr_percentiles"].pivot(
        index="prediction_id", columns="time_pct", values="snr_exceeded_db"
    )
    # The normal quantiles of 99 % and 10 % are 2.3263 and −1.2816.
    for percentage, deviation in {
        99: -2.3263 / 1.282 * snr["snr_lower_decile_db"],
        50: 0,
        10: 1.2816 / 1.282 * snr["snr_upper_decile_db"],
    }.items():
        np.testing.assert_allclose(exceeded[percentage], snr["snr_db"] + deviation, atol=2e-3)


def test_brr_is_the_chance_that_any_frequency_works():
    study = small_study(required_snr_db=30)
    failing = view_of(study).assign(chance=lambda rows: 1 - rows["bcr_pct"] / 100)
    expected = 100 * (1 - failing.groupby(["circuit", "hour_utc"])["chance"].prod())
    brr = view_of(study, "receptions").set_index(["circuit", "hour_utc"])["brr_pct"].sort_index()
    assert ((expected > 1) & (expected < 99)).any()
    np.testing.assert_allclose(brr, expected, atol=1e-4)


def test_a_grid_crosses_the_date_line_and_names_its_points():
    grid = {"south": 0, "north": 0.2, "west": 179.9, "east": -179.9, "step_deg": 0.1}
    areas = {
        "g": {"from": "london", "grid": grid},
        "p": {"from": "london", "points": {"oslo": "JO59"}},
    }
    names = set(tables_of(small_study(circuits=[], areas=areas), "paths")["circuits"]["circuit"])
    assert names == {"p:oslo"} | {
        f"g:{lat},{lon}" for lat in (0, 0.1, 0.2) for lon in (179.9, 180, -179.9)
    }
