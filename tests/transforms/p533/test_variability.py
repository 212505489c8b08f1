"""P.533 §3.7 and §8 with the study's own figures, and P.1240's ordinary wave."""

import numpy as np
import pytest
from helpers import small_study, tables_of

from skywave.catalog.views import view_of_frames
from skywave.schemas.errors import InputError
from skywave.schemas.methods import METHODS
from skywave.transforms.engine.agreement import disagreements
from skywave.transforms.engine.graph import graph

OWN = {
    "fading": {"day_to_day_lower_db": 4, "within_hour_lower_db": 3, "within_hour_upper_db": 12},
    "operational_ratio": 1.6,
}
JAMMED = {"interferers": [{"name": "j", "from": [45, 9]}], "required_sir_db": 17}


@pytest.fixture(scope="module")
def tables():
    circuits = [
        {"name": "usual", "from": "london", "to": "rome", **JAMMED},
        {"name": "own", "from": "london", "to": "rome", **JAMMED, **OWN},
        {"name": "ottawa", "from": "london", "to": "ottawa"},
        {"name": "far", "from": "london", "to": "sydney", **OWN},
    ]
    study = small_study(circuits=circuits, hours_utc=0, frequencies_mhz=4, planning=True)
    return tables_of({**study, "time_percentages": [10, 50, 90, 99]})


def by_circuit(view, tables):
    return view_of_frames(view, tables).set_index("circuit")


def test_the_signal_for_a_percentage_of_the_time(tables):
    medians, rows = by_circuit("predictions", tables), by_circuit("percentiles", tables)
    assert medians.frequency_mhz["usual"] / medians.basic_muf_mhz["usual"] < 0.8
    # P.842 Table 2 gives 6 dB up and 8 dB down. 99 % is 2.326 deviations out, and 90 % is 1.282.
    for name, rise, fall in (
        ("usual", np.hypot(6, 5), np.hypot(8, 8)),
        ("own", np.hypot(6, 12), 5),
    ):
        own, median = rows.loc[name].sort_values("time_pct"), medians.loc[name]
        expected = pytest.approx([rise, 0, -fall, -fall * 2.326 / 1.282], abs=0.01)
        assert list(own.field_exceeded_dbuv_m - median.field_strength_dbuv_m) == expected
        assert list(own.power_exceeded_dbw - median.receiver_power_dbw) == expected


@pytest.mark.parametrize(("view", "ratio"), [("predictions", "snr"), ("interference", "sir")])
def test_own_fading_replaces_only_the_deviations_given(tables, view, ratio):
    rows = by_circuit(view, tables)
    for side, change in (("upper", 12**2 - 5**2), ("lower", 4**2 + 3**2 - 8**2 - 8**2)):
        squares = rows[f"{ratio}_{side}_decile_db"] ** 2
        assert squares["own"] - squares["usual"] == pytest.approx(change, abs=0.01)


def test_own_rop_sets_both_methods_operational_mufs(tables):
    rows = by_circuit("muf_estimates", tables)
    for basic, operational in (("basic", "operational"), ("p1240_basic", "p1240_operational")):
        ratio = rows[f"{operational}_muf_mhz"] / rows[f"{basic}_muf_mhz"]
        assert list(ratio[["usual", "own"]]) == pytest.approx([1.35, 1.6])  # A winter's night


@pytest.mark.parametrize("name", ["signals", "snr", "operational_mufs"])
def test_the_fast_paths_take_them_as_the_definitions_do(tables, name):
    assert disagreements(graph().steps[name], tables, {"method": METHODS["sg3"]}) == []


@pytest.mark.parametrize("fading", [{}, {"within_hour_lower_db": -8}])
def test_fading_that_says_nothing_or_has_a_sign_is_refused(fading):
    with pytest.raises(InputError, match="fading"):
        tables_of(small_study(fading=fading))


def test_the_ordinary_wave_lacks_the_term_in_the_gyrofrequency(tables):
    rows = by_circuit("muf_estimates", tables)
    rome, middles = rows.loc["usual"], tables["p1240_points"].query("point == 'M'")
    middle = middles.set_index("path_hour_id").loc[rome.path_hour_id]
    term = middle.gyro300_mhz / 2 * (1 - rome.distance_km / middle.dmax_km)
    assert 0.3 < term < 0.5
    assert rome.o_wave_muf_mhz == pytest.approx(rome.p1240_basic_muf_mhz - term)
    assert rows.o_wave_muf_mhz["far"] == rows.p1240_basic_muf_mhz["far"]
