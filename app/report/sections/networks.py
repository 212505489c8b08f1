"""Networks, with their links and routes."""

from skywave.report.packing import columns
from skywave.report.source import Allowance, Section, Source

MOST_NETWORKS = 50
MOST_ROUTES = 200
MOST_LINK_HOURS = 100_000

_NETWORKS = """
select network_id, network, tx_station, rx_station
from networks
semi join (from route_links semi join circuits using (circuit_id)) using (network_id)
order by network
"""

_LINKS = """
select distinct network_id, circuit_id, circuit, tx_station, rx_station, tx_lat, tx_lon,
    rx_lat, rx_lon, distance_km
from route_links
semi join chosen using (network_id)
join circuits using (circuit_id)
join path_ends using (path_id)
join paths using (path_id)
order by network_id, circuit
"""

_EPOCHS = """
select network_id, epoch_id, count(*) as link_hours
from link_reliability
semi join chosen using (network_id)
group by all
order by epoch_id, network_id
"""

_HOURS = """
select network_id, epoch_id, grade, hour_utc, network_reliability_pct
from network_hours
semi join shown using (network_id, epoch_id)
order by network_id, epoch_id, grade desc, hour_utc
"""

_LINK_HOURS = """
select network_id, epoch_id, grade, hour_utc, circuit_id, best_bcr_pct, frequency_mhz
from link_reliability
semi join shown using (network_id, epoch_id)
left join (select path_hour_id, grade_id, frequency_mhz from best_frequencies)
    using (path_hour_id, grade_id)
order by all
"""

_LINK_MEANS = """
select network_id, grade, circuit_id, avg(best_bcr_pct) as mean_best_bcr_pct
from link_reliability
semi join chosen using (network_id)
group by all
order by all
"""

_ROUTES = """
select network_id, grade, route_stations, avg(series_reliability_pct) as series_reliability_pct
from route_hours
semi join chosen using (network_id)
group by network_id, grade, route_id, route_stations
order by series_reliability_pct desc, route_id, grade
"""

_MEANS = """
select network_id, grade, epoch_hour_count, mean_network_reliability_pct
from network_services
semi join chosen using (network_id)
order by all
"""


def networks(source: Source, allowance: Allowance) -> Section | None:
    if not source.has("network_reliability"):
        return None
    chosen = allowance.first(source.rows(_NETWORKS), MOST_NETWORKS, "networks", "network_hours")
    if chosen.empty:
        return None
    source = source.keeping((), ())  # A network with any chosen circuit is shown whole.
    epochs = source.rows(_EPOCHS, chosen=chosen)
    fitting = max(1, (epochs["link_hours"].cumsum() <= allowance.of(MOST_LINK_HOURS)).sum())
    if fitting < len(epochs):
        allowance.left_out.append(
            f"Of the networks' {len(epochs):,} months, the earliest {fitting:,} are shown. "
            "`network_hours` has them all."
        )
    shown, routes = epochs.head(fitting), source.rows(_ROUTES, chosen=chosen)
    best_routes = routes.groupby(["network_id", "grade"]).head(most := allowance.of(MOST_ROUTES))
    if len(best_routes) < len(routes):
        allowance.left_out.append(
            f"A network's best {most} routes are listed. `route_hours` has them all."
        )
    return {
        "networks": columns(chosen),
        "links": columns(source.rows(_LINKS, chosen=chosen)),
        "hours": columns(source.rows(_HOURS, shown=shown)),
        "link_hours": columns(source.rows(_LINK_HOURS, shown=shown)),
        "link_means": columns(source.rows(_LINK_MEANS, chosen=chosen)),
        "routes": columns(best_routes),
        "means": columns(source.rows(_MEANS, chosen=chosen)),
    }
