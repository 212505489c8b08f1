"""Predicts single signals of a schedule in memory, by the same steps as a run."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from skywave.flows.in_memory import evaluate_partitions
from skywave.flows.planning.coordination.circuits import ScheduleCircuits
from skywave.flows.planning.plan import plan_works
from skywave.flows.planning.work import Work
from skywave.schemas.study import Study
from skywave.schemas.study.requirements import Requirement
from skywave.schemas.study.resolve import Epoch
from skywave.schemas.study.schedule import Schedule
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.p842.interference import Signal

# Is told what is being done, how much of it is done, and how much there is.
Progress = Callable[[str, int, int], None]

# About as many predictions as are planned at once.
_BATCH = 250_000
_SIGNAL = ("receiver_power_dbw", "du_signal_db", "dl_signal_db")


def unwatched(stage: str, done: int, total: int) -> None:
    pass


class Ask(NamedTuple):
    """A row's signal in one hour, at some of the schedule's test points, given by their places."""

    sender: Requirement
    hour_utc: int
    points: Ints


class Arrivals(NamedTuple):
    """`values` has a row for each quantity, and a column for each point of each ask in turn."""

    starts: Ints
    values: Floats

    def signal(self, places: Ints | slice) -> Signal:
        return Signal(*(row[places] for row in self.values[:3]))

    @property
    def bcr_pct(self) -> Floats:
        return np.asarray(self.values[3])

    @property
    def hpf_mhz(self) -> Floats:
        return np.asarray(self.values[4])


class Predictor(NamedTuple):
    study: Study
    schedule: Schedule
    progress: Progress = unwatched

    def arrivals(self, asks: Sequence[Ask], epoch: Epoch, wanted: bool, stage: str) -> Arrivals:
        """`wanted` signals also get their BCR and HPF."""
        starts = np.cumsum([0, *(len(ask.points) for ask in asks)])
        values = np.empty((5 if wanted else 3, starts[-1]), np.float32)
        done = 0
        for numbers in _batches(asks):
            self.progress(stage, done, starts[-1])
            places = np.concatenate([np.arange(starts[n], starts[n + 1]) for n in numbers])
            values[:, places] = self._predicted([asks[n] for n in numbers], epoch, wanted)
            done += len(places)
        return Arrivals(starts, values)

    def _predicted(self, asks: Sequence[Ask], epoch: Epoch, wanted: bool) -> Floats:
        senders = {ask.sender.number: ask.sender for ask in asks}.values()
        circuits = ScheduleCircuits(self.study, self.schedule, senders, {epoch.month: (epoch,)})
        numbers = [circuits.ask(one, points, [(epoch.month, hour)]) for one, hour, points in asks]
        batch, its_number = circuits.batch()
        names = pd.Index(batch.rows["circuit"])
        frequencies = np.unique([ask.sender.frequency_mhz for ask in asks])
        grades = pd.Index(list(self.schedule.needs))

        def key(circuit: Ints, hour: Ints, frequency_mhz: Floats, grade: Ints | int) -> Ints:
            channel = np.searchsorted(frequencies, frequency_mhz)
            slot = (circuit.astype(np.int64) * 24 + hour) * len(frequencies) + channel
            return np.asarray(slot * len(grades) + grade)

        work = Work(circuits=batch, choices={"method": self.study.hf_method})
        needed = ["signals", *(["circuit_reliability", "operational_mufs"] if wanted else [])]
        keys, values = [], []
        for tables in evaluate_partitions(plan_works(self.study, [work]), needed):
            rows = _with_service(tables) if wanted else tables["signals"]
            circuit = its_number[names.get_indexer(pd.Index(tables["circuits"]["circuit"]))]
            keys.append(
                key(
                    circuit[_places(tables["circuits"], rows, "circuit_id")],
                    tables["path_hours"]["hour_utc"].to_numpy()[
                        _places(tables["path_hours"], rows, "path_hour_id")
                    ],
                    rows["frequency_mhz"].to_numpy(),
                    grades.get_indexer(pd.Index(rows["grade"])) if wanted else 0,
                )
            )
            values.append(rows[[*_SIGNAL, *["bcr_pct", "hpf_mhz"] * wanted]].to_numpy(np.float32))

        sizes = [len(ask.points) for ask in asks]
        asked = key(
            np.concatenate(numbers),
            np.repeat([ask.hour_utc for ask in asks], sizes),
            np.repeat([ask.sender.frequency_mhz for ask in asks], sizes),
            np.repeat([grades.get_loc(a.sender.modulation) for a in asks], sizes) if wanted else 0,
        )
        made = np.concatenate(keys)
        order = np.argsort(made)
        return np.asarray(np.concatenate(values)[order[np.searchsorted(made[order], asked)]].T)


def _batches(asks: Sequence[Ask]) -> Iterator[list[int]]:
    """A site's asks stay together where they can, since they share its paths."""
    by_site = defaultdict(list)
    for number, ask in enumerate(asks):
        if len(ask.points):
            by_site[ask.sender.site].append(number)
    batch, size = [], 0
    for numbers in by_site.values():
        for number in sorted(numbers, key=lambda number: asks[number].hour_utc):
            batch.append(number)
            size += len(asks[number].points)
            if size > _BATCH * (1 if number == numbers[-1] else 2):
                yield batch
                batch, size = [], 0
    if batch:
        yield batch


def _places(table: pd.DataFrame, rows: pd.DataFrame, its_id: str) -> Ints:
    return np.asarray(rows[its_id].to_numpy() - table[its_id].iloc[0])


def _with_service(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """The signals, once for each grade of service, with their BCR and HPF."""
    graded = tables["circuit_reliability"]
    signals = tables["signals"].take(_places(tables["signals"], graded, "prediction_id"))
    grade = tables["grades"]["grade"].take(_places(tables["grades"], graded, "grade_id"))
    rows = signals.assign(bcr_pct=graded["bcr_pct"].to_numpy(), grade=grade.to_numpy())
    hpfs = tables["operational_mufs"][["path_hour_id", "circuit_id", "hpf_mhz"]]
    return rows.merge(hpfs, on=["path_hour_id", "circuit_id"])
