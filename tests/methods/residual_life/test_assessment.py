import json

import pytest
from pytest import approx
from scipy import stats

from relia.methods.residual_life import results

STEADY = [8, 11, 9, 12, 7, 10, 13, 9, 10, 6, 11, 10, 14, 8, 9, 12, 10, 7, 11, 9]  # V(T) is 41 years for 400 elements
RISING = [2, 1, 3, 2, 4, 3, 3, 5, 4, 6, 5, 5, 7, 6, 8, 7, 9, 8, 8, 10]


@pytest.mark.parametrize(
    ("counts", "elements", "criteria", "changes", "verdict", "obstacles"),
    [
        (STEADY, 400, "yes,yes,yes", {}, "complies", []),
        (STEADY, 400, "yes,yes,yes", {"margin": 4.5}, "does-not-comply", ["life-short"]),
        (STEADY, 400, "yes,yes,yes", {"extension": "38 years"}, "inconclusive", ["cross-check-short"]),
        (STEADY, 400, "yes,,yes", {}, "inconclusive", ["criterion-missing"]),
        (STEADY, 400, "no,,yes", {}, "does-not-comply", ["criterion-failed", "criterion-missing"]),
        (RISING, 5000, "yes,yes,yes", {}, "inconclusive", ["ageing"]),
        ([0] * 20, 90, "yes,yes,yes", {}, "complies", []),
        ([0] * 20, 90, "yes,yes,no", {}, "does-not-comply", ["criterion-failed"]),
        ([0, 3, 0, 0], 2, "yes,yes,yes", {}, "inconclusive", ["too-little-experience"]),
        ([0, 0, 1, 2, 3, 3], 900, "yes,yes,yes", {}, "inconclusive", ["too-little-experience", "ageing"]),
        ([12], 9000, "yes,yes,yes", {}, "inconclusive", ["no-cross-check"]),
    ],
)
def test_verdicts(judge, yearly, counts, elements, criteria, changes, verdict, obstacles):
    found = judge(*yearly(counts, elements, criteria), **changes)
    assert (found.verdict, found.obstacles) == (verdict, obstacles)


def test_few_failures_fit_nothing(judge, yearly):
    found = judge(*yearly([9] + [0] * 9, 30))
    assert (found.estimate, found.cross_check, found.intervals) == (None, None, None)
    assert found.mean_life == found.forward_time == approx(300 / 9)
    assert found.forward_time_bound == approx(600 / stats.chi2.ppf(0.975, 20))
    assert judge(*yearly([5, 5], 30)).estimate


def test_a_rising_flow_of_rare_failures_is_not_declared_ageing(judge, yearly):
    tests = judge(*yearly([0] * 12 + [1, 1, 1, 2, 2, 2, 3, 3], 500)).tests
    assert tests.rejects("ageing") and not tests.is_ageing and not tests.is_homogeneous


def test_the_simulated_p_value_decides_the_poisson_test(judge, yearly):
    tests = judge(*yearly([38, 45, 31, 42, 56, 36, 40, 27, 47, 38, 44, 34, 49, 41, 38], 400)).tests
    assert tests.poisson.p_value < 0.05 < tests.poisson_simulated_p
    assert tests.is_homogeneous


@pytest.mark.parametrize(("until", "outlasts"), [("2044-12-31", True), ("2062-12-31", None), ("2070-12-31", False)])
def test_outlasting_the_unit(judge, yearly, until, outlasts):
    assert judge(*yearly(STEADY, 400), unit_service_until=until).outlasts_unit is outlasts


def test_a_reading_beyond_its_limit_withholds_compliance(judge, yearly):
    found = judge(*yearly(STEADY, 400), "group,parameter,date,value,upper_limit a,p,2024-05-05,7,6")
    assert (found.verdict, found.life_verdict, found.obstacles) == ("inconclusive", "complies", ["beyond-limit"])


@pytest.mark.parametrize("counts", [[0], [1], [12], [5] * 20, [0] * 19 + [40], [0] * 9 + [90_000] + [0] * 9, RISING])
def test_results_are_strict_json_with_the_same_keys_for_every_group(judge, load, yearly, counts):
    params, found = load()[0], (judge(*yearly(each, 300)) for each in (counts, STEADY))
    group, usual = (
        json.loads(json.dumps(results([each], None, params), allow_nan=False))["groups"]["a"] for each in found
    )
    assert list(group) == list(usual)
    assert group["failures"] == sum(year["failures"] for year in group["by_year"].values()) == sum(counts)
    assert group["rate_upper"] == approx(stats.chi2.ppf(0.975, 2 * sum(counts) + 2) / (600 * len(counts)))
