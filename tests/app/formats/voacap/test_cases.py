"""Decks of the kinds that people have, each with its right result."""

import pytest
from cases import CASES, with_patterns
from helpers import view_of

from skywave.formats.studies import load_study
from skywave.schemas.errors import InputWarning

pytestmark = pytest.mark.filterwarnings("ignore::skywave.schemas.errors.InputWarning")

FOLDER = CASES / "voacap"


def demand_of(name):
    [demand] = load_study(FOLDER / name).study.demands
    return demand


@pytest.mark.parametrize("name", ["zero.dat", "ratio.dat", "zero.yaml"])
def test_a_curtain_without_a_design_frequency_is_cut_for_each(name):
    snr_db = view_of(FOLDER / name).sort_values("frequency_mhz")["snr_db"]
    assert list(snr_db) == pytest.approx([9.7, 29.6, 39.7, 59.5], abs=0.1)


def test_an_area_in_kilometres_lies_round_its_centre():
    rows = view_of(FOLDER / "area.dat")
    steps = range(-3000, 3001, 600)
    expected = sorted(max((x * x + y * y) ** 0.5, 1) for x in steps for y in steps)
    assert sorted(rows["distance_km"]) == pytest.approx(expected, abs=0.02)
    # The first row runs from west to east along the southern edge: 3,000 km is 26.98°.
    demand = demand_of("area.dat")
    assert (demand.rx_lats[5], demand.rx_lons[5]) == pytest.approx((33.02, 10), abs=0.01)
    assert demand.rx_lons[0] < 10 < demand.rx_lons[10]


def test_a_type_13_gains_its_headers_maximum(tmp_path):
    rays = view_of(with_patterns("voacap", tmp_path) / "t13.dat", "link_budgets")
    assert set(rays["tx_gain_dbi"].dropna()) == {12}


def test_a_power_of_0_is_1_kw():
    assert demand_of("power.dat").setup.power_kw == 1


@pytest.mark.parametrize(
    ("name", "mhz"), [("dollar.dat", (6.075, 9.51, 15.105)), ("graph.dat", tuple(range(2, 31)))]
)
def test_the_other_forms_of_frequency(name, mhz):
    assert [times.frequencies_mhz for times in demand_of(name).timetables] == [mhz]


def test_a_deck_without_frequencies_gives_the_mufs():
    ours, usual = (
        view_of(FOLDER / name).groupby("hour_utc")["basic_muf_mhz"].first()
        for name in ("muf.dat", "noise.dat")
    )
    assert len(ours) == 24 and ours.equals(usual)


def test_a_noise_category():
    assert demand_of("noise.dat").setup.noise == "quiet_rural"


def test_a_vertical():
    [antenna] = demand_of("vertical.dat").setup.tx_antenna
    assert (antenna.model.type, antenna.model.height_wavelengths) == ("monopole", 0.25)


def test_a_frequency_between_two_bands_is_left_out():
    with pytest.warns(InputWarning, match=r"9.5 MHz is left out, since it lies in no antenna's"):
        assert demand_of("gap.dat").timetables[0].frequencies_mhz == (6, 15, 21.5)


def test_a_map():
    rows = view_of(FOLDER / "map.voa")
    assert len(rows) == 25 and set(rows["frequency_mhz"].astype(float).round(2)) == {11.85}
    assert set(rows["rx_lat"]) == {30, 37.5, 45, 52.5, 60}
    assert set(rows["rx_lon"]) == {-10, 0, 10, 20, 30}


def test_a_list_of_sites_as_an_areas_points():
    demand = demand_of("places.yaml")
    assert demand.names == ["a:NORTHSITE", "a:WESTSITE"]
    assert (*demand.rx_lats, *demand.rx_lons) == pytest.approx((60, 53.25, 10.5, -9.05))


@pytest.mark.parametrize("name", ["zero.dat", "t13.dat", "area.dat", "map.voa", "vertical.dat"])
def test_the_converted_study_asks_for_the_same(cli, tmp_path, name):
    file, study = with_patterns("voacap", tmp_path) / name, tmp_path / "study.yaml"
    assert cli("convert", file, "-o", study).returncode == 0
    assert load_study(study).study.demands == load_study(file).study.demands
