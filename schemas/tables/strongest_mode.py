"""Each prediction's strongest mode."""

from skywave.schemas.declarations import Table

TABLES = (
    Table(
        "strongest_modes",
        grain="prediction that has a signal",
        about="The mode with the most receiver power. Beyond 9,000 km, the long-path model's ray.",
        citation="P.533 §5.3, §6",
        key=("prediction_id",),
        derived={
            "strongest_layer": "P.533 (37)",
            "strongest_hops": "P.533 (37)",
            "take_off_deg": "P.533 (13)",
        },
    ),
)
