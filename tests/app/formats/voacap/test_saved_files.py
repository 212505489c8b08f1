"""Maps, saved circuits, and lists of sites and of circuits."""

import shutil

import pytest
from cases import CASES
from helpers import small_study

from skywave.formats.studies import load_study
from skywave.schemas.errors import InputError

pytestmark = pytest.mark.filterwarnings("ignore::skywave.schemas.errors.InputWarning")

MAP = (CASES / "voacap/map.voa").read_text()
SAVED = """\
Method   :   30=Complete system performance
Months   : 2027= 9.0010.00 0.00
Ssns     :         60   55    0
Hours    :    6   18    6 U=UT  at Transmitter
Transmit : 12.05S    77.04W   Lima, Peru
Receive  : 31.95S   115.86E   Perth                Long
Freqs    :  6075 15350     0
System   :  150     0.100   80   47     3.000     0.100
Fprob    : 1.00 1.00 1.00 0.00
Rec Ants :default /isotrope          0.00      4.00
Numants  :    2
Xmtr Ants: 1=  2 10  7.000 own     /curtain.001   195.0  10.00000
Xmtr Ants: 2= 10 30  0.000 default /isotrope        0.0 100.00000
"""
BATCH = """\
Made-up circuits
 LIMA                 12S03  77W02<>PERTH                31S57 115E51L
    2   30  own      curtain.001      9.000     195.0    50.000
 OSLO                 59N54  10E 6<>ROME                 41N54  12E30
"""


@pytest.fixture
def write(tmp_path):
    (tmp_path / "own").mkdir()
    shutil.copy(CASES / "voacap/curtain.001", tmp_path / "own")

    def writer(text, name="file.voa"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return writer


def demands(source):
    return load_study(source).study.demands


def test_each_column_makes_one_map(write):
    text = MAP.replace("3.00   0.00", "3.00   7.00").replace("70      0", "70     50")
    text = text.replace("12      0", "12     24").replace("11.850  0.000", "11.850  6.100")
    first, second = demands(write(text))
    assert (first.area, second.area) == ("NORTHSITE", "NORTHSITE (2)")
    [(epochs, hours, mhz)] = second.timetables
    assert ([(m.number, r12) for m, r12 in epochs], hours, mhz) == ([(7, 50)], (0,), (6.1,))
    assert first.predictions == second.predictions == 25


def test_in_an_inverse_map_every_point_transmits(write):
    found = demands(write(MAP.replace("Transmit :", "Receive  :").replace("Short", "Long")))
    assert len({(one.tx_lat, one.tx_lon) for one in found}) == 25
    assert {(*one.rx_lats, *one.rx_lons, one.setup.long_path) for one in found} == {(60, 10, True)}


def test_rec533_has_a_noise_category_and_a_bandwidth(write):
    system = "System   :    2     3.000   90   20      4000"
    text = MAP.replace("VOACAP", "REC533").replace(MAP.splitlines()[15], system)
    setup = demands(write(text))[0].setup
    assert (setup.noise, setup.bandwidth_hz, setup.required_snr_db[0][1]) == (
        "residential",
        4000,
        20,
    )


def test_a_saved_circuit(write):
    [found] = demands(write(SAVED))
    setup, (september, october) = found.setup, found.timetables
    assert (found.names, found.tx_lat, found.rx_lons) == (["Lima, Peru-Perth"], -12.05, [115.86])
    assert [(str(m), r12) for m, r12 in september.epochs + october.epochs] == [
        ("2027-09", 60),
        ("2027-10", 55),
    ]
    assert (october.hours_utc, october.frequencies_mhz) == ((6, 12, 18), (6.075, 15.35))
    assert (setup.long_path, setup.noise, setup.power_kw) == (True, "-150 dBW/Hz", 10)
    low, high = setup.tx_antenna
    assert (low.model.design_frequency_mhz, low.bearing_deg, high.gain_db) == (7, 195, 10)
    assert setup.rx_antenna[0].gain_db == 4


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (MAP, "3.00   0.00", "3.00   7.00", r"line 15 \(Freqs\): give a value under each of the 2"),
        (MAP, "    5    1", "    0    1", r"line 9 \(Gridsize\)"),
        (MAP, "Transmit : 60", "Transmit : 96", r"line 6 \(Transmit\).*latitude"),
        (MAP, "Coeffs   ", "Tilt     ", r"line 11 \(Tilt\).*does not know"),
        (MAP, "Pcenter  ", "Colors   ", "'Pcenter  :' is missing"),
        (SAVED, "U=UT", "L=LMT", "line 4 .*local time"),
        (SAVED, ":    2", ":    3", "line 11 .*has 2"),
    ],
    ids=range(7),
)
def test_faults_name_their_line(write, text, old, new, message):
    with pytest.raises(InputError, match=message):
        load_study(write(text.replace(old, new)))


@pytest.mark.parametrize(
    "text",
    [
        "Transmitters\nLIMA, Peru           12S03  77W02\nOSLO                 59N54  10E 6\n",
        "Two\nlines\n|=====NAME=====| LATITUDE|LONGITUDE|\nLIMA, Peru  12 03 S  77 02 W\n\n"
        "OSLO              59 54 N   10  6 E\n",
    ],
)
def test_a_list_of_sites_as_stations(write, text):
    sites = write(text, "transmit.def")
    [found] = demands(small_study(stations=sites, circuits=[{"from": "LIMA, Peru", "to": "OSLO"}]))
    ends = found.tx_lat, found.tx_lon, *found.rx_lats, *found.rx_lons
    assert ends == pytest.approx((-12.05, -77.0333, 59.9, 10.1), abs=1e-4)
    with pytest.raises(InputError, match=r"is a list of places.*stations: transmit.def"):
        load_study(sites)
    with pytest.raises(InputError, match=r"'ROME 41.9' is no site"):
        load_study(small_study(stations=write(text + "ROME 41.9\n", "transmit.def")))


def test_sites_of_one_name_are_told_apart(write):
    geo = (CASES / "voacap/places.geo").read_text().replace("WESTSITE ", "NORTHSITE")
    study = load_study(small_study(areas=[{"name": "a", "from": "rome", "points": write(geo)}]))
    assert [one.name for one in study.study.areas[0].points] == ["NORTHSITE", "NORTHSITE, IRELAND"]


def test_a_batch_of_circuits(write, cli):
    batch = write(BATCH, "voacap.cir")
    far, near = demands(small_study(circuits=batch))
    [curtain] = far.setup.tx_antenna
    assert (far.names, far.setup.long_path, far.setup.power_kw) == (["LIMA-PERTH"], True, 50)
    assert (curtain.model.design_frequency_mhz, curtain.bearing_deg) == (9, 195)
    assert (near.tx_lon, near.setup.long_path) == (pytest.approx(10.1), False)
    assert "has no months, R12 or frequencies" in cli("check", batch).stderr
    assert "frequencies_mhz:  # Fill this in." in cli("convert", batch).stdout


@pytest.mark.parametrize(
    ("name", "count"), [("area.ice", 961), ("area.rec", 961), ("saved.voa", 216)]
)
def test_real_files(shared, tmp_path, name, count):
    (tmp_path / "default").mkdir()
    for antenna in ("swwhip.voa", "const17.voa", "ccir.003"):
        shutil.copy(shared / f"data/antennas/ntia_{antenna}", tmp_path / "default" / antenna)
    [found] = demands(shutil.copy(shared / "data/ntia" / name, tmp_path))
    assert (found.predictions, found.setup.power_kw, found.tx_lon) == (count, 500, -5.9)


def test_a_real_list_of_sites(shared):
    study = load_study(
        small_study(
            stations=shared / "data/ntia/ncdxf.geo",
            circuits=[{"from": "VE8AT Canada", "to": "ZL6B New Zealand"}],
        )
    ).study
    assert len(study.stations) == 18 and study.demands[0].rx_lats == [-41.05]
