from datetime import date, datetime

import pytest
from pydantic import BaseModel

from skywave.schemas.values import Month, parse_months

TODAY = date(2026, 12, 20)


@pytest.mark.parametrize(
    ("expected", "spellings"),
    [
        (Month(2027, 2), ["2027-02", "2027/2", "02/2027", "Feb 2027", "2027 february", "202702"]),
        (Month(2027, 2), [date(2027, 2, 1), datetime(2027, 2, 28, 23), "2027-02-01T00:00:00Z"]),
        (Month(2027, 2), ["15/02/2027", "2/15/2027", "02/02/2027", "01.02.2027", "1-Feb-2027"]),
        (Month(2027, 2), ["February 1, 2027", "2/15/2027 12:00:00 AM", Month(2027, 2)]),
        (Month(None, 9), [9, 9.0, "09", "September", "sep", "SEPT."]),
    ],
)
def test_spellings(expected, spellings):
    assert [Month.parse(spelling) for spelling in spellings] == [expected] * len(spellings)


@pytest.mark.parametrize(
    ("message", "values"),
    [
        ("Write 2027-01 or 2027-02", ["01/02/2027"]),
        ("ambiguous.*four-digit year", ["Jan-27", "27-Jan", "1/2/27"]),
        ("January or October", [2027.10]),
        ("day count", [46388]),
        ("between 1920", ["1900-01-09"]),
        ("no month", [0, 13]),
        ("not a month", ["2027-13", "2027-02-30", "Janvier", "ju", 2027, True, -1]),
    ],
)
def test_refusals_name_the_cure(message, values):
    for value in values:
        with pytest.raises(ValueError, match=message):
            Month.parse(value)


def test_arithmetic_and_order():
    assert Month(2026, 12).plus(1) == Month(2027, 1)
    assert Month(2027, 1).plus(-13) == Month(2025, 12)
    assert Month(None, 11).plus(3) == Month(None, 2)
    assert Month(None, 12) < Month(2026, 12) < Month(2027, 1) <= Month(2027, 1)


@pytest.mark.filterwarnings("error")
def test_a_model_stores_months_as_text():
    class Plan(BaseModel):
        months: list[Month]
        r12: dict[Month, float]
        either: Month | list[Month] | None

    plan = Plan(months=["Jan 2027", 3], r12={"2027/1": 70}, either=[1])
    stored = {"months": ["2027-01", "March"], "r12": {"2027-01": 70}, "either": ["January"]}
    assert plan.model_dump() == stored
    assert Plan.model_validate_json(plan.model_dump_json()) == plan


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("current", "2026-12"),
        ("Next", "2027-01"),
        (date(2027, 3, 1), "2027-03"),
        ("2026-11..2027-01", "2026-11 2026-12 2027-01"),
        ("2027-01 to 2027-02", "2027-01 2027-02"),
        ("current..2027-02", "2026-12 2027-01 2027-02"),
        ("nov..feb", "November December January February"),
        ("Jan-Feb", "January February"),
        ([7, "1..2", "july"], "July January February"),
        ("2027-01, 2027-07", "2027-01 2027-07"),
        ("January 1, 2027", "2027-01"),
    ],
)
def test_sets_of_months(value, expected):
    assert " ".join(map(str, parse_months(value, TODAY))) == expected


def test_all_is_the_twelve_months_of_any_year():
    assert parse_months("all", TODAY) == tuple(Month(None, n) for n in range(1, 13))


@pytest.mark.parametrize(
    ("value", "message"),
    [([], "empty"), ("2027-06..2027-01", "backwards"), ("jan..2027-03", "one end only")],
)
def test_bad_sets(value, message):
    with pytest.raises(ValueError, match=message):
        parse_months(value, TODAY)
