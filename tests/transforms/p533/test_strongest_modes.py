"""The strongest mode and its take-off angle."""

import math
import shutil

import pytest
from helpers import small_study, tables_of

import skywave
from skywave.catalog.views import view_of_frames

HIGH_ANGLES = {"type": "dipole", "height_m": 5}


@pytest.fixture(scope="module")
def views():
    tables = tables_of(small_study(rx_antenna=HIGH_ANGLES, planning=False))
    return {name: view_of_frames(name, tables) for name in ("predictions", "link_budgets")}


def test_it_is_the_mode_with_the_most_power_at_the_receiver(views):
    modes = views["link_budgets"].query("counted")
    modes = modes.assign(received=modes["field_strength_dbuv_m"] + modes["rx_gain_dbi"])
    by_power, by_field = (
        modes.loc[modes.groupby("prediction_id")[level].idxmax()].set_index("prediction_id")
        for level in ("received", "field_strength_dbuv_m")
    )
    assert (by_power["mode_id"] != by_field["mode_id"]).any()
    rows = views["predictions"].set_index("prediction_id").loc[by_power.index]
    assert list(rows["strongest_mode"]) == [f"{m.hops}{m.layer}" for m in by_power.itertuples()]
    assert list(rows["take_off_deg"]) == list(by_power["elevation_deg"])


def test_beyond_9000_km_it_is_the_long_path_models_ray(views):
    rows = views["predictions"].query("circuit == 'sydney'")
    # Equation (13), mirrored at 300 km. Five hops would leave below 3°, so there are six.
    half_hop = rows["distance_km"].iloc[0] / 6 / 2 / 6371
    angle = math.atan(1 / math.tan(half_hop) - 6371 / 6671 / math.sin(half_hop))
    assert set(rows["strongest_mode"]) == {"composite"}
    assert list(rows["take_off_deg"]) == pytest.approx([math.degrees(angle)] * 12, abs=0.01)


def test_a_prediction_with_no_signal_has_none():
    tables = tables_of(small_study(min_elevation_deg=80, planning=False))
    rows = view_of_frames("predictions", tables).query("circuit == 'ottawa'")
    assert len(rows) == 12
    assert rows[["snr_db", "strongest_mode", "take_off_deg"]].isna().all(axis=None)


def test_a_run_that_stores_only_results_keeps_it(small_warehouse, tmp_path):
    folder = shutil.copytree(small_warehouse, tmp_path / "warehouse")
    skywave.run(small_study(name="lean", store="results"), warehouse=folder, direct=True)
    query = "select strongest_mode, take_off_deg from predictions where study = ? order by all"
    with skywave.open(folder) as catalog:
        lean, whole = (catalog.sql(query, [study]) for study in ("lean", "small"))
    assert lean["strongest_mode"].notna().all()
    assert lean.equals(whole)
