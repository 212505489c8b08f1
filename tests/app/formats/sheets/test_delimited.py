import csv
import subprocess
import sys

import pytest

from skywave.formats.sheets import Field, read_sheet
from skywave.schemas.errors import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("error")

FIELDS = [
    Field("name", ("station",), text=True),
    Field("lat", ("latitude",)),
    Field("frequency_mhz", ("freq_mhz",)),
    Field("power_kw", ("power",)),
]
CLEAN = "name,lat,frequency_mhz\nNA,-1.314,6.1\n007,52.5,\n"
VALUES = [{"name": "NA", "lat": "-1.314", "frequency_mhz": "6.1"}, {"name": "007", "lat": "52.5"}]


@pytest.fixture
def rows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def rows(text, encoding="utf-8"):
        path = (tmp_path / "links.csv").relative_to(tmp_path)
        path.write_bytes(text.encode(encoding))
        return read_sheet(path, FIELDS)

    return rows


@pytest.fixture
def values(rows):
    return lambda *arguments: [row.values for row in rows(*arguments)]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=:\n" + CLEAN.replace(",", ":"),
        "Links; winter, 2027\n\n,,\n" + CLEAN + ",,\n\n",
        "# name, as licensed\n" + CLEAN + "# checked, twice\n",
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("6.1\n", "6.1\nname,lat,frequency_mhz\n"),
        ",name,,lat,frequency_mhz\n,NA,,-1.314,6.1\n,007,,52.5,\n",
        ' STATION , Latitude (°),"Freq\n(MHz)"\n NA\xa0, "−1,314",6.1\u200b\n="007","52,5", \n',
    ],
)
def test_the_ways_of_saving_a_list_read_alike(values, text):
    assert values(text) == values(text.replace("\n", "\r\n"), "utf-16") == VALUES


def test_places_count_the_lines_of_the_file(rows):
    first, second = rows('Title\n\nName,Freq (MHz)\n"two\nlines",6\n\nb,7\n')
    assert first.values["name"] == "two lines"
    assert first.place() == first.place("lat") == "links.csv, line 4"
    assert second.place("frequency_mhz") == "links.csv, line 7, column 'Freq (MHz)'"


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("1,5 kW", "1.5 kW"),
        ("N52,31", "N52.31"),
        ("1.234,5", "1234.5"),
        ("1,234.5", "1234.5"),
        ("1\u202f234", "1234"),
        ("1'234.5", "1234.5"),
        ("１．５", "1.5"),
        ("0,125", "0.125"),
        ("1,5E-03", "1.5E-03"),
        ("1.234", "1.234"),
        ("52 19 30", "52 19 30"),
        ("01.02.2027", "01.02.2027"),
        ("7, 14", "7, 14"),
    ],
)
def test_numbers_get_a_decimal_point_but_names_do_not(values, written, read):
    assert values(f"name\tpower\n1,5\t{written}\n") == [{"name": "1,5", "power_kw": read}]


@pytest.mark.parametrize(
    ("text", "read", "reading"),
    [
        ("lat;power\n1,5;1.500\n", "1500", "second"),
        ('lat,power\n1.5,"1,500"\n', "1500", "second"),
        ("lat;power\n1;1.500\n", "1.500", "first"),
    ],
)
def test_a_possible_thousands_mark_is_never_read_silently(values, text, read, reading):
    with pytest.warns(InputWarning, match=f"line 2, column 'power'.*1.5000 or 1500.*{reading}"):
        assert values(text)[0]["power_kw"] == read


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN + "Total,,6.1\n", "line 4: the row 'Total' looks like a total"),
        (CLEAN + "\nSource: licences\nPage 1\n", "looks like a note"),
        (CLEAN + "# old,3,7\n", "line 4: the row '# old' starts with #"),
        ("early,3,7\n" + CLEAN, "line 1: the row 'early' is above the header"),
        (CLEAN.replace("\n", ",remark\n"), "'remark' is unknown, so it is not read"),
        (CLEAN.replace("\n", ",lats\n"), "'lats' is unknown.*Did you mean 'lat'"),
        (CLEAN.replace("\n", ",\n").replace("6.1,", "6.1,x"), "line 2, column 4: 'x' has no head"),
    ],
)
def test_what_is_left_out_is_named(values, text, message):
    with pytest.warns(InputWarning, match=message):
        assert values(text) == VALUES


def test_names_that_resemble_totals_and_comments_are_kept(values):
    assert values(CLEAN + "Total,3,\n")[-1] == {"name": "Total", "lat": "3"}
    with pytest.warns(InputWarning, match="'#1' is read as a name"):
        assert values(CLEAN + "#1,3,\n")[-1]["name"] == "#1"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n \n", "is empty"),
        ("a,1,2\n", "no header.*name, lat"),
        ("name,lat\n,\n", "line 1: there are no rows"),
        ("name,lat,Latitude\na,1,1\n", "'lat' and 'Latitude' both give lat"),
        ("name,lattitude\na,1\n", "'lattitude' is unknown. Did you mean 'lat'"),
        ("name,Freq (kHz)\na,6100\n", "Did you mean 'frequency_mhz'.*unit"),
        ("name,Power (dBm)\na,30\n", "Did you mean 'power_kw'"),
        (CLEAN + "a,1\n", "line 4: the header has 3 cells, but this row has 2"),
        (CLEAN + "a,1,5,7\n", "line 4.*has 4. Put quotation marks"),
        (CLEAN + "a,1,5,\n", "line 4.*has 4"),
        (CLEAN + '"a,1,7\nb,2,7\n', "line 4: a cell does not end"),
        (CLEAN + '"a,1,7\nb",2,7\n', "line 4.*runs over the next rows"),
        (CLEAN + "#N/A,1,7\n", "line 4, column 'name'.*error #N/A"),
        (CLEAN + "a,#WERT!,7\n", "column 'lat'.*error #WERT!"),
        ('name,power\na,"1,500"\n', "line 2, column 'power': '1,500' could be"),
        ("name;power\na;1,5\nb;1.5\nc;1.500\n", "line 4.*do not show which"),
    ],
)
def test_refusals_name_the_place_and_cause(rows, text, message):
    with pytest.raises(InputError, match=message):
        rows(text)


def test_text_lists_do_not_wait_for_openpyxl():
    probe = "import sys, skywave.formats.sheets; sys.exit('openpyxl' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", probe], check=False).returncode == 0


def test_the_reference_cases_read_as_written(shared):
    path = shared / "vectors" / "cases.csv"
    expected = list(csv.DictReader(path.read_text().splitlines()))
    rows = read_sheet(path, [Field(name) for name in expected[0]])
    assert [row.values for row in rows] == expected
