"""A result outside the model's competence says so, wherever it is shown."""

import pytest
import yaml
from advice_studies import ABOVE_MUF
from helpers import small_study, tables_of, view_of

from skywave.schemas.methods import METHODS
from skywave.transforms.engine.agreement import disagreements
from skywave.transforms.engine.graph import graph

ROME = [{"name": "rome", "from": "london", "to": "rome"}]


def northward(lats, start, **settings):
    circuits = [{"name": str(lat), "from": [start, 0], "to": [lat, 0]} for lat in lats]
    rows = view_of({"name": "edge", "hours_utc": 12, "circuits": circuits, **settings})
    return rows.assign(cautions=rows.cautions.fillna("")).sort_values(["hour_utc", "distance_km"])


def test_exactly_the_predictions_above_the_hpf_say_so():
    rows = view_of(ABOVE_MUF)
    assert rows.cautions.notna().equals(rows.frequency_mhz > rows.hpf_mhz)
    assert rows.cautions.dropna().str.startswith("above the HPF").all()


def test_the_paths_on_either_side_of_the_f2_edge_say_so():
    lats = [55.18, 56.98, 57.88, 61]  # 2,800, 3,000, 3,100 and 3,450 km
    rows = northward(lats, 30, months=1, r12=70, frequencies_mhz=24, min_elevation_deg=0)
    assert rows.cautions.str.contains("F2 mode near the 3° edge").tolist() == [0, 1, 1, 0]
    assert rows.field_strength_dbuv_m.diff().iloc[2] == pytest.approx(-21, abs=1)


@pytest.mark.parametrize(("method", "by_day"), [("sg3", [0, 1, 1, 0]), ("p533-9", [0, 0, 0, 0])])
def test_the_e_edge_matters_by_day_under_a_method_that_has_it(method, by_day):
    lats = [50, 52.74, 53.19, 56]  # 1,450, 1,750, 1,800 and 2,100 km
    rows = northward(
        lats, 37, months=6, r12=10, frequencies_mhz=9, hours_utc=[0, 12], method=method
    )
    assert rows.cautions.str.contains("E mode near").tolist() == [0, 0, 0, 0, *by_day]


@pytest.mark.parametrize(("method", "cap"), [("sg3", 160), ("p533-9", 150)])
def test_r12_beyond_the_methods_maps_says_so(method, cap):
    study = small_study(circuits=ROME, r12=[cap, cap + 1], frequencies_mhz=4, method=method)
    rows = view_of(study)
    assert rows.cautions.fillna("").str.contains(f"R12 above {cap}").equals(rows.r12 > cap)


@pytest.mark.parametrize(
    ("antenna", "words", "cautioned"),
    [
        ({"type": "HR 4/4/1", "design_frequency_mhz": 10}, "off its design", [3.2, 21.6]),
        ("HR 4/4/1", "", []),
        ({"type": "dipole", "length_m": 2}, "so short", [3.2, 10, 21.6]),
        ({"type": "dipole", "height_m": 5}, "so low", [3.2]),
        ({"type": "inverted_v", "length_m": 20}, "so short", [3.2]),
        ({"type": "monopole", "height_m": 5}, "so short", [3.2]),
        ({"type": "monopole", "height_m": 5, "from_mhz": 3.2}, "so short", [3.2]),
        ({"type": "monopole", "height_m": 5, "loss_resistance_ohm": 10}, "", []),
        (
            [{"type": "isotropic", "to_mhz": 10}, {"type": "whip", "from_mhz": 10}],
            "so short",
            [21.6],
        ),
    ],
)
def test_an_antenna_beyond_its_model_says_so(antenna, words, cautioned):
    study = small_study(circuits=ROME, hours_utc=12, frequencies_mhz=[3.2, 10, 21.6])
    rows = view_of({**study, "tx_antenna": antenna, "rx_antenna": "whip"}).fillna({"cautions": ""})
    marked = rows[rows.cautions.str.contains("transmitting")]
    assert sorted(marked.frequency_mhz) == cautioned
    assert all(words in text for text in marked.cautions)
    assert not rows.cautions.str.contains("receiving").any()


def test_the_fast_path_finds_the_cautions_that_the_definition_does():
    area = {"name": "a", "from": "london", "points": [[lat, 9] for lat in range(-40, 50)]}
    study = small_study(circuits=[], areas=[area], months=6, r12=[10, 170], frequencies_mhz=9)
    tables = tables_of(study, "path_cautions")
    assert tables["path_cautions"].caution.nunique() == 3
    assert disagreements(graph().steps["path_cautions"], tables, {"method": METHODS["sg3"]}) == []


def test_predict_names_its_antennas_and_gives_the_cautions(cli):
    circuit = ("--from", "52,0", "--to", "49,2", "--month", 1, "--r12", 20, "--frequency", "3.2,25")
    done = cli("predict", *circuit, "--tx-antenna", "{type: dipole, length_m: 9}")
    said = " ".join(done.stdout.split())
    assert "Transmitting antenna: dipole (length 9 m, height 0.5 λ)" in said
    assert "Receiving antenna: isotropic" in said
    assert "whatever its BCR. on 25 MHz at every hour" in said
    assert "omitted losses matter. on 3.2 MHz at every hour" in said


def test_run_and_explain_give_the_cautions(cli, tmp_path):
    (study := tmp_path / "study.yaml").write_text(yaml.safe_dump({**ABOVE_MUF, "planning": False}))
    place = ("--warehouse", tmp_path / "w")
    said = " ".join(cli("run", study, "--direct", *place).stdout.split())
    assert f"whatever its BCR 1 {view_of(ABOVE_MUF).cautions.count()} " in said
    assert "--frequency 25" not in said
    told = cli("explain", "--hour", 3, "--frequency", 25, *place).stdout
    assert "above the HPF" in " ".join(told.partition("───")[0].split())  # Before any table.
