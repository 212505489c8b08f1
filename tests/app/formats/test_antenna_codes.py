from collections import Counter

import pytest

from skywave.formats.antenna_codes import model_for
from skywave.schemas.antennas import ANTENNA_MODEL
from skywave.schemas.errors import InputError

antenna = ANTENNA_MODEL.validate_python


def test_a_curtain_takes_the_slew_and_the_design_frequency():
    model, note = model_for("AHR(S)4/3/0.6 ", -15, 9.6)
    assert (model.reflector, model.slew_deg, model.design_frequency_mhz) == ("screen", -15, 9.6)
    assert note is None


def test_a_design_frequency_of_zero_is_the_working_one():
    assert model_for("CH2/1/0.4", 0, 0) == (antenna("H 2/1/0.4"), None)


def test_an_antenna_in_metres_needs_no_design_frequency():
    assert model_for("RH95/62/25", 0, 9.6) == (antenna("RH 95/62/25"), None)


@pytest.mark.parametrize(
    ("description", "slew_deg", "nearest", "said"),
    [
        ("EHR(S)2/2/0.6", 0, "CHR 2/2/0.6", "end-fed"),
        ("HX0.4", 0, "HQ 1/0.4", "crossed dipoles"),
        ("VM9/9/60/3", 0, {"type": "monopole", "height_m": 9}, "earth system"),
        ("LPV12/30/10/20/2/15/300", 0, "LPH 12/30/10/20/2/15/300", "vertical elements"),
        ("LPH12/30/2/42/2/15/300", 0, "LPH 12/50/2/42/2/15/300", "level distance"),
        ("AHR1/2/0.6", 10, "HR 1/2/0.6", "turned by 10°"),
    ],
)
def test_an_approximation_says_so(description, slew_deg, nearest, said):
    model, note = model_for(description, slew_deg, None)
    assert model == antenna(nearest)
    assert said in note


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        (("to be defined", 0, None), "no dimensions"),
        (("ZZ1/2", 0, None), "no antenna notation"),
        (("AHR4/4", 0, None), "takes 3 numbers"),
        (("AHR4/4/1", 80, None), "slew_deg is 80"),
        (("AHR4/4/1", 0, 9600), "design_frequency_mhz is 9600"),
    ],
)
def test_what_has_no_model_is_refused(asked, message):
    with pytest.raises(InputError, match=message):
        model_for(*asked)


def test_a_real_table_and_season_have_models(shared):
    def rows(name):
        lines = (shared / "data/hfcc" / name).read_text("latin-1").splitlines()
        return [line for line in lines if line.strip() and not line.startswith(";")]

    described = {int(row[:3]): row[4:54].strip() for row in rows("antenna.txt")}
    for description in set(described.values()) - {"to be defined"}:
        model_for(description)
    notes = Counter(
        model_for(described[int(row[68:71])], int(row[64:67]), int(row[96:101].strip() or 0) / 1e3)[
            1
        ]
        for row in rows("A26all00.TXT")
    )
    print(*(f"{count:5} {note or 'exact'}" for note, count in notes.most_common()), sep="\n")
    assert notes.total() == 3305
    assert notes[None] > 0.9 * 3305
