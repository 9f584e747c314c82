import numpy as np
from pytest import approx

from relia.stats.exposure import exposure_path, pause_ends

NONE = np.array([])


def test_total_is_the_sum_of_each_items_own_time():
    random = np.random.default_rng(1)
    starts = random.uniform(0, 50, 200)
    stops = np.where(random.random(200) < 0.3, np.inf, starts + random.uniform(10, 50, 200))
    path = exposure_path(starts, stops, pause_starts=starts + 2, pause_stops=starts + 7)

    times = np.linspace(-10, 150, 97)[:, None]
    expected = (np.clip(times, starts, stops) - starts - np.clip(times - starts - 2, 0, 5)).sum(axis=1)
    assert path.total_at(times[:, 0]) == approx(expected)
    assert [path.time_to_reach(total) for total in expected[10:]] == approx(times[10:, 0])


def test_a_level_stretch_is_reached_at_its_beginning():
    path = exposure_path(np.array([0.0, 20]), np.array([10.0, 25]), pause_starts=NONE, pause_stops=NONE)
    assert [path.time_to_reach(total) for total in (10, 11, 15, 15.001)] == [10, 21, 25, None]


def test_items_that_never_ran_reach_nothing():
    path = exposure_path(np.array([3.0]), np.array([3.0]), pause_starts=NONE, pause_stops=NONE)
    assert (path.total_at(9), path.time_to_reach(1)) == (0, None)


def test_a_pause_is_cut_only_by_the_same_items_next_one():
    ends = pause_ends(np.array([1, 0, 1, 1]), np.array([14.0, 12, 10, 40]), 10)
    assert ends.tolist() == [24, 22, 14, 50]
