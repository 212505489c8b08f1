import itertools

import numpy as np
import pytest

from skywave.transforms.coordination.assignment import Assignment, PairCosts
from skywave.transforms.coordination.solver import solve

OWNERS, STEPS = 6, 4


@pytest.mark.parametrize("seed", range(12))
def test_the_search_finds_what_brute_force_finds(seed):
    random, budget = np.random.default_rng(seed), 1 + seed % 5
    owner, step = np.divmod(np.arange(OWNERS * STEPS), STEPS)
    moves = (step > 0) * random.integers(1, 3, OWNERS)[owner]
    moves[owner == 0] = 0  # It asks only for a band.
    own = random.random(len(owner))
    pairs = [(*two, apart) for two in itertools.permutations(range(OWNERS), 2) for apart in (0, 1)]
    together = 1 + 10 * random.random(len(pairs)) ** 3

    def total(steps):
        met = [abs(steps[one] - steps[other]) == apart for one, other, apart in pairs]
        return own[STEPS * np.arange(OWNERS) + steps].sum() + together[met].sum()

    least = min(
        total(steps)
        for steps in itertools.product(range(STEPS), repeat=OWNERS)
        if moves[STEPS * np.arange(OWNERS) + steps].sum() <= budget
    )
    found = Assignment(owner, moves, own, PairCosts(owner, step, *np.array(pairs).T, together))
    assert found.search_all(budget) and found.used <= budget
    assert found.total == pytest.approx(least) == total(step[found.chosen])

    found.start_from(found.first)
    found.anneal(budget, seed)
    assert found.used <= budget and found.total == pytest.approx(total(step[found.chosen]))
    assert found.total < total([0] * OWNERS)

    found.start_from(found.first)
    solve(found, budget)
    assert found.used <= budget and found.total == pytest.approx(least)
