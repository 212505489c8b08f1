"""P.1147 §1, §2.5 and Annex 1: the path and its ray. Angles are degrees and lengths km."""

import numpy as np

from skywave.transforms.arrays import Bools, Floats, cosd
from skywave.transforms.geometry import great_circle
from skywave.transforms.p533 import rays

HIGHEST_LF_KHZ = 300
DIPOLE_POLE = (78.5, -69.0)
E_HEIGHT_KM, F_HEIGHT_KM = 100.0, 220.0


def ground_path(
    tx_lat: Floats, tx_lon: Floats, rx_lat: Floats, rx_lon: Floats
) -> tuple[Floats, Floats, Floats]:
    """d and the bearings at both ends. d is rounded to 1 mm, so that 3,000 km is not beyond it."""
    distance, *bearings = great_circle.path_between(tx_lat, tx_lon, rx_lat, rx_lon, np.array(False))
    return np.round(distance, 6), bearings[0], bearings[1]


def geomagnetic_latitude(lat: Floats, lon: Floats) -> Floats:
    """Φ. Fig. 17."""
    return great_circle.geomagnetic_latitude(lat, lon, DIPOLE_POLE)


def slant_distance(distance_km: Floats, height_km: Floats | float) -> Floats:
    """p. §2.5, equation (9), whose 40,000 is (2 × 100 km)²."""
    return np.hypot(distance_km, 2 * height_km)


def elevation(distance_km: Floats, height_km: Floats | float) -> Floats:
    """The elevation of a single hop, which is 0° where the Earth is in its way."""
    return np.maximum(rays.elevation(distance_km, height_km), 0)


def e_hop_of_f_elevation(distance_km: Floats) -> Floats:
    """The distance at which Fig. 1, drawn for the E layer, has an F hop's elevation. Annex 1."""
    angle = elevation(distance_km, F_HEIGHT_KM)
    return np.where(angle > 0, 2 * rays.ground_reach(angle, E_HEIGHT_KM), distance_km)


def penetration_frequency(foe: Floats, distance_km: Floats) -> Floats:
    """foE sec i, above which the wave passes the E layer. Annex 1."""
    return foe / cosd(rays.incidence(elevation(distance_km, E_HEIGHT_KM), E_HEIGHT_KM))


def within(lat: Floats, lon: Floats, corner_lats: Floats, corner_lons: Floats) -> Bools:
    """Whether places lie inside an outline whose sides are straight in latitude and longitude."""
    inside = np.zeros(len(lat), bool)
    corners = list(zip(corner_lats, corner_lons, strict=True))
    for (lat1, lon1), (lat2, lon2) in zip(corners, corners[1:] + corners[:1], strict=True):
        if lat1 != lat2:
            side_lon = lon1 + (lat - lat1) / (lat2 - lat1) * (lon2 - lon1)
            inside ^= ((lat1 > lat) != (lat2 > lat)) & (lon < side_lon)
    return inside
