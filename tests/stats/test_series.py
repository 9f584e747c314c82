from itertools import groupby

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from relia.stats.series import lowest_points, runs, slopes, thin


@settings(derandomize=True, max_examples=60)
@given(st.lists(st.tuples(st.integers(0, 2), st.booleans()), max_size=20))
def test_runs_match_a_plain_loop(points):
    points.sort(key=lambda point: point[0])
    grouped = [list(run) for (_, flag), run in groupby(range(len(points)), key=points.__getitem__) if flag]
    first, last = runs(np.array([flag for _, flag in points], bool), np.array([series for series, _ in points], int))
    assert list(zip(first, last, strict=True)) == [(run[0], run[-1]) for run in grouped]


def test_the_first_of_equal_lowest_points_is_taken():
    assert lowest_points(np.array([0.0, 5, 2, 2, 7, 3, 9]), np.array([1, 4, 6])).tolist() == [2, 5, 6]


def test_a_slope_looks_back_a_whole_window_and_never_into_another_series():
    times, series = np.array([0.1, 10, 30.1, 100, 0, 5]), np.array([0, 0, 0, 0, 1, 1])
    found = slopes(np.array([1.0, 50, 7, 0, 90, 99]), series, times, window=30)
    assert found == approx([0, 0, 6 / 30, -7 / 69.9, 0, 0])


def test_thinning_keeps_every_lone_spike_and_the_ends_of_pieces():
    values = np.random.default_rng(1).normal(size=100_000)
    spikes = np.arange(777, len(values), 4001)
    values[spikes] = -50 * (-1) ** spikes
    kept = thin(values, most=800, starts=np.array([0, 12_345]))
    assert len(kept) <= 804
    assert {0, 12_344, 12_345, 99_999, *spikes} <= set(kept)
