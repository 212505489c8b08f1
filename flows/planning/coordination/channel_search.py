"""Tries one transmission on other channels, among all the others as they stand."""

from itertools import count

import numpy as np
import pandas as pd

from skywave.flows.planning.coordination.arrivals import Predictor
from skywave.flows.planning.coordination.broadcasts import OnTheAir
from skywave.flows.planning.coordination.channels import (
    LEAST_BELOW_HPF_PCT,
    on_channel,
    other_channels,
)
from skywave.flows.planning.coordination.some_broadcasts import outcome_of
from skywave.flows.planning.coordination.trial_losses import Airtimes, TrialRows
from skywave.schemas.errors import InputError
from skywave.schemas.study import Study
from skywave.schemas.study.requirements import Requirement
from skywave.schemas.study.schedule import Schedule
from skywave.schemas.study.transmissions import Transmission
from skywave.transforms.coordination.pairing import Airtime

_COLUMNS = (
    "channel_khz", "current", "bcr_pct", "ocr_pct", "harm_pct", "score_pct", "collisions_suffered",
    "collisions_caused", "above_hpf_pct",
)  # fmt: skip
# Of a band's channels, one in this many is predicted in order to pick the likeliest.
_SAMPLED = 10


class Trials:
    def __init__(self, study: Study, schedule: Schedule, own: Transmission) -> None:
        self._study, self._schedule, self._whole = study, schedule, own
        self._predictor = Predictor(study, schedule)
        self._times = Airtimes(self._predictor, own)
        self._own = tuple(one for one in own if self._times.of[one.number])
        self._others = OnTheAir(study, (one for one in schedule.requirements if one not in own))

    def ranked(self, candidates: int) -> pd.DataFrame:
        """Its own channel, if it has one, and the likeliest others below the HPF, best first."""
        first = self._own[0]
        channels = [*filter(None, [first.channel_khz]), *self._likeliest()[:candidates]]
        table = self._predicted(channels) if channels else pd.DataFrame(columns=_COLUMNS)
        table["too_high"] = table["above_hpf_pct"] > 100 - LEAST_BELOW_HPF_PCT
        table = table[table["current"] | ~table["too_high"]]
        if table.empty:
            raise InputError(
                f"Requirement {first.number} asks for the {first.band_mhz} MHz band, which is "
                "above the highest probable frequency (HPF) for most of its test points and "
                "minutes. Ask for a lower band."
            )
        order = {"too_high": True, "score_pct": False, "channel_khz": True}
        table = table.sort_values(list(order), ascending=list(order.values()), ignore_index=True)
        return table[list(_COLUMNS)]

    def _predicted(self, channels: list[float]) -> pd.DataFrame:
        unused = count(max(one.number for one in self._schedule.requirements) + 1)
        trials = [
            [one._replace(number=next(unused)) for one in on_channel(self._own, khz)]
            for khz in channels
        ]
        channel_of = {one.number: one.channel_khz for rows in trials for one in rows}
        service, pairs, collisions = outcome_of(self._study, self._schedule, trials, self._others)

        def by_channel(numbers: "pd.Series[int]", values: object = 1) -> "pd.Series[float]":
            rows = pd.DataFrame({"khz": numbers.map(channel_of), "value": values})
            return rows.groupby("khz")["value"].sum().reindex(channels, fill_value=0)

        weights = service.pop("point_minutes")
        its_channel = service.index.map(channel_of)
        minutes = weights.groupby(its_channel).sum()
        table = service.mul(weights, axis=0).groupby(its_channel).sum().div(minutes, axis=0)
        table = table.loc[channels].assign(channel_khz=channels)
        colliding = collisions.drop_duplicates(["wanted_requirement", "interfering_requirement"])
        # What its rows take from one another is in its OCR already.
        outward = pairs[~pairs["wanted_requirement"].isin(channel_of)]
        taken = by_channel(outward["interfering_requirement"], outward["lost_point_minutes"])
        table["harm_pct"] = 100 * taken / minutes
        return table.assign(
            current=table["channel_khz"] == self._own[0].channel_khz,
            score_pct=table["usable_ocr_pct"] - table["harm_pct"],
            collisions_suffered=by_channel(colliding["wanted_requirement"]),
            collisions_caused=by_channel(colliding["interfering_requirement"]),
        )

    def _likeliest(self) -> list[float]:
        """Every channel that seems to be below the HPF, by its BCR and by how clear it is.

        Each channel taken from a band lowers the rest of that band, so that several are tried.
        """
        if not (bands := other_channels(self._whole, self._study, self._schedule)):
            first = self._own[0]
            where = f"{first.channel_khz:g} kHz" if first.channel_khz else f"{first.band_mhz} MHz"
            raise InputError(
                f"No other channel in the schedule's bands_khz suits the antennas of requirement "
                f"{first.number}, on {where}. Add its band there."
            )
        samples = sorted({khz for its in bands.values() for khz in (*its[::_SAMPLED], its[-1])})
        rows = [one for khz in samples for one in on_channel(self._own, khz)]
        covered = TrialRows(self._predictor, self._times, rows, "").coverage()
        weights = covered.point_minutes[: len(self._own)]
        bcr, below = (
            np.average(values.reshape(len(samples), -1), axis=1, weights=weights)
            for values in (covered.usable_bcr_pct, covered.below_hpf_pct)
        )
        promise = {}
        for channels in bands.values():
            clearness = {
                khz: np.average(list(map(self._clearness, on_channel(self._own, khz))), 0, weights)
                for khz in channels
                if np.interp(khz, samples, below) >= LEAST_BELOW_HPF_PCT
            }
            for taken, khz in enumerate(sorted(clearness, key=lambda khz: -clearness[khz])):
                promise[khz] = (1 + np.interp(khz, samples, bcr)) * clearness[khz] * 0.97**taken
        return sorted(promise, key=lambda khz: (-promise[khz], khz))

    def _clearness(self, trial: Requirement) -> float:
        """From 0 to 1. A neighbour counts by its overlap, its spacing and its zones."""
        airtime, points = self._times.of[trial.number], self._points(trial)
        needs, clearness = self._schedule.needs[trial.modulation], 1.0
        for other, shared in self._others.interferers(trial, airtime, self._schedule).items():
            nearness = min(
                10 ** (needs.protection_db(other.channel_khz - trial.channel_khz) / 40), 1
            )
            aim = 0.4 if points.isdisjoint(self._points(other)) else 0.8
            clearness *= 1 - aim * nearness * _minutes(shared) / _minutes(airtime)
        return clearness

    def _points(self, requirement: Requirement) -> set[int]:
        return set(self._schedule.zones.find(requirement.zones)[0])


def _minutes(airtime: Airtime) -> int:
    return sum(bits.bit_count() for bits in airtime.values())
