"""Tries a requirement on other channels, in memory and by the same steps as a run."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from skywave.flows.planning.coordination.broadcasts import Broadcast, OnTheAir, broadcast_work
from skywave.flows.planning.plan import plan_works
from skywave.schemas.errors import InputError
from skywave.schemas.study import Study
from skywave.schemas.study.requirements import Requirement
from skywave.schemas.study.schedule import Schedule
from skywave.schemas.tables import TABLES
from skywave.transforms.coordination.pairing import Airtime
from skywave.transforms.engine.evaluate import evaluate
from skywave.transforms.engine.step import finish

RASTER_KHZ = 5
# An antenna that is cut for one frequency is tried only this far above or below it.
DESIGN_RATIO = 1.5

Band = tuple[float, float]


class Trials:
    """One requirement on other channels, among all the others as they stand."""

    def __init__(self, study: Study, schedule: Schedule, own: Requirement) -> None:
        self._study, self._schedule, self._own = study, schedule, own
        self._airtime = study.airtime(own)
        self._others = OnTheAir(study, (one for one in schedule.requirements if one != own))
        self._unused_number = max(one.number for one in schedule.requirements) + 1

    def ranked(self, candidates: int) -> pd.DataFrame:
        """Its own channel and the likeliest others, best first."""
        channels = [self._own.channel_khz, *self._likeliest()[:candidates]]
        trials = [self._on(channel) for channel in channels]
        wanted = [Broadcast(trial, self._interferers(trial), self._airtime) for trial in trials]
        points, pairs = self._predicted([*wanted, *self._victims(trials)])

        numbers = [trial.number for trial in trials]
        colliding = pairs[pairs["harmed_points"] > 0].drop_duplicates(
            ["wanted_requirement", "interfering_requirement"]
        )

        def total(rows: pd.DataFrame, role: str, column: str | None = None) -> "pd.Series[Any]":
            groups = rows.groupby(f"{role}_requirement")
            return (groups[column].sum() if column else groups.size()).reindex(
                numbers, fill_value=0
            )

        table = points.loc[numbers].assign(
            channel_khz=channels,
            current=[number == numbers[0] for number in numbers],
            collisions_suffered=total(colliding, "wanted"),
            collisions_caused=total(colliding, "interfering"),
        )
        table["harm_pct"] = (
            100 * total(pairs, "interfering", "lost_point_minutes") / table["minutes"]
        )
        table["score_pct"] = table["ocr_pct"] - table["harm_pct"]
        columns = ["channel_khz", "current", "bcr_pct", "ocr_pct", "harm_pct", "score_pct"]
        table = table.sort_values(["score_pct", "channel_khz"], ascending=[False, True])
        return table[[*columns, "collisions_suffered", "collisions_caused"]].reset_index(drop=True)

    def _on(self, channel_khz: float) -> Requirement:
        number = self._unused_number + round(10_000 * channel_khz)
        return self._own._replace(number=number, channel_khz=channel_khz)

    def _interferers(self, trial: Requirement) -> dict[Requirement, Airtime]:
        return self._others.interferers(trial, self._airtime, self._schedule)

    def _victims(self, trials: Sequence[Requirement]) -> list[Broadcast]:
        tried = OnTheAir(self._study, trials)
        return [
            Broadcast(other, met)
            for other, airtime in self._others.airtimes.items()
            if (met := tried.interferers(other, airtime, self._schedule))
        ]

    def _bands(self) -> dict[Band, list[float]]:
        """The channels that lie inside each band, and that both ends' antennas can work on."""
        model = self._schedule.antennas[self._own.antenna]
        design_khz = 1000 * (getattr(model, "design_frequency_mhz", None) or 0)
        listening = self._study.rx_antenna

        def usable(khz: float, band: Band) -> bool:
            fits = not design_khz or max(khz / design_khz, design_khz / khz) <= DESIGN_RATIO
            heard = not listening or any(a.from_mhz <= khz / 1000 <= a.to_mhz for a in listening)
            return khz != self._own.channel_khz and heard and (fits or self._is_own(band))

        bands: dict[Band, list[float]] = defaultdict(list)
        for band in self._schedule.bands_khz:
            for step in range(
                math.floor(band[0] / RASTER_KHZ) + 1, math.ceil(band[1] / RASTER_KHZ)
            ):
                if usable(khz := float(step * RASTER_KHZ), band):
                    bands[band].append(khz)
        if not bands:
            raise InputError(
                f"No other channel in the schedule's bands_khz suits the antennas of requirement "
                f"{self._own.number}, on {self._own.channel_khz:g} kHz. Add its band there."
            )
        return bands

    def _is_own(self, band: Band) -> bool:
        return band[0] <= self._own.channel_khz <= band[1]

    def _likeliest(self) -> list[float]:
        """Every channel, by its band's BCR and by how clear it is.

        Each channel taken from a band lowers the rest of that band, so that several are tried.
        """
        bands = self._bands()
        middles = {band: self._on(its[len(its) // 2]) for band, its in bands.items()}
        alone = [Broadcast(trial, {}, self._airtime) for trial in dict.fromkeys(middles.values())]
        bcr = self._predicted(alone)[0]["bcr_pct"]
        promise = {}
        for band, channels in bands.items():
            clearness = {khz: self._clearness(self._on(khz)) for khz in channels}
            for taken, khz in enumerate(sorted(channels, key=lambda khz: -clearness[khz])):
                promise[khz] = (1 + bcr[middles[band].number]) * clearness[khz] * 0.97**taken
        return sorted(promise, key=lambda khz: (-promise[khz], khz))

    def _clearness(self, trial: Requirement) -> float:
        """From 0 to 1. A neighbour counts by its overlap, its spacing and its zones."""
        points, minutes = self._points(trial), _minutes(self._airtime)
        needs, clearness = self._schedule.needs[trial.modulation], 1.0
        for other, shared in self._interferers(trial).items():
            nearness = min(
                10 ** (needs.protection_db(other.channel_khz - trial.channel_khz) / 40), 1
            )
            aim = 0.4 if points.isdisjoint(self._points(other)) else 0.8
            clearness *= 1 - aim * nearness * _minutes(shared) / minutes
        return clearness

    def _points(self, requirement: Requirement) -> set[int]:
        return set(self._schedule.zones.find(requirement.zones)[0])

    def _predicted(self, broadcasts: Sequence[Broadcast]) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Mean reliabilities over each one's points and minutes, and `pair_compatibility`."""
        listed = list({one for wanted, others, _ in broadcasts for one in (wanted, *others)})
        work = broadcast_work(self._study, self._schedule, listed, broadcasts)
        planned, choices = plan_works(self._study, [work]), {"method": self._study.hf_method}
        tables = _finished(planned.run_tables, 0)
        kept = ("requirement_reliability", "overall_reliability", "interfering_signals")
        pieces = []
        for number, own in enumerate(planned.partitions):
            made = evaluate(tables | _finished(own, number), choices, kept, number)
            pieces.append([made[name] for name in kept])
        tables |= dict(zip(kept, map(pd.concat, zip(*pieces, strict=True)), strict=True))
        pairs = evaluate(tables, choices, ["pair_compatibility"])["pair_compatibility"]

        numbers = tables["requirements"][["service_id", "requirement"]].dropna()
        points = tables["requirement_reliability"].merge(numbers).set_index("requirement")
        weighed = points[["bcr_pct", "ocr_pct"]].astype(float).mul(points["minutes"], axis=0)
        minutes = points["minutes"].astype("int64").groupby(level=0).sum()
        return weighed.groupby(level=0).sum().div(minutes, axis=0).assign(minutes=minutes), pairs


def _minutes(airtime: Airtime) -> int:
    return sum(bits.bit_count() for bits in airtime.values())


def _finished(tables: Mapping[str, pd.DataFrame], partition: int) -> dict[str, pd.DataFrame]:
    return {name: finish(TABLES[name], rows, partition) for name, rows in tables.items()}
