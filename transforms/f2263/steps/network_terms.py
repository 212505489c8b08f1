"""The terms of each network's reliability, which hold for every hour."""

import pandas as pd

from skywave.transforms.engine.step import step
from skywave.transforms.f2263.disjoint_terms import disjoint_terms


@step
def network_terms(route_links: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for network_id, links in route_links.groupby("network_id"):
        routes = links.groupby("route_id")["circuit_id"].agg(list).tolist()
        rows += [
            (network_id, term_number, circuit_id, works)
            for term_number, term in enumerate(disjoint_terms(routes), start=1)
            for circuit_id, works in sorted(term.items())
        ]
    return pd.DataFrame(rows, columns=["network_id", "term_number", "circuit_id", "link_works"])
