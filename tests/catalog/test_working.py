"""A study that stores only its results."""

import pandas as pd
import pytest
from helpers import small_study

import skywave
from skywave.schemas.tables import OWNERS
from skywave.transforms.p533 import losses


@pytest.fixture(scope="module")
def lean(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lean")
    skywave.run(small_study(store="results"), warehouse=folder, direct=True)
    with skywave.open(folder) as catalog:
        yield catalog


@pytest.fixture(scope="module")
def full(small_warehouse):
    with skywave.open(small_warehouse) as catalog:
        yield catalog


def without_ids(rows):
    return [{name: value for name, value in row.items() if name not in OWNERS} for row in rows]


def test_the_results_are_the_same_and_the_working_is_not_stored(lean, full):
    query = "select * exclude (run_id) from predictions order by prediction_id"
    pd.testing.assert_frame_equal(lean.sql(query), full.sql(query), check_exact=True)
    stored = set(lean.sql("from meta.parts")["table_name"])
    assert not stored & {"mode_losses", "absorption", "noise", "points"}
    assert lean.verify(recompute=True).ok


@pytest.mark.parametrize("circuit", ["rome", "vancouver", "sydney"])
def test_explain_recomputes_the_same_working_and_says_so(circuit, lean, full):
    again, stored = (catalog.explain(circuit, 12, 7.3) for catalog in (lean, full))
    assert "noise" in again.recomputed
    assert "recomputed just now" in " ".join(str(again).split())
    assert not stored.recomputed
    assert again.tables.keys() == stored.tables.keys()
    for name, rows in stored.tables.items():
        assert without_ids(again.tables[name]) == without_ids(rows), name


def test_working_that_misses_the_stored_result_is_refused(lean, monkeypatch):
    monkeypatch.setattr(losses, "ground_reflection_loss", lambda hops: 2.0 * hops)
    with pytest.raises(skywave.SkywaveError, match="does not give its signals"):
        lean.explain("rome", 12, 7.3)
