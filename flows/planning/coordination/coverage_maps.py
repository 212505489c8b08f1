"""Broadcasts' reliability on Resolution 535's grid of 2°, without interference and with it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from skywave.flows.planning.coordination.arrivals import Ask, Predictor
from skywave.flows.planning.coordination.broadcasts import OnTheAir
from skywave.schemas.study.requirements import CirafPoint, Requirement
from skywave.schemas.study.resolve import Epoch
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.coordination.pairing import company
from skywave.transforms.p842.interference import Signal, overall_reliability, summed

STEP_DEG = 2
# A map reaches this far beyond the test points of its zones.
_MARGIN_DEG = 8
_FURTHEST_LAT = 88
_COLUMNS = 360 // STEP_DEG
# About as many signals as are held at once.
_BATCH = 8_000_000


class CoverageMap(NamedTuple):
    """Means over the row's minutes, in rows from the south. Longitudes may pass 180°."""

    row: Requirement
    epoch: Epoch
    lats: Ints
    lons: Ints
    bcr_pct: Floats
    ocr_pct: Floats


class _Hour(NamedTuple):
    """One hour of a row: its own minutes, and those that it shares with each interferer."""

    hour_utc: int
    minutes: int
    shared: dict[Requirement, int]


class _Wanted(NamedTuple):
    row: Requirement
    lats: Ints
    lons: Ints
    hours: list[_Hour]

    @property
    def cells(self) -> Ints:
        rows, columns = (self.lats + _FURTHEST_LAT) // STEP_DEG, (self.lons + 180) // STEP_DEG
        return np.asarray((rows[:, None] * _COLUMNS + columns % _COLUMNS).ravel())


def coverage_maps(predictor: Predictor, rows: Sequence[Requirement]) -> Iterator[CoverageMap]:
    study, schedule, _ = predictor
    grid = [
        CirafPoint(_COLUMNS * row + column, 0, "", lat, lon)
        for row, lat in enumerate(range(-_FURTHEST_LAT, _FURTHEST_LAT + 1, STEP_DEG))
        for column, lon in enumerate(range(-180, 180, STEP_DEG))
    ]
    on_grid = predictor._replace(schedule=schedule.model_copy(update={"test_points": grid}))
    everyone = OnTheAir(study, schedule.requirements)
    for month, epochs in study.schedule_epochs.items():
        batches: list[list[_Wanted]] = [[]]
        size = 0
        for row in sorted(rows, key=lambda one: one.zones):
            airtime = everyone.airtimes.get(row, {})
            met = everyone.interferers(row, airtime, schedule)
            hours = [
                _Hour(when[1], bits, {one: its[when] for one, its in met.items() if when in its})
                for when, bits in airtime.items()
                if when[0] == month
            ]
            if hours:
                points = [schedule.test_points[n] for n in schedule.zones.find(row.zones)[0]]
                if size > _BATCH:
                    batches, size = [*batches, []], 0
                batches[-1].append(wanted := _Wanted(row, *_around(points), hours))
                size += len(wanted.cells) * sum(1 + len(hour.shared) for hour in hours)
        for epoch in epochs:
            for batch in batches:
                yield from _maps(on_grid, batch, epoch)


def _around(points: Sequence[CirafPoint]) -> tuple[Ints, Ints]:
    """The grid's latitudes and longitudes round the points, the short way round the Earth."""
    lats, lons = [one.lat for one in points], np.sort([one.lon for one in points])
    gaps = np.diff(lons, prepend=lons[-1] - 360)
    west, width = lons[gaps.argmax()], 360 - gaps.max()

    def steps(low: float, high: float) -> Ints:
        first, last = (round(end / STEP_DEG) for end in (low - _MARGIN_DEG, high + _MARGIN_DEG))
        return STEP_DEG * np.arange(first, last + 1)

    latitudes = steps(min(lats), max(lats))
    return latitudes[abs(latitudes) <= _FURTHEST_LAT], steps(west, west + width)[:_COLUMNS]


def _maps(predictor: Predictor, batch: Sequence[_Wanted], epoch: Epoch) -> Iterator[CoverageMap]:
    slots = [(one.row, hour, cells) for one in batch for cells in [one.cells] for hour in one.hours]
    own = [Ask(row, hour.hour_utc, cells) for row, hour, cells in slots]
    others = [Ask(one, hour.hour_utc, cells) for _, hour, cells in slots for one in hour.shared]
    heard = predictor.arrivals(own, epoch, True, "Mapping coverage")
    unwanted = predictor.arrivals(others, epoch, False, "Mapping interference")
    at_own = at_other = 0
    for row, lats, lons, hours in batch:
        needs, size = predictor.schedule.needs[row.modulation], len(lats) * len(lons)
        sums = np.zeros((2, size))
        for _, minutes, shared in hours:
            cells = slice(at_own, at_own := at_own + size)
            bcr_pct, signal = heard.bcr_pct[cells], heard.signal(cells)
            theirs = slice(at_other, at_other := at_other + size * len(shared))
            power, upper, lower = (values.reshape(-1, size) for values in unwanted.signal(theirs))
            offsets = [needs.protection_db(one.channel_khz - row.channel_khz) for one in shared]
            power = power + np.array(offsets)[:, None]
            for members, lasting in company(minutes, dict(enumerate(shared.values()))).items():
                each = Signal(*(its[list(members)] for its in (power, upper, lower)))
                together = summed(each, lambda watts: watts.sum(axis=0))
                ocr_pct = overall_reliability(bcr_pct, signal, together, needs.required_sir_db)
                sums += lasting * np.array([bcr_pct, ocr_pct], np.float64)
        means = sums / sum(hour.minutes.bit_count() for hour in hours)
        yield CoverageMap(row, epoch, lats, lons, *means.reshape(2, len(lats), len(lons)))
