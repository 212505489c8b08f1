import pytest
from helpers import small_study

from skywave import InputError, InputWarning
from skywave.formats.studies import load_study

MEDIANS = "circuit,month,r12,hour_utc,frequency_mhz,field_strength_dbuv_m\n"
READINGS = "Circuit;Time (UTC);kHz;Field strength\n"


@pytest.fixture
def read(tmp_path):
    def study_with(text, month=None, **changes):
        (file := tmp_path / "monitor.csv").write_text(text, encoding="utf-8")
        return load_study(small_study(measurements=str(file), **changes), month=month).study

    return study_with


def test_readings_become_the_median_of_their_nearest_hour(read):
    times = [
        "2026-11-01 17:30",
        "2026-11-02T18:29:59",
        "2026-11-30 20:00+02:00",
        "2026-11-03 23:45",
    ]
    lines = [
        f"rome;{t};7300;{level}" for t, level in zip(times, ("10", "50", "20,5", "7"), strict=True)
    ]
    with pytest.warns(InputWarning, match="2 of the 2 medians are of fewer than 10 readings"):
        study = read(READINGS + "\n".join(lines))
    found = [
        (str(m.month), m.hour_utc, m.frequency_mhz, m.field_strength_dbuv_m, m.readings)
        for m in study.measurements
    ]
    assert found == [("2026-11", 18, 7.3, 20.5, 3), ("2026-11", 0, 7.3, 7, 1)]
    assert study.measured_r12 == [70, 70]


def test_the_lists_own_months_and_r12_outlast_the_month_that_is_run(read):
    study = read(MEDIANS + "rome,2026-11,95,18,7.3,30", month="2027-05")
    assert (str(study.measurements[0].month), study.measured_r12) == ("2026-11", [95])


@pytest.mark.parametrize(
    ("text", "changes", "words"),
    [
        (MEDIANS + "roma,2026-11,95,18,7.3,30", {}, "line 2.*Did you mean 'rome'"),
        (MEDIANS + "rome,11,95,18,7.3,30", {}, "line 2.*needs its year"),
        (MEDIANS + "rome,2026-11,95,18,7.3,30\n" * 2, {}, "line 3.*An earlier row"),
        (MEDIANS + "rome,2026-11,,18,7.3,30", {"r12": [10, 100]}, "line 2.*R12 of 2026-11"),
        (MEDIANS + "rome,2026-11,95,18,7.3,30", {"months": 1}, "January of no year"),
        (MEDIANS + "rome,2026-11,95,18,7.3,999", {}, "line 2.*200"),
        (READINGS + "rome;01/11/2026 18:00;7300;10", {}, "line 2.*like 2027-01-15 18:00"),
        (READINGS + "rome;2026-11-01;7300;10", {}, "line 2.*time of day"),
    ],
)
def test_a_fault_is_named_with_its_place(read, text, changes, words):
    with pytest.raises(InputError, match=words):
        read(text, **changes)
