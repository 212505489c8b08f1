"""A study's first circuits as they were understood, so that a lost sign is seen before a run."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

import numpy as np

from skywave.schemas.study import Study
from skywave.schemas.study.demand import Demand
from skywave.schemas.study.installations import Antenna
from skywave.schemas.study.lfmf import LfmfDemand
from skywave.schemas.study.requirements import Requirement
from skywave.schemas.study.schedule import Schedule
from skywave.transforms.geometry.great_circle import path_between

_CIRCUITS_SHOWN = 5
_FREQUENCIES_SHOWN = 12

# A circuit's title, with its figures, and then its ends.
_Lines = tuple[str, str, str]


def preview(study: Study) -> Iterator[str]:
    """Each kind that the study has is shown, however many it has of another."""
    schedule = study.schedule
    rows = [one for one in schedule.requirements if not one.fault] if schedule else []
    lfmf = [one for one in study.lfmf_demands if one.rx_lats]
    kinds: list[tuple[str, int, Iterable[_Lines]]] = [
        ("Circuits", len(its := [d for d in study.demands if not d.area]), map(_hf, its)),
        ("Areas", len(its := [d for d in study.demands if d.area]), map(_hf, its)),
        ("LF and MF circuits and areas", len(lfmf), map(_lfmf, lfmf)),
        ("Requirements", len(rows), (_broadcast(one, schedule) for one in rows if schedule)),
    ]
    for title, count, described in kinds:
        if count:
            some = f" (the first {_CIRCUITS_SHOWN} of {count:,})" * (count > _CIRCUITS_SHOWN)
            yield from ("", f"{title}, as they were read{some}:")
            yield from chain.from_iterable(
                (f"  {head}", f"    from {tx}", f"    to {rx}")
                for head, tx, rx in islice(described, _CIRCUITS_SHOWN)
            )


def _hf(demand: Demand) -> _Lines:
    setup, tx = demand.setup, (demand.tx_lat, demand.tx_lon)
    distance = _distances(tx, demand.rx_lats, demand.rx_lons, setup.long_path)
    mhz = sorted({mhz for times in demand.timetables for mhz in times.frequencies_mhz})
    listed = ", ".join(f"{one:g}" for one in mhz)
    if len(mhz) > _FREQUENCIES_SHOWN:
        listed = f"{len(mhz)} frequencies from {mhz[0]:g} to {mhz[-1]:g}"
    return (
        f"{demand.area or demand.names[0]}: {distance}, {setup.power_kw:,.6g} kW, on {listed} MHz",
        _places([tx[0]], [tx[1]], demand.tx_station) + _antennas(setup.tx_antenna),
        _places(demand.rx_lats, demand.rx_lons, demand.rx_station) + _antennas(setup.rx_antenna),
    )


def _lfmf(demand: LfmfDemand) -> _Lines:
    sender = demand.senders[0]
    tx = sender.station
    distance = _distances((tx.lat, tx.lon), demand.rx_lats, demand.rx_lons)
    return (
        f"{sender.area or sender.names[0]}: {distance}, {sender.power_kw:,.6g} kW, "
        f"on {demand.frequency_khz:g} kHz",
        _places([tx.lat], [tx.lon], tx.name),
        _places(demand.rx_lats, demand.rx_lons, demand.rx_station),
    )


def _broadcast(row: Requirement, schedule: Schedule) -> _Lines:
    points = [schedule.test_points[place] for place in schedule.zones.find(row.zones)[0]]
    lats, lons, tx = [p.lat for p in points], [p.lon for p in points], schedule.sites[row.site]
    channel = (
        f"on {row.channel_khz:g} kHz" if row.channel_khz else f"in the {row.band_mhz} MHz band"
    )
    return (
        f"{row.number}: {_distances(tx, lats, lons)}, {row.power_kw:,.6g} kW, {channel}, "
        f"{row.first_day} to {row.last_day}",
        _places([tx[0]], [tx[1]], row.site),
        _places(lats, lons, f"zones {row.zones}"),
    )


def _distances(
    tx: tuple[float, float], lats: Sequence[float], lons: Sequence[float], long_path: bool = False
) -> str:
    km, _, _ = path_between(
        np.array(tx[0]), np.array(tx[1]), np.array(lats), np.array(lons), np.array(long_path)
    )
    span = " to ".join(dict.fromkeys(f"{one:,.0f}" for one in (km.min(), km.max())))
    return f"{span} km{' by the long path' * long_path}"


def _places(lats: Sequence[float], lons: Sequence[float], name: str | None) -> str:
    lat, lon = _span(lats, "NS"), _span(lons, "EW")
    where = f"{lat} {lon}" if len(lats) == 1 else f"{len(lats):,} points, {lat} and {lon}"
    return f"{where} ({name})" if name else where


def _span(angles: Sequence[float], sides: str) -> str:
    ends = (f"{abs(angle):.2f}°{sides[angle < 0]}" for angle in (min(angles), max(angles)))
    return " to ".join(dict.fromkeys(ends))


def _antennas(antennas: Sequence[Antenna]) -> str:
    """Nothing is said of isotropic ones."""
    named = dict.fromkeys(
        one.model.type.replace("_", " ")
        + ("" if one.bearing_deg is None else f" aimed at {one.bearing_deg:.0f}°")
        for one in antennas
        if one.model.type != "isotropic"
    )
    return f", antenna: {', '.join(named)}" if named else ""
