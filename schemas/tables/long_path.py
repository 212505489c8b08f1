"""The long-path model, for paths from 7,000 km. It needs every hour of the day."""

from skywave.schemas.declarations import Table
from skywave.schemas.tables.modes import ANTENNA_GAINS

TABLES = (
    Table(
        "long_paths",
        grain="path from 7,000 km",
        about="The hops of the composite mode, mirrored at 300 km.",
        citation="P.533 §5.3",
        key=("path_id",),
        derived={
            "fm_hops": "P.533 §5.3",
            "fl_hops": "P.533 §5.3",
            "elevation_deg": "P.533 (13)",
            "slant_range_km": "P.533 (19)",
            "incidence90_deg": "P.533 (33)",
            "e0_dbuv_m": "P.533 (29)",
            "focusing_gain_db": "P.533 (30)",
            "ly_db": "P.533 (28)",
        },
    ),
    Table(
        "long_path_ionosphere",
        grain="long-path control point, epoch and hour",
        about="The layers and the upper reference frequency half a hop from each end.",
        citation="P.533 §5.3",
        key=("path_id", "epoch_id", "point_id", "hour_utc"),
        derived={
            "fof2_mhz": "P.533 §3.4, P.1239",
            "m3000f2": "P.533 §3.4, P.1239",
            "foe_mhz": "P.533 §3.2, P.1239",
            "fg_mhz": "P.533 §5.3",
            "fm_ratio": "P.533 (32)",
            "fm_mhz": "P.533 (31)",
        },
    ),
    Table(
        "long_path_sun",
        grain="long-path penetration point, epoch and hour",
        about="The Sun wherever the ray crosses 90 km.",
        citation="P.533 §5.3",
        key=("path_id", "epoch_id", "point_id", "hour_utc"),
        derived={"solar_zenith_deg": "P.533 (33)"},
    ),
    Table(
        "reference_frequencies",
        grain="path from 7,000 km, epoch and hour",
        about="The band that the path passes. point_id is the control point with the lower fg.",
        citation="P.533 §5.3",
        key=("path_id", "epoch_id", "hour_utc"),
        given=("point_id",),
        reads_every=("point_id", "hour_utc"),
        derived={
            "fg_mhz": "P.533 §5.3",
            "fm_mhz": "P.533 (31)",
            "gyro300_mhz": "P.533 (28)",
            "sunlight_sum": "P.533 (33)",
            "season_factor": "P.533 Table 4",
            "winter_anomaly_factor": "P.533 Table 5",
            "day_fl_mhz": "P.533 (33)",
            "night_fl_mhz": "P.533 (34)",
            "fl_mhz": "P.533 (33)–(35)",
        },
    ),
    Table(
        "long_path_signals",
        grain="prediction on a path from 7,000 km",
        about="The composite mode's antenna gains and field strength.",
        citation="P.533 §5.3",
        key=("prediction_id",),
        derived={
            "tx_gain_dbi": "P.533 (28)",
            "rx_gain_dbi": "P.533 §6",
            "el_dbuv_m": "P.533 (28)",
        },
        supplied=("tx_gain_dbi", "rx_gain_dbi"),
        beyond_sql=ANTENNA_GAINS,
    ),
)
