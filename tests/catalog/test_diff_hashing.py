"""The bits by which diff tells one row from another."""

import numpy as np
import pyarrow as pa

from skywave.catalog.diff.hashing import bits_of


def test_a_number_has_the_same_bits_beside_nulls_and_a_null_has_its_own():
    hidden = np.array([9, 9, 9, 1, 7, 0, -2, 8, 0.5, 9], np.float32)
    column = pa.array(hidden, mask=np.isin(hidden, [7, 8]))[3:9]
    ieee = [0x3F800000, 0, 0xC0000000, 0x3F000000]
    one, null, zero, minus_two, other_null, half = bits_of(column).tolist()
    assert [one, zero, minus_two, half] == bits_of(column.drop_null()).tolist() == ieee
    assert null == other_null
    assert np.isnan(np.uint32(null).view(np.float32))
