"""`explain` and `diff` on tables that they know only by their declarations."""

import pytest
from helpers import STATIONS, small_study

import skywave


def study(power_kw, *interferers):
    heard = {"from": "london", "interferers": [{"from": name} for name in interferers]}
    digital = {"amplitude_ratio_db": 10, "time_window_ms": 2, "frequency_window_hz": 4}
    return small_study(
        hours_utc=[0, 12],
        frequencies_mhz=[7.3],
        stations=STATIONS | {"rabat": {"lat": 34, "lon": -6.8, "power_kw": power_kw}},
        required_sir_db=17,
        circuits=[{"name": "data", "from": "london", "to": "ottawa", "digital": digital}],
        areas={"italy": heard | {"points": {"rome": "41.9N 12.5E", "bari": "41.1N 16.9E"}}},
    )


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("other")
    skywave.run(study(10, "rabat", "ottawa"), warehouse=folder, direct=True)
    skywave.run(study(20, "rabat", "sydney"), warehouse=folder, direct=True)
    with skywave.open(folder) as opened:
        yield opened


def test_interference_leads_to_both_signals_modes_and_to_no_other(catalog):
    found = catalog.explain(
        "italy:rome", 0, table="single_interference", where={"interferer": "rabat"}
    )
    both = {found.row["prediction_id"], found.row["interfering_prediction_id"]}
    assert {row["prediction_id"] for row in found.tables["mode_losses"]} == both
    assert {row["tx_station"] for row in found.tables["circuits"]} == {"london", "rabat"}
    assert [row["hour_utc"] for row in found.tables["path_hours"]] == [0, 0]
    power = {row["prediction_id"]: row["receiver_power_dbw"] for row in found.tables["signals"]}
    wanted, unwanted = (
        power[found.row[name]] for name in ("prediction_id", "interfering_prediction_id")
    )
    assert found.row["sir_db"] == pytest.approx(wanted - unwanted, abs=1e-3)


def test_an_area_leads_to_its_own_points_at_that_hour(catalog):
    found = catalog.explain(hour=12, table="service_reliability", where={"area": "italy"})
    assert [(label["circuit"], label["hour_utc"]) for label in found.labels["snr"]] == [
        ("italy:bari", 12),
        ("italy:rome", 12),
    ]


def test_a_digital_prediction_is_one_choice_and_shows_its_own_tables(catalog):
    found = catalog.explain("data", 12)
    assert found.start.name == "predictions"
    assert {"digital_reliability", "mode_windows", "circuit_reliability"} <= found.tables.keys()
    assert "Digital reliability ─" in str(found)


def test_diff_tells_which_rows_of_a_view_are_new_gone_and_changed(catalog):
    found = catalog.diff("previous", "latest", view="single_interference")
    [view] = found.views
    assert [row["interferer"] for row in view.new_rows] == ["sydney"] * 4
    assert [row["interferer"] for row in view.gone_rows] == ["ottawa"] * 4
    assert [row.key["interferer"] for row in view.changed_rows] == ["rabat"] * 4
    for row in view.changed_rows:
        assert row.before["sir_db"] - row.after["sir_db"] == pytest.approx(3.0103, abs=1e-3)
    assert max(map(len, str(found).splitlines())) <= 100
