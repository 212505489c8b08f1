"""The evidence for the required S/N that a study's `emission` sets."""

from skywave.schemas.declarations import Table

TABLES = (
    Table(
        "emissions",
        grain="circuit and grade of service whose required S/N is an emission's",
        about="Where the required S/N came from.",
        citation="the study",
        key=("circuit_id", "grade"),
        given=("emission", "emission_source"),
    ),
)
