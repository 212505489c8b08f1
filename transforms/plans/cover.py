"""The exact smallest cover of a day's hours. A set of hours is the bits of an integer."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

MAX_SUBSETS = 100_000


class SearchTooLongError(Exception):
    """An exact search would have to weigh more than its limit allows."""


def smallest_cover(hour_sets: Sequence[int]) -> list[int]:
    """The places of the fewest sets whose union is that of all. On a tie, the earliest places."""
    distinct, fewest = set(hour_sets), {0: 0}

    def needed(hours: int) -> int:
        """Some set must hold the first of these hours, so each of those is tried."""
        if hours not in fewest:
            if len(fewest) > MAX_SUBSETS:
                raise SearchTooLongError
            first = hours & -hours
            fewest[hours] = 1 + min(needed(hours & ~own) for own in distinct if own & first)
        return fewest[hours]

    left, chosen = reduce(or_, hour_sets, 0), []
    for place, own in enumerate(hour_sets):
        if needed(left & ~own) < needed(left):
            chosen.append(place)
            left &= ~own
    return chosen
