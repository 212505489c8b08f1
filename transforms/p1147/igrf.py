"""The magnetic field at the ground for P.1147 §2.4, from IGRF by way of ppigrf."""

from datetime import datetime, timedelta
from functools import cache
from importlib.metadata import version
from pathlib import Path

import numpy as np

from skywave.schemas.errors import SkywaveError
from skywave.transforms.arrays import Floats, degrees

# The library divides by zero at a pole, and takes some 10 kB for each place.
_HIGHEST_LAT = 89.999
_PLACES_AT_ONCE = 8192


@cache
def installed_model() -> str:
    from ppigrf.ppigrf import shc_fn  # type: ignore[import-untyped]

    return f"{Path(shc_fn).stem}, ppigrf {version('ppigrf')}"


def require_model(planned: str) -> None:
    if planned != installed_model():
        raise SkywaveError(
            f"The run was planned with {planned}, and a worker has {installed_model()}. "
            "Install the same ppigrf for both."
        )


@cache
def years_covered() -> tuple[int, int]:
    """The model's first and last epochs."""
    from ppigrf.ppigrf import read_shc

    dates = read_shc()[0].index
    return dates[0].year, dates[-1].year


def dip_and_declination(lat: Floats, lon: Floats, epoch: Floats) -> tuple[Floats, Floats]:
    """In degrees, downward and eastward, at epochs in decimal years that the model covers."""
    from ppigrf import igrf  # type: ignore[import-untyped]

    places, its_place = np.unique(
        np.clip(lat, -_HIGHEST_LAT, _HIGHEST_LAT) + 1j * lon, return_inverse=True
    )
    field = np.empty((3, len(lat)))
    for start in range(0, len(places), _PLACES_AT_ONCE):
        some = places[start : start + _PLACES_AT_ONCE]
        rows = np.flatnonzero((its_place >= start) & (its_place < start + len(some)))
        epochs, its_epoch = np.unique(epoch[rows], return_inverse=True)
        found = np.array(igrf(some.imag, some.real, 0, list(map(_date, epochs))))
        field[:, rows] = found[:, its_epoch, its_place[rows] - start]
    east, north, up = field
    # The library's own declination is an arcsine, which is wrong beyond ±90°.
    return degrees(np.arctan2(-up, np.hypot(east, north))), degrees(np.arctan2(east, north))


def _date(epoch: float) -> datetime:
    return datetime(int(epoch), 1, 1) + timedelta(days=round(365 * (epoch % 1)))
