"""The models against NTIA's and ITU-R's figures. `pytest -rP` shows the errors that docs quote."""

import re

import numpy as np
import pytest

from skywave.formats.antenna_files import open_antenna_file
from skywave.schemas.antennas import ANTENNA_MODEL
from skywave.transforms.antennas import gain_dbi, peak_gain_dbi

antenna = ANTENNA_MODEL.validate_python
AZIMUTHS, ELEVATIONS = np.arange(360)[:, None], np.arange(91)


def assert_within(limit_db, errors_db):
    print(f"ours less theirs: {np.min(errors_db):+.2f} to {np.max(errors_db):+.2f} dB")
    assert np.abs(errors_db).max() <= limit_db


def listed_gains(path):
    """Peak gain at 1, 2, … 30 MHz."""
    return np.array(" ".join(re.findall("D_Gains =(.*)", path.read_text())).split(), float)


def test_curtain_peaks(shared):
    text = (shared / "data/README.md").read_text(encoding="utf-8")
    names, _, peaks = re.search(r"^\| 2/2/0.3 .*\n.*\n.*", text, re.MULTILINE)[0].splitlines()
    table = list(zip(names.strip("| ").split("|"), peaks.strip("| ").split("|"), strict=True))
    assert len(table) == 9
    errors = [peak_gain_dbi(antenna(f"HR {name}"), [6, 10, 21]) - float(db) for name, db in table]
    assert_within(0.7, errors)


@pytest.mark.parametrize(
    ("name", "written", "frequency_mhz"),
    [
        ("antennas/ntia_sample.13", "HR 4/4/0.5", 11.85),
        ("iturhfprop/dipole_14mhz_10m_aagl.13", {"type": "dipole", "height_m": 10}, 14),
    ],
)
def test_main_lobes_down_to_10_db(shared, name, written, frequency_mhz):
    theirs = gain_dbi(open_antenna_file(shared / "data" / name).model, 10, AZIMUTHS, ELEVATIONS)
    ours = gain_dbi(antenna(written), frequency_mhz, AZIMUTHS, ELEVATIONS)
    assert_within(1.5, (ours - theirs)[theirs > theirs.max() - 10])


def test_a_curtain_against_nec_with_the_same_column_spacing(shared):
    table = open_antenna_file(shared / "data/antennas/itu_218-10_0.t13").model
    model = antenna({"type": "HR 4/4/1", "column_spacing_wavelengths": 0.75})
    assert_within(0.3, peak_gain_dbi(model, 10) - peak_gain_dbi(table, 10))
    assert peak_gain_dbi(antenna("HR 4/4/1"), 10) - peak_gain_dbi(table, 10) < -1.2


@pytest.mark.parametrize(("suffix", "lowest_mhz", "highest_mhz"), [("05", 3, 30), ("07", 2, 18)])
def test_log_periodic_and_rhombic_peaks(shared, suffix, lowest_mhz, highest_mhz):
    path, band = (
        shared / f"data/antennas/ntia_sample.{suffix}",
        np.arange(lowest_mhz, highest_mhz + 1),
    )
    assert_within(
        2, peak_gain_dbi(open_antenna_file(path).model, band) - listed_gains(path)[band - 1]
    )


def test_rhombic_along_its_axis(shared):
    """Above 18 MHz its beam splits in two, and NTIA's figure is the gain between the halves."""
    path, band = shared / "data/antennas/ntia_sample.07", np.arange(2, 31)
    ours = gain_dbi(open_antenna_file(path).model, band[:, None], 0, np.arange(0, 90, 0.25)).max(
        axis=1
    )
    assert_within(2, ours - listed_gains(path)[band - 1])


def test_whip_from_5_to_80_degrees(shared):
    table = open_antenna_file(shared / "data/antennas/ntia_swwhip.voa").model
    ours, theirs = (gain_dbi(model, 10, 0, ELEVATIONS[5:81]) for model in (antenna("whip"), table))
    assert_within(3, ours - theirs)
