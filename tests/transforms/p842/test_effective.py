"""A modem's limits and interference reach receptions, plans, routes and networks."""

import numpy as np
import pytest
from helpers import small_study, tables_of

from skywave.catalog.views import view_of_frames

MODEM = {"amplitude_ratio_db": 15, "time_window_ms": 0.5, "frequency_window_hz": 4}
JAMMER = {"name": "jammer", "from": [45, 9], "frequency_mhz": 15, "power_kw": 500}
HOUR = ["circuit", "hour_utc"]


@pytest.fixture(scope="module")
def tables():
    jammed = {"interferers": [JAMMER], "required_sir_db": 17}
    circuits = [
        {"name": "direct", "from": "london", "to": "rome", "digital": MODEM, **jammed},
        {"name": "out", "from": "london", "to": "ottawa", "digital": MODEM},
        {"name": "back", "from": "ottawa", "to": "rome"},
    ]
    networks = {"net": {"from": "london", "to": "rome"}}
    study = small_study(circuits=circuits, networks=networks, planning=True, power_kw=100)
    return tables_of({**study, "frequencies_mhz": [4, 7.3, 11, 15], "wanted_reliability_pct": 70})


@pytest.fixture(scope="module")
def circuits(tables):
    """Each prediction's reliability, as the lowest that any of the older views gives it."""
    rows = view_of_frames("predictions", tables).query("role == 'wanted'")
    for view, column in (
        ("digital_predictions", "digital_reliability_pct"),
        ("interference", "ocr_pct"),
    ):
        rows = rows.merge(view_of_frames(view, tables)[["prediction_id", column]], how="left")
    chance = rows[["bcr_pct", "digital_reliability_pct", "ocr_pct"]].min(axis=1) / 100
    return rows.assign(chance=chance, usable=chance.where(rows.frequency_mhz <= rows.hpf_mhz, 0))


def any_of(chances):
    return 1 - np.prod(1 - chances)


def test_receptions(tables, circuits):
    got = view_of_frames("receptions", tables).set_index(HOUR).sort_index()
    assert got.loc["back"].effective_reception_pct.isna().all()
    for name in ("direct", "out"):
        own, hours = got.loc[name], circuits[circuits.circuit == name].groupby("hour_utc")
        digital = hours.digital_reliability_pct.agg(lambda pct: any_of(pct / 100))
        np.testing.assert_allclose(own.digital_brr_pct, 100 * digital, atol=0.001)
        np.testing.assert_allclose(
            own.effective_reception_pct, 100 * hours.chance.agg(any_of), atol=0.001
        )
        np.testing.assert_allclose(own.effective_best_pct, 100 * hours.usable.max(), atol=0.001)


def test_the_plan_leaves_the_jammed_frequency(tables, circuits):
    plan = view_of_frames("frequency_plans", tables).set_index(HOUR).sort_index()
    best = circuits.groupby(HOUR).usable.max()
    assert plan.hour_served.tolist() == (best >= 0.7).tolist()
    assert (plan.planned_reliability_pct[plan.hour_served] >= 70).all()
    noon = plan.loc["direct", 12]
    assert noon.best_frequency_mhz == 15 != noon.planned_frequency_mhz


def test_routes_and_the_network(tables, circuits):
    best = circuits.groupby(HOUR).usable.max().unstack(0)
    every = circuits.groupby(HOUR).chance.agg(any_of).unstack(0)
    exact = 1 - (1 - best.direct) * (1 - best.out * best.back)
    relayed = every[["out", "back"]]
    hours = view_of_frames("network_hours", tables).sort_values("hour_utc")
    routes = (
        view_of_frames("route_hours", tables).query("route != 'direct'").sort_values("hour_utc")
    )
    for got, expected in (
        (routes.effective_series_pct, best.out * best.back),
        (routes.effective_path_lower_pct, relayed.prod(axis=1)),
        (routes.effective_path_upper_pct, relayed.min(axis=1)),
        (hours.effective_network_pct, exact),
        (hours.effective_r_lower_pct, np.maximum(every.direct, relayed.prod(axis=1))),
        (hours.effective_r_upper_pct, 1 - (1 - every.direct) * (1 - relayed.min(axis=1))),
        (view_of_frames("network_services", tables).mean_effective_network_pct, exact.mean()),
    ):
        np.testing.assert_allclose(got, 100 * expected, atol=0.001)
    assert (hours.network_reliability_pct - hours.effective_network_pct).max() > 1
