"""What saves typing: stars, meshes, both ways, emissions and bands."""

import jsonschema
import pytest
from helpers import small_study, tables_of

from skywave import InputError
from skywave.formats.json_schema import study_schema
from skywave.formats.studies import load_study


def demands(**changes):
    return load_study(small_study(**changes)).study.demands


@pytest.mark.parametrize(
    ("circuits", "names"),
    [
        ([{"from": "london", "to": ["rome", "ottawa"]}], "london-rome,london-ottawa"),
        ([{"from": ["rome", "ottawa"], "to": "london"}], "rome-london,ottawa-london"),
        ([{"from": "london", "to": "rome", "both_ways": "yes"}], "london-rome,rome-london"),
        ([{"from": "london", "to": "rome", "both_ways": False}], "london-rome"),
        ({"net": {"mesh": ["london", "rome"]}}, "net london-rome,net rome-london"),
        (
            [{"mesh": ["london", "rome", "ottawa"]}],
            "london-rome,london-ottawa,rome-london,rome-ottawa,ottawa-london,ottawa-rome",
        ),
        ([{"name": "place", "from": "london", "to": ["41.9N", "12.5E"]}], "place"),
    ],
)
def test_a_short_form_stands_for_its_circuits(circuits, names):
    assert [demand.names[0] for demand in demands(circuits=circuits)] == names.split(",")
    jsonschema.validate(small_study(circuits=circuits), study_schema())


def test_each_way_takes_the_entrys_settings_and_its_own_stations():
    stations = {
        "hub": {"place": "0N 0E", "power_kw": 5},
        "out": {"place": "3N 0E", "noise": "city"},
    }
    entry = {"from": "hub", "to": "out", "both_ways": True, "bandwidth_hz": 500}
    setups = [demand.setup for demand in demands(stations=stations, circuits=[entry])]
    assert [(s.power_kw, s.noise, s.bandwidth_hz) for s in setups] == [
        (5, "city", 500),
        (10, "rural", 500),
    ]


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("{from: a, to: [b, cc]}", "'cc' is not among the stations"),
        ("{from: a, to: [a, b]}", "'a' is at both ends"),
        ("{mesh: [a, b, a]}", "'a' is listed twice"),
        ("{mesh: a}", "List the names of 2 to"),
        ("{mesh: [a, b], to: c}", "Remove 'to'"),
        ("{from: a, to: b, both_ways: often}", "true or false"),
        ("{from: a, to: c, noise: loud}", "'loud'"),
        ("{from: a, to: c, emission: FT4}", "Use one of: SSB, "),
        ("{from: a, to: c, frequencies_mhz: 7-5}", "must rise"),
        ("{from: a, to: c, frequencies_mhz: 4438-4650}", "'4438-4650 kHz'"),
        ("{from: a, to: c, frequencies_mhz: 4-5 step 0}", "at least 3 kHz"),
    ],
)
def test_a_fault_is_reported_on_the_line_where_it_was_written(tmp_path, entry, message):
    (file := tmp_path / "study.yaml").write_text(
        "months: 1\nr12: 70\nfrequencies_mhz: 5\nstations: {a: 0N 0E, b: 1N 0E, c: 2N 0E}\n"
        f"circuits:\n  - {{mesh: [b, c]}}\n  - {entry}\n"
    )
    with pytest.raises(InputError, match=f"line 7 .*item 2.*{message}"):
        load_study(file)


@pytest.mark.parametrize(
    ("keys", "bandwidth_hz", "required_db"),
    [
        ({"emission": "SSB"}, 3000, [12.23]),
        ({"emission": "ssb-good"}, 3000, [29.23]),
        ({"emission": "cw"}, 500, [4.01]),
        ({"emission": "FT8"}, 2500, [-20.98]),
        ({"emission": "data"}, 3000, [24.23]),
        ({"emission": "AM"}, 4000, [34]),
        ({"emission": "AM", "bandwidth_hz": 5000}, 5000, [34]),
        ({"emission": "CW", "bandwidth_hz": 100}, 100, [11]),
        ({"emission": "CW", "required_snr_db": 6}, 500, [6]),
        ({"grades": {"a": {"emission": "CW"}, "b": {"emission": "AM"}}}, 500, [4.01, 43.03]),
    ],
)
def test_an_emission_sets_the_bandwidth_and_required_snr(keys, bandwidth_hz, required_db):
    stored = load_study(small_study(**keys)).study.as_json()
    own = [{"from": "london", "to": "rome", **keys}]
    for [demand, *_] in (
        demands(**keys),
        load_study(stored).study.demands,
        demands(circuits=own, bandwidth_hz=7, required_snr_db=99),
    ):
        assert demand.setup.bandwidth_hz == bandwidth_hz
        assert [db for _, db in demand.setup.required_snr_db] == pytest.approx(
            required_db, abs=0.01
        )


def test_an_emissions_source_is_kept_and_shown(cli):
    study = small_study(grades={"voice": {"emission": "SSB"}, "own": {"required_snr_db": 3}})
    rows = tables_of(study, "snr")["emissions"]
    assert set(rows["grade"]) == {"voice"}
    source = "47 dB in 1 Hz (ITU-R F.339-8, quoted at second hand)"
    assert rows["emission_source"][0].endswith(source)
    options = "--from IO91 --to JN61 --month 1 --r12 70 --hour 12 --frequency 9 --emission ssb"
    assert source in " ".join(cli("predict", *options.split()).stdout.split())


def test_a_band_gives_the_middles_of_its_equal_parts():
    bands = ["4-4.5", "5060-5100 kHz", "9 - 9.3 step 100 kHz", 20]
    [timetable] = demands(frequencies_mhz=bands)[0].timetables
    assert timetable.frequencies_mhz == (4.125, 4.375, 5.08, 9.05, 9.15, 9.25, 20)
