import subprocess
import sys

import pytest
from pydantic import TypeAdapter, ValidationError

from skywave.schemas.antennas import (
    AntennaModel,
    AzimuthTable,
    Curtain,
    Dipole,
    Ground,
    Isotropic,
    LogPeriodic,
    Monopole,
    Quadrant,
    Rhombic,
    Tropical,
    Whip,
)

ADAPTER = TypeAdapter(AntennaModel)
FOUR_BY_TWO = {"dipoles_wide": 4, "dipoles_high": 2, "height_wavelengths": 0.5}
WRITTEN = [
    ("isotropic", Isotropic()),
    (" Whip", Whip(length_m=1)),
    ("monopole", Monopole(height_wavelengths=0.25)),
    ({"type": "dipole"}, Dipole(length_wavelengths=0.5, height_wavelengths=0.5)),
    (
        {"type": "dipole", "height_m": "12", "ground": {"permittivity": "80"}},
        Dipole(height_m=12, ground=Ground(permittivity=80)),
    ),
    ("HR 4/2/0.5", Curtain(**FOUR_BY_TWO)),
    ("ahr(s)4 / 2 / .5", Curtain(**FOUR_BY_TWO)),
    ("CHR4/2/0.5", Curtain(**FOUR_BY_TWO, reflector="tuned")),
    ("H 4/2/0.5", Curtain(**FOUR_BY_TWO, reflector="none")),
    ({"type": "HRS 4/2/0.5", "slew_deg": "-15"}, Curtain(**FOUR_BY_TWO, slew_deg=-15)),
    ("T 1/2/0.3", Tropical(dipoles_wide=1, dipoles_deep=2, height_wavelengths=0.3)),
    ("HQ 2/0.4", Quadrant(dipoles_high=2, height_wavelengths=0.4)),
    ("RH 95/62/25", Rhombic(leg_length_m=95, half_obtuse_angle_deg=62, height_m=25)),
    (
        "LPH 12/30/10/20/2/15/300",
        LogPeriodic(
            elements=12,
            boom_length_m=30,
            shortest_height_m=10,
            longest_height_m=20,
            shortest_half_length_m=2,
            longest_half_length_m=15,
            feeder_impedance_ohm=300,
        ),
    ),
    (
        {"type": "azimuth-table", "gains_dbi": [[1, "2.5"], "3\t 4"]},
        AzimuthTable(gains_dbi=("1 2.5", "3 4")),
    ),
]


@pytest.mark.parametrize(("written", "model"), WRITTEN)
def test_what_users_write_becomes_a_model(written, model):
    assert ADAPTER.validate_python(written) == model


@pytest.mark.parametrize("model", [model for _, model in WRITTEN])
def test_a_model_comes_back_from_json_with_the_same_hash(model):
    assert ADAPTER.validate_json(ADAPTER.dump_json(model)) in {model}


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("dipol", "Did you mean 'dipole'"),
        ({"height_m": 3}, "needs a type"),
        ("HR 4/4", "HR takes 3 numbers, not 2"),
        ("XY 4/4", "no antenna notation"),
        ("HR 4/4/50", "less than or equal to 5"),
        ({"type": "HR 4/4/1", "dipoles_wide": 2}, "already gives dipoles_wide"),
        ({"type": "HR 1/4/1", "slew_deg": 10}, "cannot slew"),
        ({"type": "dipole", "height": 3}, "Extra inputs"),
        ({"type": "dipole", "height_m": "nan"}, "finite"),
        ({"type": "dipole", "height_m": 3, "height_wavelengths": 1}, "not both"),
        ("LPH 12/30/10/20/15/2/300", "less than longest_half_length_m"),
        ("LPH 12/5/10/20/2/15/300", "difference between the two heights"),
        ({"type": "elevation_table", "gains_dbi": "1 nan"}, "'nan' is no gain"),
        ({"type": "elevation_table", "gains_dbi": [1, None]}, "'None' is no gain"),
        ({"type": "elevation_table", "gains_dbi": 3}, "2 to 901 gains"),
        ({"type": "azimuth_table", "gains_dbi": ["1 2", "1 2 3"]}, "same number"),
        ({"type": "frequency_table", "frequencies_mhz": [3, 4], "gains_dbi": ["1 2"]}, "each row"),
        (
            {"type": "frequency_table", "frequencies_mhz": [4, 3], "gains_dbi": ["1 2"] * 2},
            "rising",
        ),
    ],
)
def test_a_fault_is_named(written, message):
    with pytest.raises(ValidationError, match=message):
        ADAPTER.validate_python(written)


def test_the_json_schema_allows_text_and_describes_every_key():
    schema = ADAPTER.json_schema()
    assert {"type": "string"} in schema["anyOf"]
    keys = [item for model in schema["$defs"].values() for item in model["properties"].items()]
    assert {name for name, key in keys if "description" not in key} == {"type"}


def test_the_models_import_without_numpy():
    code = "import sys, skywave.schemas.antennas; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
