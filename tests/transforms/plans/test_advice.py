"""Studies on which advice once went wrong."""

import pytest
from advice_studies import ABOVE_MUF
from helpers import tables_of

from skywave.catalog.views import view_of_frames, view_tables

RELIEF = {
    "name": "aid",
    "frequencies_mhz": [3.2, 4.0, 4.9, 5.8, 6.9, 7.9, 9.1, 10.4, 12.2, 14.5, 17.4, 20.2],
    "power": "125 W",
    "noise": "rural",
    "required_snr_db_hz": 48,
    "tx_antenna": {"type": "dipole", "height_m": 10},
    "rx_antenna": {"type": "dipole", "height_m": 10},
    "stations": {
        "juba": {"lat": 4.85, "lon": 31.6, "noise": "residential"},
        "bor": {"lat": 6.21, "lon": 31.56},
        "geneva": {"lat": 46.22, "lon": 6.14, "noise": "city"},
    },
}


def plan_and_predictions(study):
    tables = tables_of(study, *view_tables("frequency_plans"), *view_tables("predictions"))
    return view_of_frames("frequency_plans", tables), view_of_frames("predictions", tables)


def test_nothing_above_the_hpf_is_advised_although_its_bcr_stays():
    plan, predictions = plan_and_predictions(ABOVE_MUF)
    assert predictions.query("frequency_mhz == 25").bcr_pct.min() > 80
    assert not (plan.planned_frequency_mhz > plan.hpf_mhz).any()
    assert not (plan.best_frequency_mhz > plan.hpf_mhz).any()
    closed = plan.hpf_mhz < 6
    assert 0 < closed.sum() < 24
    assert plan.planned_frequency_mhz.isna().equals(closed)
    assert set(plan.shortfall[closed]) == {"no listed frequency can work"}


def test_where_every_bcr_is_zero_the_best_frequency_has_the_highest_snr():
    circuit = {"from": "juba", "to": "geneva", "planning": True}
    study = {**RELIEF, "months": 7, "r12": 10, "hours_utc": 12, "circuits": [circuit]}
    plan, predictions = plan_and_predictions(study)
    assert set(predictions.bcr_pct) == {0}
    assert plan.best_frequency_mhz.item() == plan.planned_frequency_mhz.item() == 14.5
    snr_db = predictions.set_index("frequency_mhz").snr_db
    assert (snr_db[14.5], snr_db[3.2]) == pytest.approx((-5.5, -123), rel=0.01)


def test_an_hour_that_misses_the_aim_still_has_a_frequency():
    circuits = [{"from": "bor", "to": "juba"}]
    study = {**RELIEF, "months": "all", "r12": [10, 70, 140], "circuits": circuits}
    plan, _ = plan_and_predictions(study)
    short = plan[~plan.hour_served]
    assert (len(short), len(plan)) == (343, 864)
    assert short.shortfall.str.startswith("short of the aim").all()
    assert (short.planned_frequency_mhz <= short.hpf_mhz).all()
    assert short.planned_bcr_pct.between(0, 90, inclusive="neither").all()
