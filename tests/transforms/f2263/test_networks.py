"""The steps' own SQL, fed with link reliabilities whose outcome is known."""

import math
import random
from itertools import permutations, product

import pandas as pd
import pytest

from skywave.schemas.study.routes import Ends, find_routes
from skywave.transforms.engine.evaluate import evaluate

BRIDGE = ["sa", "sb", "ab", "ba", "at", "bt"]


def routes_of(links):
    """A link is two letters, for its stations. Traffic goes from s to t."""
    named = {str(number): Ends(*link) for number, link in enumerate(links)}
    return [list(map(int, route)) for route in find_routes(named, Ends("s", "t"))]


def combined(*networks):
    """Each network is its routes, then its links' reliabilities at each hour."""
    routes = [(number, route) for number, (own, *_) in enumerate(networks) for route in own]
    route_links = pd.DataFrame(
        {"route_id": route_id, "network_id": network_id, "circuit_id": link}
        for route_id, (network_id, route) in enumerate(routes)
        for link in route
    )
    links = pd.DataFrame(
        {"network_id": number, "hour_utc": hour, "circuit_id": link, "best_bcr_pct": 100 * chance}
        for number, (_, *hours) in enumerate(networks)
        for hour, chances in enumerate(hours)
        for link, chance in enumerate(chances)
    )
    # BRR lies halfway to certainty, so that a step which takes the wrong column is caught.
    links = links.assign(epoch_id=0, grade="voice", brr_pct=(links["best_bcr_pct"] + 100) / 2)
    return evaluate({"route_links": route_links, "link_reliability": links}, {})


def column(tables, table, name):
    return pytest.approx(tables[table][f"{name}_pct"].tolist(), abs=1e-4)


def test_table_2_of_the_report():
    routes = routes_of(["st", "sw", "sy", "yw", "wt"])
    assert routes == [[0], [1, 4], [2, 3, 4]]
    tables = combined(
        (routes, [0.29, 0.66, 0.83, 0.59, 0.76]),
        (routes, [0.40, 0.73, 0.90, 0.67, 0.83]),
        (routes, [0.51, 0.80, 0.94, 0.74, 0.89]),
    )
    found = tables["mean_network_reliability"]["mean_network_reliability_pct"]
    assert [round(pct / 100, 2) for pct in found] == [0.74, 0.84, 0.92]


def test_routes_that_share_no_link():
    tables = combined(([[0], [1, 2]], [0.5, 0.8, 0.6]))
    assert column(tables, "route_reliability", "series_reliability") == [50, 48]
    assert column(tables, "network_reliability", "parallel_reliability") == [74]
    assert column(tables, "network_reliability", "network_reliability") == [74]


def test_a_shared_link_counts_once():
    tables = combined(([[0, 2], [1, 2]], [0.5, 0.8, 0.6]))
    assert column(tables, "network_reliability", "network_reliability") == [54]  # 0.9 × 0.6
    assert column(tables, "network_reliability", "parallel_reliability") == [63.6]  # 1 − 0.7 × 0.52


def test_a_bridge():
    """The textbook's 2p² + 2p³ − 5p⁴ + 2p⁵, at p = 0.9."""
    tables = combined((routes_of(BRIDGE), [0.9] * 6))
    assert column(tables, "network_reliability", "network_reliability") == [97.848]


def test_links_are_combined_for_each_hour_before_the_mean():
    tables = combined(([[0, 1]], [1, 0.2], [0, 0.8], [0.5, 0.5]))
    assert column(tables, "network_reliability", "network_reliability") == [20, 0, 25]
    assert column(tables, "mean_network_reliability", "mean_network_reliability") == [15]
    assert tables["mean_network_reliability"]["epoch_hour_count"].tolist() == [3]


def test_p842_estimates():
    """The BRRs are 75, 90 and 80 %."""
    tables = combined(([[0], [1, 2]], [0.5, 0.8, 0.6]))
    assert column(tables, "basic_path_reliability", "bpr_lower") == [75, 72]
    assert column(tables, "basic_path_reliability", "bpr_upper") == [75, 80]
    assert column(tables, "communications_reliability", "r_lower") == [75]
    assert column(tables, "communications_reliability", "r_upper") == [95]  # 1 − 0.25 × 0.2


def connects(links):
    reached = {"s"}
    for _ in links:
        reached |= {rx for tx, rx in links if tx in reached}
    return "t" in reached


def over_all_states(chances, works):
    return 100 * sum(
        math.prod(p if up else 1 - p for p, up in zip(chances, state, strict=True))
        for state in product([True, False], repeat=len(chances))
        if works({link for link, up in enumerate(state) if up})
    )


def random_graphs(seed, count):
    """Drawn with replacement, so with parallel links and cycles. Every third holds a bridge."""
    dice = random.Random(seed)
    for number in range(count):
        pairs = list(permutations("stabcd"[: dice.randint(3, 6)], 2))
        links = BRIDGE * (number % 3 == 0) + dice.choices(pairs, k=10)
        links = dice.sample(links[:10], 10)
        yield links, [dice.choice([0, 1, *(dice.random() for _ in range(10))]) for _ in links]


def test_random_graphs_against_brute_force():
    graphs = list(random_graphs(2263, 90))
    assert {connects(links) for links, _ in graphs} == {True, False}
    assert all(bool(routes_of(links)) == connects(links) for links, _ in graphs)
    graphs = [(links, chances) for links, chances in graphs if connects(links)]
    tables = combined(*((routes_of(links), chances) for links, chances in graphs))
    assert column(tables, "network_reliability", "network_reliability") == [
        over_all_states(chances, lambda up, links=links: connects([links[n] for n in up]))
        for links, chances in graphs
    ]


def test_some_routes_only_against_brute_force():
    networks = [
        (routes[::2], chances)
        for links, chances in random_graphs(842, 30)
        if (routes := routes_of(links))
    ]
    assert column(combined(*networks), "network_reliability", "network_reliability") == [
        over_all_states(chances, lambda up, routes=routes: any(map(up.issuperset, routes)))
        for routes, chances in networks
    ]
