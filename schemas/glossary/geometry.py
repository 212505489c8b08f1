"""Paths, the points along them, and the rays over them."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import (
    angle,
    bearing,
    count,
    label,
    latitude,
    length,
    longitude,
    row_id,
)

# In the order in which they are stored, which makes each row of P.533's Table 1d a prefix.
POINTS = (
    "M",
    "T+1000",
    "R-1000",
    "T+d0/2",
    "R-d0/2",
    "penetration",
    "long-path control",
    "long-path penetration",
)

COLUMNS = (
    row_id("point_id", "a point on a path"),
    row_id("mode_id", "a mode of one path at one hour"),
    Column("distance_km", "float64", "Great-circle length of the path", "km", "D", 0, 40_031),
    bearing("tx_bearing_deg", "Direction of the path at the transmitter"),
    bearing("rx_bearing_deg", "Direction from which the path reaches the receiver"),
    bearing("mid_bearing_deg", "Direction of the path at its mid-point"),
    latitude("mid_lat", "Latitude of the mid-point"),
    longitude("mid_lon", "Longitude of the mid-point"),
    angle(
        "peak_geomagnetic_lat_deg",
        "Highest geomagnetic latitude, north or south, between T + 1000 km and R − 1000 km",
        "",
        0,
        90,
    ),
    label(
        "point",
        "What the point is: a control point of Table 1, or where a ray crosses 90 km",
        *POINTS,
    ),
    count("ordinal", "Place among the points of its kind, from 0 at the transmitter"),
    length("from_tx_km", "Ground distance from the transmitter", ""),
    latitude("lat", "Latitude of the point"),
    longitude("lon", "Longitude of the point"),
    angle("geomagnetic_lat_deg", "Latitude about the centred dipole", "Gn", -90, 90),
    label("layer", "Reflecting layer", "E", "F2"),
    count("hops", "Number of hops; 0 for a point that depends on none", "n"),
    count("lowest_e_hops", "Hops of the lowest-order E mode", "n0", low=1),
    count("lowest_f2_hops", "Hops of the lowest-order F2 mode", "n0", low=1),
    count("control_point_count", "Number of points in Table 1d", "k", low=1, high=5),
    length("hop_km", "Ground length of one hop", "d"),
    length("dmax_km", "Longest hop that the F2 layer supports", "dmax"),
    length("mirror_height_km", "Height of the equivalent plane mirror", "hr", 500),
    angle("elevation_deg", "Elevation of the ray at the ground", "Δ", -90, 90),
    angle("incidence110_deg", "Angle of incidence at 110 km", "i", 0, 90),
    angle("incidence90_deg", "Angle of incidence at 90 km, of the fL hops", "i90", 0, 90),
    length("slant_range_km", "Virtual slant range", "p′"),
    count("fm_hops", "Hops behind the upper reference frequency", low=1),
    count("fl_hops", "Hops behind the lower reference frequency", low=1),
)
