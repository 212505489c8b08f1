"""`skywave.predict` joins its tables without DuckDB, and must give what the view's SQL gives."""

import pandas as pd
import pytest
from helpers import small_study

from skywave.catalog.views import view_tables
from skywave.catalog.views.fast_predictions import READ
from skywave.flows.in_memory import evaluate_predictions, evaluate_view
from skywave.formats.studies import load_study
from skywave.schemas.tables import OWNERS

GRADES = {"data": {"required_snr_db": 5}, "voice": {"required_snr_db": 25}}
SHORT_WIRE = {"type": "dipole", "length_m": 9, "height_m": 5}


def test_it_reads_the_tables_of_the_view():
    assert set(READ) == set(view_tables("predictions"))


@pytest.mark.filterwarnings("ignore::skywave.InputWarning")
@pytest.mark.parametrize(
    "changes",
    [
        {"months": [1, 7], "r12": 200, "tx_antenna": SHORT_WIRE, "rx_antenna": SHORT_WIRE},
        {"grades": GRADES, "frequencies_mhz": [2, 30]},
        {"method": "sg3-plus", "hours_utc": 3, "min_elevation_deg": 30},
    ],
)
def test_it_gives_the_rows_and_types_of_the_view(changes):
    study = load_study(small_study(**changes)).study
    view = evaluate_view(study, "predictions").sort_values("prediction_id", ignore_index=True)
    expected = view.drop(columns=[c for c in view if c in ("circuit", "area", "role", *OWNERS)])
    pd.testing.assert_frame_equal(evaluate_predictions(study), expected, check_exact=True)
