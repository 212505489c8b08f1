"""For each of many transmissions, the channels that it could take if no other moved."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from skywave.flows.planning.coordination.channels import other_channels, own_band
from skywave.flows.planning.coordination.options import Airwaves, Offers, Options
from skywave.flows.planning.coordination.retuning import assignment_of, every_offer, is_small

SHOWN = 3
_PREDICTED_IN_FULL = 6


def clear_channels(
    airwaves: Airwaves, numbers: Iterable[int]
) -> dict[int, list[tuple[float, float]]]:
    """By each row's number, its best few channels, with the point-minutes that each would cost.

    They are in its own band, if it is in one, and keep its coverage as `retune` does.
    """
    study, schedule, _ = airwaves.predictor
    listed, asked = airwaves.transmissions, set(numbers)
    bands = {
        owner: its
        for owner, rows in enumerate(listed)
        if not asked.isdisjoint(one.number for one in rows)
        and (its := other_channels(rows, study, schedule, bool(own_band(rows[0], schedule))))
    }
    offers: Offers = every_offer(bands)
    if not is_small(airwaves, offers) and (offers := airwaves.screened(bands)):
        estimate = airwaves.estimated(offers)
        offers = {
            owner: estimate.channel_khz[its[:_PREDICTED_IN_FULL]].tolist()
            for owner, its in _cheapest_first(airwaves, estimate).items()
        }
    if not offers:
        return {}
    options = airwaves.exact(offers)
    costs = options.beside(np.diff(options.owner, prepend=-1) > 0)
    return {
        one.number: [(float(options.channel_khz[n]), float(costs[n])) for n in its[:SHOWN]]
        for owner, its in _cheapest_first(airwaves, options).items()
        for one in listed[owner]
    }


def _cheapest_first(airwaves: Airwaves, options: Options) -> dict[int, list[int]]:
    assignment, ranked = assignment_of(airwaves, options), defaultdict(list)
    others = np.flatnonzero(assignment.moves)
    for option in others[np.argsort(assignment.costs[others], kind="stable")].tolist():
        ranked[int(options.owner[option])].append(option)
    return ranked
