import json
import math

import pytest

import skywave

BANK = """A MADE-UP DATA BANK

TABLE 1
-------
  1 NORTH END    SOUTH END     9.5 51.30N   0.06W 41.54N  12.30E  1432
  2 FAR LP       AWAY         15.0 33.54S 151.12E 51.30N   0.06W 23040

TABLE 2
-------
ID. Y.M. 01 02 03 04 05 06 07 08 09 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24
  1 8411 99 99 99 99 99 99 99 99 99 99 99 30 99 99 99 99 99 99 99 99 99 99 99-12
  2 84 2 99 99 99 99 99 99 99  5 99 99 99 99 99 99 99 99 99 99 99 99 99 99 99 99

TABLE 3
-------
 1984    10   20   30   40   50   60   70   80   90  100  110  120
"""


def scores(cli, file, *flags):
    result = cli("validate", file, "--format", "json", *flags)
    assert result.returncode == 0, result.stderr
    return {row["band"]: row for row in json.loads(result.stdout)}


def test_a_small_bank_is_scored_like_its_circuits_alone(cli, tmp_path):
    (file := tmp_path / "bank.txt").write_text(BANK)
    near = skywave.predict(
        (51.5, -0.1), (41.9, 12.5), month=11, r12=110, frequencies_mhz=9.5, hours_utc=[0, 12]
    )
    far = skywave.predict(
        (-33.9, 151.2),
        (51.5, -0.1),
        month=2,
        r12=20,
        frequencies_mhz=15,
        hours_utc=8,
        long_path=True,
    )
    errors = [*(near["field_strength_dbuv_m"] - [-12, 30]), *(far["field_strength_dbuv_m"] - 5)]
    mean, mean_square = sum(errors) / 3, sum(error**2 for error in errors) / 3

    found = scores(cli, file)
    assert {band: row["count"] for band, row in found.items()} == {
        "all": 3, "1000-2000 km": 2, "16000-40100 km": 1, "5-10 MHz": 2, "10-15 MHz": 1,
    }  # fmt: skip
    assert [
        found["all"][name] for name in ("mean_db", "standard_deviation_db", "rms_db")
    ] == pytest.approx([mean, math.sqrt(mean_square - mean**2), math.sqrt(mean_square)], abs=0.006)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("51.30N   0.06W 41", "51.30    0.06W 41", "line 5"),
        ("  2 84 2", "  3 84 2", "line 12: Table 1 has no circuit 3"),
        ("  2 84 2", "  2 85 2", "1985"),
        (" 99-12", " 99", "line 11"),
        (" 9.5 ", "99.5 ", "line 11"),
        ("TABLE", "LIST", "no measurements"),
    ],
)
def test_a_damaged_bank_is_refused(old, new, words, cli, tmp_path):
    (file := tmp_path / "bank.txt").write_text(BANK.replace(old, new))
    result = cli("validate", file)
    assert result.returncode == 2
    assert words in result.stderr


@pytest.mark.parametrize(
    ("method", "count", "mean", "rms"),
    [
        ("p533-9", 12_362, -0.23, 8.94),
        ("p533-14", 12_363, 1.26, 8.83),
        ("sg3", 12_363, -0.18, 8.67),
    ],
)
def test_data_bank_d1(method, count, mean, rms, cli, shared):
    overall = scores(cli, shared / "data/d1/dbank_d1_part.txt", "--method", method)["all"]
    assert overall["count"] == count
    assert (overall["mean_db"], overall["rms_db"]) == pytest.approx((mean, rms), abs=0.03)
