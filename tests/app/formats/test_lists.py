import openpyxl
import pytest

from skywave.formats.lists import read_points
from skywave.formats.studies import load_study
from skywave.schemas.errors import InputError, InputWarning

ROW = {
    "circuit": "007",
    "tx_lat": "52N18",
    "tx_lon": "2.7W",
    "rx_lat": "41.9",
    "rx_lon": "12.5",
    "month": "2027-01",
    "r12": "70",
    "hour_utc": "24",
    "frequency_mhz": "6.1",
}


@pytest.fixture
def read(tmp_path):
    def reader(month_option=None, **changes):
        row = {key: cell for key, cell in (ROW | changes).items() if cell is not None}
        lines = [",".join(f'"{cell}"' for cell in cells) for cells in (row, row.values())]
        (file := tmp_path / "list.csv").write_text("\n".join(lines))
        [demand] = load_study(file, month=month_option).study.demands
        return demand

    return reader


def test_a_workbook_gives_what_the_csv_does(read, tmp_path):
    book = openpyxl.Workbook()
    for cells in (["Winter circuits"], [], list(ROW), list((ROW | {"r12": 70}).values())):
        book.active.append(cells)
    book.save(tmp_path / "list.xlsx")
    [demand] = load_study(tmp_path / "list.xlsx").study.demands
    assert demand == read()
    assert (demand.names, demand.tx_lat, demand.tx_lon) == (["007"], 52.3, -2.7)
    assert demand.timetables[0].hours_utc == (0,)


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        *(
            (cell, (6, 12, 18))
            for cell in ("6 12 18", "6,12,18", "06:00; 12:00; 6 pm", "6, 12, 18")
        ),
        *((cell, (0, 1, 22, 23)) for cell in ("22-1", "2200 - 0100", "22..24 1")),
        ("all", tuple(range(24))),
    ],
)
def test_a_cell_may_hold_several_hours(read, cell, hours):
    assert read(hour_utc=cell).timetables[0].hours_utc == hours


@pytest.mark.parametrize("cell", ["6.1 9.6", "6.1,9.6", "6,1; 9,6", "6,1 9,6", "6100 kHz, 9.6 MHz"])
def test_a_cell_may_hold_several_frequencies(read, cell):
    assert read(frequency_mhz=cell).timetables[0].frequencies_mhz == (6.1, 9.6)


def test_units_come_from_the_heading_or_the_cell(read):
    demand = read(frequency_mhz=None, kHz="6100 9600", bandwidth="2.4 kHz", SNR="10 dB")
    assert demand.timetables[0].frequencies_mhz == (6.1, 9.6)
    assert (demand.setup.bandwidth_hz, demand.setup.required_snr_db[0][1]) == (2400, 10)
    setup = read(**{"Bandwidth (kHz)": "1", "S/N": "45 dB-Hz"}).setup
    assert (setup.bandwidth_hz, setup.required_snr_db[0][1]) == (1000, 15)


def test_a_cell_may_repeat_its_headings_unit(read):
    setup = read(power_w="400 W", bandwidth_hz="500 hz").setup
    assert (setup.power_kw, setup.bandwidth_hz) == (0.4, 500)


def test_a_full_row_of_sums_is_no_point(tmp_path):
    (file := tmp_path / "points.csv").write_text("name,lat,lon\na,10,5\nb,20.5,6\nTotal,30.5,11\n")
    with pytest.warns(InputWarning, match="line 4: the row 'Total' looks like a total"):
        assert [point["name"] for point in read_points(file)[0]] == ["a", "b"]


def test_a_list_may_name_antenna_files(read, tmp_path):
    (tmp_path / "wire.23").write_text("Dipole\n8 parameters\n0\n23\n13\n.005\n10\n20\n12\n0\n")
    setup = read(tx_antenna="WIRE.23", rx_antenna="HR 4/4/0.5").setup
    assert (setup.tx_antenna[0].model.length_m, setup.rx_antenna[0].model.dipoles_wide) == (20, 4)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bandwidth": "3"}, "bandwidth.*'3' could be in Hz or kHz"),
        ({"S/N": "38"}, "S/N.*'38' could be in dB or dB-Hz"),
        ({"power": "400"}, "power.*has no unit"),
        ({"frequency_mhz": "6100"}, "frequency_mhz.*looks like kHz"),
        ({"frequency_mhz": "7,14,21"}, "frequency_mhz.*is not a frequency"),
        ({"frequency_khz": "6100"}, "frequency_khz.*Keep one"),
        ({"hour_utc": "6 25"}, "hour_utc.*'25' is not an hour"),
        ({"power_w": "4 kW"}, "power_w.*not a finite number"),
        ({"rx_lat": ""}, "rx_lat.*missing"),
        ({"rx_lat": "91"}, "rx_lat"),
        ({"rx_lat": None, "rx_lon": None}, "the receiver is not given"),
        ({"tx_antenna": "gone.13"}, "tx_antenna.*'gone.13' was not found"),
        ({"month": None}, "no month.*--month 2027-01"),
        ({"r12": None}, "no r12. Add an r12 column.*skywave convert"),
    ],
)
def test_faults_name_their_cell(read, changes, message):
    with pytest.raises(InputError, match=rf"list\.csv, (line|row) 2.*{message}"):
        read(**changes)


def test_the_month_may_come_from_the_command_line(read):
    assert read("2027-01", month=None) == read()


def test_a_study_names_its_lists(tmp_path):
    (tmp_path / "sites.csv").write_text("Station;Latitude;Longitude;kW\nNA;52,5;-2,5;10\n")
    (tmp_path / "points.csv").write_text("name,locator\nrome,JN61\n")
    (study := tmp_path / "study.yaml").write_text(
        "months: 1\nr12: 70\nfrequencies_mhz: 6.1\nstations: sites.csv\n"
        "areas: {south: {from: NA, points: points.csv}}\n"
    )
    loaded = load_study(study)
    [demand] = loaded.study.demands
    assert (demand.tx_station, demand.tx_lat, demand.setup.power_kw) == ("NA", 52.5, 10)
    assert (demand.names, demand.rx_lats, demand.rx_lons) == (["south:rome"], [41.5], [13])
    assert len(loaded.inputs) == 3


def test_an_lfmf_list_keeps_its_kilohertz(tmp_path):
    (file := tmp_path / "mf.csv").write_text("tx_place,rx_place,frequency,kW\nJO59,JN61,693,150\n")
    study = {"name": "mf", "months": 1, "r12": 70, "lfmf": {"circuits": file}}
    [circuit] = load_study(study).study.lfmf.circuits
    assert (circuit.frequency_khz, circuit.power_kw) == (693, 150)
