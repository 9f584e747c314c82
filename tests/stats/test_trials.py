import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia.stats import trials
from relia.stats.trials import in_parallel, in_series, posterior


def part(successes, failures):
    return trials.tested(successes, failures, confidence=0.9)


def lower(count, probability):
    return stats.beta.ppf(0.1, count * probability + 1, count * (1 - probability) + 1)


def test_posterior_is_the_beta_law():
    found, law = posterior(96, 2.4, confidence=0.95), stats.beta(97, 3.4)
    assert (found.probability, found.variance, found.lower) == approx((law.mean(), law.var(), law.ppf(0.05)))


def test_no_failures_give_the_closed_form():
    assert part(99, 0).lower == approx(0.1 ** (1 / 100))


def test_series_multiplies_on_the_fewest_trials():
    chain = in_series([part(90, 10), part(190, 10)], confidence=0.9)
    assert (chain.count, chain.probability, chain.lower) == approx((100, 0.855, lower(100, 0.855)))


def test_parallel_count_gives_back_its_bound():
    group = in_parallel([part(90, 10), part(190, 10)], confidence=0.9)
    bound = 1 - (1 - lower(100, 0.855) ** 0.5) ** 2
    assert group.solved
    assert (group.trials.probability, group.trials.lower) == approx((0.995, bound))
    assert lower(group.trials.count, 0.995) == approx(bound, rel=1e-10)


def test_identical_parts_are_pooled():
    group = in_parallel([part(49, 0), part(50, 0)], confidence=0.9, identical=True).trials
    failing = (1 - 0.1 ** (1 / 100)) ** 2
    assert group.failure_bound == approx(failing)
    assert group.count == approx(np.log(0.1) / np.log1p(-failing) - 1)


@pytest.mark.parametrize("width", [3, 5, 12])
def test_deep_redundancy_keeps_its_digits(width):
    group = in_parallel([part(9999, 1)] * width, confidence=0.9, identical=True)
    again = in_series([group.trials], confidence=0.9)
    assert group.solved
    assert again.failure_bound / group.basis.failure_bound**width == approx(1)


def test_a_bound_better_than_the_estimate_is_not_used():
    group = in_parallel([part(9990, 10), part(1, 1)], confidence=0.9, identical=True)
    assert not group.solved
    assert group.trials.count == 2
    assert group.trials.lower < group.trials.probability


def test_a_bound_worse_than_no_trials_counts_as_none():
    group = in_parallel([part(0, 500), part(500, 0)], confidence=0.9)
    assert (group.solved, group.trials.count) == (False, 0)
    assert group.trials.lower < 0.1


def test_the_bound_of_a_mixed_system_covers_in_a_simulation():
    chances, true = np.array([0.02, 0.1, 0.15]), 0.98 * (1 - 0.1 * 0.15)
    covered = 0
    for failures in np.random.default_rng(7).binomial(200, chances, size=(600, 3)):
        single, *pair = (part(200 - count, count) for count in failures)
        covered += in_series([single, in_parallel(pair, confidence=0.9).trials], confidence=0.9).lower <= true
    assert covered / 600 >= 0.9
