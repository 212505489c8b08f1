"""Every method against the check values, from the circuit list to the catalogue."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import skywave
from skywave.transforms.engine.graph import graph

VECTORS = Path(__file__).parent / "vectors"
EVERY_PATH_RESULT = """
    select predictions.*, el_dbuv_m, fm_mhz, fl_mhz, noise.* exclude (run_id, prediction_id)
    from predictions
    join noise using (run_id, prediction_id)
    left join long_path_signals using (run_id, prediction_id)
    left join reference_frequencies using (run_id, path_id, epoch_id, hour_utc)
"""


@pytest.fixture(scope="module", params=["sg3", "p533-14", "p533-9"])
def method(request):
    return request.param


@pytest.fixture(scope="module", params=["fast paths", "definitions"])
def catalog(request, method, tmp_path_factory):
    folder = tmp_path_factory.mktemp("vectors")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SKYWAVE_WORKERS", "1")
        for name, step in graph().steps.items():
            if step.definition and request.param == "definitions":
                patch.setitem(graph().steps, name, replace(step, by_definition=True))
        skywave.run(VECTORS / "cases.csv", warehouse=folder, method=method, direct=True)
    with skywave.open(folder) as opened:
        yield opened


def tolerance(column, expected):
    if column.endswith("_pct"):
        return 0.2
    if column.endswith("_km"):
        return 0.1
    if column.endswith(("_db", "_dbw", "_dbuv_m")):
        return np.maximum(0.05, 2e-4 * expected.abs())
    return 0.01


def assert_agrees(ours, file, key):
    expected = pd.read_csv(VECTORS / file, dtype={"circuit": str}).set_index(key).sort_index()
    ours = ours[ours["circuit"].isin(expected.reset_index()["circuit"])].set_index(key).sort_index()
    assert ours.index.tolist() == expected.index.tolist()
    for column in expected:
        wanted, got = expected[column].astype(float), ours[column].astype(float)
        wrong = ((wanted - got).abs() > tolerance(column, wanted)) | (wanted.isna() != got.isna())
        assert not wrong.any(), f"{column}:\n{pd.concat([wanted, got], axis=1)[wrong].head()}"


def test_paths(catalog, method):
    assert_agrees(catalog.sql(EVERY_PATH_RESULT), f"{method}.csv", ["circuit"])


def test_sg3_plus(tmp_path):
    skywave.run(VECTORS / "cases.csv", warehouse=tmp_path, method="sg3-plus", direct=True)
    with skywave.open(tmp_path) as catalog:
        ours = catalog.sql(
            f"from ({EVERY_PATH_RESULT}) join own_hour_signals using (prediction_id)"
        )
    assert_agrees(ours, "sg3-plus.csv", ["circuit"])


def test_modes(catalog, method):
    modes = catalog.sql("from link_budgets")
    # The check values give no ray for a mode that is left out. skywave keeps it.
    modes.loc[
        ~modes["counted"], ["mirror_height_km", "elevation_deg", "slant_range_km", "lh_db"]
    ] = np.nan
    assert_agrees(modes, f"{method}.modes.csv", ["circuit", "layer", "hops"])


@pytest.mark.parametrize("method", ["sg3", "p533-14"], indirect=True)
def test_control_points(catalog):
    assert_agrees(catalog.sql("from control_points"), "p533-14.points.csv", ["circuit", "point"])
