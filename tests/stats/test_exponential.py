import math

from pytest import approx
from scipy import stats

from relia.stats.exponential import acceptance_probability, chi2_quantile, failure_limit_for, level_ratio, rate_bounds


def test_bounds_match_the_nist_handbook():  # e-Handbook of Statistical Methods, 8.4.5.1
    rate = rate_bounds(2, 800, confidence=0.95)
    assert (1 / rate.high, 1 / rate.low) == approx((127.069, 2251.229), rel=1e-5)


def test_no_failures_give_the_closed_form():
    rate = rate_bounds(0, 1000, confidence=0.9)
    assert (rate.low, rate.high) == (0, approx(-math.log(0.1) / 1000))


def test_quantiles_match_a_printed_table():  # e-Handbook, 1.3.6.7.4
    assert [chi2_quantile(0.9, 18), chi2_quantile(0.1, 16)] == approx([25.989, 9.312], abs=5e-4)


def test_the_smallest_plan_holds_both_risks():
    limit = failure_limit_for(2, supplier_risk=0.1, consumer_risk=0.1, most=100)
    assert level_ratio(limit, supplier_risk=0.1, consumer_risk=0.1) <= 2
    assert level_ratio(limit - 1, supplier_risk=0.1, consumer_risk=0.1) > 2
    expected_at_accept_level = stats.chi2.ppf(0.1, 2 * limit) / 2
    assert acceptance_probability(limit, expected_at_accept_level) == approx(0.9)
    assert acceptance_probability(limit, 2 * expected_at_accept_level) <= 0.1
