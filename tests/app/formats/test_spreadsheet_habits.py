"""Lists as spreadsheet users write them: hemispheres, units, languages and code pages."""

import pytest
from cases import CASES
from openpyxl import load_workbook

from skywave.formats.code_pages import reading_in
from skywave.formats.lists import read_points
from skywave.formats.studies import load_study
from skywave.formats.text import decode_text
from skywave.schemas.errors import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("error::skywave.schemas.errors.InputWarning")

LISTS = CASES / "lists"
HEADER = "Circuit,Tx lat,Tx lon,Rx lat,Rx lon,Month,R12,Hours,Frequency (MHz)"
ROW = "a,-12.05,-77.04,41.9,12.5,2027-08,70,6,6.1"
STUDY = "months: 1\nr12: 70\ncircuits: [{from: {place: JO59}, to: {place: JN61}}]\n"


def demands(file):
    return load_study(file).study.demands


@pytest.fixture
def write(tmp_path):
    def writer(*lines, name="list.csv", encoding="utf-8"):
        (tmp_path / name).write_text("\n".join(lines) + "\n", encoding=encoding)
        return tmp_path / name

    return writer


@pytest.fixture
def place_in(write):
    def place(*lines):
        area = {"name": "a", "from": {"place": "JN61"}, "points": write(*lines)}
        study = {"name": "a", "months": 1, "r12": 70, "frequencies_mhz": 6, "areas": [area]}
        [found] = demands(study)
        return found.rx_lats[0], found.rx_lons[0]

    return place


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("hemisphere_columns.csv", (-12.05, -77.04)),
        ("hemisphere_row.csv", (-12.05, -77.04)),
        ("hemisphere_format.xlsx", (-12.05, -77.04)),
        ("north.csv", (59.9, 10.7)),
        ("west.csv", (59.9, -10.7)),
        ("units.csv", (59.9, 10.7)),
    ],
)
def test_the_transmitter_is_where_its_owner_put_it(name, place):
    [found] = demands(LISTS / name)
    assert (found.tx_lat, found.tx_lon, *found.rx_lats, *found.rx_lons) == (*place, 41.9, 12.5)


@pytest.mark.parametrize(
    "lines",
    [
        ("lat,,lon,", "12.05,S,77.04,W"),
        ("N/S,lat,E/W,lon", "south,12.05,West,77.04"),
        ("lat,lon,Lat hemisphere,Lon hemisphere", "12.05,77.04,s,w"),
        ("lat,Lat N/S,lon,Lon E/W", "-12.05,S,77.04W,W"),
        ("lat,N/S,lon,E/O", "12 03,S,77.04,O"),
        ("Lat °S,Lon_W", "12.05,77.04"),
        ("Latitude (degrees south),Longitude [west positive]", "12.05,77.04", "-5,-6"),
        ("lat (N+/S-),lon (W negative)", "-12.05,-77.04"),
        ("lat (N/S),lon (°E)", "12.05S,77.04W"),
        ("lat,lon", "°S,(deg W)", "12.05,77.04"),
        (",°S,°W", "Made in 2027", "name,lat,lon", "a,12.05,77.04"),
        ("lat (°S),lon,E/W", "1.205E+01,7.704E+01,W"),
        ("lat,N/S,lon", "12d03m00s,S,-77.04"),
        ("Nombre;Latitud (°S);Longitud (°O)", "Lima;12,05;77,04"),
        ("Nom;Latitude;Longitude", "Lima;12,05 S;77,04 O"),
        ("Ort;Breite (°S);Länge (°O)", "Lima;12,05;-77,04"),
    ],
    ids=lambda lines: lines[0],
)
def test_ways_of_giving_a_hemisphere(place_in, lines):
    assert place_in(*lines) == (-12.05, -77.04)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (("lat,N/S,lon", "-12,N,77"), "line 2, column 'lat'.*lies S.*given as N"),
        (("lat,N/S,lon", "12,N,77", "13,,78"), "line 3, column 'N/S': write N or S"),
        (("lat,lon (W)", "12,-77"), "line 2.*could lie on either side"),
        (("lat (W),lon", "12,77"), "line 1.*lies N or S, not W"),
        (("lat,lon", "12,77 O"), "line 2.*O is west in French"),
        (("lat,lon (°O)", "12,77"), "line 1.*O is west in French"),
        (("lat,side,lon", "12,S,77"), "'side', seems to hold hemispheres"),
        (("Lat (deg),Lat (min),lon", "12,3,77"), "an angle's minutes"),
        (("lat,,lon", "deg,min,deg", "12,3,77"), "an angle's minutes"),
        (("lat,lon", "rad,deg", "0.2,77"), r"'lat \(rad\)' is unknown"),
    ],
)
def test_an_unclear_angle_is_refused(place_in, lines, message):
    with pytest.raises(InputError, match=message):
        place_in(*lines)


def test_a_column_of_yes_and_no_is_no_hemisphere(write):
    with pytest.warns(InputWarning, match="'Activo' is unknown"):
        assert read_points(write("Activo,name,lat,lon", "S,a,12,77"))[0][0]["lat"] == "12"


@pytest.mark.parametrize(
    "lines",
    [
        (
            "Liaison;Latitude de l'émetteur;Longitude de l'émetteur;Lat. récepteur;Long. récepteur;"
            "Mois;Taches solaires;Heure (TU);Fréquence (kHz);Puissance (W);Largeur de bande (Hz)",
            "a;-12,05;-77,04;41,9;12,5;août 2027;70;6;6100;400;500",
        ),
        (
            "Circuito;Latitud del transmisor;Longitud del transmisor;Latitud del receptor;"
            "Longitud del receptor;Mes;Número de manchas solares;Hora UTC;Frecuencia (MHz);"
            "Potencia del transmisor (kW);Ancho de banda (kHz)",
            "a;-12,05;-77,04;41,9;12,5;agosto 2027;70;6;6,1;0,4;0,5",
        ),
        (
            "Strecke;Breite Sender;Länge Sender;Empfänger Breitengrad;Empfänger Längengrad;Monat;"
            "Sonnenfleckenzahl;Stunde;Frequenz;Sendeleistung;Bandbreite",
            ";Grad;Grad;Grad;Grad;JJJJ-MM;-;UTC;[kHz];Watt;Hz",
            "a;-12,05;-77,04;41,9;12,5;2027-08;70;6;6100;400;500",
        ),
    ],
    ids=["French", "Spanish", "German"],
)
def test_headings_in_other_languages(write, lines):
    english = demands(write(f"{HEADER},power_w,bandwidth_hz", f"{ROW},400,500"))
    assert demands(write(*lines)) == english


def test_one_french_heading_among_english_ones():
    assert demands(LISTS / "french.csv")[0].setup.power_kw == 250


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ((f"{HEADER},Moc (kW)", f"{ROW},250"), "'Moc .*unit of the power.*head it power_kw or"),
        ((f"{HEADER},Moc", f"{ROW},250 kW"), "'Moc'.*unit of the power"),
        ((f"{HEADER},Moc", ",deg,,,,,,,,kW", f"{ROW},250"), "'Moc .*unit of the power"),
        ((HEADER, ",deg,,,,,,local,", ROW), r"'Hours \(local\)' is unknown"),
        ((HEADER, ",,,,,,,,kHz", ROW), r"'Frequency \(MHz\) \(kHz\)' is unknown"),
    ],
)
def test_an_unread_column_that_would_change_the_answer_is_refused(write, lines, message):
    with pytest.raises(InputError, match=message):
        demands(write(*lines))


def test_a_second_column_in_the_same_unit_is_only_left_out(write):
    with pytest.warns(InputWarning, match="'Mains .* is unknown, so it is not read"):
        assert demands(write(f"{HEADER},kW,Mains (kW)", f"{ROW},5,9"))[0].setup.power_kw == 5


def test_decimal_commas_in_hours(write):
    assert demands(LISTS / "decimal_hours.csv")[0].timetables[0].hours_utc == (6, 12)
    with pytest.raises(InputError, match=r"'6\.5' is not a whole hour"):
        demands(write(HEADER, ROW.replace(",6,", ',"6,5 12,5",')))


def test_decimal_commas_in_a_study(write):
    with pytest.raises(InputError, match=r"line 5 .*'9,6' seems to have a decimal comma.*9\.6"):
        demands(LISTS / "decimal_commas.yaml")
    with pytest.warns(InputWarning, match=r"read as 7 and 14.*decimal comma, write 7\.14"):
        demands(write(STUDY, "frequencies_mhz: [7,14]", name="a.yaml"))
    demands(write(STUDY, "frequencies_mhz: 6\ntime_percentages: [90,10]", name="a.yaml"))
    for plain in ("[9, 6]", "[6,9,12,15]", "[21,14,7]", "[9.6,6]"):
        demands(write(STUDY, f"frequencies_mhz: {plain}\nhours: [0,6,12,18]", name="a.yaml"))


@pytest.mark.parametrize(
    "flag",
    [
        ("--frequency", "9,6"),
        ("--frequency", "9,6,15,4"),
        ("--hour", "6,00"),
        ("--power-kw", "0,5"),
    ],
)
def test_decimal_commas_in_flags(cli, flag):
    done = cli("predict", "--from", "JO59", "--to", "JN61", "--month", 1, "--r12", 70, *flag)
    assert done.returncode == 2 and flag[0] in done.stderr and "decimal comma" in done.stderr


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_each_kind_of_workbook_is_read_as_it_is_shown(suffix):
    with pytest.warns(InputWarning, match="only the sheet 'Current' is read, not 'Old'"):
        assert [one.names for one in demands(LISTS / f"hidden_sheet.{suffix}")] == [["new"]]
    with pytest.warns(InputWarning, match="row 3: this row is hidden"):
        assert len(demands(LISTS / f"hidden_row.{suffix}")) == 2
    assert demands(LISTS / f"hemisphere_format.{suffix}") == demands(LISTS / "hemisphere_row.csv")


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_dates_times_and_merged_cells_in_the_other_workbooks(write, suffix):
    rows = (
        "007,-12.05,-77.04,41.9,12.5,2027-08,70,6,6.1,true",
        "b,-12.05,-77.04,41.9,41.9,2027-09,70,24,6.1,false",
    )
    assert demands(LISTS / f"typed.{suffix}") == demands(write(f"{HEADER},Long path", *rows))
    with pytest.raises(InputError, match="not a readable"):
        (cut := write("", name=f"cut.{suffix}")).write_bytes(
            (LISTS / f"typed.{suffix}").read_bytes()[:3000]
        )
        demands(cut)


def test_a_list_that_is_only_on_a_hidden_sheet_is_refused(tmp_path):
    book = load_workbook(LISTS / "hidden_sheet.xlsx")
    book["Current"].delete_rows(1, 2)
    book.save(tmp_path / "list.xlsx")
    with pytest.raises(InputError, match="'Old' is hidden"):
        demands(tmp_path / "list.xlsx")


def test_a_code_page_that_passes_for_utf_8_gets_a_warning():
    with pytest.warns(InputWarning, match="line 2: as UTF-8, this reads '³ɽ'.*--encoding"):
        demands(LISTS / "gbk.csv")
    for sound in ("Tromsø 5°", "Москва «Ош»", "Αθήνα", "São à ½", "القاهرة", "鲁山", "Bakı Gəncə"):
        assert decode_text(sound.encode(), "a") == sound


def test_a_code_page_may_be_named(cli, write, tmp_path):
    assert "鲁山: " in cli("check", LISTS / "gbk.csv", "--encoding", "gbk").stdout
    file = write(HEADER, ROW.replace("a", "Москва"), encoding="cp1251")
    cli("convert", file, "--encoding", "cp1251", "-o", tmp_path / "a.yaml")
    assert demands(tmp_path / "a.yaml")[0].names == ["Москва"]
    with reading_in("cp1251"):
        assert decode_text("Tromsø".encode(), "a") == "Tromsø"
    assert "'klingon' is no encoding" in cli("check", file, "--encoding", "klingon").stderr
    assert (
        "line 2: this is neither UTF-8 nor ascii"
        in cli("check", file, "--encoding", "ascii").stderr
    )


def test_a_schedule_in_a_spreadsheet_is_told_what_else_it_needs(write):
    with pytest.raises(InputError, match="is a broadcast schedule"):
        demands(write("FREQ,STRT,STOP,CIRAF ZONES,LOC,POWR", "6100,1800,1900,27,WOF,250"))


def test_a_circuit_is_named_by_whichever_ends_have_names(write):
    assert [one.names for one in demands(LISTS / "rx_only.csv")] == [["JO59-GATE1"], ["JO59-GATE2"]]
    rows = (f"Oslo,JO59,41.9,12.5,1,70,{rest}" for rest in ("6,1", "9,1", "9,5"))
    found = demands(write("from,tx_place,rx_lat,rx_lon,month,r12,mhz,kw", *rows))
    assert [one.names[0] for one in found] == ["Oslo-41.9,12.5", "Oslo-41.9,12.5 (row 3)"]
