"""What rows on trial channels would cover, and what each would take from another."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from skywave.flows.planning.coordination.arrivals import Arrivals, Ask, Predictor
from skywave.flows.planning.coordination.channels import on_channel
from skywave.schemas.study.requirements import Requirement
from skywave.schemas.study.resolve import Epoch
from skywave.transforms.arrays import Bools, Floats, Ints
from skywave.transforms.coordination.pairing import Airtime
from skywave.transforms.p842.interference import Signal, overall_reliability
from skywave.transforms.positions import spread

# As many points of pairs as are worked at once.
_CHUNK = 500_000


class Coverage(NamedTuple):
    """Means over each row's points and minutes. `usable_bcr_pct` takes BCR above the HPF as 0."""

    bcr_pct: Floats
    usable_bcr_pct: Floats
    below_hpf_pct: Floats
    point_minutes: Floats


class _Heard(NamedTuple):
    """One epoch's wanted signals. Each column of `arrivals` is at `point`, for `asks[ask]`."""

    epoch: Epoch
    trial: Ints
    hour: Ints
    ask: Ints
    point: Ints
    arrivals: Arrivals


class Airtimes:
    """Each row's minutes and test points, which are the same on any channel."""

    def __init__(self, predictor: Predictor, rows: Sequence[Requirement]) -> None:
        self.of: dict[int, Airtime] = {
            one.number: predictor.study.airtime(one) for one in on_channel(tuple(rows))
        }
        zones = {one.zones for one in rows}
        self.points = {its: np.array(predictor.schedule.zones.find(its)[0]) for its in zones}


class TrialRows:
    """Rows on the channels that they are tried on, predicted at their own points."""

    def __init__(
        self, predictor: Predictor, airtimes: Airtimes, rows: Sequence[Requirement], stage: str
    ) -> None:
        self._predictor, self._airtimes, self.rows = predictor, airtimes, rows
        epochs = [epoch for its in predictor.study.schedule_epochs.values() for epoch in its]
        self._heard = [heard for epoch in epochs if (heard := self._hear(epoch, stage))]

    def _hear(self, epoch: Epoch, stage: str) -> _Heard | None:
        slots = [
            (place, hour)
            for place, one in enumerate(self.rows)
            for month, hour in self._airtimes.of[one.number]
            if month == epoch.month
        ]
        if not slots:
            return None
        points = self._airtimes.points
        asks = [Ask(self.rows[n], hour, points[self.rows[n].zones]) for n, hour in slots]
        arrivals = self._predictor.arrivals(asks, epoch, True, stage)
        ask, _ = spread(np.diff(arrivals.starts))
        trial, hour = np.array(slots).T
        return _Heard(epoch, trial, hour, ask, np.concatenate([a.points for a in asks]), arrivals)

    def _bits(self, heard: _Heard, ask: int) -> int:
        row = self.rows[heard.trial[ask]]
        return self._airtimes.of[row.number][heard.epoch.month, int(heard.hour[ask])]

    def coverage(self) -> Coverage:
        sums = np.zeros((4, len(self.rows)))
        frequency = np.array([one.frequency_mhz for one in self.rows])
        for heard in self._heard:
            minutes = np.array([self._bits(heard, n).bit_count() for n in range(len(heard.hour))])
            trial, bcr = heard.trial[heard.ask], heard.arrivals.bcr_pct.astype(np.float64)
            below = frequency[trial] <= heard.arrivals.hpf_mhz
            for total, values in zip(sums, (bcr, bcr * below, 100.0 * below, 1), strict=True):
                total += np.bincount(trial, values * minutes[heard.ask], len(self.rows))
        bcr_pct, usable_pct, below_pct = sums[:3] / np.maximum(sums[3], 1)
        return Coverage(bcr_pct, usable_pct, below_pct, sums[3])

    def losses(
        self, wanted: Ints, interfering: Ints, protection_db: Floats, stage: str
    ) -> tuple[Floats, Floats]:
        """The `lost_point_minutes` of pairs of these rows: where they collide, and where not.

        `protection_db` has a row for each pair, and a column for each spacing that is tried.
        """
        schedule = self._predictor.schedule
        sir_db = np.array([schedule.needs[one.modulation].required_sir_db for one in self.rows])
        needed_db = (sir_db[wanted, None] + protection_db).astype(np.float32)
        colliding, harmless = np.zeros((2, *needed_db.shape))
        for heard in self._heard:
            lost, harmed = self._lost(heard, wanted, interfering, needed_db, stage)
            colliding += lost * harmed
            harmless += lost * ~harmed
        return colliding, harmless

    def _lost(
        self, heard: _Heard, wanted: Ints, interfering: Ints, needed_db: Floats, stage: str
    ) -> tuple[Floats, Bools]:
        schedule = self._predictor.schedule
        reached = np.zeros((len(heard.hour), len(schedule.test_points)), bool)
        for _, _, _, source, place in self._meetings(heard, wanted, interfering):
            reached[source, heard.point[place]] = True
        asks = [
            Ask(self.rows[trial], hour, np.flatnonzero(points))
            for trial, hour, points in zip(heard.trial, heard.hour.tolist(), reached, strict=True)
        ]
        unwanted = self._predictor.arrivals(asks, heard.epoch, False, stage)
        column = np.cumsum(reached, dtype=np.int32).reshape(reached.shape) - 1

        lost, harmed = np.zeros(needed_db.shape), np.zeros(needed_db.shape, bool)
        for pairs, pair, minutes, source, place in self._meetings(heard, wanted, interfering):
            bcr, signal = heard.arrivals.bcr_pct[place], heard.arrivals.signal(place)
            interference: Signal = unwanted.signal(column[source, heard.point[place]])
            for spacing, needed in enumerate(needed_db[pairs].T):
                ocr = overall_reliability(bcr, signal, interference, needed[pair])
                lost[pairs, spacing] += np.bincount(pair, minutes * (bcr - ocr), len(pairs)) / 100
                harmed[pairs[pair[ocr < schedule.service_time_pct]], spacing] = True
        return lost, harmed

    def _meetings(
        self, heard: _Heard, wanted: Ints, interfering: Ints
    ) -> Iterator[tuple[Ints, Ints, Ints, Ints, Ints]]:
        """Each served point in each hour that a pair shares.

        It gives some pairs, and for each of their points its place among those pairs, the minutes
        shared, the interferer's ask, and the wanted signal's column.
        """
        served = np.flatnonzero(heard.arrivals.bcr_pct >= self._predictor.schedule.service_time_pct)
        edges = np.searchsorted(served, heard.arrivals.starts)
        for hour in np.unique(heard.hour):
            asks = np.flatnonzero(heard.hour == hour)
            ask_of, pattern_of = np.full((2, len(self.rows)), -1)
            patterns: dict[int, int] = {}
            ask_of[heard.trial[asks]] = asks
            pattern_of[heard.trial[asks]] = [
                patterns.setdefault(self._bits(heard, ask), len(patterns)) for ask in asks.tolist()
            ]
            # The last row and column, which are 0, are for those that are off the air.
            shared = np.pad([[(a & b).bit_count() for a in patterns] for b in patterns], (0, 1))
            minutes = shared[pattern_of[wanted], pattern_of[interfering]]
            pairs = np.flatnonzero(minutes)
            own = ask_of[wanted[pairs]]
            counts = edges[own + 1] - edges[own]
            for part in np.array_split(np.arange(len(pairs)), 1 + counts.sum() // _CHUNK):
                item, place = spread(counts[part], edges[own[part]])
                some = pairs[part]
                yield (
                    some,
                    item,
                    minutes[some][item],
                    ask_of[interfering[some]][item],
                    served[place],
                )
