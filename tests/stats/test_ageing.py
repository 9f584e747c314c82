import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia.stats.ageing import AgeRecord, PowerLaw, TrendTest, closing_events, fit_power_law
from relia.stats.dispersion import clustering, fit_lognormal


def censored_lives(random, shape, size, end, start=0.0):
    lives = (start**shape + random.exponential(size=size)) ** (1 / shape)
    return AgeRecord.of(lives[lives < end], np.minimum(lives, end), starts=start)


def test_with_equal_ends_the_trend_test_is_laplaces():
    assert AgeRecord.of(np.full(12, 9.0), [10.0] * 5).trend.statistic == approx((9 - 5) / (10 / math.sqrt(12 * 12)))


def test_few_events_get_the_exact_law_of_a_sum_of_uniform_values():
    assert TrendTest(3, 2.5).p_value == approx(2 * 0.5**3 / 6)  # the volume of a cube's corner
    assert TrendTest(4, 2.0).p_value == approx(1)
    sums = np.random.default_rng(1).uniform(size=(200_000, 7)).sum(axis=1)
    assert TrendTest(7, 2.2).p_value == approx(2 * np.mean(sums < 2.2), rel=0.03)


@pytest.mark.parametrize("start", [0.0, 0.7])
def test_units_that_leave_at_their_failure_raise_no_false_alarm(start):
    random = np.random.default_rng(2)
    tests = [censored_lives(random, 1.0, 25, 2.5, start).trend for _ in range(1500)]
    assert np.mean([test.rises or test.falls for test in tests]) == approx(0.05, abs=0.02)


def test_only_the_last_of_several_events_at_a_records_end_is_left_out():
    closing = closing_events(np.array([1.0, 4, 4, 3, 1, 2]), [0, 0, 0, 1, 2, 2], np.array([4.0, 3, 5]))
    assert closing.tolist() == [False, True, False, False, False, False]


def test_one_repaired_unit_has_crows_closed_form():
    ages = np.array([2.0, 5, 7, 8, 9.5])
    best = fit_power_law(AgeRecord.of(ages, [10.0]), confidence=0.9).best
    assert (best.theta, best.shape) == approx((5, 5 / np.log(10 / ages).sum()), rel=1e-5)


def test_lives_have_the_weibull_fit_of_scipy():
    lives = np.random.default_rng(3).weibull(2.5, 40) * 700
    sample = stats.CensoredData(lives[lives < 650], right=np.full(np.sum(lives >= 650), 650))
    shape, _zero, scale = stats.weibull_min.fit(sample, floc=0)
    best = fit_power_law(AgeRecord.of(lives[lives < 650], np.minimum(lives, 650)), confidence=0.9).best
    assert (best.shape, best.mean_life()) == approx((shape, stats.weibull_min(shape, scale=scale).mean()), rel=1e-3)


def test_the_bound_is_the_worst_value_on_a_grid_of_the_likelihood():
    record = censored_lives(np.random.default_rng(4), 2.0, 30, 0.8)
    ends = np.concatenate([record.ages, np.full(30 - record.events, 0.8)])
    shape, scale = np.meshgrid(np.linspace(0.5, 5, 500), np.linspace(0.5, 2.5, 900))
    likelihood = record.events * np.log(shape / scale**shape) + (shape - 1) * np.log(record.ages).sum()
    likelihood -= sum((end / scale) ** shape for end in ends)
    allowed = 2 * (likelihood.max() - likelihood) <= stats.norm.ppf(0.9) ** 2
    expected = stats.weibull_min(shape[allowed], scale=scale[allowed]).mean().min()
    assert fit_power_law(record, confidence=0.9).worst(PowerLaw.mean_life).mean_life() == approx(expected, rel=2e-3)


def test_the_bound_covers_a_life_watched_from_an_old_age():
    random = np.random.default_rng(5)
    fits = (fit_power_law(censored_lives(random, 3.0, 80, 1.1, 0.5), confidence=0.9) for _ in range(200))
    covered = [fit.worst(PowerLaw.mean_life).mean_life() <= math.gamma(4 / 3) for fit in fits]
    assert np.mean(covered) == approx(0.9, abs=0.05)


def test_with_no_failure_the_bound_is_weibayes_at_the_steepest_shape():
    fit = fit_power_law(AgeRecord.of([], 0.5, weights=200), confidence=0.9)
    assert fit.best is None
    assert fit.worst(PowerLaw.mean_life).mean_life() == approx(0.5 * (200 / math.log(10)) ** 0.25 * math.gamma(1.25))


def test_untimed_events_raise_the_rate_and_leave_the_shape():
    timed, mixed = (fit_power_law(AgeRecord.of([2, 5, 7, 8], [10], untimed=n), confidence=0.9).best for n in (0, 4))
    assert (mixed.theta, mixed.shape) == approx((2 * timed.theta, timed.shape))


@pytest.mark.parametrize(("shape", "expected"), [(2.0, 4 * (1 - 0.8**2)), (0.5, 4 * (0.3**0.5 - 0.1**0.5))])
def test_the_worst_stretch_is_the_last_under_wear_and_the_first_under_early_failures(shape, expected):
    law = PowerLaw(4.0, shape, oldest=10.0, youngest=1.0)
    assert law.expected_in_worst_stretch(2.0) == approx(expected)
    for length in (2.0, 9.5, 30.0):
        assert law.worst_stretch_length(float(law.expected_in_worst_stretch(length))) == approx(length)


def test_like_units_are_called_unlike_about_one_time_in_twenty():
    random = np.random.default_rng(6)
    exposures = random.uniform(1, 3, 60)
    alarms = [clustering(random.poisson(exposures), exposures).significant for _ in range(3000)]
    assert np.mean(alarms) == approx(0.05, abs=0.015)


def test_with_equal_exposures_the_inflation_is_the_variance_over_the_mean():
    counts = np.array([0, 0, 1, 9, 0, 5])
    found = clustering(counts, np.ones(6))
    assert found.inflation == approx(counts.var(ddof=1) / counts.mean())
    assert found.most_failing == ((3, 9), (5, 5))


def test_the_lognormal_bounds_cover_and_the_likelihoods_are_scipys():
    samples = np.random.default_rng(7).lognormal(0, 0.8, (2000, 40))
    fits = [fit_lognormal(sample) for sample in samples]
    assert np.mean([fit.upper_mean(0.9) >= math.exp(0.32) for fit in fits]) == approx(0.9, abs=0.025)
    within = stats.lognorm(0.8).cdf(2)
    assert np.mean([fit.lower_share_within(2, 0.9) <= within for fit in fits]) == approx(0.9, abs=0.025)
    first = samples[0]
    laws = stats.lognorm(*stats.lognorm.fit(first, floc=0)), stats.expon(scale=first.mean())
    assert fits[0].advantage == approx(laws[0].logpdf(first).sum() - laws[1].logpdf(first).sum())
