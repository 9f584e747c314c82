import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from relia.stats.lifetimes import Law, Lifetimes, fit_law

ORACLES = {
    Law.EXPONENTIAL: lambda shape, scale: stats.expon(scale=scale),
    Law.GAMMA: lambda shape, scale: stats.gamma(shape, scale=scale),
    Law.TRUNCATED_NORMAL: lambda shape, scale: stats.truncnorm(-shape, np.inf, shape * scale, scale),
    Law.WEIBULL: lambda shape, scale: stats.weibull_min(shape, scale=scale),
}


def censored(law, size=4000):
    random = np.random.default_rng(8)
    lives, watched = law.rvs(size, random_state=random), random.uniform(0, 3 * law.mean(), size)
    return Lifetimes.of(np.minimum(lives, watched), lives <= watched, lives > watched)


def test_kaplan_meier_matches_scipy_with_ties():
    failed, running = [1, 2, 2, 5, 7], [2, 3, 7, 9]
    lifetimes = Lifetimes.of(np.array(failed + running), np.arange(9) < 5, np.arange(9) >= 5)
    assert lifetimes.kaplan_meier() == approx(stats.ecdf(stats.CensoredData(failed, right=running)).sf.probabilities)


def test_densities_allow_for_the_running_times():
    law = stats.weibull_min(3, scale=10)
    lifetimes, ages = censored(law), np.array([5.0, 9, 13])
    assert lifetimes.kernel_density(ages) == approx(law.pdf(ages), abs=0.012)
    density, edges = lifetimes.histogram()
    assert density * np.diff(edges) == approx(np.diff(law.cdf(edges)), abs=0.02)


@pytest.mark.parametrize("law", Law)
def test_each_law_is_recovered_and_agrees_with_scipy(law):
    shape = 1 if law is Law.EXPONENTIAL else 2
    lifetimes = censored(ORACLES[law](shape, 6))
    found = fit_law(law, lifetimes)
    assert (found.shape, found.scale) == approx((shape, 6), rel=0.07)
    oracle = ORACLES[law](found.shape, found.scale)
    likelihood = lifetimes.failed @ oracle.logpdf(lifetimes.times) + lifetimes.running @ oracle.logsf(lifetimes.times)
    assert (found.mean, found.log_likelihood) == approx((oracle.mean(), likelihood))
    assert found.residual_life(8) == approx(integrate.quad(oracle.sf, 8, 200)[0] / oracle.sf(8))


@pytest.mark.parametrize("law", [Law.GAMMA, Law.TRUNCATED_NORMAL, Law.WEIBULL])
def test_equal_lives_have_no_maximum_of_likelihood(law):
    assert fit_law(law, Lifetimes(np.array([3.0]), np.array([12.0]), np.array([0.0]))) is None
