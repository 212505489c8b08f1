from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from helpers import small_study, tables_of, view_of

import skywave
from skywave.formats.studies import load_study
from skywave.transforms.engine.definition import Definition
from skywave.transforms.engine.graph import graph
from skywave.transforms.p533.steps import snr_scans
from skywave.warehouse.store import Warehouse

EVERY_TENTH = [tenths / 10 for tenths in range(20, 301)]
GRADES = {"low": {"required_snr_db": 3}, "high": {"required_snr_db": 28}}


def rome(**changes):
    circuits = [{"name": "rome", "from": "london", "to": "rome"}]
    return small_study(**{"circuits": circuits, "hours_utc": 12, "planning": True, **changes})


def test_the_luf_is_the_lowest_tenth_that_a_prediction_passes(monkeypatch):
    monkeypatch.setattr(snr_scans, "_HOURS_AT_ONCE", 7)  # So that slices end within a circuit.
    listed = view_of(small_study(frequencies_mhz=EVERY_TENTH))
    lufs = view_of(small_study(planning=True, grades=GRADES), "usable_frequencies")
    assert len(lufs) == 4 * 4 * 2
    fell_back = 0
    for row in lufs.itertuples():
        own = listed[(listed.circuit == row.circuit) & (listed.hour_utc == row.hour_utc)]
        snr = own.set_index("frequency_mhz").snr_db.sort_index()
        passing = snr[snr >= row.required_snr_db]
        assert row.peak_snr_db == pytest.approx(snr.max(), abs=1e-3)
        if passing.empty:
            assert np.isnan(row.luf_mhz)
            assert row.no_luf_because == "no frequency reaches the required S/N"
            continue
        assert row.luf_mhz == passing.index[0]
        assert row.snr_at_luf_db == pytest.approx(passing.iloc[0], abs=1e-3)
        assert row.snr_below_luf_db == pytest.approx(
            snr.shift()[row.luf_mhz], abs=1e-3, nan_ok=True
        )
        fell_back += passing.index[-1] < 30
    assert fell_back and lufs.luf_mhz.isna().any()


def test_the_scan_keeps_to_the_bands_that_both_ends_serve():
    study = rome(
        frequencies_mhz=15,
        required_snr_db=-100,
        tx_antenna=[{"type": "isotropic", "to_mhz": 5}, {"type": "isotropic", "from_mhz": 14.85}],
        rx_antenna={"type": "isotropic", "from_mhz": 4.8, "to_mhz": 15.1},
    )
    tables = tables_of(study, "lufs", "reception_reliability")
    assert tables["snr_scans"].frequency_mhz.tolist() == [4.8, 4.9, 5.0, 14.9, 15.0, 15.1]
    assert tables["lufs"].luf_mhz.tolist() == [4.8]
    assert tables["lufs"].snr_below_luf_db.isna().all()
    assert tables["reception_reliability"].frequency_count.tolist() == [1]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"min_elevation_deg": 80}, "no mode counts at any frequency"),
        (
            {
                "frequencies_mhz": 7.35,
                "tx_antenna": {"type": "isotropic", "from_mhz": 7.31, "to_mhz": 7.39},
            },
            "the antennas share no multiple of 0.1 MHz",
        ),
    ],
)
def test_a_missing_luf_has_its_reason(changes, reason):
    [row] = view_of(rome(**changes), "usable_frequencies").itertuples()
    assert pd.isna(row.luf_mhz) and row.no_luf_because == reason


def planned(study):
    return [demand.setup.planning for demand in load_study(study).study.demands]


def test_planning_is_on_for_a_few_circuits_that_fill_the_day():
    ends = {"from": "london", "to": "rome"}
    circuits = [
        {"name": "all day", **ends},
        {"name": "noon", "hours_utc": 12, **ends},
        {"name": "halves", "hours_utc": list(range(12)), **ends},
        {"name": "halves", "hours_utc": list(range(12, 24)), **ends},
        {"name": "asked", "hours_utc": 12, "planning": True, **ends},
        {"name": "declined", "planning": False, **ends},
    ]
    areas = [{"name": "area", "from": "london", "points": [{"lat": 40, "lon": 0}]}]
    study = small_study(hours_utc=list(range(24)), circuits=circuits, areas=areas)
    assert planned(study) == [True, False, True, True, False, False]
    for count in (100, 101):
        many = [{"name": f"c{number}", **ends} for number in range(count)]
        assert set(planned({**study, "circuits": many, "areas": []})) == {count == 100}


def test_only_the_circuits_that_ask_are_planned():
    study = small_study(hours_utc=12)
    assert not {"snr_scans", "mode_delays", "p1240_points"} & set(tables_of(study))
    study["circuits"][1]["planning"] = True
    for view in ("usable_frequencies", "muf_estimates", "ray_paths", "frequency_plans"):
        assert set(view_of(study, view).circuit) == {"ottawa"}


def test_the_scan_names_every_step_that_it_runs():
    own = graph().steps["snr_scans"]
    given = {"requests", "own_fading", *own.inputs} - {"snr"}  # Fading leaves the median alone.
    run = graph().upstream("snr", given=given) - given
    assert run == set(own.reruns)


def test_the_scan_follows_a_query_that_changes_no_listed_result(tmp_path, monkeypatch):
    skywave.run(rome(), warehouse=tmp_path, direct=True)
    snr, edited = graph().steps["snr"], tmp_path / "snr.sql"
    query = snr.definition.query
    edited.write_text(query.replace("+ 204", "+ 204 + 9 * (frequency_mhz > 20)::integer"), "utf-8")
    monkeypatch.setitem(
        graph().steps, "snr", replace(snr, definition=Definition(edited), function=None)
    )
    again = skywave.run(rome(), warehouse=tmp_path, direct=True)
    assert "circuit_reliability" in again.reused
    assert "snr_scans" in again.computed


def test_the_scan_outlives_a_new_required_snr_but_not_a_new_snr_query(tmp_path, monkeypatch):
    def run(required_snr_db):
        folder = tmp_path / "warehouse"
        made = skywave.run(rome(required_snr_db=required_snr_db), warehouse=folder, direct=True)
        warehouse = Warehouse(folder)
        [scan], [luf] = map(warehouse.manifest(made.run_id).parts_of, ("snr_scans", "lufs"))
        return scan.key, pd.read_parquet(warehouse.file_of(luf)).luf_mhz.item()

    (first_scan, easy_luf), (second_scan, hard_luf) = run(0), run(20)
    assert first_scan == second_scan and easy_luf < hard_luf

    snr, edited = graph().steps["snr"], tmp_path / "snr.sql"
    edited.write_text(snr.definition.query.replace("+ 204", "+ 224"), "utf-8")
    monkeypatch.setitem(
        graph().steps, "snr", replace(snr, definition=Definition(edited), function=None)
    )
    assert run(20)[1] == easy_luf
