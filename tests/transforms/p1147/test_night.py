"""Sunset, sunrise, the reference time and the hourly loss."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from astral import Observer, sun
from helpers import macro, view_of
from lfmf_studies import KM_PER_DEGREE, circuit, lfmf_study, table_of
from pytest import approx

PLACES = [
    (lat, lon) for lat in (-60, -34, 0, 21, 45, 60) for lon in (-179.9, -75, 0, 100, 179.9, 180)
]


def by_astral(dark_hour, lat, lon, day):
    """The hour in UTC when the Sun's centre is at −50′, between local noon and `dark_hour`.

    astral's own `sunrise` finds none on a day when it passes midnight in UTC.
    """
    light, dark = 12 - lon / 15, dark_hour - lon / 15
    for _ in range(14):
        hour = (light + dark) / 2
        height = sun.elevation(Observer(lat, lon), day + timedelta(hours=hour), False)
        light, dark = (hour, dark) if height > -50 / 60 else (light, hour)
    return hour


def minutes_apart(one, other):
    return 60 * abs((one - other + 12) % 24 - 12)


@pytest.mark.parametrize("year", [2027, 2028])
def test_sunset_and_sunrise_are_within_three_minutes_of_astral(year):
    # Each path runs east and west, so those at 180° cross the date line.
    circuits = [
        circuit((lat, (lon + 179) % 360 - 180), (lat, (lon + 181) % 360 - 180), 200)
        for lat, lon in PLACES
    ]
    rows = table_of("lfmf_sun", *circuits, months=f"{year}-01..{year}-12")
    assert len(rows) == 12 * len(PLACES)
    for number, row in enumerate(rows.itertuples()):
        (lat, lon), day = PLACES[number // 12], datetime(year, number % 12 + 1, 15, tzinfo=UTC)
        assert (row.sunset_lat, abs(row.sunset_lon)) == approx((lat, abs(lon)), abs=0.01)
        for dark_hour, ours in ((24, row.sunset_utc), (0, row.sunrise_utc)):
            theirs = by_astral(dark_hour, row.sunset_lat, row.sunset_lon, day)
            assert minutes_apart(ours, theirs) < 3, (lat, lon, day)
        assert minutes_apart(row.reference_time_utc, row.sunset_utc + 6) < 0.01


@pytest.mark.parametrize("west", [-20, 160])
def test_a_long_path_takes_the_last_sunset_and_the_first_sunrise(west):
    ends = (0, west), (0, (west + 220) % 360 - 180)
    rows = table_of("lfmf_sun", circuit(*ends), circuit(*ends[::-1]))
    inward = 750 / KM_PER_DEGREE
    assert list(rows["sunset_lon"]) == approx([ends[0][1] + inward] * 2)
    assert list(rows["sunrise_lon"]) == approx([ends[1][1] - inward] * 2)
    # The equator's night is 11.88 h long, less four minutes for each degree between the points.
    assert list(rows["night_h"]) == approx([11.88 - (40 - 2 * inward) / 15] * 2, abs=0.02)


def test_in_january_the_sun_sets_last_at_the_southern_end():
    rows = table_of("lfmf_sun", circuit((55, 0), (30, 0)), months=["2027-01", "2027-07"])
    assert list(rows["sunset_lat"]) == approx([36.745, 48.255], abs=0.001)


def test_the_curves_of_hourly_loss():
    far = np.full(6, 12.0)
    dusk = macro("hourly_loss", np.array([-3, -1, 0, 1, 3, 4.0]), -far)
    dawn = macro("hourly_loss", far, np.array([-3, -2, -1, 0, 0.5, 1]))
    assert list(dusk) == approx([30, 30, 12.4, 5.7097, 1.6579, 0])
    assert list(dawn) == approx([0, 0.8, 2.16, 9.6, 17.2125, 30])
    assert macro("hourly_loss", np.array([3.0]), np.array([-1.0])) == approx(2.16)


def test_a_day_at_the_equator():
    rows = view_of(lfmf_study(circuit((-4, 0), (4, 0))), "lfmf_predictions").sort_values("hour_utc")
    loss = rows["lt_db"].to_numpy()
    # On 15 January the Sun rises there at 06:06 and sets at 18:13.
    assert list(loss[[23, 0, 1, 2, 3]]) == [0] * 5 and list(loss[8:18]) == [30] * 10
    assert list(loss[[6, 18, 19]]) == approx([8.5, 14.5, 6.8], abs=0.15)
    assert list(rows["reference_field_strength_dbuv_m"] - loss) == approx(
        list(rows["field_strength_dbuv_m"]), abs=1e-4
    )
    excess = rows["field_strength10_dbuv_m"] - rows["field_strength_dbuv_m"]
    assert list(excess) == approx(list(np.where(loss < 30, 6, np.nan)), nan_ok=True, abs=1e-4)


def test_a_path_that_is_never_all_dark_never_loses_less_than_at_dusk():
    study = lfmf_study(circuit((58, -60), (58, 110)), months="2027-06")
    assert view_of(study, "lfmf_predictions")["lt_db"].min() > 12.4


@pytest.mark.parametrize("month", ["2027-06", "2027-12"])
def test_without_a_sunset_only_the_reference_is_given(month):
    rows = view_of(lfmf_study(circuit((76, 15), (80, 15)), months=month), "lfmf_predictions")
    assert rows[["lt_db", "field_strength_dbuv_m", "reference_time_utc"]].isna().all(axis=None)
    assert rows["reference_field_strength_dbuv_m"].notna().all()
    assert set(rows["cautions"]) == {"beyond 60° geomagnetic latitude; no sunrise or sunset"}


def test_a_night_that_never_reaches_the_reference_value_is_flagged():
    ends = [((30, 30), (35, 30)), ((55, 30), (58, 30)), ((51.5, 0), (35.7, 139.7))]
    rows = view_of(lfmf_study(*(circuit(*two) for two in ends), months=6), "lfmf_predictions")
    nights = rows.groupby("circuit").agg({"lt_db": "min", "cautions": "first"})
    assert list(nights["lt_db"] > 0) == [False, True, True]
    long, short, none = nights["cautions"].fillna("")
    assert (long, "short night" in short, "never dark" in none) == ("", True, True)
