import zipfile
from datetime import date, datetime, time, timedelta

import pytest
from openpyxl import Workbook

from skywave.formats.sheets import Field, books, read_sheet, workbook
from skywave.schemas.errors import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("error")

FIELDS = [Field("name", text=True), Field("value"), Field("other")]


def book_of(*rows):
    book = Workbook()
    book.active.title = "Links"
    for row in (["Name", "Value", "Other"], *rows):
        book.active.append(row)
    return book


@pytest.fixture
def read(tmp_path):
    """Save a workbook, with replacements in its XML for what openpyxl cannot write, and read it."""

    def read(book, *replacements):
        book.save(tmp_path / "plain.xlsx")
        with (
            zipfile.ZipFile(tmp_path / "plain.xlsx") as plain,
            zipfile.ZipFile(tmp_path / "links.xlsx", "w") as edited,
        ):
            for name in plain.namelist():
                xml = plain.read(name).decode().replace(" />", "/>").replace("<v></v>", "<v/>")
                for old, new in replacements:
                    xml = xml.replace(old, new)
                edited.writestr(name, xml)
        return read_sheet(tmp_path / "links.xlsx", FIELDS)

    return read


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (1.314, "0.0", "1.314"),
        (3000.0, "#,##0", "3000"),
        (7, "000", "007"),
        (0.9, "0%", "90%"),
        (90, '0"%"', "90"),
        (30, "0.00E+00", "3.00E+01"),
        (12.05, '0.00"°S"', "12.05 S"),
        (77.04, r"\W\ 0.0\°", "77.04 W"),
        (-12.05, '0.00"N";0.00"S"', "12.05 S"),
        (12.05, '[<0]0.00" South";0.00" North"', "12.05 N"),
        (-12.05, '0.00"°S"', "-12.05 S"),
        (-12.05, "0.00;[Red]0.00", "-12.05"),
        (12.5 / 24, '[h]"°"mm"′S"', "12:30:00 S"),
        ("12,05", '0.00"°S"', "12.05 S"),
        (6100, '0" kHz"', "6100 kHz"),
        (False, "General", "FALSE"),
        (" 6,1 ", "@", "6.1"),
        (date(2027, 1, 1), "mmm-yy", "2027-01-01"),
        (datetime(2027, 1, 1, 6), "yyyy-mm-dd hh:mm", "2027-01-01T06:00:00"),
        (time(7), "h:mm", "07:00:00"),
        (1, "h:mm", "24:00:00"),
        (timedelta(hours=24), "[h]:mm", "24:00:00"),
    ],
)
def test_cells_become_text(read, value, number_format, text):
    book = book_of(["NA", value])
    book.active["B2"].number_format = number_format
    [row] = read(book)
    assert row.values == {"name": "NA", "value": text}
    assert type(row.values["value"]) is str


def test_a_stored_number_is_not_reread_by_its_neighbours_convention(read):
    rows = read(book_of(["a", 1.314], ["b", "2,5"]))
    assert [row.values["value"] for row in rows] == ["1.314", "2.5"]


def test_places_name_the_sheet_and_cell(read):
    book = book_of(["a", 1])
    book.active.insert_rows(1, 2)
    book.active.insert_cols(1, 25)
    book.active["A1"] = "Winter links"
    [row] = read(book)
    assert row.place().endswith("links.xlsx, sheet 'Links', row 4")
    assert row.place("value").endswith("sheet 'Links', cell AA4, column 'Value'")


def test_a_formula_gives_its_saved_result(read):
    saved = [("<f>1+1</f><v/>", "<f>1+1</f><v>2</v>"), ('r="C2"', 'r="C2" t="str"')]
    [row] = read(book_of(["a", "=1+1", '=""']), *saved, ('fullCalcOnLoad="1"', ""))
    assert row.values == {"name": "a", "value": "2"}


@pytest.mark.parametrize("result", ["<v/>", "<v>0</v>"])
def test_a_formula_that_was_never_worked_out_is_refused(read, result):
    with pytest.raises(InputError, match=r"cell B2.*formula has no saved result"):
        read(book_of(["a", "=1+1"]), ("<v/>", result))


def test_a_total_needs_no_result(read):
    with pytest.warns(InputWarning, match="row 3.*total"):
        assert len(read(book_of(["a", 1, 2], ["Total", "=SUM(B2:B2)"]))) == 1


def test_merged_cells_hold_downward_but_not_across(read):
    book = book_of(["a", 5], ["b"], ["c", 6])
    book.active.merge_cells("B2:B3")
    assert [row.values["value"] for row in read(book)] == ["5", "5", "6"]
    book.active.merge_cells("B4:C4")
    with pytest.raises(InputError, match=r"cell C4.*merged"):
        read(book)


def test_a_false_declared_size_loses_no_rows(read):
    assert len(read(book_of(["a", 1], ["b", 2]), ('ref="A1:C3"', 'ref="A1:A2"'))) == 2


def test_the_list_is_found_among_other_sheets(read):
    book = book_of(["a", 1])
    book.create_sheet("Empty")
    book.create_sheet("Notes", 0).append(["Name", "of the author"])
    with pytest.warns(InputWarning, match="only the sheet 'Links' is read, not 'Notes'.$"):
        assert read(book)[0].values == {"name": "a", "value": "1"}


def test_two_lists_are_refused(read):
    book = book_of(["a", 1])
    book.copy_worksheet(book.active).title = "Summer"
    with pytest.raises(InputError, match="'Links', 'Summer' each hold a list"):
        read(book)


@pytest.mark.parametrize(
    ("module", "limit"), [(books, "MAX_UNPACKED_BYTES"), (workbook, "MAX_CELLS")]
)
def test_limits(read, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 5)
    with pytest.raises(InputError, match="over the limit"):
        read(book_of(["a", 1]))


def test_damaged_and_foreign_archives_are_refused(read, tmp_path):
    with pytest.raises(InputError, match="not a readable XLSX"):
        read(book_of(["a", 1]), ("</sheetData>", ""))
    with zipfile.ZipFile(tmp_path / "links.ods", "w") as archive:
        archive.writestr("content.xml", "")
    with pytest.raises(InputError, match="Save the list as XLSX or CSV"):
        read_sheet(tmp_path / "links.ods", FIELDS)
