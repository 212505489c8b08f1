import re

import pandas as pd
import pytest
from cases import CASES, with_patterns
from helpers import view_of

from skywave.formats.studies import load_study
from skywave.schemas.errors import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("ignore::skywave.schemas.errors.InputWarning")

INPUT = """\
// Oslo to Rome
PathName "Oslo  to Rome"
PathTXName "Oslo"
Path.L_tx.lat 59.9
Path.L_tx.lng 10.7
TXAntFilePath "ISOTROPIC"
TXGOS 3.0
Path.L_rx.lat 41.9
Path.L_rx.lng 12.5
RXAntFilePath "ISOTROPIC"
Path.year 2027
Path.month 1, 10
Path.hour 1,12,24
Path.SSN 70
Path.frequency 6.1, 9.6
Path.txpower -10 // 100 W
Path.BW 2400
Path.SNRr 12
Path.SNRXXp 80
Path.ManMadeNoise "QUIETRURAL"
RptFileFormat = "RPT_E | RPT_PR"
"""
CORNERS = "LL.lat 40\nLL.lng 10\nUR.lat 44\nUR.lng 16\nlatinc 2\nlnginc 3\n"
DIPOLE = "Dipole\n8 parameters\n0\n23\n13\n.005\n10\n20\n12\n0\n"


@pytest.fixture
def read(tmp_path):
    def reader(text, name="path.in"):
        (tmp_path / name).write_text(text)
        return load_study(tmp_path / name).study

    return reader


@pytest.mark.parametrize("name", ["path.in", "path.txt", "path"])
def test_a_circuit_is_read_whatever_the_suffix(read, name):
    [demand] = read(INPUT, name).demands
    [times], setup = demand.timetables, demand.setup
    assert (demand.names, demand.tx_station) == (["Oslo to Rome"], "Oslo")
    assert (demand.tx_lat, demand.tx_lon, *demand.rx_lats, *demand.rx_lons) == (
        59.9,
        10.7,
        41.9,
        12.5,
    )
    assert [(str(month), r12) for month, r12 in times.epochs] == [("2027-01", 70), ("2027-10", 70)]
    assert (times.hours_utc, times.frequencies_mhz) == ((0, 1, 12), (6.1, 9.6))
    assert (setup.power_kw, setup.tx_gain_db, setup.bandwidth_hz) == (pytest.approx(0.1), 3, 2400)
    assert (setup.noise, setup.time_percentages) == ("quiet_rural", (80,))
    assert setup.required_snr_db == (("default", 12),)


def test_what_is_not_used_is_named(read):
    with pytest.warns(InputWarning) as caught:
        read(INPUT + "Path.SNRXp 3\nPath.BW 500\n")
    told = "\n".join(str(warning.message) for warning in caught)
    assert "no effect here: RptFileFormat." in told
    assert "line 22: Path.SNRXp is unknown, so it is not read. Did you mean 'Path.SNRXXp'?" in told
    assert "line 23: Path.BW is on line 17 too" in told


def test_a_digital_system(read):
    keys = 'Path.Modulation "DIGITAL"\nPath.SIRr 9\nPath.A 15\nPath.TW 2\nPath.FW 4\nPath.T0 0\n'
    windows = {"amplitude_ratio_db": 15, "time_window_ms": 2, "frequency_window_hz": 4}
    assert read(INPUT + keys).digital.model_dump(exclude_none=True) == windows | {
        "required_echo_sir_db": 9
    }
    system = read(INPUT + keys + "Path.T0 3\nPath.F0 1\n").digital
    assert (system.max_time_spread_ms, system.max_frequency_spread_hz) == (3, 1)


def test_corners_make_an_area(read):
    [demand] = read(INPUT + CORNERS).demands
    points = set(zip(demand.rx_lats, demand.rx_lons, strict=True))
    assert points == {(lat, lon) for lat in (40, 42, 44) for lon in (10, 13, 16)}


def test_corners_in_one_place_stand_in_for_the_receiver(read):
    with pytest.warns(InputWarning, match="the receiver is put at the corners, 40, 10"):
        [demand] = read(INPUT + "SE.lat 40\nSE.lng 10\nNW.lat 40\nNW.lng 10\n").demands
    assert (demand.rx_lats, demand.rx_lons) == ([40], [10])


def test_an_areas_beam_is_aimed_once_at_the_named_receiver(tmp_path):
    file = with_patterns("iturhfprop", tmp_path) / "area.in"
    rays = view_of(file, "link_budgets").dropna(subset="tx_gain_dbi")
    gains = {name.split(",")[1]: set(its) for name, its in rays.groupby("circuit")["tx_gain_dbi"]}
    assert gains == {"30": {10}, "-10": {-10}}
    # Along a parallel the great circle sets out at atan(cot(Δlon/2)/sin(lat)) from north.
    file.write_text(
        file.read_text().replace('"ISOTROPIC"', '"beam.13"').replace("SHORTPATH", "LONGPATH")
    )
    setup = load_study(file).study.demands[0].setup
    bearings = setup.tx_antenna[0].bearing_deg, setup.rx_antenna[0].bearing_deg
    assert bearings == pytest.approx((180 + 82.893, 180 - 82.893), abs=1e-3)
    file.write_text(file.read_text().replace("Path.L_rx", "// "))
    with pytest.raises(InputError, match=r"line 4 .*names no receiver"):
        load_study(file)


def test_a_gain_offset_is_not_added_to_a_file():
    with pytest.warns(InputWarning, match=r"line 5 \(TXGOS\): the 6 dB is not added"):
        rays = view_of(CASES / "iturhfprop/gos.in", "link_budgets")
    assert set(rays["tx_gain_dbi"].dropna()) == {3}


@pytest.mark.parametrize("name", ["comment.in", "no_bearing.in"])
def test_what_the_program_does_without_is_not_missed(name):
    assert view_of(CASES / "iturhfprop" / name)["snr_db"].notna().sum() == 1


def test_lines_without_a_key_and_remarks_after_a_value_are_passed_over(read):
    remarks = 'Ask "Ola about this\n-----\n* Path.SSN 5\n'
    text = INPUT.replace("SSN 70", "SSN 70 # smoothed").replace('"Oslo"', '"Oslo" the "capital"')
    assert read(text + remarks) == read(INPUT)


def test_frequencies_under_2_mhz_are_left_out():
    with pytest.warns(InputWarning, match="1.85 MHz is left out"):
        [demand] = load_study(CASES / "iturhfprop/low.in").study.demands
    assert demand.timetables[0].frequencies_mhz == (7.1, 14.1)


def test_a_noise_number_and_the_long_path(read):
    [demand] = read(INPUT.replace('"QUIETRURAL"', "150") + 'Path.SorL "LONGPATH"').demands
    assert (demand.setup.noise, demand.setup.long_path) == ("54 dB", True)


@pytest.mark.parametrize(("orientation", "bearing"), [("TX2RX", None), ("ARBITRARY", 270)])
def test_an_antenna_takes_its_bearing_only_if_it_is_aimed(read, tmp_path, orientation, bearing):
    (tmp_path / "wire.23").write_text(DIPOLE)
    text = INPUT.replace('TXAntFilePath "ISOTROPIC"', r'TXAntFilePath "C:\Ant\WIRE.23"')
    with pytest.warns(InputWarning, match="is taken to be .*wire.23"):
        [demand] = read(f'{text}AntennaOrientation "{orientation}"\nTXBearing -90\n').demands
    [antenna] = demand.setup.tx_antenna
    assert (antenna.model.length_m, antenna.bearing_deg) == (20, bearing)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Path.SSN 70\n", "", "Path.SSN is missing. Add"),
        ("SSN 70", "SSN many", r"line 14 \(Path.SSN\): 'many' is not a finite number"),
        ("SSN 70", "SSN 70,5", "line 14 .*give one number"),
        ("6.1, 9.6", "6100", "line 15 .*looks like kHz"),
        ("6.1, 9.6", "1.85", "line 15 .*covers 2 to 30 MHz"),
        ('"QUIETRURAL"', "-140", "line 20 .*special meaning"),
        ("tx.lng 10.7", "tx.lng 400", r"line 5 \(Path.L_tx.lng\)"),
        ("QUIETRURAL", "RURL", "line 20 .*Did you mean 'rural'"),
        ('RXAntFilePath "ISOTROPIC"', 'RXAntFilePath "gone.13"', "line 10 .*SKYWAVE_ANTENNAS"),
        ("// Oslo to Rome", CORNERS + "LR.lat 41", "LR.lat.*rectangle"),
        ("// Oslo to Rome", 'Path.SorL "LONG"', "line 1 .*SHORTPATH|LONGPATH"),
    ],
)
def test_faults_name_their_line(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(INPUT.replace(old, new))


@pytest.mark.parametrize(("name", "column"), [("1-8-84", 7), ("moscow_201805_10_31_B4", 4)])
def test_real_files_agree_with_the_programs_output(shared, name, column):
    """It takes the Sun an hour earlier, which moves single hours but hardly the day's mean."""
    file = shared / "data/iturhfprop" / f"{name}.in"
    lines = re.findall(r"^\d\d, \d\d,.*", file.with_suffix(".out").read_text(), re.MULTILINE)
    theirs = {int(row[1]) % 24: float(row[column]) for row in (line.split(",") for line in lines)}
    errors = view_of(file).set_index("hour_utc")["receiver_power_dbw"] - pd.Series(theirs)
    print(f"{name}: mean {errors.mean():+.2f} dB, r.m.s. {(errors**2).mean() ** 0.5:.2f} dB")
    assert abs(errors.mean()) < 0.5
    assert (errors.abs() < 3).all()


def test_real_files_run_or_name_their_antenna(shared):
    files = sorted((shared / "data/iturhfprop").glob("*.in"))
    assert len(files) == 5
    for file in files:
        if file.stem == "proppy_manual_beacon":
            with pytest.raises(InputError, match=r"o-cushcraft_r5\.n14' was not found"):
                load_study(file)
        else:
            assert view_of(file)["snr_db"].notna().all()
