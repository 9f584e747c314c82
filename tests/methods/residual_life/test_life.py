"""Seeded simulations of flows whose lives are known."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, special

from relia.methods.residual_life.life import Dropped, SigmaSource
from relia.stats.lifetimes import Law

YEARS = np.arange(31.0)
STEADY = [8, 11, 9, 12, 7, 10, 13, 9, 10, 6, 11, 10, 14, 8, 9, 12, 10, 7, 11, 9]


def dated(times, elements=None):
    dates = (pd.Timestamp("1995-01-01") + pd.to_timedelta((times * 365.25).astype(int), unit="D")).date
    names = [""] * len(times) if elements is None else elements
    return "group,date,element " + " ".join(f"a,{day},{name}" for day, name in zip(dates, names, strict=True))


@pytest.mark.parametrize(
    ("scale", "exponent", "elements", "homogeneous", "ageing"),
    [(20, 1, 400, True, False), (15, 2, 300, False, True), (9, 0.7, 300, False, False)],
    ids=["constant", "rising", "falling"],
)
def test_the_true_times_are_recovered(judge, yearly, scale, exponent, elements, homogeneous, ageing):
    def expected(time):
        return (time / scale) ** exponent

    random = np.random.default_rng(11)
    found = [judge(*yearly(random.poisson(elements * np.diff(expected(YEARS))), elements)) for _ in range(9)]
    forward = integrate.quad(lambda span: np.exp(expected(30) - expected(30 + span)), 0, np.inf)[0]
    backward = integrate.quad(lambda span: np.exp(expected(30 - span) - expected(30)), 0, 30)[0]
    measures = pd.DataFrame(each.estimate.measures.__dict__ for each in found).median()
    # For a falling flow the shorter of the two forms governs, so the estimate errs on the safe side.
    assert (0.8 if exponent < 1 else 0.95) < measures["forward_time"] / forward < 1.05
    assert measures["backward_time"] == approx(backward, rel=0.05)
    assert measures["extension_probability"] == approx(np.exp(expected(30) - expected(40)), abs=0.04)
    assert expected(measures["gamma_life"]) == approx(-np.log(0.9), rel=0.3)
    assert np.median([each.tests.is_homogeneous for each in found]) == homogeneous
    assert np.median([each.tests.is_ageing for each in found]) == ageing
    if not homogeneous:
        assert np.median([each.estimate.straightened_tests.is_homogeneous for each in found])


def test_dates_and_yearly_counts_agree(judge, yearly):
    times = np.random.default_rng(12).uniform(0, 30, 400)
    groups, counted = yearly(np.histogram(times, YEARS)[0], 200)
    by_year, by_date = (judge(groups, log).estimate for log in (counted, dated(times)))
    assert by_date.mean_life == approx(by_year.mean_life, rel=0.005)
    assert by_date.measures.backward_time == approx(by_year.measures.backward_time, rel=0.02)


def test_residual_life_of_exponential_lives_is_their_mean_until_few_are_left(judge, yearly):
    solution = judge(*yearly([200] * 30, 1000), sigma="0.3 years").estimate.solution
    assert solution.residual_life(np.array([0, 3, 10, 25])) == approx([5, 5, 5, np.nan], rel=0.02, nan_ok=True)


def test_the_cross_check_catches_wear_out_that_doubles_the_mean_life(judge, yearly):
    failures = np.cumsum(40 * np.random.default_rng(13).weibull(2, (3000, 5)), axis=1)
    found, truth = judge(*yearly(np.histogram(failures, YEARS[:26])[0], 3000)), 40 * special.gamma(1.5)
    assert (found.mean_life, found.cross_check.mean) == approx((2 * truth, truth), rel=0.08)
    assert found.mean_life_overstated


def test_sigma_is_the_lifes_deviation_up_to_three_years(judge, yearly):
    short_lived = judge(*yearly([500] * 6, 1000)).estimate
    assert short_lived.sigma_source is SigmaSource.SETTLED
    assert short_lived.sigma == approx(short_lived.solution.renewal.standard_deviation(), rel=0.01)
    assert short_lived.sigma == approx(2, rel=0.15)
    long_lived = judge(*yearly(STEADY, 400)).estimate
    assert (long_lived.sigma, long_lived.sigma_source) == (3, SigmaSource.AT_LIMIT)
    assert long_lived.trials[-1].forward_time == long_lived.mean_life


def test_short_lives_fall_back_on_the_exponential_law(judge, yearly):
    estimate = judge(*yearly(STEADY, 1), sigma="0.05 years").estimate
    assert estimate.solution.instability
    assert estimate.measures.forward_time == estimate.mean_life == approx(20 / sum(STEADY), rel=0.01)
    assert estimate.measures.backward_time == approx(estimate.mean_life, rel=1e-3)


def test_failures_all_in_the_first_year_cannot_be_estimated(judge, yearly):
    found = judge(*yearly([15] + [0] * 19, 5000))
    assert {trend.dropped for trend in found.estimate.trends} <= {Dropped.NO_FIT, Dropped.STOPPED}
    assert (found.forward_time, found.verdict) == (None, "inconclusive")


def test_named_elements_give_the_law_of_their_lives(judge, yearly):
    failures = np.cumsum(14 * np.random.default_rng(15).weibull(3, (400, 8)), axis=1)
    elements, groups = np.nonzero(failures < 30)[0], yearly([0] * 30, 400)[0]
    log = dated(failures[failures < 30], elements)
    intervals = judge(groups, log).intervals
    assert intervals.lifetimes.running.sum() == 400
    assert intervals.lifetimes.times @ (intervals.lifetimes.failed + intervals.lifetimes.running) == approx(400 * 30)
    weibull = next(law for law in intervals.laws if law.law is Law.WEIBULL)
    assert (weibull.shape, weibull.scale) == approx((3, 14), rel=0.06)
    assert intervals.laws[-1].law is Law.EXPONENTIAL
    assert intervals.residual_life(weibull) is None
    assert judge(groups, f"{log} a,2001-01-01,").intervals is None
