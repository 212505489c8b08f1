"""Networks, their routes and their reliability."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import count, label, percentage, row_id

COLUMNS = (
    row_id("network_id", "a network: links between two terminals"),
    row_id("route_id", "a route: links in series between a network's terminals"),
    label("network", "Name of the network"),
    count("route_number", "Place of the route among its network's", low=1, high=1_000_000),
    label("route", "The route's links in order, joined by +"),
    label("route_stations", "The route's stations in order, joined by >"),
    count("link_number", "Place of the link along its route", low=1),
    count("term_number", "Place of the term in its network's sum", low=1, high=100_000_000),
    Column("link_works", "bool", "Whether the term needs the link to work, or else to fail"),
    percentage("series_reliability_pct", "Chance that all the route's links work", "Ns"),
    percentage("parallel_reliability_pct", "Chance that a route works, if none shares links", "Np"),
    percentage("network_reliability_pct", "Exact chance that at least one route works"),
    percentage("mean_network_reliability_pct", "Mean of network_reliability_pct"),
    percentage("bpr_lower_pct", "Basic path reliability, lower estimate", "BPR"),
    percentage("bpr_upper_pct", "Basic path reliability, upper estimate", "BPR"),
    percentage("r_lower_pct", "Basic communications reliability, lower estimate", "R"),
    percentage("r_upper_pct", "Basic communications reliability, upper estimate", "R"),
)
