import re
import shutil

import pytest
from helpers import view_of

from skywave.formats.studies import load_study
from skywave.schemas.errors import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("ignore::skywave.schemas.errors.InputWarning")

DECK = """\
COMMENT   Lima to Perth
COEFFS    URSI
TIME         22    4    3    1
MONTH      202710.0011.00
SUNSPOT     40.  45.
LABEL     Lima                Perth
CIRCUIT   12.05S    77.04W    31.95S   115.86E  L     1
SYSTEM       2. 150. 3.00   8047.00 3.00 0.10
FREQUENCY  1.80 9.7011.8513.70 0.00
EXECUTE
QUIT
"""
CURTAIN = "HR\n13 parameters\n21\n1\n4\n.01\n10\n4\n4\n11\n.5\n0\n.25\n.8\n4\n"


def with_cards(*cards):
    return DECK.replace("EXECUTE", "\n".join([*cards, "EXECUTE"]))


def antenna(file, end=1, number=1, band=(2, 30), design=0, last=0):
    fields = f"{end:5}{number:5}{band[0]:5}{band[1]:5}{design:10.3f}"
    return f"ANTENNA   {fields}[{file:21}]120.0{last:10.4f}"


def epochs(demand):
    return [(str(month), r12) for times in demand.timetables for month, r12 in times.epochs]


@pytest.fixture
def read(tmp_path):
    def reader(text, name="deck.dat"):
        (tmp_path / name).write_text(text)
        return load_study(tmp_path / name).study

    return reader


@pytest.mark.parametrize("name", ["deck.dat", "deck.txt", "deck.in"])
def test_a_deck_is_read_by_column_whatever_the_suffix(read, name):
    with pytest.warns(InputWarning) as caught:
        [demand] = read(DECK, name).demands
    times, setup = demand.timetables[0], demand.setup
    assert (demand.names, demand.tx_lat, demand.rx_lons) == (["Lima-Perth"], -12.05, [115.86])
    assert epochs(demand) == [("2027-10", 40), ("2027-11", 45)]
    assert (times.hours_utc, times.frequencies_mhz) == ((1, 4, 22), (9.7, 11.85, 13.7))
    assert (setup.power_kw, setup.noise, setup.min_elevation_deg) == (1, "-150 dBW/Hz", 3)
    assert (setup.long_path, setup.time_percentages) == (True, (80,))
    assert setup.required_snr_db[0][1] == pytest.approx(47 - 34.771, abs=1e-3)
    told = "\n".join(str(warning.message) for warning in caught)
    assert "1.8 MHz is left out" in told and "its power of 2 is not used" in told
    assert "no counterpart: COEFFS, the multipath limits" in told


def test_numbers_out_of_their_columns_go_by_spaces(read):
    [demand] = read(
        with_cards("FREQUENCY 7.1 14.2", "SYSTEM     1.00  145 0.10   15-20.00")
    ).demands
    assert demand.timetables[0].frequencies_mhz == (7.1, 14.2)
    assert demand.setup.required_snr_db[0][1] == pytest.approx(-20 - 34.771, abs=1e-3)


def test_numbers_without_a_point_have_implied_decimals(read):
    cards = (
        "MONTH      2027 1000 1100",
        "CIRCUIT    1205S      7704W     3195S     11586E  L     1",
        "SYSTEM      100  150  300   80 4700",
        "FREQUENCY   970 1185 1370",
    )
    assert read(with_cards(*cards)).demands == read(DECK).demands
    assert read(with_cards("FREQUENCY $  9700 11850 13700")).demands == read(DECK).demands


def test_small_whole_numbers_are_taken_whole_with_a_warning(read):
    with pytest.warns(InputWarning, match=r"7 is read as 7.0, though VOACAP reads .* as 0.07"):
        [demand] = read(with_cards("FREQUENCY     7   14")).demands
    assert demand.timetables[0].frequencies_mhz == (7, 14)


@pytest.mark.parametrize(
    ("written", "noise"),
    [("-1", "city"), ("-2", "residential"), ("-3", "rural"), ("0", "quiet_rural")],
)
def test_noise_categories_and_a_lowest_angle_of_0(read, written, noise):
    [demand] = read(with_cards(f"SYSTEM       1.{written:>4}. 0.00  90. 48.0")).demands
    assert (demand.setup.noise, demand.setup.min_elevation_deg) == (noise, 3)


def test_an_execute_for_the_mufs_adds_nothing_to_a_whole_prediction(read):
    deck = DECK.replace("FREQUENCY", "METHOD        9\nEXECUTE\nMETHOD       30\nFREQUENCY")
    assert read(deck).demands == read(DECK).demands


@pytest.mark.parametrize(
    "card",
    [
        "AREA 0 0 -10 10 50 60 3 2 1",
        "AREA          0.0000    0.0000-10.000000 10.000000 50.000000+60.000000    3    2    1",
    ],
)
def test_an_area_in_degrees_includes_both_edges(read, card):
    [demand] = read(with_cards(card, "METHOD      130")).demands
    points = set(zip(demand.rx_lats, demand.rx_lons, strict=True))
    assert points == {(lat, lon) for lat in (50, 60) for lon in (-10, 0, 10)}


def test_an_area_may_go_round_the_world(read):
    [demand] = read(with_cards("AREA 0 0 0 360 10 10 5 1 1")).demands
    assert sorted(demand.rx_lons) == [-180, -90, 0, 90]


def test_no_break_spaces_pad_like_plain_ones(read):
    assert read(DECK.replace(" ", "\xa0")).demands == read(DECK).demands


def test_each_execute_predicts_with_the_cards_so_far(read):
    more = "MONTH      2027 1.00\nSUNSPOT     90. 3.00\nEXECUTE\nFREQUENCY  5.00\nEXECUTE\n"
    with pytest.warns(InputWarning, match="Q index, 3"):
        first, second = read(DECK.replace("QUIT", more)).demands
    assert epochs(first) == [("2027-10", 40), ("2027-11", 45), ("2027-01", 90)]
    assert (second.names, epochs(second)) == (["Lima-Perth (2)"], [("2027-01", 90)])


@pytest.mark.parametrize(
    ("on_card", "used"), [(0, (None, 1)), (9.5, (9.5, None)), (1.2, (None, 1.2)), (1.7, (None, 1))]
)
def test_the_card_gives_a_curtains_design_frequency_whatever_the_file_says(
    read, tmp_path, monkeypatch, on_card, used
):
    (folder := tmp_path / "elsewhere/Own").mkdir(parents=True)
    (folder / "hr.001").write_text(CURTAIN)
    deck = with_cards(antenna(r"own\HR.001", design=on_card, last=250))
    with pytest.raises(InputError, match=rf"line 10 .*Looked in {re.escape(str(tmp_path))}, "):
        read(deck)
    monkeypatch.setenv("SKYWAVE_ANTENNAS", str(folder.parent))
    [demand] = read(deck).demands
    [own] = demand.setup.tx_antenna
    assert (own.model.design_frequency_mhz, own.model.design_ratio, own.bearing_deg) == (*used, 120)
    assert demand.setup.power_kw == 250


def test_bands_keep_their_own_power_and_isotropes_their_gain(read):
    stock = "default/isotrope"
    cards = antenna(stock, band=(2, 10), last=1), antenna(stock, 1, 2, (10, 30), design=2, last=10)
    [demand] = read(with_cards(*cards, antenna(stock, 2, 3, last=6))).demands
    assert demand.setup.power_kw == 1
    assert [one.gain_db for one in demand.setup.tx_antenna] == [0, 12]
    assert demand.setup.rx_antenna[0].gain_db == 6


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("    3    1", "    3   -1", r"line 3 \(TIME\): the hours are in local time"),
        ("  40.  45.", "  40.", "line 5 .*one number for each"),
        ("12.05S", "12.05", "line 7 .*give the two ends"),
        ("12.05S", "92.05S", r"line 7 \(CIRCUIT\)"),
        ("L     1", "L     0", "line 7 .*short and the long"),
        (" 9.70", " 9,70", "line 9 .*'9,70' is not a number"),
        ("SUNSPOT ", "SUNSPOTS", "Did you mean SUNSPOT"),
        ("COEFFS    URSI", "METHOD      230    0", "line 2 .*signal-to-interference"),
        ("COEFFS    URSI", "METHOD      130    0", "no AREA card"),
        ("COEFFS    URSI", "FPROB      1.00 1.00 0.80 0.00", "line 2 .*scales the ionosphere"),
        ("COEFFS    URSI", "EFVAR         1 3.00", "line 2 .*ionosphere of its own"),
        ("COEFFS    URSI", "AREA 0 0 1 2 1 2 3 3 5", "line 2 .*kind is 5"),
        ("EXECUTE\n", "", "no EXECUTE card"),
        ("SYSTEM ", "COMMENT", "line 10 .*no SYSTEM card"),
    ],
)
def test_faults_name_their_card(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(DECK.replace(old, new))


@pytest.mark.parametrize(
    ("name", "outcome"),
    [
        ("hfcast_seattle_tokyo.echo.dat", 24 * 9),
        ("pat_input.dat", 1),
        ("voacapl_test01.dat", "'samples/sample.00' was not found"),
        ("voacaponline_polar.echo.dat", "'voaant/hvd025.ant' was not found"),
        ("INVALID_dvoacap_python_short_europe.voa", r"line 3 \(TIME\): give the first hour"),
    ],
)
def test_real_decks_run_or_say_why_not(shared, name, outcome):
    if isinstance(outcome, int):
        assert len(view_of(shared / "data/voacap" / name)) == outcome
    else:
        with pytest.raises(InputError, match=outcome):
            load_study(shared / "data/voacap" / name)


def test_the_deck_of_f2263_runs_as_printed(shared, tmp_path):
    text = (shared / "recommendations/f2263.txt").read_text(encoding="utf-8")
    (deck := tmp_path / "VAN2OTT.DAT").write_text(text[text.index("LINEMAX") :], encoding="utf-8")
    with pytest.raises(InputError, match=r"SAMPLE\.23' was not found"):
        load_study(deck)
    (tmp_path / "samples").mkdir()
    for name in ("sample.05", "sample.23"):
        shutil.copy(shared / f"data/antennas/ntia_{name}", tmp_path / "samples" / name)
    rows = view_of(deck)
    assert len(rows) == 18 * 8 * 11
    assert set(rows["r12"]) == {10, 60, 120}
    assert set(rows["hour_utc"]) == set(range(1, 24, 3))
