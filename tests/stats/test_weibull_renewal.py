import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special

from relia.stats.weibull_renewal import fit_weibull_renewal, renewal_function

EDGES = np.arange(26.0)


def failure_times(shape, scale, elements, random):
    return np.cumsum(scale * random.weibull(shape, (elements, 12)), axis=1)


def fit(counts, elements, edges=EDGES):
    return fit_weibull_renewal(edges, np.array(counts, dtype=float), elements, quantile=0.05, resamples=200, seed=1)


def test_renewal_function_meets_its_closed_forms():
    times = np.array([1e-5, 0.3, 5, 31.9, 500])
    assert renewal_function(np.array(1.0), times) == approx(times, rel=1e-4)
    for shape in (1.37, 2.0, 10.0):
        first, second = special.gamma(1 + np.array([1, 2]) / shape)
        late = times[-2:] / first + second / (2 * first**2) - 1
        assert renewal_function(np.array(shape), times[-2:]) == approx(late, rel=1e-4)
        assert renewal_function(np.array(shape), np.array(1e-3)) == approx(1e-3**shape, rel=1e-3, abs=0)


@pytest.mark.parametrize("shape", [1.5, 4.2, 9.0])
def test_renewal_function_matches_a_simulation(shape):
    failures, times = failure_times(shape, 1, 50_000, np.random.default_rng(4)), np.array([0.8, 1.3, 2.5])
    assert renewal_function(np.array(shape), times) == approx([(failures < t).sum() / 50_000 for t in times], abs=0.012)


@pytest.mark.parametrize(("shape", "scale"), [(1, 30), (2, 40), (4, 12)])
def test_fit_recovers_the_lives_and_the_forward_time(shape, scale):
    failures = failure_times(shape, scale, 20_000, np.random.default_rng(5))
    counts = np.histogram(failures, EDGES)[0]
    found = fit(counts, 20_000)
    forward_time = np.where(failures > 25, failures - 25, np.inf).min(axis=1).mean()
    assert (found.shape, found.scale, found.forward_time) == approx((shape, scale, forward_time), rel=0.04)


def test_the_grid_finds_the_maximum_that_an_optimiser_does():
    counts = np.histogram(failure_times(2.5, 20, 80, np.random.default_rng(6)), EDGES)[0]

    def cost(point):
        means = 80 * np.diff(renewal_function(point[0], EDGES / point[1]))
        return means.sum() - counts @ np.log(means)

    found = fit(counts, 80)
    oracle = optimize.minimize(cost, (2.5, 20), method="Nelder-Mead")
    assert (found.shape, found.scale) == approx(oracle.x, rel=5e-3)
    assert cost(np.array([found.shape, found.scale])) <= oracle.fun + 1e-6


def test_the_bound_is_below_the_true_forward_time_nineteen_times_in_twenty():
    random, truth = (
        np.random.default_rng(7),
        40 * special.gamma(1.5) * (1 + renewal_function(2.0, np.array(25 / 40))) - 25,
    )
    samples = [np.histogram(failure_times(2, 40, 150, random), EDGES)[0] for _ in range(100)]
    assert 0.9 <= np.mean([fit(counts, 150).forward_time_bound <= truth for counts in samples]) < 1


def test_one_interval_cannot_tell_the_shape():
    assert fit([40], 10, np.array([0, 0.8])) is None


def test_a_steep_rise_is_fitted_though_its_fitted_total_is_far_from_the_observed():
    counts = np.array([0] * 10 + [1, 1, 2, 2, 3, 4, 5, 7, 9, 12], dtype=float)
    fit = fit_weibull_renewal(np.arange(21.0), counts, 20, quantile=0.05, resamples=200, seed=1)
    # From a separate maximisation of the likelihood.
    assert (fit.shape, fit.mean, fit.forward_time) == approx((9.31, 17.26, 12.97), rel=0.01)
