import pytest
from pytest import approx
from scipy import stats

from relia.methods import aerospace_cyclic as cyclic

MIXED = [
    "10,failure,a",
    "20,failure,b,ground",
    "30,failure,c,flight,yes",
    "40,failure,d,ground,yes",
    "50,damage,e",
    "60,failure,f,flight,no,dependent",
    "70,failure,g,ground,no,operator",
    "80,damage,h,flight,no,overstress",
]


@pytest.fixture
def judged(loaded):
    def judge(rows, kind="overall", **keys):
        indicator = {"kind": kind, "norm": "300 h"} if kind else {"probability": 0.99}
        inputs = loaded(rows, indicator=indicator, **keys)
        tally = cyclic.tally(inputs.data.log, inputs.params.indicator.rules)
        return tally, cyclic.estimate(tally, inputs.params)

    return judge


@pytest.mark.parametrize(
    ("kind", "counted"),
    [("mission", "a"), ("in-flight", "a"), ("overall", "abd"), (None, "abd"), ("with-damage", "abcde")],
)
def test_what_each_kind_counts(judged, kind, counted):
    tally, _ = judged(MIXED, kind)
    assert "".join(tally.events.loc[tally.events["counted"], "cause"]) == counted
    assert tally.against == len(counted)


@pytest.mark.parametrize(
    ("kind", "hours"),
    [
        ("mission", 1000 * 2),
        ("in-flight", 1000 * 1.5 + 0.75),
        ("overall", 998 * 2.5 / 3 + 1.25),
        ("with-damage", 1001 * 2 / 5),
        ("with-maintenance", 1001 * 2.6 / 5),
        (None, None),
    ],
)
def test_mean_times_by_hand(judged, kind, hours):
    assert judged(MIXED, kind)[1].mean_time_h == approx(hours)


def test_mean_time_has_the_moments_of_the_beta_prime_law(judged):
    _, estimate = judged(MIXED)
    law = stats.betaprime(998, 4, loc=1.25, scale=2.5)  # T = t·P/(1 − P) + t/2
    found = (estimate.mean_time_h, estimate.mean_time_variance_h2, estimate.mean_time_lower_h)
    assert found == approx((law.mean(), law.var(), law.ppf(0.1)))


def test_damage_leaves_k_only_in_the_probability(judged):
    tally, estimate = judged(MIXED, "with-damage")
    assert (tally.successes, tally.failures, tally.damage) == (996, 4, 1)
    law = stats.beta(996, 6)
    assert (estimate.probability, estimate.variance, estimate.lower) == approx((law.mean(), law.var(), law.ppf(0.1)))
    assert estimate.mean_time_variance_h2 == approx(4 * 1001 * 1002 / (5 * 4) - 400.4**2)


def test_no_failures_divide_by_one_and_have_no_variance(judged):
    _, estimate = judged([], "mission")
    assert (estimate.mean_time_h, estimate.mean_time_variance_h2) == (2002, None)
    assert estimate.lower == approx(0.1 ** (1 / 1001))


def test_a_cause_is_charged_once_a_cycle(judged):
    tally, _ = judged(["5,failure,a", "5,failure,a,ground", "5,failure,b"])
    assert (tally.successes, tally.failures) == (999, 2)


def test_a_fix_that_held_by_hand(judged):
    rows = ["100,fix,Bad  Joint", "40,failure,bad joint", "100,failure,BAD JOINT", "70,failure,b", "500,failure,b"]
    tally, _ = judged(rows)
    [fix] = tally.fixes
    assert (fix.cause, fix.count, fix.before, fix.after) == ("bad joint", 2, 97, 899)
    assert tally.failures == approx(2 + 2 * 49.5 / 948.5)


def test_only_the_last_fix_matters(judged):
    rows = ["10,failure,a", "10,fix,a", "20,failure,a"]
    assert judged(rows)[0].failures == 2
    assert judged([*rows, "22,fix,a"])[0].failures == approx(2 * 11 / 989)


@pytest.mark.parametrize(
    ("later", "returned"),
    [("90,failure,a,ground", 90), ("90,failure,a,flight,no,operator", None), ("90,damage,a", None)],
)
def test_what_shows_that_a_cause_is_back(judged, later, returned):
    assert judged(["10,failure,a", "10,fix,a", later], "in-flight")[0].fixes[0].returned_at == returned


def test_an_agreed_value_stands_unless_the_cause_came_back(judged):
    rows, agreed = ["10,failure,a", "10,fix,a"], {"A": {"not_removed": 0.25}}
    assert judged(rows, fixes=agreed)[0].failures == 0.25
    assert judged([*rows, "11,failure,a"], fixes=agreed)[0].failures == 2


def test_a_fix_of_damage_is_weighed_like_one_of_failures(judged):
    tally, _ = judged(["10,damage,a", "20,damage,a", "20,fix,a"], "with-damage")
    assert (tally.failures, tally.damage) == approx((0, 2 * 11 / 991))


def test_a_fix_with_nothing_before_it_is_idle(judged):
    tally, _ = judged(["10,fix,a", "20,failure,a"])
    assert (tally.fixes, tally.idle_fixes, tally.failures) == ((), ("a",), 1)
