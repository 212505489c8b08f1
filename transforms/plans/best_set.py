"""The set of a given size whose best member in each column gives the highest total."""

import numpy as np
from numpy.typing import NDArray

from skywave.transforms.plans.cover import SearchTooLongError

# About half a minute's work.
MAX_VALUES_WEIGHED = 20_000_000_000


def best_set(values: NDArray[np.float32], size: int) -> tuple[list[int], float]:
    """The rows of that set, in order, and its total. No value may be negative.

    It is exact, by branch and bound. A row never adds more to a larger set than to a smaller one,
    so the next few rows' separate gains bound what they can add together.
    """
    best: tuple[list[int], float] = ([], -1.0)
    weighed = 0

    def extend(chosen: list[int], reached: NDArray[np.float32], rows: NDArray[np.intp]) -> None:
        nonlocal best, weighed
        if (weighed := weighed + len(rows) * len(reached)) > MAX_VALUES_WEIGHED:
            raise SearchTooLongError
        with_each = np.maximum(values[rows], reached)
        totals = with_each.sum(axis=1).astype(np.float64)
        order, missing = np.argsort(-totals, kind="stable"), size - len(chosen)
        if missing == 1:
            if totals[order[0]] > best[1]:
                best = (sorted([*chosen, int(rows[order[0]])]), float(totals[order[0]]))
            return
        so_far = float(reached.sum())
        gains = totals[order] - so_far
        with_all_later = np.maximum.accumulate(with_each[order[::-1]]).sum(axis=1)[::-1]
        for at in range(len(rows) - missing + 1):
            if min(so_far + gains[at : at + missing].sum(), with_all_later[at]) <= best[1]:
                break
            extend([*chosen, int(rows[order[at]])], with_each[order[at]], rows[order[at + 1 :]])

    extend([], np.zeros(values.shape[1], np.float32), np.arange(len(values)))
    return best
