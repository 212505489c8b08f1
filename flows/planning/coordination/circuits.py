"""The circuits that a schedule needs. Requirements that share a transmitter share them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

import numpy as np
import pandas as pd

from skywave.flows.planning.circuits import Circuits, as_declared, pairs_once, timetables_of
from skywave.flows.planning.services import by_partition
from skywave.flows.planning.work import Layout
from skywave.schemas.coded import Coded
from skywave.schemas.study import Study
from skywave.schemas.study.installations import Antenna
from skywave.schemas.study.interferers import bare
from skywave.schemas.study.requirements import Requirement
from skywave.schemas.study.resolve import Epoch, Setup, setup_of
from skywave.schemas.study.schedule import Schedule
from skywave.schemas.study.settings import Receiving, Settings, Transmitting
from skywave.schemas.values import Month
from skywave.transforms.arrays import Ints
from skywave.transforms.positions import distinct


class ScheduleCircuits:
    """Each pair of a transmitter and a test point has a number, and a circuit once asked for."""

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
        self._first_number = {
            one.number: place * len(schedule.test_points)
            for place, users in enumerate(self._transmitters)
            for one in users
        }
        self._timetables: dict[tuple[Month, tuple[int, ...], float], int] = {}
        self._asked: list[Ints] = []
        self._followed: list[int] = []

    def ask(self, sender: Requirement, points: Ints, hours: Iterable[tuple[Month, int]]) -> Ints:
        """The pairs' numbers from a requirement's transmitter, to be predicted on its channel."""
        numbers, by_month = points + self._first_number[sender.number], defaultdict(list)
        for month, hour in hours:
            by_month[month].append(hour)
        for month, own in by_month.items():
            timetable = (month, tuple(sorted(own)), sender.frequency_mhz)
            self._followed.append(self._timetables.setdefault(timetable, len(self._timetables)))
            self._asked.append(numbers)
        return numbers

    def batch(self) -> tuple[Circuits, Ints]:
        """All that were asked for, and their numbers, which rise."""
        followed = np.repeat(self._followed, [len(numbers) for numbers in self._asked])
        followers, followed = pairs_once(np.concatenate(self._asked, dtype=np.int64), followed)
        sample, row = distinct(followers)
        numbers, points = followers[sample], self._schedule.test_points
        transmitter, point = np.divmod(numbers, len(points))

        firsts = [users[0] for users in self._transmitters]
        tx_lats, tx_lons = np.array([self._schedule.sites[one.site] for one in firsts]).T
        names = as_declared("circuit", list(map(_transmitter_name, firsts))).take(transmitter)
        suffixes = as_declared("circuit", [f":{one.number}" for one in points]).take(point)
        alike = np.zeros_like(point)
        rows = {
            "circuit": names + suffixes,
            "tx_lat": tx_lats[transmitter],
            "tx_lon": tx_lons[transmitter],
            "rx_lat": np.array([one.lat for one in points])[point],
            "rx_lon": np.array([one.lon for one in points])[point],
            "role": as_declared("role", ["scheduled"]).take(alike),
            "area": as_declared("area", [None]).take(alike),
            "tx_station": as_declared("tx_station", [one.site for one in firsts]).take(transmitter),
            "rx_station": as_declared("rx_station", [None]).take(alike),
        }
        setups = Coded(list(map(self._setup, self._transmitters)), transmitter)
        timetables = timetables_of(
            [(self._epochs[month], hours, (mhz,)) for month, hours, mhz in self._timetables]
        )
        return Circuits(rows, setups, timetables, row, followed), numbers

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


def add_test_points(schedule: Schedule, numbers: Ints, ids: Ints, layout: Layout) -> None:
    """Gives each partition the test points of its scheduled circuits, which have these numbers."""
    listed = schedule.test_points
    test_points = np.array([one.number for one in listed])
    quadrants = [f"{one.zone}{one.quadrant}" for one in listed]
    zones = as_declared("zone", quadrants, "circuit_test_points")
    for partition, own in by_partition(ids):
        point = numbers[own] % len(listed)
        rows = {"circuit_id": ids[own], "test_point": test_points[point], "zone": zones.take(point)}
        layout.partitions[partition]["circuit_test_points"] = pd.DataFrame(rows, copy=False)


def _transmitter_name(one: Requirement) -> str:
    bearing = "ND" if one.bearing_deg is None else f"{one.bearing_deg:g}deg"
    return f"{one.site}/{one.antenna}/{bearing}/{one.power_kw:g}kW"
