import math

import pytest
from pytest import approx
from scipy import stats

from relia.errors import InputError

# Plan IIID of MIL-HDBK-781A (D = 2), whose true risks are published as 12.8% each.
HANDBOOK = """failures,reject,accept 0,,4.4 1,,5.79 2,,7.18 3,0.7,8.56 4,2.08,9.94 5,3.48,11.34 6,4.86,12.72 7,6.24,14.1
    8,7.63,15.49 9,9.02,16.88 10,10.4,18.26 11,11.79,19.65 12,13.18,20.6 13,14.56,20.6 14,15.94,20.6 15,17.34,20.6
    16,20.6,"""
MISSIONS = {"mtbf": None, "probability": 0.95, "mission_time": "4 h"}


def test_a_contracts_plan_is_taken_as_it_is(results):
    plan = results(boundaries=HANDBOOK)["plan"]
    assert (plan["true_supplier_risk"], plan["true_consumer_risk"]) == approx((0.128, 0.128), abs=5e-4)
    assert plan["failure_limit"] == 16
    assert plan["accept_h"][:2] == approx([4400, 5790]) and plan["reject_h"][2:4] == [None, approx(700)]


def test_a_contracts_rows_may_come_in_any_order_and_leave_out_the_limit(results):
    plan = results(boundaries="failures,reject,accept 1,0.5,3 0,,2")["plan"]
    assert plan["failure_limit"] == 2
    assert plan["true_consumer_risk"] == approx(math.exp(-2) + 1.5 * math.exp(-3))


def test_the_equivalent_time_is_by_default_a_samples_share_of_the_expected_time(results):
    found = results()
    assert found["equivalent_time_h"] == approx(found["plan"]["expected_time_h"] / 4)
    assert found["plan"]["expected_time_h"] <= 0.8 * 1000 * stats.chi2.ppf(0.9, 30) / 2


def test_a_probability_is_planned_in_whole_missions(results):
    found = results(**MISSIONS)
    plan = found["plan"]
    assert (plan["accept_level"], plan["reject_level"]) == approx((0.975, 0.95))
    assert plan["accept_h"] == [4 * trials for trials in plan["accept_trials"]]
    assert 0.09 < plan["true_supplier_risk"] <= 0.1 and 0.09 < plan["true_consumer_risk"] <= 0.1
    assert found["equivalent_time_h"] == approx(plan["expected_trials"] * 4 / 4)


def test_a_contracts_plan_for_a_probability_is_in_multiples_of_the_trials_to_a_failure(results):
    plan = results(**MISSIONS, boundaries="failures,reject,accept 0,,3 1,0.72,5.01 2,5.01,")["plan"]
    assert (plan["accept_trials"], plan["reject_trials"]) == ([60, 101], [None, 14])


def test_prior_compliance_puts_the_levels_on_either_side_of_the_norm(results):
    for contract, limit in ((None, 15), (HANDBOOK, 16)):
        plan = results(prior_compliance="yes", boundaries=contract)["plan"]
        levels = 2 * limit * 1000 / stats.chi2.ppf([0.1, 0.9], 2 * limit)
        assert (plan["accept_level_h"], plan["reject_level_h"]) == approx(levels)
        assert contract or max(plan["true_supplier_risk"], plan["true_consumer_risk"]) <= 0.1
    assert plan["accept_h"][0] == approx(4.4 * levels[1])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"boundaries": HANDBOOK, "life_limit": "3000 h"}, '5150 h a sample.*"samples" to 7 or more'),
        ({"equivalent_time": "9000 h", "life_limit": "6000 h"}, '9000 h a sample.*"samples" to 6 or more'),
        ({"level_ratio": 1.001}, "level_ratio.*over 10000 failures"),
        ({"probability": 0.9}, "give one norm"),
        ({"mtbf": None, "probability": 0.9}, "mission_time"),
        (MISSIONS | {"prior_compliance": "yes"}, 'only for "mtbf"'),
        ({"cycles": 2}, "cycles.*at least 3"),
        ({"consumer_risk": 0.9}, "below 0.5"),
        ({"boundaries": "failures,reject,accept 0,,2 2,1,3"}, "row 3.*count before 2 has no row"),
        ({"boundaries": "failures,reject,accept 0,,2 1,, 2,1,3"}, "row 3.*Only the last row"),
        ({"boundaries": "failures,reject,accept 0,,"}, "row 2.*a time above zero"),
        ({"boundaries": "failures,reject,accept 0,,3 1,,2"}, "row 3.*may not fall"),
        ({"boundaries": "failures,reject,accept 0,,2 1,1,3 2,,4"}, "row 4.*may not fall"),
        ({"boundaries": "failures,reject,accept 0,,2 1,4,3"}, "row 3.*swapped"),
        ({"boundaries": "failures,reject,accept 0,1,2"}, "nothing to reject"),
        (MISSIONS | {"boundaries": "failures,reject,accept 0,,4.4", "boundaries_in_trials": True}, "4.4 is not whole"),
    ],
)
def test_a_plan_that_cannot_be_run_is_refused(analyse, changes, message):
    with pytest.raises(InputError, match=message):
        analyse(**changes)


def test_a_life_equal_to_the_cut_off_is_enough(results):
    assert results(boundaries=HANDBOOK, life_limit="5150 h")["plan"]["accept_h"][-1] == approx(20600)
