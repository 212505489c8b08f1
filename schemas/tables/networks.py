"""Networks: their routes, and their reliability by F.2263 and by P.842."""

from skywave.schemas.declarations import Table, View
from skywave.schemas.tables.views import WHEN

_HOUR_AND_GRADE = ("epoch_id", "hour_utc", "grade")

TABLES = (
    Table(
        "networks",
        grain="network",
        about="The terminals: traffic starts at tx_station and must reach rx_station.",
        citation="the study",
        id="network_id",
        key=("network",),
        given=("tx_station", "rx_station"),
        scope="run",
    ),
    Table(
        "routes",
        grain="route",
        about="Those that the study lists, or else all that meet no station twice.",
        citation="F.2263 §5.4",
        id="route_id",
        key=("network_id", "route_number"),
        given=("route", "route_stations"),
        scope="run",
    ),
    Table(
        "route_links",
        grain="route and link",
        about="The circuits that a route has in series.",
        citation="F.2263 §5.4",
        key=("route_id", "link_number"),
        given=("network_id", "circuit_id"),
        scope="run",
    ),
    Table(
        "network_terms",
        grain="network, term and link",
        about="Cases that exclude each other, and together are all in which some route works.",
        citation="F.2263 §5.5",
        key=("network_id", "term_number", "circuit_id"),
        beyond_sql="The terms come from a search that splits the routes until none overlap.",
        derived={"link_works": "F.2263 §5.5"},
        scope="run",
    ),
    Table(
        "link_reliability",
        grain="network, epoch, hour, grade of service and link",
        about="The reception reliabilities of a network's links, gathered from their circuits.",
        citation="F.2263 §5.3, P.842 §4",
        key=("network_id", *_HOUR_AND_GRADE, "circuit_id"),
        given=("path_hour_id", "grade_id"),
        derived={"best_bcr_pct": "F.2263 §5.3", "brr_pct": "P.842 §4"},
        scope="run",
    ),
    Table(
        "route_reliability",
        grain="route, epoch, hour and grade of service",
        about="Links in series, each on its best frequency.",
        citation="F.2263 §5.5",
        key=("route_id", *_HOUR_AND_GRADE),
        given=("network_id",),
        derived={"series_reliability_pct": "F.2263 §5.5"},
        scope="run",
    ),
    Table(
        "network_reliability",
        grain="network, epoch, hour and grade of service",
        about="How often some route works. Links fail independently, and a shared one counts once.",
        citation="F.2263 §5.5",
        key=("network_id", *_HOUR_AND_GRADE),
        derived={
            "parallel_reliability_pct": "F.2263 §5.5",
            "network_reliability_pct": "F.2263 §5.5",
        },
        scope="run",
    ),
    Table(
        "mean_network_reliability",
        grain="network and grade of service",
        about="Each hour's network reliability, averaged over all the run's months, hours and R12.",
        citation="F.2263 §5.5",
        key=("network_id", "grade"),
        derived={"epoch_hour_count": "F.2263 §5.5", "mean_network_reliability_pct": "F.2263 §5.5"},
        scope="run",
    ),
    Table(
        "basic_path_reliability",
        grain="route, epoch, hour and grade of service",
        about="Estimates from the BRRs of a route's links. P.842 calls a route a path.",
        citation="P.842 §7.1",
        key=("route_id", *_HOUR_AND_GRADE),
        given=("network_id",),
        derived={"bpr_lower_pct": "P.842 §7.1", "bpr_upper_pct": "P.842 §7.1"},
        scope="run",
    ),
    Table(
        "communications_reliability",
        grain="network, epoch, hour and grade of service",
        about="Estimates from the BPRs of a network's routes.",
        citation="P.842 §7.2",
        key=("network_id", *_HOUR_AND_GRADE),
        derived={"r_lower_pct": "P.842 §7.2", "r_upper_pct": "P.842 §7.2"},
        scope="run",
    ),
)

VIEWS = (
    View(
        "route_hours",
        grain="route, epoch, hour and grade of service",
        about="A route's reliability by F.2263, and P.842's estimates.",
        key=("network", "route", *WHEN, "grade"),
        columns=(
            "network", "route", *WHEN, "grade", "route_stations", "series_reliability_pct",
            "bpr_lower_pct", "bpr_upper_pct", "route_id", "network_id", "epoch_id",
            "effective_series_pct", "effective_path_lower_pct", "effective_path_upper_pct",
        ),
    ),
    View(
        "network_hours",
        grain="network, epoch, hour and grade of service",
        about="A network's reliability by F.2263, and P.842's estimates.",
        key=("network", *WHEN, "grade"),
        columns=(
            "network", *WHEN, "grade", "network_reliability_pct", "parallel_reliability_pct",
            "r_lower_pct", "r_upper_pct", "network_id", "epoch_id", "effective_network_pct",
            "effective_r_lower_pct", "effective_r_upper_pct",
        ),
    ),
    View(
        "network_services",
        grain="network and grade of service",
        about="F.2263's network reliability, over all the run's months, hours and R12.",
        key=("network", "grade"),
        columns=(
            "network", "grade", "tx_station", "rx_station", "epoch_hour_count",
            "mean_network_reliability_pct", "network_id", "mean_effective_network_pct",
        ),
    ),
)  # fmt: skip
