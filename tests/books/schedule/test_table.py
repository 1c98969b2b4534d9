"""The array helpers that every step of a check leans on."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from timberfix.books.schedule.read.table import distinct, ordering

TOPS = st.sampled_from([1, 3, 2**17, 2**31])


@given(TOPS.flatmap(lambda top: st.lists(st.tuples(*[st.integers(0, top)] * 3), min_size=1)))
def test_distinct_rows_come_in_order_each_at_its_first_place(rows):
    firsts, which = distinct(list(np.array(rows).T))
    assert firsts.tolist() == [rows.index(row) for row in sorted(set(rows))]
    assert [rows[place] for place in firsts[which]] == rows


@given(TOPS.flatmap(lambda top: st.lists(st.integers(0, top))))
def test_equal_keys_keep_their_order(keys):
    assert ordering(np.array(keys, int)).tolist() == sorted(range(len(keys)), key=keys.__getitem__)
