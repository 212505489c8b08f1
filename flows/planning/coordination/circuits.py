"""The circuits that a schedule needs. Requirements that share a transmitter share them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

import numpy as np
import pandas as pd

from skywave.flows.planning.circuits import Circuits
from skywave.flows.planning.services import in_partition
from skywave.flows.planning.work import Layout
from skywave.schemas.study import Study
from skywave.schemas.study.installations import Antenna
from skywave.schemas.study.interferers import bare
from skywave.schemas.study.requirements import Requirement
from skywave.schemas.study.resolve import Epoch, Setup, Timetable, setup_of
from skywave.schemas.study.schedule import Schedule
from skywave.schemas.study.settings import Receiving, Settings, Transmitting
from skywave.schemas.values import Month
from skywave.transforms.arrays import Ints


class ScheduleCircuits:
    """Numbers each pair of a transmitter and a test point when it is first asked for."""

    def __init__(
        self,
        study: Study,
        schedule: Schedule,
        requirements: Collection[Requirement],
        epochs: Mapping[Month, tuple[Epoch, ...]],
    ) -> None:
        self._schedule, self._epochs = schedule, epochs
        self._listener = bare(setup_of(Settings(), Transmitting(), Receiving(), study))
        alike = defaultdict(list)
        for one in sorted(requirements, key=_transmitter_name):
            place, model = schedule.sites[one.site], schedule.antennas[one.antenna]
            alike[place, model, one.bearing_deg, one.power_kw].append(one)
        self._transmitters = list(alike.values())
        self._transmitter_of = {
            one.number: number for number, users in enumerate(self._transmitters) for one in users
        }
        self._numbers = np.full((len(alike), len(schedule.test_points)), -1, np.int32)
        self._count = 0
        self._timetables: dict[Timetable, int] = {}
        self._asked: list[tuple[Ints, int]] = []

    def ask(self, sender: Requirement, points: Ints, hours: Iterable[tuple[Month, int]]) -> Ints:
        """The circuits from a requirement's transmitter, to be predicted on its channel."""
        numbers = self._numbers[self._transmitter_of[sender.number]]
        new = points[numbers[points] < 0]
        numbers[new] = self._count + np.arange(len(new))
        self._count += len(new)

        circuits, by_month = numbers[points], defaultdict(list)
        for month, hour in hours:
            by_month[month].append(hour)
        for month, own in by_month.items():
            timetable = Timetable(self._epochs[month], tuple(sorted(own)), (sender.frequency_mhz,))
            number = self._timetables.setdefault(timetable, len(self._timetables))
            self._asked.append((circuits, number))
        return np.asarray(circuits)

    def batch(self) -> Circuits:
        """All that were asked for, in the order of their numbers."""
        transmitter, point = np.nonzero(self._numbers >= 0)
        order = np.argsort(self._numbers[transmitter, point])
        senders = pd.DataFrame(
            [
                (_transmitter_name(first), first.site, *self._schedule.sites[first.site])
                for first, *_ in self._transmitters
            ],
            columns=["transmitter", "tx_station", "tx_lat", "tx_lon"],
        )
        receivers = pd.DataFrame(
            [
                (one.number, f":{one.number}", f"{one.zone}{one.quadrant}", one.lat, one.lon)
                for one in self._schedule.test_points
            ],
            columns=["test_point", "suffix", "zone", "rx_lat", "rx_lon"],
        )
        ends = (senders.take(transmitter[order]), receivers.take(point[order]))
        rows = pd.concat([end.reset_index(drop=True) for end in ends], axis=1).assign(
            setup=transmitter[order], long_path=False, role="scheduled", area=None, rx_station=None
        )
        rows["circuit"] = rows.pop("transmitter") + rows.pop("suffix")

        size = len(self._timetables)
        links = [circuits.astype(np.int64) * size + number for circuits, number in self._asked]
        followers, followed = np.divmod(pd.unique(np.concatenate(links)), size)
        setups = list(map(self._setup, self._transmitters))
        return Circuits(rows, setups, list(self._timetables), followers, followed)

    def _setup(self, users: list[Requirement]) -> Setup:
        """It has a grade of service for each modulation that the transmitter uses."""
        first, schedule = users[0], self._schedule
        antenna = Antenna.model_construct(
            model=schedule.antennas[first.antenna],
            bearing_deg=first.bearing_deg,
            null_depth_db=schedule.null_depth_db,
        )
        modulations = sorted({one.modulation for one in users}, key=lambda m: (m != "dsb", m))
        return self._listener._replace(
            long_path=False,
            power_kw=first.power_kw,
            tx_antenna=(antenna,),
            tx_gain_db=0.0,
            bandwidth_hz=schedule.bandwidth_hz,
            required_snr_db=tuple((m, schedule.needs[m].required_snr_db) for m in modulations),
        )


def add_test_points(circuits: Circuits, layout: Layout) -> None:
    """Gives each partition the test points of its scheduled circuits."""
    ids = layout.circuit_ids.loc[circuits.rows["circuit"]].to_numpy()
    points = circuits.rows[["test_point", "zone"]].assign(circuit_id=ids).sort_values("circuit_id")
    for number, tables in enumerate(layout.partitions):
        if len(own := in_partition(points, number)):
            tables["circuit_test_points"] = own


def _transmitter_name(one: Requirement) -> str:
    bearing = "ND" if one.bearing_deg is None else f"{one.bearing_deg:g}deg"
    return f"{one.site}/{one.antenna}/{bearing}/{one.power_kw:g}kW"
