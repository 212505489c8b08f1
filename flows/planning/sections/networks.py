"""A study's networks, with their routes."""

from functools import partial

import pandas as pd

from skywave.flows.planning.work import Layout, Tables, Work
from skywave.schemas.study import Study
from skywave.schemas.tables import TABLES


def work(study: Study) -> Work | None:
    return Work(run_tables=partial(_tables, study)) if study.networks else None


def _tables(study: Study, layout: Layout) -> Tables:
    networks: list[tuple[int | str, ...]] = []
    routes: list[tuple[int | str, ...]] = []
    links: list[tuple[int | str, ...]] = []
    for network_id, network in enumerate(sorted(study.networks, key=lambda one: one.name)):
        networks.append((network_id, network.name, network.tx, network.rx))
        for route_number, route in enumerate(study.network_routes[network.name], start=1):
            route_id = len(routes)
            stations = " > ".join([network.tx, *(study.circuit_ends[name].rx for name in route)])
            routes.append((route_id, network_id, route_number, " + ".join(route), stations))
            links += [
                (route_id, link_number, network_id, layout.circuit_ids[name])
                for link_number, name in enumerate(route, start=1)
            ]
    return {
        name: pd.DataFrame(rows, columns=list(TABLES[name].columns))
        for name, rows in (("networks", networks), ("routes", routes), ("route_links", links))
    }
