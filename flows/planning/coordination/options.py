"""Transmissions on the channels that they might take, and what any two of them would cost."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from skywave.flows.planning.coordination.arrivals import Predictor
from skywave.flows.planning.coordination.channels import (
    LEAST_BELOW_HPF_PCT,
    RASTER_KHZ,
    Band,
    on_channel,
    own_band,
)
from skywave.flows.planning.coordination.trial_losses import Airtimes, Coverage, TrialRows
from skywave.schemas.study.transmissions import Transmission, transmissions
from skywave.transforms.arrays import Bools, Floats, Ints
from skywave.transforms.positions import spread

COVERAGE_TOLERANCE_PCT = 0.5

# A protection ratio at which no interferer matters.
_OUT_OF_REACH_DB = -1e6

# Other channels for some of the transmissions, by their numbers.
Offers = Mapping[int, Sequence[float]]


class Options(NamedTuple):
    """Each option is a transmission, its `owner`, on a channel. An owner's present one is first.

    Options that are predicted as one are steps of one `span`. Where they are exact, each is a span
    of its own, of its own number. Span `wanted[i]` loses point-minutes to `interfering[i]` when
    their steps are `spacing[i]` apart: `colliding[i]` where some point is harmed, and `harmless[i]`
    where none is. Pairs in which neither can move are left out.
    """

    owner: Ints
    channel_khz: Floats
    bcr_pct: Floats
    span: Ints
    step: Ints
    wanted: Ints
    interfering: Ints
    spacing: Ints
    colliding: Floats
    harmless: Floats

    def beside(self, taken: Bools) -> Floats:
        """What each exact option would lose and take in collisions with those that are taken."""
        one, other, count = self.wanted, self.interfering, len(self.owner)
        lost = self.colliding * (one != other)
        suffered = np.bincount(one, lost * taken[other], count)
        return np.asarray(suffered + np.bincount(other, lost * taken[one], count))

    def within(self) -> Floats:
        """What the rows of each exact option would take from one another."""
        lost = self.colliding * (self.wanted == self.interfering)
        return np.asarray(np.bincount(self.wanted, lost, len(self.owner)), np.float64)


class Airwaves:
    """A schedule's transmissions, of which some are offered other channels.

    No row of one may lose more than `tolerance_pct` of its mean BCR by a move.
    """

    def __init__(self, predictor: Predictor, tolerance_pct: float = COVERAGE_TOLERANCE_PCT) -> None:
        self.predictor = predictor
        self.transmissions = transmissions(predictor.schedule.requirements)
        self._schedule, self._tolerance_pct = predictor.schedule, tolerance_pct
        self.airtimes = Airtimes(predictor, [one for rows in self.transmissions for one in rows])
        self._reach_khz = self._schedule.reach_khz

    def on_the_air(self, owner: int, channel_khz: float) -> Transmission:
        rows = on_channel(self.transmissions[owner], channel_khz)
        return tuple(one for one in rows if self.airtimes.of[one.number])

    def present_khz(self, owner: int) -> float:
        """For one that asks only for a band, the middle of the band."""
        first = self.transmissions[owner][0]
        return first.channel_khz or sum(own_band(first, self._schedule) or ()) / 2

    def screened(self, offers: Mapping[int, Mapping[Band, Sequence[float]]]) -> Offers:
        """The channels that seem to keep their coverage, from each band's edges and middle."""
        probes = {
            owner: sorted({its[n] for its in bands.values() for n in (0, len(its) // 2, -1)})
            for owner, bands in offers.items()
        }
        tried = self._tried(probes, "Predicting coverage in each band", with_neighbours=False)
        slack = self._slack(tried, tried.rows.coverage())
        kept = {}
        for owner, bands in offers.items():
            own = tried.owner == owner
            order = np.argsort(tried.channel_khz[own])
            channels = np.concatenate(list(bands.values()))
            slacks = np.interp(channels, tried.channel_khz[own][order], slack[own][order])
            kept[owner] = channels[slacks >= 0].tolist()
        return {owner: channels for owner, channels in kept.items() if channels}

    def exact(self, offers: Offers) -> Options:
        """Those offers that keep their coverage, with the losses that a run would give."""
        tried = self._tried(offers, "Predicting coverage on each channel")
        coverage = tried.rows.coverage()
        present = np.diff(tried.owner, prepend=-1) > 0
        placed = np.array([bool(self.transmissions[n][0].channel_khz) for n in tried.owner])
        kept = np.where(present, placed, self._slack(tried, coverage) >= 0)
        offered = np.isin(tried.owner, list(offers))
        wanted, interfering = self._pairs(
            tried, tried.channel_khz, tried.channel_khz, offered, kept
        )
        khz = tried.channel_khz[tried.option]
        protection = self._protection(tried, wanted, (khz[wanted] - khz[interfering])[:, None])
        losses = tried.rows.losses(wanted, interfering, protection, "Predicting interference")
        minutes = np.bincount(tried.option, coverage.point_minutes)
        bcr = np.bincount(tried.option, coverage.bcr_pct * coverage.point_minutes) / minutes
        number = (np.cumsum(kept) - 1)[tried.option]
        span = np.arange(kept.sum())
        return Options(
            *(tried.owner[kept], tried.channel_khz[kept], bcr[kept], span, 0 * span),
            *(number[wanted], number[interfering], 0 * wanted, losses[0][:, 0], losses[1][:, 0]),
        )

    def estimated(self, offers: Offers) -> Options:
        """The losses if each signal were the same all over its band, which is far quicker."""
        spans: dict[tuple[int, float], list[float]] = {}
        for owner, channels in offers.items():
            now = self.transmissions[owner][0].channel_khz
            for low, high in self._schedule.bands_khz:
                if its := [khz for khz in channels if low < khz < high]:
                    spans[owner, now if low <= now <= high else its[len(its) // 2]] = its
        probes: dict[int, list[float]] = {owner: [] for owner in offers}
        for owner, khz in spans:
            probes[owner] += [khz] * (khz != self.transmissions[owner][0].channel_khz)
        tried = self._tried(probes, "Predicting coverage for the estimate")

        present = np.diff(tried.owner, prepend=-1) > 0
        lists = [
            (
                [khz, *spans.get((owner, khz), [])]
                if self.transmissions[owner][0].channel_khz
                else []
            )
            if first
            else spans[owner, khz]
            for owner, khz, first in zip(tried.owner, tried.channel_khz, present, strict=True)
        ]
        counts = np.array([len(its) for its in lists])
        lows, highs = (np.array([end(its, default=0) for its in lists]) for end in (min, max))
        offered = np.isin(tried.owner, list(offers))
        wanted, interfering = self._pairs(tried, lows, highs, offered, counts > 0)
        spacings = np.arange(0, self._reach_khz + 1e-6, RASTER_KHZ)
        protection = self._protection(tried, wanted, np.tile(spacings, (len(wanted), 1)))
        losses = tried.rows.losses(wanted, interfering, protection, "Estimating interference")[0]

        span, _ = spread(counts)
        every_khz = np.concatenate(lists)
        step = np.rint(every_khz / RASTER_KHZ).astype(np.intp)
        pair, spacing = np.nonzero(losses)
        lost = losses[pair, spacing]
        return Options(
            *(tried.owner[span], every_khz, np.zeros(len(span)), span, step),
            *(tried.option[wanted[pair]], tried.option[interfering[pair]], spacing, lost, 0 * lost),
        )

    def _tried(self, offers: Offers, stage: str, with_neighbours: bool = True) -> "_Tried":
        """The offers, each owner's present channel, and those of any others that they can meet."""
        owners = sorted({*offers, *(self._neighbours(offers) if with_neighbours else ())})
        options = [(n, khz) for n in owners for khz in (self.present_khz(n), *offers.get(n, ()))]
        groups = [self.on_the_air(*option) for option in options]
        rows = TrialRows(self.predictor, self.airtimes, [r for its in groups for r in its], stage)
        owner, khz = np.array(options).T
        return _Tried(owner.astype(np.intp), khz, spread(np.array(list(map(len, groups))))[0], rows)

    def _neighbours(self, offers: Offers) -> list[int]:
        """Those that have a channel, and are on the air in an hour and a band with an offer."""

        def slots(owner: int, channels: Sequence[float]) -> set[tuple[object, int]]:
            edges = {khz + side * self._reach_khz for khz in channels for side in (-1, 1)}
            near = {int(khz // 1000) for khz in edges}
            rows = self.transmissions[owner]
            return {(t, mhz) for r in rows for t in self.airtimes.of[r.number] for mhz in near}

        sought = set().union(*(slots(n, [self.present_khz(n), *its]) for n, its in offers.items()))
        return [
            owner
            for owner, (first, *_) in enumerate(self.transmissions)
            if first.channel_khz and not sought.isdisjoint(slots(owner, [first.channel_khz]))
        ]

    def _slack(self, tried: "_Tried", coverage: Coverage) -> Floats:
        """By how many points each option's worst row keeps its coverage, and is below the HPF."""
        firsts = np.searchsorted(tried.option, np.arange(len(tried.owner)))
        home = firsts[np.searchsorted(tried.owner, tried.owner)]
        now = np.arange(len(tried.option)) + (home - firsts)[tried.option]
        gain = np.minimum(*(bcr - bcr[now] for bcr in (coverage.bcr_pct, coverage.usable_bcr_pct)))
        slack = np.minimum(gain + self._tolerance_pct, coverage.below_hpf_pct - LEAST_BELOW_HPF_PCT)
        return np.asarray(np.minimum.reduceat(slack, firsts))

    def _pairs(
        self, tried: "_Tried", low: Floats, high: Floats, offered: Bools, kept: Bools
    ) -> tuple[Ints, Ints]:
        """The rows that may be on the air together, within reach, where either has an offer."""
        rows = np.flatnonzero(kept[tried.option])
        option = tried.option[rows]
        owner, low, high, offered = tried.owner[option], low[option], high[option], offered[option]
        times = (self.airtimes.of[tried.rows.rows[row].number] for row in rows.tolist())
        hours = np.array([sum({1 << hour for _, hour in airtime}) for airtime in times], np.int32)
        reach, met = self._reach_khz + 1e-6, []
        for n in range(len(rows)):
            near = np.flatnonzero((low <= high[n] + reach) & (high >= low[n] - reach))
            near = near[(hours[near] & hours[n] > 0) & (offered[near] | offered[n]) & (near != n)]
            met.append(rows[near[(owner[near] != owner[n]) | (option[near] == option[n])]])
        return np.repeat(rows, [len(its) for its in met]), np.concatenate([rows[:0], *met])

    def _protection(self, tried: "_Tried", wanted: Ints, spacing_khz: Floats) -> Floats:
        modulation = np.array([one.modulation for one in tried.rows.rows])[wanted]
        protection = np.empty(spacing_khz.shape)
        for name, needs in self._schedule.needs.items():
            khz, db = np.array(sorted({0.0: 0.0, **needs.relative_protection_db}.items())).T
            own = np.abs(spacing_khz[modulation == name]).round(6)
            protection[modulation == name] = np.interp(own, khz, db, right=_OUT_OF_REACH_DB)
        return protection


class _Tried(NamedTuple):
    """Options, by their owners and channels, and the `option` that each of the rows belongs to."""

    owner: Ints
    channel_khz: Floats
    option: Ints
    rows: TrialRows
