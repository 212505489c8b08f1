import math

import pytest
from helpers import small_study

from skywave.formats.antenna_files import open_antenna_file
from skywave.formats.studies import load_study
from skywave.schemas.antennas import (
    ANTENNA_MODEL,
    Curtain,
    Dipole,
    Ground,
    Isotropic,
    LogPeriodic,
    Rhombic,
)
from skywave.schemas.errors import InputError, InputWarning
from skywave.transforms.antennas import gain_dbi, peak_gain_dbi

GROUND = Ground(permittivity=15, conductivity_s_per_m=0.02)
TUNED = {
    "type": "CHR 2/3/0.4",
    "design_frequency_mhz": 9,
    "slew_deg": 10,
    "reflector_current_ratio": 0.6,
}


def text_of(*parameters, rows=()):
    """A file as Fortran writes it, where a wide negative gain touches the one before."""
    lines = ["Mast at Orléans", f"{len(parameters):2}    {len(parameters):2} parameters"]
    lines += [f"{value:6}  [{index:2}] Label:" for index, value in enumerate(parameters, 1)]
    for lead, gains in rows:
        for start in range(0, len(gains), 10):
            numbers = "".join(f"{gain:7.3f}" for gain in gains[start : start + 10])
            lines.append(f"{'' if start else lead:9}{numbers}")
    return "\n".join(lines) + "\n"


def slope(at_horizon):
    return [at_horizon - elevation / 10 for elevation in range(91)]


BY_ELEVATION = text_of(6, 11, -2, rows=[("", slope(-5))])
BY_AZIMUTH = text_of(6, 13, 0, 9, rows=[(n, slope(-n / 20)) for n in range(360)])
BY_FREQUENCY = text_of(6, 14, 9, rows=[(f"{n:2} -1.50", slope(-n)) for n in range(1, 31)])


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "mast.ant").write_bytes(text.encode(encoding))
        return open_antenna_file(tmp_path / "mast.ant").model

    return read


@pytest.mark.parametrize(
    ("text", "expected_dbi"),
    [
        (text_of(4.5, 0), 4.5),
        (BY_ELEVATION, 6 - 5 - 7),
        (BY_AZIMUTH, -100 / 20 - 7),
        (BY_FREQUENCY, 6 - 12 - 7),
    ],
    ids=["0", "11", "13", "14"],
)
def test_the_maximum_gain_is_added_except_in_type_13(read, text, expected_dbi):
    assert gain_dbi(read(text), 12, 100, 70) == pytest.approx(expected_dbi, abs=1e-4)


def test_parameter_files_become_models(read):
    assert read(text_of(0, 0)) == Isotropic()
    assert read(text_of(0, 23, 15, 0.02, 7, -0.4, 11, 0)) == Dipole(
        length_wavelengths=0.4, height_m=11, ground=GROUND
    )
    assert read(text_of(20, 7, 15, 0.02, 7, 90, 25, 65)) == Rhombic(
        leg_length_m=90, height_m=25, half_obtuse_angle_deg=65, ground=GROUND
    )
    assert read(text_of(9, 5, 15, 0.02, 7, 12, 4, 28, 30, 10, 20, 300)) == LogPeriodic(
        elements=12,
        shortest_half_length_m=2,
        longest_half_length_m=14,
        boom_length_m=30,
        shortest_height_m=10,
        longest_height_m=20,
        feeder_impedance_ohm=300,
        ground=GROUND,
    )
    curtain = read(text_of(18, 1, 15, 0.02, 7, 2, 3, 15, 0.8, -10, 0.3, 1, 5))
    assert curtain.screen_spacing_wavelengths == pytest.approx(1 / 20, rel=1e-3)
    assert curtain == Curtain(
        dipoles_wide=2,
        dipoles_high=3,
        design_frequency_mhz=15,
        height_wavelengths=0.8,
        slew_deg=-10,
        reflector_distance_wavelengths=0.3,
        screen_spacing_wavelengths=curtain.screen_spacing_wavelengths,
        screen_wire_diameter_mm=5,
        ground=GROUND,
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_how_it_was_saved_makes_no_difference(read, encoding):
    assert read(BY_ELEVATION.replace("\n", " \r\n\r\n"), encoding) == read(BY_ELEVATION)


def test_the_title_may_be_blank(read):
    assert read(BY_ELEVATION.replace("Mast at Orléans", "")) == read(BY_ELEVATION)


def antenna_of(folder, text, **keys):
    (folder / "mast.ant").write_text(text)
    study = small_study(tx_antenna={"file": folder / "mast.ant", **keys})
    return load_study(study).study.tx_antenna[0]


@pytest.mark.parametrize("sizes", [(23, 15, 0.02, 7, -0.5, 11), (22, 15, 0.02, 7, -0.25)])
def test_a_gain_above_a_dipole_is_added_to_the_studys_own(tmp_path, sizes):
    assert antenna_of(tmp_path, text_of(0, *sizes, 3)).gain_db == 3
    assert antenna_of(tmp_path, text_of(0, *sizes, 3), gain_db="-1").gain_db == 2


def test_a_study_is_told_of_a_type_13_that_leaves_its_gain_to_the_header(tmp_path):
    with pytest.warns(InputWarning, match=r"6 dBi is not added.*gain_db: 6"):
        assert antenna_of(tmp_path, BY_AZIMUTH).gain_db == 0


@pytest.mark.filterwarnings("ignore:.*taken as")
@pytest.mark.parametrize(
    ("parameters", "keys"),
    [
        ((2, 2, 3, 9, 0.4, 10, 0.6), TUNED),
        ((3, 2, 3, 9, 0.4, 10, 0.6), TUNED),
        ((4, 2, 1, 5, 0.3, 0), {"type": "T 2/1/0.3", "design_frequency_mhz": 5}),
        ((8, 6, 0.3), {"type": "HQ 1/0.3", "design_frequency_mhz": 6}),
        ((9, 1.2, 0.3), {"type": "HQ 1/0.3", "design_ratio": 1.2}),
        ((10, 8, 9, 3, 120), {"type": "monopole", "height_m": 8}),
        ((22, 12, 0), {"type": "monopole", "height_m": 12}),
    ],
)
def test_the_other_types_fit_the_models(read, parameters, keys):
    kind, *sizes = parameters
    expected = ANTENNA_MODEL.validate_python({**keys, "ground": GROUND})
    assert read(text_of(0, kind, 15, 0.02, 7, *sizes)) == expected


def test_a_design_ratio_cuts_the_antenna_that_far_from_each_frequency():
    by_ratio = ANTENNA_MODEL.validate_python({"type": "CHR 2/2/0.5", "design_ratio": 1.25})
    for mhz in (5, 20):
        fixed = by_ratio.model_copy(
            update={"design_ratio": None, "design_frequency_mhz": mhz * 0.8}
        )
        assert gain_dbi(by_ratio, mhz, 20, 15) == pytest.approx(gain_dbi(fixed, mhz, 20, 15), 1e-4)


def test_a_reflectors_current_sets_the_ratio_of_front_to_back():
    model = ANTENNA_MODEL.validate_python({"type": "CHR 2/2/0.5", "reflector_current_ratio": 0.5})
    front, back = gain_dbi(model, 10, [0, 180], 2)
    assert front - back == pytest.approx(20 * math.log10(1.5 / 0.5), abs=0.01)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not an antenna file"),
        ("name,gain\nmast,3\n", "not an antenna file"),
        (text_of(0, 24, 4), "type 24 cannot be read.*Export the pattern"),
        (text_of(0, 4, 15, 0.02, 7, 2, 2, 5, 0.3, 15), "slewed by 15°"),
        (text_of(20, 7, 15, 0.02, 7, 90, 25), r"parameter \[8\] is missing"),
        (text_of(20, 7, 15, 0.02, 7, 90, 25, 20), "half_obtuse_angle_deg is 20"),
        (BY_ELEVATION.replace("[ 2]", "[ 3]"), r"line 4: parameter \[2\] belongs here"),
        (BY_ELEVATION.replace("-5.100", "-5,100"), "line 6: '-5,100' is not a number"),
        (BY_ELEVATION.replace("-5.100", "510.0"), "'516.0' is no gain"),
        (BY_ELEVATION.replace("-5.100", ""), "91 numbers after its header, but the file has 90"),
        (BY_AZIMUTH.replace("-0.100", "", 1), "azimuth 1 should start here"),
    ],
    ids=range(11),
)
def test_a_fault_is_named_with_its_place(read, text, message):
    with pytest.raises(InputError, match=f"mast.ant.*{message}"):
        read(text)


# The header's gain is at the operating frequency. Types 3 and 9 have only approximate models, and
# type 8's sample gives a nominal 4 dB.
@pytest.mark.filterwarnings("ignore:.*taken as")
@pytest.mark.parametrize(
    ("kind", "mhz", "limit_db"),
    [
        ("02", 7.125, 0.2),
        ("03", 30, 1.5),
        ("04", 10, 0.2),
        ("08", 10, 1.5),
        ("09", 10, 3),
        ("10", 10, 0.2),
    ],
)
def test_peaks_agree_with_ntias_samples(shared, kind, mhz, limit_db):
    file = open_antenna_file(shared / f"data/ntia/sample.{kind}")
    error_db = peak_gain_dbi(file.model, mhz) - file.maximum_dbi
    print(f"type {kind}, ours less theirs: {error_db:+.2f} dB")
    assert abs(error_db) < limit_db


def test_every_real_file_is_read(shared):
    paths = [*(shared / "data/antennas").iterdir(), *(shared / "data/iturhfprop").glob("*.13")]
    peaks = {path.name: peak_gain_dbi(open_antenna_file(path).model, 10) for path in paths}
    assert peaks["ntia_const17.voa"] == 17
    assert peaks["itu_218-10_0.t13"] == pytest.approx(23.44)
    assert peaks["ntia_sample.14x"] - peaks["ntia_sample.14"] == pytest.approx(3)
