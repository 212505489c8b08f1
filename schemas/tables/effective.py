"""Reliability with a modem's limits and interference, from the circuit up to the network."""

from skywave.schemas.declarations import Table
from skywave.schemas.tables.performance import REQUEST

_HOUR_AND_GRADE = ("epoch_id", "hour_utc", "grade")

TABLES = (
    Table(
        "effective_reliability",
        grain="prediction and grade of service of a circuit with a modem or interferers",
        about="P.842's overall circuit reliability, with the digital BCR where there is a modem.",
        citation="P.842 §6, §9",
        key=("prediction_id", "grade_id"),
        given=REQUEST,
        derived={
            "modem_bcr_pct": "P.533 (42), P.842 §9",
            "effective_reliability_pct": "P.842 Table 3, step 14",
        },
        nullable=("modem_bcr_pct",),
        needs_one_of=("digital_reliability", "simple_digital_reliability", "overall_reliability"),
        may_lack=("situations", "services"),
    ),
    Table(
        "effective_receptions",
        grain="circuit with a modem or interferers, epoch, hour and grade of service",
        about="The effective reliability on all its frequencies, and on the best up to the HPF.",
        citation="P.842 §4, F.2263 §5.3",
        key=("path_hour_id", "circuit_id", "grade_id"),
        derived={
            "digital_brr_pct": "P.842 §4",
            "effective_reception_pct": "P.842 §4",
            "effective_best_mhz": "F.2263 §5.3",
            "effective_best_pct": "F.2263 §5.3",
        },
        nullable=("digital_brr_pct", "effective_best_mhz"),
    ),
    Table(
        "effective_links",
        grain="network with a modem or interferers, epoch, hour, grade of service and link",
        about="The links' effective reliabilities. A link with neither keeps its basic ones.",
        citation="F.2263 §5.3, P.842 §4",
        key=("network_id", *_HOUR_AND_GRADE, "circuit_id"),
        derived={"effective_best_pct": "F.2263 §5.3", "effective_reception_pct": "P.842 §4"},
        scope="run",
    ),
    Table(
        "effective_routes",
        grain="route of such a network, epoch, hour and grade of service",
        about="Links in series, by their effective reliabilities.",
        citation="F.2263 §5.5, P.842 §7.1",
        key=("route_id", *_HOUR_AND_GRADE),
        given=("network_id",),
        derived={
            "effective_series_pct": "F.2263 §5.5",
            "effective_path_lower_pct": "P.842 §7.1",
            "effective_path_upper_pct": "P.842 §7.1",
        },
        scope="run",
    ),
    Table(
        "effective_networks",
        grain="network with a modem or interferers, epoch, hour and grade of service",
        about="How often some route works, by the links' effective reliabilities.",
        citation="F.2263 §5.5, P.842 §7.2",
        key=("network_id", *_HOUR_AND_GRADE),
        derived={
            "effective_network_pct": "F.2263 §5.5",
            "effective_r_lower_pct": "P.842 §7.2",
            "effective_r_upper_pct": "P.842 §7.2",
        },
        scope="run",
    ),
)
