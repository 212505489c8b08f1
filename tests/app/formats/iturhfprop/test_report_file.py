"""ITURHFProp's report: its columns, its header, and the forms that cannot be read."""

from pathlib import Path

import pytest

from skywave.formats.iturhfprop.header import disagreements
from skywave.formats.iturhfprop.input_file import parse_input
from skywave.formats.iturhfprop.report_file import read_report
from skywave.schemas.errors import InputError

EXAMPLES = Path(__file__).parents[4] / "examples"
INPUT, REPORT = ((EXAMPLES / f"dispute.{suffix}").read_text() for suffix in ("in", "out"))
ROW = "08, 10,    6.180,  21.93,  24.12,  15.88,  26.20,  87.02"


def report_of(text, folder, encoding="utf-8"):
    (folder / "report.out").write_text(text, encoding)
    return read_report(folder / "report.out")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_columns_go_by_their_headings(tmp_path, encoding):
    text = REPORT.replace("BMUF - Path basic", "DuG - Upper decile deviation of atmospheric")
    text = text.replace("OPMUF - Operational MUF (MHz)", "Dominant mode").replace("24.12", "2F2 ")
    text = text.replace("BCR - Basic circuit", "OCR - Overall circuit").replace("\n", "\r\n")
    report = report_of(text, tmp_path, encoding)
    assert report.rows.drop(columns="line").to_dict("records") == [
        {"month": 8, "hour_utc": 10, "frequency_mhz": 6.18, "du_galactic_db": 21.93}
        | {"dominant_hops": 2, "field_strength_dbuv_m": 15.88, "snr_db": 26.2}
    ]
    assert report.unread == ["OCR - Overall circuit reliability (%)"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (INPUT, "is an input file"),
        ("*** DATA DUMP ***\nControl Point - M\n", "RPT_DUMPPATH"),
        (f"month,hour,frequency,snr\n{ROW}\n", "CSV form"),
        (f"{ROW}\n{ROW}\n", "without its header"),
        ("", "no report of ITURHFProp's"),
        (REPORT.partition(ROW)[0] + ROW, "cut short"),
        (REPORT.replace(ROW, ""), "no predictions"),
        (REPORT + REPORT, "column 9 should be listed here"),
        (
            REPORT.replace(",  87.02", ""),
            "line 38: the report lists 8 columns, but this line has 7",
        ),
        (REPORT.replace("26.20", "26.2O"), "line 38, column 7: '26.2O' is not a number"),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_read_is_refused_by_name(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        report_of(text, tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        (": 175", ": 120", "SSN (R12) 120, but {}, line 12 (Path.SSN) has 175"),
        (": 20.000000", ": 10.500000", "tx power 10.5, but {}, line 14 (Path.txpower) has 20"),
        ("58.933000 W", "58.933000 E", "58.933 E, but {}, line 4 (Path.L_tx.lng) has -58.933"),
        ("August", "May", "month May, but {}, line 10 (Path.month) has August"),
        (": QUIETRURAL", ": RURAL", "RURAL, but {}, line 17 (Path.ManMadeNoise) has QUIETRURAL"),
        ("SHORTPATH", "LONGPATH", "path direction LONGPATH, but {} has SHORTPATH"),
        ("Receive antenna                ISOTROPIC", "Receive antenna   Yagi", "antenna Yagi, but"),
    ],
)
def test_a_header_that_disagrees_with_the_input_is_named(old, new, told, tmp_path):
    file = parse_input(EXAMPLES / "dispute.in")
    assert disagreements(report_of(REPORT, tmp_path), file) == []
    [sentence] = disagreements(report_of(REPORT.replace(old, new), tmp_path), file)
    assert told.format(file.path) in sentence
