"""`skywave predict` and `skywave.predict`, at HF and at LF/MF."""

import io
import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from helpers import view_of
from lfmf_studies import circuit, lfmf_study
from pytest import approx

import skywave

VECTORS = Path(__file__).parents[2] / "vectors"
ENDS = (52.3, -2.11), (40.42, -3.7)
PATH = ("--from", "52.3,-2.11", "--to", "40.42,-3.7", "--month", "2027-01", "--r12", "70")
FIELD = "field_strength_dbuv_m"


@pytest.fixture
def predicted(cli):
    def call(*flags):
        done = cli("predict", *flags, "--format", "csv")
        assert (done.returncode, done.stderr) == (0, "")
        return pd.read_csv(io.StringIO(done.stdout))

    return call


def by_api(frequencies, **settings):
    return skywave.predict(*ENDS, month="2027-01", r12=70, frequencies_mhz=frequencies, **settings)


@pytest.mark.parametrize("method", ["sg3", "p533-14", "p533-9"])
def test_hf_agrees_with_the_check_values(predicted, method):
    cases = pd.read_csv(VECTORS / "cases.csv").merge(pd.read_csv(VECTORS / f"{method}.csv"))
    for case in cases[cases[FIELD] > -50].groupby("long_path").head(1).itertuples():
        [row] = predicted(
            *(f"--from={case.tx_lat},{case.tx_lon}", f"--to={case.rx_lat},{case.rx_lon}"),
            *("--month", case.month, "--r12", case.r12, "--hour", case.hour_utc),
            *("--frequency", case.frequency_mhz, "--power-kw", case.power_kw),
            *("--bandwidth-hz", case.bandwidth_hz, "--required-snr-db", case.required_snr_db),
            *("--noise", case.noise, "--method", method, *["--long-path"] * case.long_path),
        ).itertuples()
        for name in ("basic_muf_mhz", FIELD, "snr_db"):
            assert getattr(row, name) == approx(getattr(case, name), abs=0.05)
        assert row.bcr_pct == approx(case.bcr_pct, abs=0.2)


def test_hf_gains_and_the_snr_in_one_hertz(predicted):
    flags = (*PATH, "--frequency", "6100kHz", "--hour", "20")
    more = ("--tx-gain-db", "3", "--rx-gain-db", "2", "--required-snr-db-hz", "50")
    plain, gained = predicted(*flags), predicted(*flags, *more, "--bandwidth-hz", "1000")
    assert gained[FIELD][0] - plain[FIELD][0] == approx(3, abs=0.001)
    assert gained["receiver_power_dbw"][0] - plain["receiver_power_dbw"][0] == approx(5, abs=0.001)
    assert (gained["required_snr_db"][0], gained["frequency_mhz"][0]) == (20, 6.1)


def test_the_hf_table_shows_what_the_other_formats_hold(cli):
    flags = ("predict", *PATH, "--frequency", "6,9", "--frequency", "15", "--hour", "12")
    rows = json.loads(cli(*flags, "--format", "json").stdout)
    assert [row["frequency_mhz"] for row in rows] == [6, 9, 15]
    for show, name in (
        ((), "bcr_pct"),
        (("--show", "snr"), "snr_db"),
        (("--show", "field"), FIELD),
    ):
        last = cli(*flags, *show).stdout.splitlines()[-3].split()
        mufs = [
            f"{rows[0][muf]:.1f}" for muf in ("basic_muf_mhz", "operational_muf_mhz", "owf_mhz")
        ]
        assert last == ["12", *mufs, *(str(round(row[name])) for row in rows)]


def test_the_default_is_every_hour_in_the_broadcasting_bands(predicted):
    rows = predicted(*PATH)
    assert (rows["hour_utc"].nunique(), rows["frequency_mhz"].nunique(), len(rows)) == (24, 10, 240)


@pytest.mark.parametrize("method", ["p1147-0", "p1147-4"])
def test_lfmf_gives_what_a_study_does(predicted, method):
    keys = {"power_kw": 150, "height_wavelengths": 0.5, "gh_db": -2}
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in keys.items()]
    study = lfmf_study(circuit(*ENDS, 198), circuit(*ENDS, 693), method=method, **keys)
    stored = view_of(study, "lfmf_predictions").sort_values(["hour_utc", "frequency_khz"])
    for rows in (
        predicted(*PATH, "--frequency", "693kHz,0.198", "--method", method, *flags),
        by_api([0.693, "198 kHz"], method=method, **keys),
    ):
        assert list(rows[FIELD]) == approx(list(stored[FIELD]), abs=1e-4)
        assert set(rows["lfmf_method"]) == {method}


def test_the_lfmf_table_says_what_needs_care(cli):
    flags = ("--from", "76,15", "--to", "80,15", "--month", "6,9", "--r12", "0", "--hour", "0")
    june, september = cli("predict", *flags, "--frequency", "1.7").stdout.split("Median")[1:]
    assert "no sunrise or sunset" in june and "Reference time" not in june
    assert "Reference time" in september and "Stand-in at 1700 kHz: GV (Fig. 1)" in september


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--frequency 1.8", "--frequency: '1.8' is between 1.7 and 2 MHz, which neither method"),
        ("--frequency 7,1850kHz", "between 1.7 and 2 MHz"),
        ("--frequency 693", "Write '693 kHz' or 0.693"),
        ("--frequency 0.693,7", "'0.693' is LF or MF and '7' is not"),
        ("--frequency 60kHz", "below both methods"),
        ("--frequency 31", "--frequency: '31' is outside"),
        ("--frequency six", "--frequency: 'six' is not a frequency"),
        ("--frequency 1,six", "--frequency: 'six' is not a frequency"),
        ("--method p1147-4", "--method: p1147-4 is for 150 to 1700 kHz"),
        ("--frequency 1 --method sg3", "--method: 'sg3' is no LF/MF method"),
        ("--frequency 1 --noise city", "--noise: it is for HF"),
        ("--frequency 1 --long-path", "--long-path: it is for HF"),
        ("--frequency 1 --tx-gain-db 3", "--tx-gain-db: tx_gain_db is for HF"),
        ("--frequency 1 --show snr", "--show: P.1147 gives no snr"),
        ("--frequency 1 --hour 25", "--hour: '25' is not an hour"),
        ("--frequency 1 --month 13", "--month: "),
        ("--frequency 1 --to 52.4,-2.11", "11.1 km long"),
        ("--frequency 7 --gv-db 1", "--gv-db: it is for LF/MF"),
        ("--to 95,0", "--to: "),
        ("--power-kw 0", "--power-kw: "),
        ("--r12 400", "--r12: "),
    ],
)
def test_bad_flags_are_named(cli, flags, message):
    done = cli("predict", *PATH, *flags.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_python_takes_any_iterable_and_names_its_arguments():
    assert list(by_api(iter([9, 6]), hours_utc=0)["frequency_mhz"]) == [6, 9]
    with pytest.raises(skywave.InputError, match=r"frequencies_mhz: .*neither method"):
        by_api(1.9)
    with pytest.raises(skywave.InputError, match="rx_sea: 's2_km' is missing"):
        by_api(1, rx_sea={"s1_km": 1})


def test_it_imports_only_what_it_needs_and_stores_nothing(tmp_path):
    script = """
import sys, skywave
for mhz in (7, 0.693):
    skywave.predict((52, 0), (40, 0), month=1, r12=70, frequencies_mhz=mhz, hours_utc=0)
    print(sorted({"prefect", "ppigrf"} & set(sys.modules)))
"""
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert printed.splitlines() == ["[]", "['ppigrf']"]
    assert not list(tmp_path.iterdir())


def test_an_antenna_may_be_a_file_or_keys_and_hours_a_range(predicted):
    file = Path(__file__).parents[3] / "examples" / "dipole.23"
    for written, keys in [
        (file, {"file": file}),
        ("{type: dipole, height_m: 9}", {"type": "dipole", "height_m": 9}),
    ]:
        rows = predicted(*PATH, "--frequency", "7", "--hour", "22-1,6", "--tx-antenna", written)
        assert list(rows["hour_utc"]) == [0, 1, 6, 22, 23]
        study = {
            "name": "same",
            "months": "2027-01",
            "r12": 70,
            "frequencies_mhz": 7,
            "hours_utc": [0, 1, 6, 22, 23],
            "circuits": [
                {"from": {"place": ENDS[0]}, "to": {"place": ENDS[1]}, "tx_antenna": keys}
            ],
        }
        assert list(rows[FIELD]) == approx(list(view_of(study).sort_values("hour_utc")[FIELD]))


@pytest.mark.parametrize("key", ["months", "areas"])
def test_python_refuses_the_keys_of_a_whole_study(key):
    with pytest.raises(skywave.InputError, match=f"{key}: `predict` does not take it"):
        skywave.predict(*ENDS, month=1, r12=70, frequencies_mhz=7, **{key: 7})
