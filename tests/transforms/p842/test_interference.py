"""P.842 §5, §6 and §8, against values worked by hand and against circuits run alone."""

import json
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import STATIONS, tables_of, view_of

import skywave
from skywave.flows.planning import plan
from skywave.formats.studies import load_study
from skywave.schemas.declarations import IDS_PER_PARTITION
from skywave.schemas.errors import InputError
from skywave.schemas.study import Study
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.sql import run_query

EXAMPLE = Path(__file__).parents[3] / "examples" / "interference.yaml"


def made(step, **tables):
    frames = {name: pd.DataFrame(columns) for name, columns in tables.items()}
    return run_query(step, graph().steps[step].definition.query, frames, {})


def sir_of(signal_dbw, *interferers):
    """The wanted signal has deciles of 6 and 8 dB. An interferer is its I + R, Du and Dl."""
    levels, ups, downs = zip(*interferers, strict=True)
    ids, slot = range(len(levels)), {"epoch_id": [0], "hour_utc": [0]}
    return made(
        "sir",
        signals={
            "prediction_id": [0],
            "path_hour_id": 0,
            "circuit_id": 0,
            "frequency_mhz": 6.0,
            "receiver_power_dbw": signal_dbw,
            "du_signal_db": 6.0,
            "dl_signal_db": 8.0,
        },
        path_hours={"path_hour_id": 0, **slot},
        service_points={"circuit_id": [0], "service_id": 0},
        own_fading={"circuit_id": [0], "own_du_hour_db": np.nan, "own_dl_hour_db": np.nan},
        situations={"situation_id": 0, "service_id": 0, "frequency_mhz": 6.0, **slot},
        situation_interferers={"situation_id": 0, "interferer_id": ids},
        interfering_signals={
            "prediction_id": 0,
            "interferer_id": ids,
            "interference_dbw": levels,
            "du_interference_db": ups,
            "dl_interference_db": downs,
        },
    ).iloc[0]


def test_two_interferers_sum_as_table_3_says():
    # In units of 1e-11 W the medians are 1 and 0.1, the upper deciles 3.9811 and 1.5849, and the
    # lower 0.15849 and 0.00501. So the sum rises 7.0415 dB and falls 8.2787 dB from day to day.
    found = sir_of(-90.0, (-110.0, 6.0, 8.0), (-120.0, 12.0, 13.0))
    assert found.sir_db == pytest.approx(19.5861, abs=1e-3)
    assert found.sir_upper_decile_db == pytest.approx(math.hypot(6, 5, 8.2787, 8), abs=1e-3)
    assert found.sir_lower_decile_db == pytest.approx(math.hypot(8, 8, 7.0415, 5), abs=1e-3)


def test_an_interferer_that_does_not_arrive_adds_nothing():
    assert sir_of(-90.0, (-110.0, 6.0, 8.0), (np.nan, 6.0, 8.0)).sir_db == pytest.approx(20)
    assert np.isnan(sir_of(-90.0, (np.nan, 6.0, 8.0)).sir_db)
    assert sir_of(-90.0, (-9000.0, 6.0, 8.0)).sir_db == pytest.approx(2910)


@pytest.mark.parametrize(
    ("interference", "sir", "bcr", "icr", "ocr", "cc"),
    [
        (-100, 17, 80, 50, 50, 62.5),
        (-100, 33, 80, 90, 80, 100),  # A lower decile above the need.
        (-100, 5, 80, 10, 10, 12.5),  # An upper decile below it.
        (-100, 21, 100, 66, 66, 66),  # 130 − 80 / 1.25
        (-100, 90, 40, 100, 40, 100),
        (-100, -40, 40, 0, 0, 0),
        (np.nan, np.nan, 70, 100, 70, 100),
        (-100, np.nan, 0, 0, 0, np.nan),
    ],
)
def test_icr_ocr_and_cc(interference, sir, bcr, icr, ocr, cc):
    ids = {"prediction_id": [0], "situation_id": 0, "grade_id": 0, "circuit_id": 0}

    def keys(*names):
        return {name: [0] for name in ids if name.removesuffix("_id") in names}

    found = made(
        "overall_reliability",
        sir=keys("prediction", "situation")
        | {"interference_dbw": float(interference), "sir_db": float(sir)}
        | {"sir_upper_decile_db": 12.0, "sir_lower_decile_db": 16.0},
        situations=keys("situation") | {"service_id": 0},
        services={"service_id": [0], "required_sir_db": 17.0, "grade": "main"},
        circuit_reliability=keys("prediction", "grade", "circuit")
        | {"path_hour_id": 0, "bcr_pct": float(bcr)},
        grades=keys("grade", "circuit") | {"grade": "main"},
    ).iloc[0]
    assert [found.icr_pct, found.ocr_pct, found.cc_pct] == pytest.approx(
        [icr, ocr, cc], nan_ok=True
    )


@pytest.mark.parametrize(
    ("area_pct", "bsr", "osr", "tsc"),
    [(20, 100, 95, 95), (60, 80, 40, 50), (61, 60, 30, 50), (100, 0, 0, np.nan)],
)
def test_service_figures_over_five_points(area_pct, bsr, osr, tsc):
    points = {"circuit_id": range(5), "path_hour_id": range(5), "grade_id": range(5)}
    shared = {
        "circuits": {"circuit_id": range(5), "area": "a"},
        "grades": {"grade_id": range(5), "grade": "main"},
        "path_hours": {"path_hour_id": range(5), "epoch_id": 0, "hour_utc": 3},
        "service_targets": {"area": ["a"], "service_area_pct": area_pct, "service_time_pct": 60},
    }
    basic = made(
        "service_reliability",
        reception_reliability=points | {"brr_pct": [60.0, 100, 0, 90, 80]},
        **shared,
    )
    overall = made(
        "service_compatibility",
        overall_reception_reliability=points | {"orr_pct": [60.0, 95, 0, 30, 40]},
        service_reliability=basic,
        **shared,
    ).iloc[0]
    assert (basic.bsr_pct[0], basic.area_reliability_pct[0]) == (bsr, 80)
    assert (overall.osr_pct, overall.overall_area_reliability_pct, overall.asc_pct) == (osr, 40, 50)
    assert overall.tsc_pct == pytest.approx(tsc, nan_ok=True)


def study(*interferers, **changes):
    circuit = {"name": "link", "from": "london", "to": "rome", "power_kw": 50, **changes}
    if interferers:
        circuit = {"interferers": list(interferers), "required_sir_db": 17, **circuit}
    return {
        "name": "interference",
        "months": "2027-01",
        "r12": 70,
        "hours_utc": [20],
        "frequencies_mhz": [6, 7.3],
        "stations": STATIONS | {"ankara": {"lat": 39.9, "lon": 32.9, "power_kw": 20}},
        "circuits": [circuit],
    }


def alone(**changes):
    return view_of(study(**changes)).sort_values("frequency_mhz").receiver_power_dbw.to_numpy()


def test_sir_is_what_the_circuits_give_alone():
    beside = {"from": "ottawa", "power_kw": 500, "offset_khz": -5, "relative_protection_db": -3}
    found = view_of(study(beside, {"from": "ankara", "frequency_mhz": 7.3}), "interference")
    found = found.sort_values("frequency_mhz")
    ottawa = alone(**{"from": "ottawa"}, power_kw=500, frequencies_mhz=[5.995, 7.295]) - 3
    ankara = alone(**{"from": "ankara"}, power_kw=20)[1]
    total = [ottawa[0], 10 * math.log10(10 ** (ottawa[1] / 10) + 10 ** (ankara / 10))]
    assert found.sir_db.to_numpy() == pytest.approx(alone() - total, abs=1e-3)
    either = 100 - (100 - found.ocr_pct).prod() / 100
    assert found.orr_pct.to_numpy() == pytest.approx([either, either], abs=1e-3)


def test_the_receiving_antenna_stays_aimed_at_the_wanted_transmitter():
    antenna = {"type": "HR 2/2/0.5", "null_depth_db": 25}
    found = view_of(study({"from": "ankara"}, rx_antenna=antenna), "single_interference")
    unwanted = {"from": "ankara", "power_kw": 20}
    # London lies at 322.7° from Rome.
    aimed = alone(**unwanted, rx_antenna=antenna | {"bearing_deg": 322.7})
    assert found.sort_values("frequency_mhz").interference_dbw.to_numpy() == pytest.approx(
        aimed, abs=0.1
    )
    assert (alone(**unwanted, rx_antenna=antenna) > aimed + 10).all()


@pytest.mark.parametrize(("wanted_mhz", "offset_khz"), [(6, 5), (6.004, -5)])
def test_an_interferer_across_a_band_edge_is_heard_on_the_wanted_antenna(wanted_mhz, offset_khz):
    bands = [
        {"type": "isotropic", "to_mhz": 6},
        {"type": "isotropic", "from_mhz": 6, "gain_db": 20},
    ]
    twin = {"from": "london", "power_kw": 50, "offset_khz": offset_khz, "relative_protection_db": 0}
    keys = study(twin, rx_antenna=bands, frequencies_mhz=[4, wanted_mhz, 9])
    assert view_of(keys, "interference").sir_db.to_numpy() == pytest.approx([0] * 3, abs=0.1)


@pytest.mark.parametrize("frequencies_mhz", [[2, 9], [4, 30], [2, 30]])
def test_an_interferer_at_an_end_of_hf_is_heard_on_the_wanted_antenna(frequencies_mhz):
    bands = [
        {"type": "isotropic", "to_mhz": 6},
        {"type": "isotropic", "from_mhz": 6, "gain_db": 20},
    ]
    twin = {"from": "london", "power_kw": 50}
    keys = study(twin, rx_antenna=bands, frequencies_mhz=frequencies_mhz)
    assert view_of(keys, "interference").sir_db.to_numpy() == pytest.approx([0, 0], abs=1e-3)


def test_a_study_without_interferers_makes_none_of_their_tables():
    assert not {"services", "sir", "service_reliability"} & set(tables_of(study()))


def test_a_receivers_paths_share_a_partition_however_small():
    planned = plan(load_study(EXAMPLE).study, partition_weight=1)
    assert len(planned.partitions) == 6
    for number, tables in enumerate(planned.partitions):
        unwanted = tables["interfering_circuits"].interfering_circuit_id
        assert set(unwanted // IDS_PER_PARTITION) == {number}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (study({"from": "ankra"}), "interferers > item 1 > from.*Did you mean 'ankara'"),
        (study({"from": "ankara"}, required_sir_db=None), "required_sir_db is not given"),
        (study({"from": "ankara", "offset_khz": 5}), "5 kHz from.*relative_protection_db"),
        (study({"from": "ankara", "frequency_mhz": 7.31}), "10 kHz from the wanted 7.3 MHz"),
        (study({"from": "ankara", "offset_khz": 5, "frequency_mhz": 6}), "Keep one"),
        (study({"from": "ankara"}, {"from": "ankara"}), "Two interferers are called"),
        (study({"from": "ankara", "offset_khz": -5}, frequencies_mhz=2), "on 1.995 MHz"),
        (
            study({"from": "ankara", "tx_antenna": {"type": "dipole", "to_mhz": 7}}),
            "item 1 > tx_antenna: No tx_antenna serves 7.3",
        ),
    ],
)
def test_bad_interferers_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        load_study(keys)


def test_the_example_runs_passes_its_audits_and_can_be_read_again(cli, tmp_path):
    done = cli("run", EXAMPLE, "--direct", "--warehouse", tmp_path)
    assert done.returncode == 0
    assert "italy" in done.stdout and "rabat>" not in done.stdout
    assert cli("verify", "--warehouse", tmp_path).returncode == 0
    with skywave.open(tmp_path) as catalog:
        roles = catalog.sql("select role, count(*) as n from circuits group by all order by all")
        assert roles.to_numpy().tolist() == [["interfering", 11], ["wanted", 6]]
        assert len(catalog.sql("from area_services where osr_pct <= bsr_pct")) == 3
    written = load_study(EXAMPLE).study.as_json()
    assert Study.model_validate(json.loads(json.dumps(written))).as_json() == written
