import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia.methods import relay_mtbf
from relia.methods.relay_mtbf.planning import PRINTED, alternatives, exact_plan, single_stage_plan

MONTH = 720
# The cells that the article prints 0.2% to 0.5% off.
MISPRINTED_RATIOS = {(0.05, 20): 2.103, (0.1, 20): 1.783, (0.1, 25): 1.676, (0.2, 25): 1.403}
MISPRINTED_TIMES = {(0.05, 20): 13.255, (0.05, 25): 17.382}


@pytest.mark.parametrize(("risk", "limit"), [(risk, limit) for risk in PRINTED for limit in PRINTED[risk]])
def test_exact_plans_reproduce_the_articles_table_1(risk, limit):
    ratio, time_ratio = PRINTED[risk][limit]
    exact = exact_plan(limit, 1.0, risk, risk)
    assert exact.level_ratio == approx(MISPRINTED_RATIOS.get((risk, limit), ratio), rel=1.5e-3)
    assert exact.time_ratio == approx(MISPRINTED_TIMES.get((risk, limit), time_ratio), rel=5e-4)
    assert (exact.true_supplier_risk, exact.true_consumer_risk) == approx((risk, risk))


@pytest.mark.parametrize(("risk", "limit", "months"), [(0.05, 25, 4666), (0.2, 5, 933), (0.1, 5, 1111)])
def test_limiting_times_match_the_article(risk, limit, months):
    assert round(single_stage_plan(limit, 100_000, risk, risk).max_time_h / MONTH) == months


def test_units_needed_match_the_article(make_params):
    assert relay_mtbf.plan(make_params()).min_units(29 * MONTH) == 161


@pytest.mark.parametrize("arguments", [(25, 1e5, 0.05, 0.05), (5, 1e5, 0.2, 0.2), (6, 1e5, 0.2, 0.05)])
def test_simulated_tests_have_the_true_risks(arguments):
    plan, tests = single_stage_plan(*arguments), 200_000
    last_failure = np.random.default_rng(4).standard_exponential((plan.failure_limit, tests)).sum(axis=0)
    rejected_good = np.mean(last_failure * plan.accept_level_h < plan.max_time_h)
    accepted_bad = np.mean(last_failure * plan.reject_level_h >= plan.max_time_h)
    for share, risk in ((rejected_good, plan.true_supplier_risk), (accepted_bad, plan.true_consumer_risk)):
        assert share == approx(risk, abs=3.5 * np.sqrt(risk * (1 - risk) / tests))


def test_a_ratio_gives_the_smallest_plan_that_has_it(make_params):
    limits = np.arange(1, 100)
    ratios = stats.chi2.ppf(0.95, 2 * limits) / stats.chi2.ppf(0.2, 2 * limits)
    plan = relay_mtbf.plan(make_params(failure_limit=None, level_ratio=2, supplier_risk=0.2))
    assert (plan.failure_limit, plan.printed) == (limits[ratios <= 2][0], False)


def test_a_ratio_that_leads_to_a_printed_cell_uses_it(make_params):
    plan = relay_mtbf.plan(make_params(failure_limit=None, level_ratio=1.95, supplier_risk="5%"))
    assert (plan.failure_limit, plan.time_ratio) == (25, 17.3)


@pytest.mark.parametrize("limit", [1, 25, 26, 10_000])
def test_alternatives_include_the_plan_itself(limit):
    plan = single_stage_plan(limit, 1e5, 0.2, 0.05)
    assert sum(plan in row for row in alternatives(plan)) == 1


def test_only_months_follow_hours_per_month(make_params):
    assert relay_mtbf.plan(make_params(mtbf="12 months")).reject_level_h == 8640
    assert relay_mtbf.plan(make_params(mtbf="1 year")).reject_level_h == 8766


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"failure_limit": None}, "failure_limit"),
        ({"failure_limit": 10_001}, "failure_limit"),
        ({"level_ratio": 2}, "level_ratio"),
        ({"failure_limit": None, "level_ratio": 1}, "level_ratio"),
        ({"failure_limit": None, "level_ratio": 1.001}, "level_ratio"),
        ({"hours_per_month": 168}, "hours_per_month"),
        ({"data": {"units": "u.csv", "claims": "c.csv"}}, "end_date"),
    ],
)
def test_parameters_that_conflict_are_named(make_params, changes, key):
    with pytest.raises(ValueError, match=f"{key}: "):
        make_params(**changes)


def test_a_confidence_typed_for_a_risk_is_refused(make_params):
    with pytest.raises(ValueError, match="a risk must be below"):
        make_params(supplier_risk=0.9)
