"""Runs that are cut at different paths are still compared a little at a time."""

from dataclasses import astuple, replace

import duckdb
import pytest
from helpers import STATIONS, small_study
from planting import plant

import skywave
from skywave.catalog.diff import changed_paths, diff, slices
from skywave.catalog.diff.pair import StoredRun
from skywave.flows.direct import run_direct
from skywave.flows.planning import plan
from skywave.flows.run import Run
from skywave.formats.studies import load_study
from skywave.warehouse.store import Warehouse


def study(west, east, end="rome", **changes):
    """A row of points, and a circuit that may end at another place under the same name."""
    grid = {"south": 40, "north": 40, "west": west, "east": east, "step_deg": 2}
    return small_study(
        hours_utc=[12],
        stations=STATIONS | {"west": {"lat": 40, "lon": 4}},
        circuits=[{"name": "link", "from": "london", "to": end}],
        areas={"row": {"from": "london", "grid": grid}},
        **changes,
    )


STUDIES = {
    "first": (study(0, 22), 120),
    "another frequency": (study(4, 26, frequencies_mhz=[7.3, 9.6]), 240),
    "another R12": (study(-2, 20, "west", r12=120), 240),
}


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return Warehouse.at(tmp_path_factory.mktemp("slices"))


@pytest.fixture(scope="module")
def runs(store):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SKYWAVE_WORKERS", "1")
        return {
            name: run_direct(Run(plan(load_study(keys).study, partition_weight=weight), store))
            for name, (keys, weight) in STUDIES.items()
        }


@pytest.fixture(autouse=True)
def _no_path_passed_over(monkeypatch):
    monkeypatch.setattr(changed_paths, "MOST_BYTES", -1)


@pytest.mark.parametrize("other", list(STUDIES)[1:])
def test_each_path_is_in_one_small_slice(store, runs, other, monkeypatch):
    monkeypatch.setattr(slices, "MOST_PARTITIONS", 2)
    pair = [StoredRun(store, runs[name]) for name in ("first", other)]
    pieces, counts = list(slices.slices(duckdb.connect(), *pair)), []
    assert sum(piece.paths is not None for piece in pieces) > 2
    for piece in pieces:
        with piece.runs(["path_ends"]) as own:
            counts.append([run.manifest.rows_of("path_ends") for run in own])
    for run, sizes in zip(pair, zip(*counts, strict=True), strict=True):
        assert sum(sizes) == run.manifest.rows_of("path_ends") > max(sizes)


@pytest.mark.parametrize("other", list(STUDIES)[1:])
def test_those_slices_add_up_to_the_chain(store, runs, other, monkeypatch):
    monkeypatch.setattr(slices, "MOST_PARTITIONS", 100)
    chained = diff(store, runs["first"], runs[other], limit=3)
    monkeypatch.setattr(slices, "MOST_PARTITIONS", 2)
    sliced = diff(store, runs["first"], runs[other], limit=3)
    predictions = chained.views[0]
    assert predictions.matched and predictions.new and predictions.gone
    assert sliced.first_table == chained.first_table
    found = (each.tables + each.views for each in (sliced, chained))
    for one, at_once in zip(*found, strict=True):
        assert replace(one, movements=[]) == replace(at_once, movements=[])
        assert [astuple(moved) for moved in one.movements] == [
            pytest.approx(astuple(moved)) for moved in at_once.movements
        ]


def test_a_row_of_no_path_is_refused(store, runs, monkeypatch):
    def beyond(rows):
        rows.loc[rows.index[-1], "prediction_id"] += 10_000

    monkeypatch.setattr(slices, "MOST_PARTITIONS", 2)
    plant(store.root, "snr", beyond)
    with pytest.raises(skywave.SkywaveError, match="snr has a prediction_id that leads to no path"):
        diff(store, runs["first"], store.runs()[-1], view="predictions")
