"""Paths, their points, and the ionosphere above them."""

from skywave.schemas.declarations import Table

LAYERS = {
    "solar_zenith_deg": "P.533 §5.2.2",
    "fof2_mhz": "P.533 §3.4, P.1239",
    "m3000f2": "P.533 §3.4, P.1239",
    "foe_mhz": "P.533 §3.2, P.1239",
}

TABLES = (
    Table(
        "paths",
        grain="path",
        about="The great circle between the ends.",
        citation="P.533 §2",
        key=("path_id",),
        derived={
            "distance_km": "P.533 §2",
            "tx_bearing_deg": "P.533 §2",
            "rx_bearing_deg": "P.533 §2",
            "mid_lat": "P.533 Table 1",
            "mid_lon": "P.533 Table 1",
            "mid_bearing_deg": "P.533 §5.3",
            "peak_geomagnetic_lat_deg": "P.842 Table 2, note 1",
        },
    ),
    Table(
        "midpoints",
        grain="path of up to 9,000 km, epoch and hour",
        about="The ionosphere at the mid-point, which decides where the other points lie.",
        citation="P.533 §3.5.1",
        key=("path_hour_id",),
        derived={"local_time_h": "P.533 Table 2", **LAYERS},
    ),
    Table(
        "lowest_modes",
        grain="path of up to 9,000 km, epoch and hour",
        about="The fewest hops by each layer. There are no E modes from 4,000 km.",
        citation="P.533 §3.5.1, §5.2.1",
        key=("path_hour_id",),
        derived={
            "mirror_height_km": "P.533 (2)",
            "dmax_km": "P.533 (5)",
            "lowest_e_hops": "P.533 §5.2.1",
            "lowest_f2_hops": "P.533 §3.5.1.1",
            "control_point_count": "P.533 Table 1d",
        },
        nullable=("lowest_e_hops",),
    ),
    Table(
        "points",
        grain="path and point",
        about="The control points and 90 km penetration points that any hour uses.",
        citation="P.533 Table 1, §5.2.2, §5.3",
        id="point_id",
        key=("path_id", "point", "hops", "ordinal"),
        derived={
            "from_tx_km": "P.533 Table 1",
            "lat": "P.533 §2",
            "lon": "P.533 §2",
            "geomagnetic_lat_deg": "P.533 §5.2.2",
        },
    ),
    Table(
        "magnetic_field",
        grain="point",
        about="The field of 1960, to which the ionospheric maps belong.",
        citation="P.1239",
        key=("point_id",),
        derived={
            "dip100_deg": "P.1239",
            "gyro100_mhz": "P.1239",
            "dip300_deg": "P.1239",
            "gyro300_mhz": "P.1239",
            "longitudinal_gyro_mhz": "P.533 (20)",
        },
    ),
    Table(
        "ionosphere",
        grain="control point, epoch and hour",
        about="The Sun and the layers at the points of Table 1.",
        citation="P.533 §3.2, §3.4",
        key=("path_hour_id", "point_id"),
        derived=LAYERS,
    ),
)
