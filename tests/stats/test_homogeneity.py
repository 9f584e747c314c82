import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia.stats.homogeneity import dispersion, poisson_fit, poisson_fit_simulated, rank_trend

COUNTS = [3, 0, 2, 2, 5, 1, 2, 7, 3, 3, 0, 2]


def test_poisson_fit_is_pearsons_test_with_one_class_for_the_counts_that_do_not_occur():
    values, observed = np.unique(COUNTS, return_counts=True)
    expected = len(COUNTS) * stats.poisson.pmf(values, np.mean(COUNTS))
    oracle = stats.chisquare([*observed, 0], [*expected, len(COUNTS) - expected.sum()], ddof=1)
    test = poisson_fit(COUNTS)
    assert (test.statistic, test.p_value, test.degrees) == approx((oracle.statistic, oracle.pvalue, 5))


def test_dispersion_matches_scipy():
    oracle, test = stats.chisquare(COUNTS), dispersion(COUNTS)
    assert (test.statistic, test.p_value) == approx((oracle.statistic, oracle.pvalue))


def test_rank_trend_matches_kendalls_tau_with_ties():
    counts = np.array(COUNTS) + np.arange(12) // 3
    test = rank_trend(counts)
    for alternative, p_value in (("two-sided", test.p_two_sided), ("greater", test.p_rising)):
        assert p_value == approx(stats.kendalltau(range(12), counts, alternative=alternative).pvalue)


@pytest.mark.parametrize("counts", [[], [4], [0, 0, 0]])
def test_counts_that_support_no_test(counts):
    assert (poisson_fit(counts), dispersion(counts), rank_trend(counts)) == (None, None, None)


def test_a_count_too_unlikely_for_a_float_still_rejects():
    counts = [0] * 20 + [100_000]
    assert (poisson_fit(counts).statistic, poisson_fit(counts).p_value) == (math.inf, 0)
    assert poisson_fit_simulated(counts, samples=2999, seed=1) == 1 / 3000


def test_simulated_p_value_holds_its_level_where_the_chi_squared_one_does_not():
    flows = np.random.default_rng(1).poisson(40, (400, 30))
    assert np.mean([poisson_fit(flow).p_value < 0.05 for flow in flows]) > 0.5
    simulated = [poisson_fit_simulated(flow, samples=199, seed=seed) for seed, flow in enumerate(flows)]
    assert np.mean(np.array(simulated) <= 0.05) == approx(0.05, abs=0.03)
