import numpy as np
import pandas as pd
import pytest

from skywave.transforms import many
from skywave.transforms.many import Many, in_pieces
from skywave.transforms.rows import Rows, columns

PARENTS = {
    "all": range(40),
    "a stretch": range(7, 31),
    "scattered": [30, 2, 2, 17, 39, 0],
    "none": [],
}


@pytest.fixture(params=[(0, 4), (1, 2), (0, 30)], ids=["few", "one each", "many"])
def table(request):
    random = np.random.default_rng(533)
    ids = np.repeat(np.arange(40), random.integers(*request.param, 40))
    return pd.DataFrame({"path_id": ids, "value": random.normal(size=len(ids))})


@pytest.fixture(params=PARENTS)
def parents(request):
    ids = np.array(PARENTS[request.param], int)
    return pd.DataFrame({"path_id": ids, "place": np.arange(len(ids))})


def test_the_rows_are_those_of_a_merge(parents, table):
    joined, expected = Many.of(Rows(parents), Rows(table), "path_id"), parents.merge(table)
    assert joined.rows.value.tolist() == expected["value"].tolist()
    assert joined.parent.place.tolist() == expected["place"].tolist()
    assert table["value"].take(joined.rows.positions).tolist() == expected["value"].tolist()
    positive = joined.rows.value > 0
    assert joined.parent.where(positive).place.tolist() == expected["place"][positive].tolist()
    assert joined.rows.where(positive).value.tolist() == expected["value"][positive].tolist()


def test_the_largest_is_that_of_a_grouping(parents, table):
    joined = Many.of(Rows(parents), Rows(table), "path_id")
    expected = table.groupby("path_id")["value"].max().reindex(parents["path_id"])
    np.testing.assert_array_equal(joined.largest(joined.rows.value), expected)


@pytest.mark.parametrize("at_once", [1, 7, 1000])
def test_pieces_give_what_the_whole_gives(parents, table, at_once, monkeypatch):
    monkeypatch.setattr(many, "_ROWS_AT_ONCE", at_once)
    joined, expected = Many.of(Rows(parents), Rows(table), "path_id"), parents.merge(table)
    sums = joined.in_pieces(lambda some: columns(sum=some.parent.place + some.rows.value))
    assert sums["sum"].tolist() == (expected["place"] + expected["value"]).tolist()
    doubled = in_pieces(lambda rows: columns(twice=2 * rows.value), joined.rows)
    assert doubled["twice"].tolist() == (2 * expected["value"]).tolist()
