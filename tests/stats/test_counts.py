import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from relia.stats.counts import largest_remainder, round_up, smallest_count


def test_the_search_finds_each_threshold_or_none():
    found = [smallest_count(lambda n, first=first: n >= first, most=40) for first in np.arange(1, 42)]
    assert found == [*range(1, 41), None]


def test_rounding_noise_adds_no_unit():
    assert [round_up(0.1 * 3 * 10), round_up(3.000001)] == [3, 4]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.integers(0, 5000), st.lists(st.integers(1, 100), min_size=1, max_size=8))
def test_counts_sum_to_the_total_and_stay_within_one_of_their_quota(total, weights):
    counts = largest_remainder(total, weights)
    assert sum(counts) == total
    assert np.abs(counts - total * np.array(weights) / sum(weights)).max() < 1


def test_the_largest_remainders_win():
    assert largest_remainder(10, [0.14, 0.47, 0.39]) == (1, 5, 4)
    assert largest_remainder(10, [0.35, 0.65]) == (4, 6)
