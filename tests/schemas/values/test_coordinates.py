import pytest
from pydantic import TypeAdapter

from skywave.schemas.values import Latitude, Longitude, parse_locator, parse_place

latitude = TypeAdapter(Latitude).validate_python
longitude = TypeAdapter(Longitude).validate_python


@pytest.mark.parametrize(
    ("parse", "expected", "spellings"),
    [
        (latitude, 52.31, [52.31, "+52.31", "52.31N", "n52.31", "52.31° N", "52,31", "5.231E+01"]),
        (latitude, 52.25, ["52N15", "52 N 15", "52°15'", "N 52° 15.0'", "52:15"]),
        (latitude, 52.325, ["52N19'30\"", "52N1930", "52°19′30″N", "52 19 30 N", "52d19m30s"]),
        (latitude, 52.325, ["52º 19’ 30'' N", "52-19-30N", "52°19.5'N"]),
        (latitude, -0.5, ["0S30", "-0 30", "−0.5", "0°30'S", "0 30 00 s", "0d30m00sS", "-.5"]),
        (longitude, 4.75, ["4E45", "004E45", "4.75E", "E4 45"]),
        (longitude, -2.72, ["2.72W", 357.28, "357.28E"]),
        (longitude, 1e-05, [1e-05, "1e-05"]),
        (longitude, 180, [180]),
        (longitude, -180, [-180, "180W"]),
        (longitude, 0, [360]),
    ],
)
def test_spellings(parse, expected, spellings):
    parsed = [parse(spelling) for spelling in spellings]
    assert parsed == pytest.approx([expected] * len(spellings), abs=1e-12)


@pytest.mark.parametrize(
    ("parse", "message", "values"),
    [
        (latitude, "N or S.*swapped", ["4.75E", "2W43", "1E1"]),
        (longitude, "E or W.*swapped", ["52N19"]),
        (latitude, "-90 to 90", [90.01, "90S01"]),
        (longitude, "run degrees and minutes together", ["00130W", "0445"]),
        (longitude, "-180 to 360", [-180.5, 361, "181W"]),
        (latitude, "twice", ["-52S", "N52N"]),
        (latitude, "60 or more", ["52N60", "52 19 75"]),
        (latitude, "Write it like", ["52.5N19", "52.19.30", "north", True, '52°30"']),
        (longitude, "power of ten", ["1e2", "3.00E+01", "4.00E+45"]),
    ],
)
def test_refusals_name_the_cure(parse, message, values):
    for value in values:
        with pytest.raises(ValueError, match=message):
            parse(value)


@pytest.mark.parametrize(
    ("locator", "centre"),
    [
        ("JJ00", (0.5, 1)),
        ("AA00aa", (-90 + 1.25 / 60, -180 + 2.5 / 60)),
        ("rr99XX", (90 - 1.25 / 60, 180 - 2.5 / 60)),
        ("FN31pr", (41 + 43.75 / 60, -72 - 42.5 / 60)),
        ("JJ00aa00", (0.125 / 60, 0.25 / 60)),
    ],
)
def test_a_locator_is_the_centre_of_its_square(locator, centre):
    assert parse_locator(locator) == parse_place(locator) == pytest.approx(centre)


@pytest.mark.parametrize("text", ["JS00", "JJ0", "JJ00ay", "JJ", ""])
def test_bad_locators(text):
    with pytest.raises(ValueError, match="not a Maidenhead locator"):
        parse_locator(text)


@pytest.mark.parametrize(
    "text",
    [
        "52.25, -2.75",
        "52.25,-2.75",
        "(52.25 -2.75)",
        "52,25; -2,75",
        "52,25 -2,75",
        "52,25, -2,75",
        "52N15 2W45",
        "52.25N2.75W",
        "52 15 N 2 45 W",
        "N 52° 15' W 2° 45'",
        "52°15'00\"N 2°45'00\"W",
    ],
)
def test_pairs(text):
    assert parse_place(text) == (52.25, -2.75)


@pytest.mark.parametrize(
    "text", ["London", "52.25", "52 15 2 45", "1, 2, 3", "2W45 52N15", "52,25,2", "52 15,2 45"]
)
def test_what_is_not_clearly_a_pair_is_refused(text):
    with pytest.raises(ValueError, match=r"not a (place|latitude)"):
        parse_place(text)
