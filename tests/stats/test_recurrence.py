import numpy as np
from pytest import approx

from relia.stats.recurrence import laplace_test, mean_cumulative


def fleet(random, size, rate=1.0):
    ends = random.uniform(1, 3, size)
    units = np.repeat(np.arange(size), random.poisson(rate * ends))
    return random.uniform(0, ends[units]), units, ends


def test_the_laplace_test_rejects_a_constant_rate_one_time_in_twenty():
    random = np.random.default_rng(1)
    fleets = (fleet(random, 15) for _ in range(4000))
    rejected = [laplace_test(ages, ends[units]).p_value < 0.05 for ages, units, ends in fleets]
    assert np.mean(rejected) == approx(0.05, abs=0.01)


def test_late_failures_give_a_positive_statistic():
    assert laplace_test(np.full(12, 9.0), np.full(12, 10.0)).statistic == approx(4.8)


def test_with_equal_ends_the_curve_is_the_sample_mean_and_its_error():
    counts = np.array([0, 3, 1, 0, 6])
    ages = np.linspace(1, 9, counts.sum())
    curve = mean_cumulative(ages, np.repeat(np.arange(5), counts), np.full(5, 10.0))
    assert (curve.mean[-1], curve.standard_error[-1]) == approx((counts.mean(), counts.std() / np.sqrt(5)))


def test_the_thinned_curve_equals_the_definition_with_ties_and_censoring():
    ages, units, ends = fleet(np.random.default_rng(2), 30)
    ages = np.floor(ages * 10) / 10
    curve = mean_cumulative(ages, units, ends, points=7)
    times = np.unique(ages)
    events = np.array([[np.sum((ages == time) & (units == unit)) for time in times] for unit in range(30)])
    watched = ends[:, None] >= times
    steps = events.sum(axis=0) / watched.sum(axis=0)
    residuals = np.cumsum(watched * (events - steps) / watched.sum(axis=0), axis=1)
    chosen = np.isin(times, curve.ages)
    assert curve.mean == approx(np.cumsum(steps)[chosen])
    assert curve.standard_error == approx(np.sqrt((residuals**2).sum(axis=0))[chosen])
