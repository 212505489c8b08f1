import numpy as np
import pandas as pd
import pytest
from helpers import command, small_study

import skywave
from skywave.schemas.errors import TableError
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.step import finish
from skywave.transforms.p533 import losses

LOSSES = {
    "prediction_id": [0, 0, 1],
    "mode_id": [5, 6, 5],
    "lbf_db": [110.0, 111.0, 112.0],
    "li_db": [1.0, 2.0, 3.0],
    "lm_db": [0.0, 0.0, 0.0],
    "lb_db": [120.0, 121.0, 122.0],
}


def checked(**changes):
    return finish(TABLES["mode_losses"], pd.DataFrame(LOSSES | changes))


def test_good_rows_take_their_declared_types():
    assert checked().dtypes.astype(str).tolist() == ["int64"] * 2 + ["float32"] * 4


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"li_db": [1, -2.5, 3]}, ["li_db", "-2.5", "1 of 3 rows"]),
        ({"lm_db": [0, 0, 82]}, ["lm_db", "82"]),
        ({"li_db": [1, np.inf, 3]}, ["li_db", "inf"]),
        ({"lb_db": [-np.inf, 1, 2]}, ["lb_db", "-inf"]),
        ({"lb_db": [1, np.nan, 2]}, ["lb_db", "NaN"]),
        ({"mode_id": [5, 5, 5]}, ["prediction_id, mode_id", "unique"]),
        ({"prediction_id": [1, 1, 0]}, ["sorted"]),
        ({"mode_id": [5, 6.5, 5]}, ["mode_id", "6.5"]),
        ({"surprise": [1, 2, 3]}, ["surprise"]),
    ],
)
def test_a_fault_names_the_table_the_column_and_the_rows(changes, words):
    with pytest.raises(TableError) as raised:
        checked(**changes)
    for word in ["mode_losses", *words]:
        assert word in str(raised.value)


def test_a_whole_number_too_large_for_its_type_does_not_wrap():
    rows = pd.DataFrame({"path_id": [0], "epoch_id": [0], "hour_utc": [256 + 3]})
    with pytest.raises(TableError, match="hour_utc"):
        finish(TABLES["path_hours"], rows)


def test_a_choice_outside_the_glossary_is_refused():
    rows = pd.DataFrame({"hemisphere": ["east"], "month": [1], "winter_anomaly_factor": [1.0]})
    with pytest.raises(TableError, match="east"):
        finish(TABLES["winter_anomaly_factors"], rows)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (lambda hops: -1.0 * hops, "fixed_losses(?s:.*)lg_db"),
        (lambda hops: np.log(-1.0 * hops), "fixed_losses"),
    ],
)
def test_a_failed_table_publishes_nothing(fault, words, tmp_path, monkeypatch):
    monkeypatch.setattr(losses, "ground_reflection_loss", fault)
    with pytest.raises(TableError, match=words):
        skywave.run(small_study(), warehouse=tmp_path, direct=True)
    assert not (tmp_path / "parts" / "fixed_losses").exists()
    with skywave.open(tmp_path) as catalog:
        assert catalog.runs().empty
        assert catalog.sql("from paths").empty


@pytest.mark.parametrize(
    "setting",
    [{"PANDERA_VALIDATION_ENABLED": "False"}, {"PANDERA_VALIDATION_DEPTH": "SCHEMA_ONLY"}],
)
def test_validation_cannot_be_turned_off_unnoticed(setting, tmp_path):
    result = command("run", "--direct", "--warehouse", tmp_path / "new", **setting)
    assert result.returncode == 1
    assert "PANDERA_VALIDATION" in result.stderr
    assert not (tmp_path / "new" / "parts").exists()
