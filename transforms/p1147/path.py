"""P.1147 Annex 1, as far as is needed to read a user's curve of GV before a run."""

import numpy as np

from skywave.transforms.arrays import Floats
from skywave.transforms.geometry import great_circle
from skywave.transforms.p533 import rays

E_HEIGHT_KM, F_HEIGHT_KM = 100.0, 220.0


def ground_path(
    tx_lat: Floats, tx_lon: Floats, rx_lat: Floats, rx_lon: Floats
) -> tuple[Floats, Floats, Floats]:
    """d and the bearings at both ends. d is rounded to 1 mm, so that 3,000 km is not beyond it."""
    distance, *bearings = great_circle.path_between(tx_lat, tx_lon, rx_lat, rx_lon, np.array(False))
    return np.round(distance, 6), bearings[0], bearings[1]


def elevation(distance_km: Floats, height_km: Floats | float) -> Floats:
    """The elevation of a single hop, which is 0° where the Earth is in its way."""
    return np.maximum(rays.elevation(distance_km, height_km), 0)


def e_hop_of_f_elevation(distance_km: Floats) -> Floats:
    """The distance at which Fig. 1, drawn for the E layer, has an F hop's elevation. Annex 1."""
    angle = elevation(distance_km, F_HEIGHT_KM)
    return np.where(angle > 0, 2 * rays.ground_reach(angle, E_HEIGHT_KM), distance_km)
