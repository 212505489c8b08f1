import numpy as np
import pandas as pd
import pytest

from skywave.transforms.positions import distinct, groups, spread
from skywave.transforms.rows import Rows, find, spans


def rows_with(ids):
    return Rows(pd.DataFrame({"path_id": np.array(ids, int)}))


@pytest.mark.parametrize("ids", [[10, 11, 12, 13], [10, 12, 13, 40]])
def test_join_agrees_with_a_merge(ids):
    table = pd.DataFrame({"path_id": ids, "lat": [1.0, 2.0, 3.0, 4.0]})
    wanted = [13, 10, 13, 12]
    expected = pd.DataFrame({"path_id": wanted}).merge(table, how="left")["lat"]
    assert rows_with(wanted).join(table).lat.tolist() == expected.tolist()


@pytest.mark.parametrize("absent", [9, 11, 41])
def test_join_refuses_a_missing_row(absent):
    with pytest.raises(LookupError):
        rows_with([10, absent]).join(pd.DataFrame({"path_id": [10, 12, 40]}))


@pytest.mark.parametrize("step", [1, 1000])
def test_spans_agree_with_counting(step):
    random = np.random.default_rng(step)
    table = pd.DataFrame({"a": random.integers(5, 15, 60) * step, "b": random.integers(0, 4, 60)})
    table = table.sort_values(["a", "b"], ignore_index=True)
    a, b = random.integers(3, 17, 40) * step, random.integers(0, 5, 40)
    keys = list(zip(table["a"], table["b"], strict=True))
    first, counts = spans(table, a=a, b=b)
    assert first.tolist() == [sum(key < asked for key in keys) for asked in zip(a, b, strict=True)]
    assert counts.tolist() == [keys.count(asked) for asked in zip(a, b, strict=True)]
    with pytest.raises(LookupError):
        find(table, a=a, b=b)


def test_spread():
    items, numbers = spread(np.array([2, 0, 3]), np.array([10, 20, 30]))
    assert (items.tolist(), numbers.tolist()) == ([0, 0, 2, 2, 2], [10, 11, 30, 31, 32])


def test_distinct():
    samples, which = distinct(np.array([7, 3, 7, 7]), np.array([2.5, 9.0, 2.5, 0.5]))
    assert (samples.tolist(), which.tolist()) == ([1, 3, 0], [2, 0, 2, 1])


@pytest.mark.parametrize("step", [1, 300, 10**9])
def test_distinct_and_groups_agree_with_numpy(step):
    values = np.random.default_rng(step).integers(-9, 9, 200) * step
    kinds, first, inverse = np.unique(values, return_index=True, return_inverse=True)
    assert [one.tolist() for one in distinct(values)] == [first.tolist(), inverse.tolist()]
    expected = [np.flatnonzero(values == kind).tolist() for kind in kinds]
    assert [group.tolist() for group in groups(values)] == expected
