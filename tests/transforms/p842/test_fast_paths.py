"""The fast paths that follow the basic reliability make the tables that their definitions do."""

from pathlib import Path

import pytest
import yaml
from helpers import small_study, tables_of
from schedules import EXAMPLE as SEASON

from skywave.schemas.methods import METHODS
from skywave.transforms.engine.agreement import disagreements
from skywave.transforms.engine.graph import graph

EXAMPLES = Path(__file__).parents[3] / "examples"
AMONG_INTERFERERS = (
    *("interfering_signals", "sir", "overall_reliability", "overall_reception_reliability"),
    *("effective_reliability", "effective_receptions"),
)
NEAR, FAR = [50.5, 10], [30, -20]
ADAPTIVE = ("best_frequencies", "adaptive_service_reliability")


def agreed(study, *names):
    """The study's tables, once those named are found to be as they are defined."""
    tables, choices = tables_of(study, *names), {"method": METHODS["sg3"]}
    for name in names:
        assert graph().steps[name].function
        assert disagreements(graph().steps[name], tables, choices) == []
    return tables


@pytest.mark.filterwarnings("ignore::skywave.InputWarning")
def test_on_a_season():
    tables = agreed(SEASON / "season.yaml", *AMONG_INTERFERERS, "requirement_reliability")
    assert tables["situation_interferers"].situation_id.duplicated().any()
    assert tables["requirement_reliability"].cc_pct.between(1, 99).any()
    assert tables["effective_receptions"].empty


def test_on_areas_and_circuits_with_grades_and_fading_of_their_own():
    study = yaml.safe_load((EXAMPLES / "interference.yaml").read_text())
    study["months"], [circuit] = ["2027-01", "2027-07"], study["circuits"]
    circuit["fading"] = {"within_hour_lower_db": 3, "within_hour_upper_db": 12}
    circuit["grades"] = {
        "good": {"required_snr_db": 45},
        "fair": {"required_snr_db": circuit.pop("required_snr_db")},
    }
    tables = agreed(study, *AMONG_INTERFERERS, *ADAPTIVE)
    assert len(tables["overall_reliability"]) > len(tables["sir"]) > 0
    assert len(tables["effective_receptions"]) == len(tables["overall_reception_reliability"]) > 0


@pytest.mark.parametrize(("wanted", "unwanted", "icr"), [(NEAR, FAR, 100), (FAR, NEAR, 0)])
def test_where_one_of_the_signals_does_not_arrive(wanted, unwanted, icr):
    circuit = {"from": wanted, "to": [50, 10], "interferers": [{"name": "j", "from": unwanted}]}
    study = small_study(circuits=[circuit], required_sir_db=17, min_elevation_deg=75)
    tables = agreed(study, *AMONG_INTERFERERS, *ADAPTIVE)
    assert tables["sir"].sir_db.isna().all()
    assert set(tables["overall_reliability"].icr_pct) == {icr}


@pytest.mark.parametrize("required_snr_db", [-50, 15, 150])
def test_on_frequencies_that_tie_or_cannot_work(required_snr_db):
    study = small_study(frequencies_mhz=[12, 14, 18, 29], required_snr_db=required_snr_db)
    best = agreed(study, *ADAPTIVE)["best_frequencies"]
    assert best.frequency_mhz.isna().any() and best.frequency_mhz.nunique() > 1
