"""Chooses one option for each transmission, for the least total cost within a number of moves."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from skywave.transforms.arrays import Floats, Ints

SWEEPS = 400
# The exhaustive search gives up after this many options, and is not begun among more owners.
MOST_BRANCHES = 150_000
MOST_OWNERS_SEARCHED = 30

_NO_GAIN = 1e-7


class PairCosts:
    """What two options cost if both are chosen.

    An option is a `step` of the raster within a `span` of channels that behave alike. Spans
    `one[i]` and `other[i]` cost `together[i]` wherever their steps are `spacing[i]` apart. A season
    has tens of millions of such pairs of options, so they are found only as they are needed.
    """

    def __init__(
        self, span: Ints, step: Ints, one: Ints, other: Ints, spacing: Ints, together: Floats
    ) -> None:
        reach, spans = int(spacing.max(initial=0)), int(span.max()) + 1
        self._span, self._step = span, step - step.min() + reach
        width = int(self._step.max()) + reach + 1
        # A step that is no option leads to one place beyond them all.
        self._option_at = np.full(spans * width, len(span), np.int32)
        self._option_at[span * width + self._step] = np.arange(len(span))

        apart = spacing > 0
        one, other = np.concatenate([one, one[apart]]), np.concatenate([other, other[apart]])
        shift = np.concatenate([spacing, -spacing[apart]]) + reach
        cells = [(a * spans + b) * width + shift for a, b in ((one, other), (other, one))]
        distinct, its = np.unique(np.concatenate(cells), return_inverse=True)
        costs = np.tile(np.concatenate([together, together[apart]]), 2)
        self._together = np.bincount(its, costs).astype(np.float64)
        self._starts = np.searchsorted(distinct, np.arange(spans + 1) * spans * width)
        self._offsets = distinct % (spans * width) - reach

    def beside(self, option: int) -> tuple[Ints, Floats]:
        """The options that cost something beside this one, and how much. Some lie past the last."""
        own = slice(self._starts[self._span[option]], self._starts[self._span[option] + 1])
        return self._option_at[self._offsets[own] + self._step[option]], self._together[own]


class Assignment:
    """Options, of which each owner has chosen one: at first, the first of its own.

    `owner` rises, and gives each option's owner. An option uses up `moves`, of which an owner's
    first uses none, and has a `cost` of its own. The `pairs` are of two owners' options. No cost
    is negative.
    """

    def __init__(self, owner: Ints, moves: Ints, cost: Floats, pairs: PairCosts) -> None:
        self.owner, self.moves, self.cost, self.pairs = owner, moves, cost, pairs
        edges = np.searchsorted(owner, np.arange(owner[-1] + 2))
        self.first, self._own = edges[:-1], [slice(*ends) for ends in pairwise(edges.tolist())]
        self._free: list[int] = np.flatnonzero(np.diff(edges) > 1).tolist()
        self.start_from(self.first)

    def start_from(self, chosen: Ints) -> None:
        self.chosen = chosen.copy()
        # What each option would cost beside the present choices of the other owners.
        self._sums = np.append(self.cost, 0.0)
        self.costs = self._sums[:-1]
        for option in chosen.tolist():
            self._count(option, 1)
        self.total = float((self.costs[chosen] + self.cost[chosen]).sum() / 2)
        self.used = int(self.moves[chosen].sum())

    def choose(self, option: int) -> None:
        owner = self.owner[option]
        if (before := int(self.chosen[owner])) != option:
            self.total += self.costs[option] - self.costs[before]
            self.used += int(self.moves[option] - self.moves[before])
            self.chosen[owner] = option
            self._count(before, -1)
            self._count(option, 1)

    def _count(self, option: int, sign: int) -> None:
        met, together = self.pairs.beside(option)
        self._sums[met] += sign * together

    def gains(self) -> Floats:
        """What choosing each option would save, if no other choice changed."""
        return np.asarray(self.costs[self.chosen][self.owner] - self.costs)

    def moved(self) -> Ints:
        """The chosen options that use up moves."""
        return self.chosen[self.moves[self.chosen] > 0]

    def anneal(self, budget: int, seed: int, swept: Callable[[], None] = lambda: None) -> None:
        """Simulated annealing. Moves have a price, which follows the demand for them."""
        self.settle(budget)
        best, least = self.chosen.copy(), self.total
        savings = np.abs(self.gains()[self.first[self.chosen != self.first]])
        random, price = np.random.default_rng(seed), 0.0
        hottest = float(np.median(savings)) / 5 if len(savings) else 0.0
        for temperature in hottest * np.geomspace(1, 1 / 100, SWEEPS):
            price = (price + self._sweep(budget, price, temperature, random)) / 2
            swept()
        self.settle(budget)
        self.start_from(self.chosen if self.total < least - _NO_GAIN else best)

    def _sweep(
        self, budget: int, price: float, temperature: float, random: np.random.Generator
    ) -> float:
        """Lets each owner choose again, and gives the price at which demand meets the budget."""
        luck = temperature * random.gumbel(size=len(self.owner))
        bids = [(math.inf, 0)]
        for owner in random.permutation(self._free).tolist():
            own = self._own[owner]
            felt = self.costs[own] - luck[own]
            place = int(felt[1:].argmin()) + 1
            gain, moves = felt[0] - felt[place], int(self.moves[own.start + place])
            self.choose(own.start + place * bool(gain > price * moves))
            if moves and gain > 0:
                bids.append((gain / moves, moves))
        offered, wanted = np.array(sorted(bids, reverse=True)).T
        refused = offered[np.cumsum(wanted) > budget]
        return float(refused[0]) if len(refused) else 0.0

    def settle(self, budget: int) -> None:
        """Keeps to the budget, and ends where no change, or exchange of a move, saves anything."""
        while self.used > budget:
            moved = self.moved()
            home = self.first[self.owner[moved]]
            self.choose(home[np.argmax(self.gains()[home] / self.moves[moved])])
        self._descend(budget)
        before = math.inf
        while self.total < before - _NO_GAIN:
            before = self.total
            for owner in self.owner[self.moved()].tolist():
                kept, total = self.chosen.copy(), self.total
                self.choose(self.first[owner])
                self._descend(budget)
                if self.total > total:
                    for option in kept[kept != self.chosen].tolist():
                        self.choose(option)

    def _descend(self, budget: int) -> None:
        while True:
            gains = self.gains()
            useful = np.flatnonzero(gains > _NO_GAIN)
            more = self.moves[useful] - self.moves[self.chosen[self.owner[useful]]]
            affordable = more <= budget - self.used
            if not affordable.any():
                return
            worth = gains[useful] / np.maximum(more, 1)
            self.choose(int(useful[affordable][worth[affordable].argmax()]))

    def search_all(self, budget: int) -> bool:
        """Branch and bound. Tells whether it came to its end, so that nothing better exists."""
        if len(self._free) > MOST_OWNERS_SEARCHED:
            return False
        order = sorted(self._free, key=lambda owner: -self.costs[self.first[owner]])
        best, trial, branches = self.chosen.copy(), self.chosen.copy(), 0
        # The owners are taken out, and then put back one at a time.
        least = 0.0
        for option in self.chosen[order].tolist():
            least += self.costs[option]
            self._count(option, -1)

        def branch(depth: int, spent: float, left: int) -> None:
            nonlocal best, least, branches
            if depth == len(order):
                best, least = trial.copy(), spent
                return
            own, floor = self._own[order[depth]], self._floor(order[depth + 1 :], left)
            for option in (own.start + np.argsort(self.costs[own], kind="stable")).tolist():
                cost = spent + self.costs[option]
                if cost + floor > least - _NO_GAIN or branches > MOST_BRANCHES:
                    return
                if self.moves[option] <= left:
                    branches += 1
                    trial[order[depth]] = option
                    self._count(option, 1)
                    branch(depth + 1, cost, left - self.moves[option])
                    self._count(option, -1)

        branch(0, 0.0, budget)
        self.start_from(best)
        return branches <= MOST_BRANCHES

    def _floor(self, owners: list[int], moves: int) -> float:
        """These owners cannot cost less than this, with this many moves among them."""
        staying, savings = 0.0, []
        for owner in owners:
            own = self._own[owner]
            cheapest = self.costs[own].min()
            stay = self.costs[own.start] if self.moves[own.stop - 1] else cheapest
            staying += stay
            savings.append(stay - cheapest)
        return staying - sum(sorted(savings, reverse=True)[:moves])
