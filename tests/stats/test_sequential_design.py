import math
from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia.stats.sequential import decide
from relia.stats.sequential_design import Requirement, design, rate_plan, single_stage, wald_plan


def need_for(ratio, alpha, beta, chance=None):
    return Requirement((chance or 1) / ratio, chance or 1, alpha, beta, trials=bool(chance))


def test_walds_plan_breaks_its_risks():
    textbook = wald_plan(need_for(2, 0.1, 0.1), 15)
    lines = textbook.lines
    assert (lines.slope, lines.accept, lines.cut_off) == approx((2 * math.log(2), 2 * math.log(9), 20.599), abs=1e-3)
    assert (textbook.supplier_risk, textbook.consumer_risk) == approx((0.110, 0.119), abs=5e-4)


@pytest.mark.parametrize(("ratio", "chance"), list(product([1.5, 2, 3], [None, 0.3, 1e-6])))
def test_plans_hold_both_risks_and_save_a_fifth_of_the_time(ratio, chance):
    for alpha, beta in product([0.01, 0.1, 0.3], [0.05, 0.2, 0.3]):
        need = need_for(ratio, alpha, beta, chance)
        found, single = design(need, most=10_000), single_stage(need, most=10_000)
        checked = rate_plan(found.plan, need)
        assert checked.supplier_risk <= alpha and checked.consumer_risk <= beta
        assert found.consumer_risk == approx(checked.consumer_risk, rel=1e-9)
        assert checked.expected_exposure <= 0.8 * single.exposure or single.failure_limit == 1


@pytest.mark.parametrize("need", [need_for(2, 0.1, 0.1), need_for(3, 0.05, 0.3), need_for(2.5, 0.2, 0.1, 0.05)])
def test_simulated_tests_confirm_the_risks_and_the_expected_exposure(need):
    found, runs, random = design(need, most=100), 15_000, np.random.default_rng(5)

    def simulated(rate):
        shape = (runs, found.plan.failure_limit)
        gaps = random.geometric(rate, shape) if need.trials else random.exponential(1 / rate, shape)
        return [decide(found.plan, moments, math.inf) for moments in gaps.cumsum(axis=1).tolist()]

    good, bad = simulated(need.good), simulated(need.bad)
    for share, risk in (
        (np.mean([not outcome.accepted for outcome in good]), found.supplier_risk),
        (np.mean([outcome.accepted for outcome in bad]), found.consumer_risk),
    ):
        assert share == approx(risk, abs=3.5 * math.sqrt(risk * (1 - risk) / runs))
    assert np.mean([outcome.exposure for outcome in good]) == approx(found.expected_exposure, rel=0.015)


def test_the_single_stage_plan_for_trials_is_the_smallest_of_all():
    trials = np.arange(1, 600)
    limit, least = next(
        (limit, trials[holds][0])
        for limit in range(1, 50)
        if (
            holds := (stats.binom.sf(limit - 1, trials, 0.04) <= 0.1) & (stats.binom.cdf(limit - 1, trials, 0.1) <= 0.2)
        ).any()
    )
    single = single_stage(need_for(2.5, 0.1, 0.2, 0.1), most=100)
    assert (single.failure_limit, single.exposure) == (limit, least)


def test_where_one_failure_decides_the_plan_is_the_single_stage_one():
    plan = design(need_for(30, 0.1, 0.1), most=100).plan
    assert plan.accept == approx((math.log(10),), abs=0.005) and plan.reject == (None,)


def test_a_plan_past_the_limit_is_not_sought():
    assert design(need_for(1.001, 0.1, 0.1), most=10_000) is None
