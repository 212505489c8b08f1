import json
import math
from dataclasses import astuple, replace

import pytest
from helpers import small_study

import skywave
from skywave.catalog.database.runs import find_run
from skywave.catalog.diff import changed_paths
from skywave.flows.direct import run_direct
from skywave.flows.planning import plan
from skywave.flows.run import Run
from skywave.formats.studies import load_study
from skywave.schemas.tables import VIEWS
from skywave.transforms.engine.duckdb_settings import BOUNDED_CONFIG
from skywave.warehouse.store import Warehouse

ROME, OTTAWA, VANCOUVER, SYDNEY = small_study()["circuits"]
# It sorts before the others, so it moves all their ids.
AZORES = {"name": "azores", "from": "azores", "to": "london"}
STATIONS = small_study()["stations"] | {"azores": {"lat": 38.7, "lon": -27.2}}
STUDIES = {
    "base": small_study(),
    "louder": small_study(circuits=[ROME | {"power_kw": 20}, OTTAWA, VANCOUVER, SYDNEY]),
    "others": small_study(stations=STATIONS, circuits=[AZORES, ROME | {"noise": "city"}, OTTAWA]),
    "method": small_study(method="p533-14"),
    "february": small_study(months="2027-02", r12=65),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("diff")


@pytest.fixture(scope="module")
def runs(folder):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SKYWAVE_WORKERS", "1")
        cut = Run(plan(load_study(small_study()).study, partition_weight=1), Warehouse.at(folder))
        return {"partitioned": run_direct(cut).run_id} | {
            name: skywave.run(study, warehouse=folder, direct=True).run_id
            for name, study in STUDIES.items()
        }


@pytest.fixture(scope="module")
def catalog(folder, runs):
    with skywave.open(folder) as opened:
        yield opened


def named(comparisons, name):
    return next(one for one in comparisons if one.name == name)


def test_the_same_bytes_are_said_to_be(catalog, runs):
    found = catalog.diff(runs["base"], runs["base"])
    assert (found.identical, found.settings, found.tables, found.views) == (True, [], [], [])
    assert "byte for byte" in str(found)


def test_other_partitions_change_nothing(catalog, runs):
    found = catalog.diff(runs["base"], runs["partitioned"])
    assert (found.identical, found.first_table, found.tables) == (False, None, [])
    assert named(found.views, "predictions").matched == 4 * 4 * 3
    assert not any(view.differs for view in found.views)


def test_a_circuit_that_changes_partitions_keeps_its_antenna(tmp_path, monkeypatch):
    monkeypatch.setenv("SKYWAVE_WORKERS", "1")
    made = []
    for circuits in ([ROME, OTTAWA, VANCOUVER], [AZORES, ROME, OTTAWA]):
        study = load_study(small_study(stations=STATIONS, circuits=circuits)).study
        made.append(run_direct(Run(plan(study, partition_weight=1), Warehouse.at(tmp_path))))
    assert len({tuple(part.sha256 for part in run.parts_of("antennas")) for run in made}) == 1
    with skywave.open(tmp_path) as catalog:
        found = catalog.diff("previous", "latest")
    assert [table.name for table in found.tables if table.changed] == []
    assert named(found.views, "predictions").new == 12


def test_long_views_of_the_working_are_compared_only_if_named(catalog, runs, monkeypatch):
    monkeypatch.setattr("skywave.catalog.diff.MOST_WORKING_ROWS", 100)
    found = catalog.diff(runs["base"], runs["louder"])
    assert found.too_long == ["link_budgets"] and "--view: link_budgets." in str(found)
    assert [view.name for view in found.views if view.name in ("predictions", "link_budgets")] == [
        "predictions"
    ]
    [asked] = catalog.diff(runs["base"], runs["louder"], view="link_budgets").views
    assert asked.changed


def test_too_little_memory_is_told_with_the_cure(catalog, runs, monkeypatch):
    monkeypatch.setitem(BOUNDED_CONFIG, "memory_limit", "1MB")
    with pytest.raises(skywave.SkywaveError, match=r"too little memory(.|\n)*one view or table"):
        catalog.diff(runs["base"], runs["others"])


def test_twice_the_power_moves_one_circuit_by_three_decibels(catalog, runs):
    found = catalog.diff(runs["base"], runs["louder"])
    assert [(s.name, s.before, s.after) for s in found.settings] == [
        ("circuits.rome.power_kw", None, "20.0")
    ]
    assert {table.name for table in found.tables} >= {"transmitters", "mode_signals"}
    assert not {"mode_losses", "snr"} & {table.name for table in found.tables}
    predictions = named(found.views, "predictions")
    snr = next(one for one in predictions.movements if one.column == "snr_db")
    assert (predictions.changed, snr.rows) == (12, 12)
    assert (snr.mean, snr.largest) == pytest.approx([10 * math.log10(2)] * 2, abs=1e-4)
    assert [row.key["circuit"] for row in predictions.circuits] == ["rome"]
    assert named(found.views, "link_budgets").changed


def test_rows_are_matched_by_name_when_ids_move(catalog, runs):
    found = catalog.diff(runs["base"], runs["others"], view="predictions", limit=100)
    [predictions] = found.views
    assert catalog.diff(runs["base"], runs["others"]).first_table == "noise"
    assert found.tables == [] and "results" not in str(found)
    assert (predictions.matched, predictions.changed) == (24, 12)
    assert {row.key["circuit"] for row in predictions.changed_rows} == {"rome"}
    assert [row["circuit"] for row in predictions.new_rows] == ["azores"] * 12
    assert [row["circuit"] for row in predictions.gone_rows] == ["sydney"] * 12 + ["vancouver"] * 12
    assert "field_strength_dbuv_m" not in [one.column for one in predictions.movements]
    assert "New circuits: azores" in str(found) and "Gone circuits: sydney, vancouver" in str(found)


def test_methods_part_where_their_choices_are_read(catalog, runs):
    found = catalog.diff(runs["base"], runs["method"])
    assert ("choices.method.lz_db", "9.14", "8.72") in [
        (one.name, one.before, one.after) for one in found.settings
    ]
    assert [table.name for table in found.tables] == ["long_paths", "fixed_losses"]
    [lz] = named(found.tables, "fixed_losses").movements
    assert (lz.column, lz.mean) == ("lz_db", pytest.approx(8.72 - 9.14, abs=1e-5))


def test_two_months_are_compared_across_the_month_and_its_r12(catalog, runs):
    found = catalog.diff(runs["base"], runs["february"])
    predictions = named(found.views, "predictions")
    assert (found.across, found.first_table) == (("year", "month", "r12"), "midpoints")
    assert (predictions.matched, predictions.new, predictions.gone) == (48, 0, 0)

    rows = catalog.sql("from history.predictions").set_index(
        ["circuit", "hour_utc", "frequency_mhz"]
    )
    before, after = (rows[rows.run_id == runs[name]].bcr_pct for name in ("base", "february"))
    most = (after - before).abs().groupby("circuit").max().sort_values(ascending=False)
    assert [row.key["circuit"] for row in predictions.circuits] == list(most[most > 0.01].index)
    [bcr] = (one for one in predictions.movements if one.column == "bcr_pct")
    assert abs(bcr.largest) == pytest.approx(most.iloc[0], abs=1e-4)


def test_the_command_prints_text_within_100_columns_and_json(cli, folder, runs):
    text = cli("diff", "previous", "latest", "--warehouse", folder).stdout
    assert "Circuits whose bcr_pct moved most" in text
    assert max(map(len, text.splitlines())) <= 100
    done = cli("diff", "previous", "latest", "--warehouse", folder, "--format", "json")
    found = json.loads(done.stdout)
    assert [found[side]["run_id"] for side in ("before", "after")] == [
        runs["method"],
        runs["february"],
    ]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["latest", "nothing"], "There is no run 'nothing'"),
        (["latest", "2"], "fits 6 runs"),
        (["latest", ""], "There is no run ''"),
        (["previous", "latest", "--view", "prediction"], "Did you mean 'predictions'?"),
        (["previous", "latest", "--limit", "0"], "Give 1 or more"),
    ],
)
def test_bad_input_is_refused_with_the_cure(cli, folder, runs, arguments, words):
    done = cli("diff", *arguments, "--warehouse", folder)
    assert done.returncode == 2 and words in done.stderr


def test_a_run_is_found_by_either_end_of_its_id(folder, runs, small_warehouse):
    wanted = runs["louder"]
    assert {
        find_run(Warehouse.at(folder), name).run_id for name in (wanted, wanted[:-1], wanted[-6:])
    } == {wanted}
    with pytest.raises(skywave.InputError, match="only one run"):
        find_run(Warehouse.at(small_warehouse), "previous")


def test_every_wide_view_has_a_key_of_its_own_columns_without_ids():
    for view in VIEWS.values():
        assert view.key and set(view.key) <= set(view.columns), view.name
        assert not any(name.endswith("_id") for name in view.key), view.name


@pytest.mark.parametrize(
    ("other", "view"), [("louder", None), ("others", None), ("february", "predictions")]
)
def test_slices_add_up_to_the_whole(catalog, folder, runs, other, view, monkeypatch):
    monkeypatch.setenv("SKYWAVE_WORKERS", "1")
    cut = Run(plan(load_study(STUDIES[other]).study, partition_weight=1), Warehouse.at(folder))
    whole = catalog.diff(runs["base"], runs[other], view=view, limit=3)
    monkeypatch.setattr(changed_paths, "MOST_BYTES", -1)  # So that no path is passed over.
    sliced = catalog.diff(runs["partitioned"], run_direct(cut).run_id, view=view, limit=3)
    assert sliced.first_table == whole.first_table
    for one, all_at_once in zip(
        sliced.tables + sliced.views, whole.tables + whole.views, strict=True
    ):
        assert replace(one, movements=[]) == replace(all_at_once, movements=[])
        assert [astuple(moved) for moved in one.movements] == [
            pytest.approx(astuple(moved), abs=1e-4) for moved in all_at_once.movements
        ]
