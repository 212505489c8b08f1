"""A long list goes by columns, and must give just what it gives row by row."""

import csv
import json
import random

import pandas as pd
import pytest

from skywave.flows.planning import plan
from skywave.formats.studies import load_study
from skywave.schemas.errors import InputError
from skywave.schemas.study import Study, circuit_list
from skywave.schemas.study.circuits import Circuit
from skywave.schemas.study.places import Station

COUNT = 130
STATIONS = {
    "oslo": {"place": "JO59", "power_kw": 5, "noise": "city"},
    "rome": {"place": "JN61", "rx_gain_db": 3},
    "lima": {"place": "12S 77W"},
}
TIMES = {
    "month": ["1", "January", "2027-02", "nov..feb"],
    "r12": ["70", "70.0", "130"],
    "hour_utc": ["6", "06:00", "22-1", "12 6"],
    "frequency_mhz": ["6.1", "6100 kHz", "9.6 6.1", "4.438-4.65"],
}


def degrees(limit):
    return lambda dice: f"{dice.uniform(-limit, limit):.3f}"


PLACES = {
    f"{end}_{key}": degrees(limit)
    for end in ("tx", "rx")
    for key, limit in (("lat", 90), ("lon", 180))
}
NAMED = {"circuit": lambda dice: f"São {dice.random()}"}
PAIRS = {"tx_name": list(STATIONS), "rx_name": list(STATIONS)}
EQUIPMENT = {
    "power_w": ["", "400", "400 W", "1e3"],
    "tx_antenna": ["", "HR 4/4/0.5", "wire.23"],
    "bandwidth": ["", "3 kHz", "3000 Hz"],
    "required_snr": ["", "10 dB", "45 dB-Hz"],
    "noise": ["", "Quiet rural"],
    "long_path": ["", "yes", "no"],
}
AREA = {"from": "oslo", "points": ["JN61", "JN62"], "hours_utc": 6, "frequencies_mhz": 6.1}
# The columns, each with its choice of cells, and the keys of the study that names the list.
LISTS = {
    "unrelated": (NAMED | PLACES | TIMES, {}),
    "unnamed": (PLACES | TIMES | EQUIPMENT, {}),
    "other angles": (
        PLACES | TIMES | {"tx_lat": ["52N18", "-0.0", "1e-5"], "rx_lon": ["357.28", "2", "-3"]},
        {},
    ),
    "locators": ({"tx_place": ["JO59", "52N 2W"], "rx_place": ["JN61"]} | TIMES, {}),
    "stations, many times each": (PAIRS | TIMES, {}),
    "stations with equipment": (NAMED | PAIRS | TIMES | EQUIPMENT, {}),
    "one end named": (
        {"tx_name": ["oslo"], "rx_place": ["JN61", "JN62"], "power_kw": ["1", "2"]} | TIMES,
        {},
    ),
    "ends of both kinds": (NAMED | PAIRS | TIMES | {"rx_place": ["", "JN62"]}, {}),
    "named places": (NAMED | PLACES | TIMES | {"tx_name": ["", "a", "b"]}, {}),
    "times from the study": (
        PLACES | {key: ["", *cells] for key, cells in TIMES.items()},
        {"hours_utc": [1, 2], "r12": {"1": 20, "2": 30, "11": 40, "12": 50}},
    ),
    "no times at all": (PLACES, {"hours_utc": 3}),
    "planned": (PAIRS | {"month": TIMES["month"]}, {"planning": True}),
    "beside an area with an interferer": (
        PLACES | TIMES,
        {"required_sir_db": 9, "areas": {"south": AREA | {"interferers": {"from": "lima"}}}},
    ),
    "in a network": (
        PAIRS,
        {"networks": {"net": {"from": "oslo", "to": "lima"}}, "hours_utc": 3},
    ),
}


@pytest.fixture
def study_of(tmp_path):
    (tmp_path / "wire.23").write_text("Dipole\n8 parameters\n0\n23\n13\n.005\n10\n20\n12\n0\n")

    def write(columns, keys, changes=()):
        dice = random.Random(1)
        rows = [
            {key: its(dice) if callable(its) else dice.choice(its) for key, its in columns.items()}
            for _ in range(COUNT)
        ]
        for number in changes:
            rows[number] |= changes[number]
        with (file := tmp_path / "list.csv").open("w", encoding="utf-8", newline="") as text:
            writer = csv.DictWriter(text, dict.fromkeys(key for row in rows for key in row))
            writer.writeheader()
            writer.writerows(rows)
        top = {"name": "list", "months": 1, "r12": 70, "frequencies_mhz": [6.1, 9.6]}
        return top | {"stations": STATIONS, "circuits": file} | keys

    return write


def row_by_row(keys, **options):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(circuit_list, "MAX_CIRCUITS_PLANNED_UNASKED", COUNT)
        study = load_study(keys, **options).study
    assert type(study.circuits) is tuple
    return study


@pytest.mark.parametrize("name", LISTS)
def test_columns_give_what_rows_do(study_of, name):
    keys = study_of(*LISTS[name])
    fast, plain = load_study(keys).study, row_by_row(keys)
    assert fast.listed_demands is not None
    assert json.dumps(fast.as_json()) == json.dumps(plain.as_json())
    assert fast == plain == Study.model_validate(fast.model_dump(mode="json"))
    assert fast.model_dump_json() == plain.model_dump_json()
    assert (fast.circuits[-1], fast.circuits[3:5]) == (plain.circuits[-1], plain.circuits[3:5])
    assert fast.demands == plain.demands
    assert fast.predictions_asked() == plain.predictions_asked()
    ours, theirs = (plan(study, partition_weight=2000) for study in (fast, plain))
    for tables, expected in zip(
        *([one.run_tables, *one.partitions] for one in (ours, theirs)), strict=True
    ):
        assert tables.keys() == expected.keys()
        for table, rows in tables.items():
            pd.testing.assert_frame_equal(
                rows, expected[table], check_dtype=False, check_exact=True
            )


def test_a_month_from_the_command_line_replaces_every_rows(study_of):
    study = load_study(study_of(*LISTS["unrelated"]), month="2027-05").study
    months = {epoch.month for one in study.demands for epoch in one.timetables[0].epochs}
    assert list(map(str, months)) == ["2027-05"]


TWIN = {"circuit": "twin", "tx_lat": "1", "tx_lon": "2", "rx_lat": "3", "rx_lon": "4"}


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"tx_lat": "90.001"}, "'tx_lat': '90.001' is not a latitude"),
        ({"rx_lon": "-180.5"}, "'rx_lon': '-180.5' is not a longitude"),
        ({"rx_lon": "3.00E+01"}, "'rx_lon': '3.00E.01' could be a power of ten"),
        ({"rx_lat": "nan"}, "'rx_lat': 'nan' is not a latitude"),
        ({"rx_lat": ""}, "'rx_lat': 'lat' is missing"),
        ({"rx_lat": "", "rx_lon": ""}, "the receiver is not given"),
        ({"rx_place": "JN61"}, "'rx_place': lat or lon is given too"),
        ({"rx_lat": "", "rx_lon": "", "rx_name": "roma"}, "'roma' is not among the stations"),
        ({"circuit": "x" * 201}, "'circuit': String should have at most 200"),
        ({"tx_name": "x" * 201}, "'tx_name': String should have at most 200"),
        ({"month": "13"}, "'month': .*13"),
        ({"r12": "301"}, "'r12': The value should be less than or equal to 300"),
        ({"hour_utc": "25"}, "'hour_utc': '25' is not an hour"),
        ({"frequency_mhz": "6100"}, "'frequency_mhz': '6100' looks like kHz"),
        ({"frequency_khz": "6100"}, "'frequency_khz': another column gives"),
        ({"power_kw": "1", "power_w": "5"}, "'power_w': power_kw is given too"),
        ({"bandwidth": "3"}, "'bandwidth': '3' could be in Hz or kHz"),
        ({"tx_antenna": "gone.13"}, "'tx_antenna': .*'gone.13' was not found"),
        (TWIN | {"rx_lon": "5"}, "'circuit': An earlier .* another pair of ends"),
        (TWIN | {"tx_name": "a"}, "'circuit': An earlier .* another pair of ends"),
        (TWIN | {"power_kw": "2"}, "'circuit': An earlier .* another power_kw"),
        ({"frequency_mhz": "21"}, "No rx_antenna serves 21 MHz"),
        ({"month": "5", "r12": ""}, "'r12': r12 has no value for May"),
    ],
)
def test_a_fault_deep_in_a_long_list_names_its_cell(study_of, cells, message):
    top = {"rx_antenna": {"type": "isotropic", "to_mhz": 20}, "r12": {"1": 70}}
    keys = study_of(NAMED | PLACES | TIMES, top, {5: TWIN, 110: cells, 120: cells})
    with pytest.raises(InputError, match=rf"^\S*list\.csv, line 112\b.*{message}") as fast:
        load_study(keys)
    with pytest.raises(InputError) as plain:
        row_by_row(keys)
    assert str(fast.value) == str(plain.value)


def test_of_faults_in_two_columns_the_earlier_row_is_named(study_of):
    changes = {50: {"bandwidth": "3"}, 60: {"frequency_khz": "6100"}, 70: {"tx_name": ""}}
    with pytest.raises(InputError, match="line 52, column 'bandwidth'"):
        load_study(study_of(PAIRS | TIMES, {}, changes))


def test_a_list_by_itself_names_the_first_row_that_lacks_a_value(study_of):
    keys = study_of(PLACES | TIMES, {}, {100: {"frequency_mhz": ""}, 110: {"month": ""}})
    with pytest.raises(InputError, match="line 102: the row has no frequency_mhz"):
        load_study(keys["circuits"])


def test_an_area_cannot_take_a_listed_circuits_name(study_of):
    area = AREA | {"points": {"a": "JN61"}}
    keys = study_of(NAMED | PLACES, {"areas": {"south": area}}, {7: {"circuit": "south:a"}})
    with pytest.raises(InputError, match="Two circuits would be called 'south:a'"):
        load_study(keys)


def test_no_rule_of_the_models_spans_the_groups_that_are_checked_apart():
    """Before adding a rule here, see "Long lists" in docs/architecture.md."""
    rules = {
        model: {*found.model_validators, *found.field_validators}
        for model in (Circuit, Station)
        for found in [model.__pydantic_decorators__]
    }
    assert rules == {
        Circuit: {"_one_power", "_one_snr", "_one_requirement"},
        Station: {"_one_power", "_from_text"},
    }
