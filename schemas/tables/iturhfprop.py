"""The tables that only ITURHFProp's switch `absorption_along_mode` calls for."""

from skywave.schemas.declarations import Table

TABLES = (
    Table(
        "mode_crossings",
        grain="mode and crossing of 90 km",
        about="Where each mode's own ray crosses 90 km. Only absorption_along_mode makes it.",
        citation="P.533 §5.2.2, as ITURHFProp 14.2 has it",
        key=("mode_id", "ordinal"),
        derived={
            "from_tx_km": "P.533 §5.2.2",
            "lat": "P.533 §2",
            "lon": "P.533 §2",
            "dip100_deg": "P.1239",
        },
    ),
    Table(
        "crossing_absorption",
        grain="mode and crossing of 90 km",
        about="With absorption_along_mode, it stands in for `noon_absorption` and `absorption`.",
        citation="P.533 §5.2.2, as ITURHFProp 14.2 has it",
        key=("mode_id", "ordinal"),
        derived={
            "noon_zenith_deg": "P.533 (20)",
            "noon_absorption_factor": "P.533 Fig. 1",
            "absorption_exponent": "P.533 Fig. 3",
            "solar_zenith_deg": "P.533 (20)",
            "foe_mhz": "P.533 §3.2, P.1239",
            "absorption_factor": "P.533 (20), (21)",
        },
    ),
)
