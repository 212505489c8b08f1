"""The keys of the `lfmf` section."""

import json
from pathlib import Path

import pytest
from lfmf_studies import circuit, lfmf_study

from skywave import InputError, InputWarning
from skywave.flows.planning import plan
from skywave.formats.studies import load_study

EXAMPLE = Path(__file__).parents[2] / "examples" / "lfmf.yaml"
ENDS = (50, 0), (40, 0)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"frequency_khz": 149}, "frequency_khz: .*Use 150 to 1700 kHz"),
        ({"frequency_khz": 1800}, "neither the HF method"),
        ({"frequency_khz": 0.693}, "looks like MHz"),
        ({"to": [50.1, 0]}, "'c0000' is 11.1 km long, and P.1147 holds from 50 to 12,000 km"),
        ({"to": [-60, 0]}, "'c0000' is 12,231.5 km long"),
        ({"to": "nowhere"}, "lfmf > circuits > item 1 > to: 'nowhere' is not among the stations"),
        ({"interferers": ["nowhere"]}, "interferers > item 1 > from: 'nowhere'"),
        ({"interferers": [{"from": [40.1, 0]}]}, "'c0000/40.1,0' is 11.1 km long"),
        ({"tx_gain_db": 3}, "tx_gain_db is for HF"),
        ({"gv_db": 0, "height_wavelengths": 0.5}, "Keep one of the two"),
        ({"tx_sea": {"s1_km": 5}}, "'s2_km' is missing"),
        ({"rx_sea": {"s1_km": 5, "s2_km": 2}}, "s2_km is less than s1_km"),
        ({"gh_db": {10: 1, 400: 2}}, "less than or equal to 360"),
    ],
)
def test_a_bad_circuit_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        plan(load_study(lfmf_study(circuit(*ENDS) | keys)).study)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"method": "sg3"}, "'sg3' is no LF/MF method"),
        ({"europe": [[0, 0], [1, 1]]}, "three corners"),
        ({"circuits": []}, "nothing to predict"),
        ({"circuits": [circuit(*ENDS), circuit(*ENDS, 200)]}, "Two circuits would be called"),
    ],
)
def test_a_bad_section_is_refused(keys, message):
    study = lfmf_study(circuit(*ENDS))
    study["lfmf"] |= keys
    with pytest.raises(InputError, match=message):
        load_study(study)


def test_the_nearest_power_holds():
    station = {"lat": 50, "lon": 0, "power_kw": 3}
    circuits = [
        circuit(*ENDS) | keys
        for keys in ({"from": station, "power_w": 4000}, {"from": station}, {})
    ]
    for section, last in (({"power_kw": 2}, 2), ({}, 7)):
        study = load_study(lfmf_study(*circuits, **section) | {"power_kw": 7}).study
        assert [demand.senders[0].power_kw for demand in study.lfmf_demands] == [4, 3, last]


def test_an_hf_antenna_that_nothing_uses_is_pointed_out():
    with pytest.warns(InputWarning, match="are for HF"):
        load_study(lfmf_study(circuit(*ENDS)) | {"tx_gain_db": 6})


@pytest.mark.parametrize(
    "source", [EXAMPLE, lfmf_study(circuit(*ENDS, gh_db={0: 1, 22.5: 2}), europe=False)]
)
def test_the_stored_study_reads_back_the_same(source):
    study = load_study(source).study
    again = load_study(json.loads(json.dumps(study.as_json()))).study
    assert again.lfmf == study.lfmf and again.lfmf_demands == study.lfmf_demands
