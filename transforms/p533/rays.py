"""P.533 §5.1: rays off a plane mirror. Angles are degrees and lengths km."""

import numpy as np

from skywave.transforms.arrays import Floats, Ints, cosd, degrees
from skywave.transforms.geometry.great_circle import EARTH_RADIUS_KM as R0

E_HEIGHT_KM = 110.0
PENETRATION_HEIGHT_KM = 90.0
NOMINAL_F2_HEIGHT_KM = 300.0
MIN_ELEVATION_DEG = 3.0


def incidence(elevation_deg: Floats, height_km: Floats | float) -> Floats:
    """i, the angle of incidence at a height. P.533 §4, equation (12)."""
    return degrees(np.arcsin(R0 / (R0 + height_km) * cosd(elevation_deg)))


def elevation(hop_km: Floats, mirror_height_km: Floats | float) -> Floats:
    """Δ, the elevation angle. P.533 §5.1, equation (13)."""
    half_arc = hop_km / (2 * R0)
    return degrees(np.arctan2(np.cos(half_arc) - R0 / (R0 + mirror_height_km), np.sin(half_arc)))


def slant_range(hops: Ints, hop_km: Floats, elevation_deg: Floats) -> Floats:
    """p′, the virtual slant range. P.533 §5.2.2, equation (19). Short hops need float64."""
    half_arc = hop_km / (2 * R0)
    return np.asarray(
        2 * R0 * np.sin(half_arc) / np.cos(np.radians(elevation_deg) + half_arc) * hops
    )


def longest_hop(mirror_height_km: Floats | float) -> Floats:
    """The hop that leaves the ground at 3°: equation (13) solved for d."""
    return 2 * ground_reach(np.asarray(MIN_ELEVATION_DEG), mirror_height_km)


def ground_reach(elevation_deg: Floats, height_km: Floats | float) -> Floats:
    """The ground distance from a terminal to where its ray reaches a height."""
    arc_deg = 90 - elevation_deg - incidence(elevation_deg, height_km)
    return R0 * np.radians(arc_deg)


def penetration_reach(hop_km: Floats) -> Floats:
    """How far from each end of a hop its ray, mirrored at 300 km, crosses 90 km."""
    return ground_reach(elevation(hop_km, NOMINAL_F2_HEIGHT_KM), PENETRATION_HEIGHT_KM)


def penetration_distance(hop_km: Floats, reach_km: Floats, ordinal: Ints) -> Floats:
    """How far from the transmitter a ray crosses 90 km, twice a hop."""
    within_hop = np.where(ordinal % 2 == 0, reach_km, hop_km - reach_km)
    return np.asarray(hop_km * (ordinal // 2) + within_hop)
