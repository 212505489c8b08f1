"""Improves an assignment among short lists of options with HiGHS, a mixed-integer solver."""

import highspy
import numpy as np

from skywave.transforms.arrays import Ints
from skywave.transforms.coordination.assignment import Assignment

# A limit in nodes, unlike one in seconds, gives the same answer on a busy machine.
_OPTIONS = {"output_flag": False, "threads": 1, "mip_max_nodes": 200, "mip_rel_gap": 1e-5}
# A pair that costs less only settles a tie, which is left to `Assignment.settle`.
_LEAST_COST = 0.5


def solve(found: Assignment, budget: int) -> None:
    """The assignment takes the solver's answer if that is better than its own."""
    found.settle(budget)
    before, least, count = found.chosen.copy(), found.total, len(found.owner)
    fixed = np.bincount(found.owner)[found.owner] == 1
    own, pairs, shared = found.cost.copy(), [], []
    for option in np.flatnonzero(~fixed).tolist():
        met, together = found.pairs.beside(option)
        met, together = met[met < count], together[met < count]
        own[option] += together[fixed[met]].sum()
        open_ = ~fixed[met] & (met > option) & (together >= _LEAST_COST)
        pairs += [(option, other) for other in met[open_].tolist()]
        shared += together[open_].tolist()

    # A variable for each option, and then one for each pair, which is 1 if both are chosen.
    model, size = highspy.Highs(), count + len(pairs)
    for name, value in _OPTIONS.items():
        model.setOptionValue(name, value)
    everyone = np.arange(size, dtype=np.int32)
    model.addVars(size, np.zeros(size), np.ones(size))
    model.changeColsCost(size, everyone, np.concatenate([own, shared]))
    model.changeColsIntegrality(count, everyone[:count], np.ones(count, np.uint8))

    def require(low: float, high: float, variables: Ints, weights: Ints) -> None:
        model.addRow(low, high, len(variables), variables.astype(np.int32), weights.astype(float))

    require(0, budget, everyone[:count], found.moves)
    for options in np.split(everyone[:count], found.first[1:]):
        require(1, 1, options, np.ones_like(options))
    for number, pair in enumerate(pairs, count):
        require(-highspy.kHighsInf, 1, np.array([*pair, number]), np.array([1, 1, -1]))
    model.run()

    if (solution := model.getSolution()).value_valid:
        found.start_from(np.flatnonzero(np.array(solution.col_value[:count]) > 0.5))
        found.settle(budget)
        if found.total > least:
            found.start_from(before)
