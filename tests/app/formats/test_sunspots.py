import hashlib

import pytest

from skywave.formats.sunspots import read_sunspots
from skywave.schemas.errors import InputError
from skywave.schemas.sunspots import SunspotNumber
from skywave.schemas.values import Month

pytestmark = pytest.mark.filterwarnings("error")

MAY, JUNE = Month(2030, 5), Month(2030, 6)
SILSO_TEXT = "2030 05 2030.371   50.0   8.1   900 *\n2030 06 2030.453   -1.0  -1.0   910 *\n"
SILSO_CSV = "2030;05;2030.371;  50.0;  8.1;  900;0\n2030;06;2030.453;  -1.0; -1.0;  910;0\n"
SILSO_FORECAST = "2030 05  2030.371 :  50.0   4.0\n2030 06  2030.453 :  45.0   6.0\n"
NOAA_OBSERVED = '[{"time-tag": "2030-05", "ssn": 71.0, "smoothed_ssn": 50.0}]'
NOAA_FORECAST = '[{"time-tag": "2030-05", "predicted_ssn": 50.0, "high_ssn": 60.0}]'


@pytest.fixture
def read(tmp_path):
    def read(texts, months, **options):
        for number, text in enumerate(texts):
            (tmp_path / str(number)).write_bytes(text.encode())
        names = [str(number) for number in range(len(texts))]
        return read_sunspots(names, months, folder=tmp_path, cache=tmp_path / "cache", **options)

    return read


@pytest.mark.parametrize(
    ("text", "forecast"),
    [
        (SILSO_TEXT, False),
        (SILSO_CSV, False),
        ("\ufeff# copied\r\n" + SILSO_CSV.replace("\n", "\r\n"), False),
        (SILSO_FORECAST, True),
        (NOAA_OBSERVED, False),
        (NOAA_FORECAST, True),
    ],
)
def test_each_format_is_told_by_its_content(read, text, forecast):
    assert read([text], [MAY])[MAY] == SunspotNumber(
        month=MAY,
        r12=30,
        raw_value=50,
        factor=0.6,
        forecast=forecast,
        source="0",
        sha256=hashlib.sha256(text.encode()).hexdigest(),
    )


@pytest.mark.parametrize("step", [1, -1])
def test_observed_values_come_first_in_any_order(read, step):
    texts = [SILSO_FORECAST.replace("50.0", "48.0"), SILSO_TEXT][::step]
    numbers = read(texts, [MAY, JUNE], factor=0.7).values()
    assert [(number.r12, number.forecast) for number in numbers] == [(35, False), (31.5, True)]


def test_the_first_of_two_forecasts_wins_even_at_zero(read):
    assert read([NOAA_FORECAST.replace("50.0", "0.0"), SILSO_FORECAST], [MAY])[MAY].r12 == 0


@pytest.mark.parametrize(
    ("month", "message"), [(Month(2030, 7), "number for 2030-07"), (Month(None, 5), "no year")]
)
def test_a_month_without_a_value_is_refused_with_what_is_covered(read, month, message):
    with pytest.raises(InputError, match=f"{message}.*2030-05 to 2030-05.*2030-05 to 2030-06"):
        read([SILSO_TEXT, SILSO_FORECAST], [month])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no smoothed"),
        ("<html>Moved</html>", "line 1: this is not"),
        ("2030 05 01 2030.330  61  9.0  30\n", "line 1: this is not"),
        (SILSO_CSV.replace(".", ","), "line 1: this is not"),
        (SILSO_TEXT + "2030 07 2030.538   4", "line 3: this is not a whole line"),
        (SILSO_TEXT.replace("-1.0", "93.0"), "line 2.*monthly means"),
        (SILSO_TEXT.replace("50.0", "-7.0"), "not a sunspot number"),
        (SILSO_TEXT.replace(" 05 ", " 13 "), "no month 13"),
        (SILSO_TEXT + SILSO_TEXT.replace("50.0", "51.0"), "2030-05 is given twice"),
        (NOAA_OBSERVED[:-5], "valid JSON"),
        (NOAA_OBSERVED.replace("50.0", "NaN"), "record 1.*not a finite number"),
        ('{"error": "busy"}', "record 1: it needs"),
    ],
)
def test_bad_files_are_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read([text], [MAY])


def test_bad_settings_are_refused(read):
    with pytest.raises(InputError, match="factor is 0"):
        read([SILSO_TEXT], [MAY], factor=0)
    with pytest.raises(InputError, match="No sunspot file"):
        read([], [MAY])


@pytest.mark.parametrize(
    ("name", "month", "raw_value", "forecast"),
    [
        ("SN_ms_tot_V2.0.csv", Month(2025, 8), 118.2, False),
        ("SN_ms_tot_V2.0.txt", Month(2022, 1), 60.1, False),
        ("observed-solar-cycle-indices.json", Month(2024, 8), 156.7, False),
        ("prediML_2026-03.txt", Month(2027, 1), 69.4, True),
        ("predicted-solar-cycle.json", Month(2023, 5), 123.4, True),
    ],
)
def test_the_published_files(shared, tmp_path, name, month, raw_value, forecast):
    folder = shared / "data" / "sunspots"
    number = read_sunspots([name], [month], folder=folder, cache=tmp_path)[month]
    assert (number.raw_value, number.forecast) == (raw_value, forecast)
