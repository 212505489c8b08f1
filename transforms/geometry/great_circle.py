"""Great circles on a spherical Earth. Angles are degrees and distances km, in float64."""

from typing import NamedTuple

import numpy as np

from skywave.transforms.arrays import Bools, Floats, cosd, degrees, sin_and_cos, sind, wrap

EARTH_RADIUS_KM = 6371.009
CIRCUMFERENCE_KM = 2 * np.pi * EARTH_RADIUS_KM
SHORTEST_PATH_KM = 1.0
DIPOLE_POLE = (78.5, -68.2)

# Ends nearer than this to each other, or to each other's antipode, have no direction (6 µm).
_NO_DIRECTION = 1e-12
_LEAST_COSINE = 1e-7


def cos_lat(lat: Floats) -> Floats:
    """cos(latitude), kept above zero so that a pole keeps its given longitude."""
    return np.maximum(cosd(lat), _LEAST_COSINE)


def sin_and_cos_lat(lat: Floats) -> tuple[Floats, Floats]:
    """The cosine is kept above zero, as by `cos_lat`."""
    sine, cosine = sin_and_cos(lat)
    return sine, np.maximum(cosine, _LEAST_COSINE)


def separation(lat1: Floats, lon1: Floats, lat2: Floats, lon2: Floats) -> tuple[Floats, Floats]:
    """The short distance from place 1 to place 2, and the bearing at place 1.

    The bearing is 0° between coincident or antipodal places.
    """
    east = cos_lat(lat2) * sind(lon2 - lon1)
    north = cos_lat(lat1) * sind(lat2) - sind(lat1) * cos_lat(lat2) * cosd(lon2 - lon1)
    up = sind(lat1) * sind(lat2) + cos_lat(lat1) * cos_lat(lat2) * cosd(lon2 - lon1)
    across = np.hypot(east, north)
    bearing = np.where(across < _NO_DIRECTION, 0, wrap(degrees(np.arctan2(east, north)), 360))
    return EARTH_RADIUS_KM * np.arctan2(across, up), bearing


def path_between(
    tx_lat: Floats, tx_lon: Floats, rx_lat: Floats, rx_lon: Floats, long_path: Bools
) -> tuple[Floats, Floats, Floats]:
    """A path's length, and its bearings at the transmitter and at the receiver."""
    short_km, tx_bearing = separation(tx_lat, tx_lon, rx_lat, rx_lon)
    _, rx_bearing = separation(rx_lat, rx_lon, tx_lat, tx_lon)
    short_km = np.maximum(short_km, SHORTEST_PATH_KM)
    turn = np.where(long_path, 180, 0)
    distance_km = np.where(long_path, CIRCUMFERENCE_KM - short_km, short_km)
    return distance_km, wrap(tx_bearing + turn, 360), wrap(rx_bearing + turn, 360)


class Departure(NamedTuple):
    """Where a great circle sets out, and which way: what all the points along it share."""

    start_lon: Floats
    sin_start: Floats
    cos_start: Floats
    sin_bearing: Floats
    cos_bearing: Floats


def departure(lat: Floats, lon: Floats, bearing: Floats) -> Departure:
    return Departure(lon, sind(lat), cos_lat(lat), sind(bearing), cosd(bearing))


def travel(
    lat: Floats, lon: Floats, bearing: Floats, distance_km: Floats | float
) -> tuple[Floats, Floats]:
    """The latitude and longitude reached along a bearing."""
    return reached(departure(lat, lon, bearing), distance_km)


def reached(start: Departure, distance_km: Floats | float) -> tuple[Floats, Floats]:
    arc = distance_km / EARTH_RADIUS_KM
    sin_arc, cos_arc = np.sin(arc), np.cos(arc)
    northward = sin_arc * start.cos_bearing
    outward = start.cos_start * cos_arc - start.sin_start * northward
    east = sin_arc * start.sin_bearing
    up = start.sin_start * cos_arc + start.cos_start * northward
    lon = wrap(start.start_lon + degrees(np.arctan2(east, outward)) + 180, 360) - 180
    return degrees(np.arctan2(up, np.hypot(outward, east))), lon


def bearing_along(lat: Floats, bearing: Floats, distance_km: Floats) -> Floats:
    """The direction of a great circle at some distance from where it set out."""
    arc = distance_km / EARTH_RADIUS_KM
    north = cos_lat(lat) * np.cos(arc) * cosd(bearing) - sind(lat) * np.sin(arc)
    return wrap(degrees(np.arctan2(cos_lat(lat) * sind(bearing), north)), 360)


def geomagnetic_latitude(lat: Floats, lon: Floats) -> Floats:
    """Latitude about an Earth-centred dipole."""
    pole_lat, pole_lon = np.radians(DIPOLE_POLE[0]), DIPOLE_POLE[1]
    (sin_lat, cosine), (_, cos_lon) = sin_and_cos(lat), sin_and_cos(lon - pole_lon)
    sine = sin_lat * np.sin(pole_lat) + cosine * np.cos(pole_lat) * cos_lon
    return degrees(np.arcsin(np.clip(sine, -1, 1)))


def peak_geomagnetic_latitude(
    lat: Floats, lon: Floats, bearing: Floats, from_km: Floats, to_km: Floats
) -> Floats:
    """The highest geomagnetic latitude, north or south, on a stretch of a great circle.

    Along the circle its sine is a sinusoid, so the peak is at a crest or at an end.
    """
    at_start = sind(geomagnetic_latitude(lat, lon))
    at_quarter = sind(geomagnetic_latitude(*travel(lat, lon, bearing, CIRCUMFERENCE_KM / 4)))
    crest = np.arctan2(at_quarter, at_start)
    start, end = from_km / EARTH_RADIUS_KM, to_km / EARTH_RADIUS_KM
    passes_crest = start + wrap(crest - start, np.pi) <= end
    at_ends = np.maximum(np.abs(np.cos(start - crest)), np.abs(np.cos(end - crest)))
    sine = np.hypot(at_start, at_quarter) * np.where(passes_crest, 1, at_ends)
    return degrees(np.arcsin(np.minimum(sine, 1)))
