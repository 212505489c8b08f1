"""The routes through a network of one-way links."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from skywave.schemas.study.base import PlacedError

# Exact reliability takes work that doubles with every two links or so.
MAX_LINKS = 24

Route = tuple[str, ...]


class Ends(NamedTuple):
    """The stations at which a link or a route starts and ends."""

    tx: str
    rx: str


def require_within_limit(link_count: int) -> None:
    if link_count > MAX_LINKS:
        raise PlacedError(
            f"More than {MAX_LINKS} links lie on this network's routes, which is the limit for "
            "exact reliability. Give fewer links, or list the routes that matter under `routes`."
        )


def find_routes(links: Mapping[str, Ends], terminals: Ends) -> list[Route]:
    """Every chain of links between the terminals that meets no station twice, shortest first."""
    leaving: dict[str, list[str]] = defaultdict(list)
    senders: dict[str, set[str]] = defaultdict(set)
    for name, link in links.items():
        leaving[link.tx].append(name)
        senders[link.rx].add(link.tx)
    used: set[str] = set()

    def onward(station: str, passed: frozenset[str]) -> Iterator[Route]:
        if station == terminals.rx:
            yield ()
            return
        # No dead end is entered, so even a vast network meets the limit at once.
        open_stations = _stations_reaching(terminals.rx, senders, passed)
        for name in leaving[station]:
            if (relay := links[name].rx) in open_stations:
                used.add(name)
                require_within_limit(len(used))
                yield from ((name, *rest) for rest in onward(relay, passed | {relay}))

    found = onward(terminals.tx, frozenset({terminals.tx}))
    return sorted(found, key=lambda route: (len(route), route))


def _stations_reaching(
    goal: str, senders: Mapping[str, set[str]], avoided: frozenset[str]
) -> set[str]:
    reaching, waiting = {goal}, [goal]
    while waiting:
        new = senders[waiting.pop()] - reaching - avoided
        reaching |= new
        waiting += new
    return reaching


def require_chain(route: Sequence[str], links: Mapping[str, Ends], terminals: Ends) -> None:
    """Refuses a route whose links do not lead, one after another, between the terminals."""
    stations = [terminals.tx]
    for number, name in enumerate(route):
        tx, rx = links[name]
        if tx != stations[-1]:
            raise PlacedError(
                f"'{name}' starts at '{tx}', but the route stands at '{stations[-1]}'. "
                "List the links in order: each works one way only.",
                number,
            )
        if rx in stations:
            raise PlacedError(f"'{name}' leads back to '{rx}'. Take the loop out.", number)
        stations.append(rx)
    if stations[-1] != terminals.rx:
        raise PlacedError(
            f"The route ends at '{stations[-1]}'. Make it end at '{terminals.rx}', "
            "as the network does."
        )
