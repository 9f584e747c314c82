import math
from collections import defaultdict
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia.stats.sequential import Outcome, SequentialPlan, acceptance_at, decide, performance, rate_bounds_after

TIMED = SequentialPlan((2.4, 4.0, 5.7, 6.5, 6.5), (None, None, 1.0, 2.7, 4.3))
TRIALS = SequentialPlan((9, 15, 21, 24), (None, 1, 5, 11), trials=True)


def outcomes(plan, rate, runs, seed=1):
    random, shape = np.random.default_rng(seed), (runs, plan.failure_limit)
    gaps = random.geometric(rate, shape) if plan.trials else random.exponential(1 / rate, shape)
    return [decide(plan, moments, math.inf) for moments in gaps.cumsum(axis=1).tolist()]


def test_a_plan_of_fixed_length_follows_the_poisson_and_binomial_laws():
    timed = performance(SequentialPlan((20.6,) * 15, (None,) * 15), 0.5)
    assert timed.accepted == approx(stats.poisson.pmf(range(15), 10.3), rel=1e-11)
    trials = performance(SequentialPlan((400,) * 15, (None,) * 15, trials=True), 0.03)
    assert trials.accepted == approx(stats.binom.pmf(range(15), 400, 0.03), rel=1e-11)


def test_a_plan_of_no_failures_lasts_the_mean_of_a_cut_exponential():
    assert performance(SequentialPlan((2.3,), (None,)), 0.25).expected_exposure == approx(4 * (1 - math.exp(-0.575)))


def test_two_steps_agree_with_the_integral():
    # Accepted with no failure by 2, or with one that falls between 0.5 and 2 and no other by 3.
    found = performance(SequentialPlan((2, 3), (None, 0.5)), 0.7)
    assert found.accepted == approx([math.exp(-1.4), 0.7 * 1.5 * math.exp(-2.1)], rel=1e-12)


def test_trials_agree_with_exact_fractions_taken_trial_by_trial():
    chance, running, accepted, trials = Fraction(1, 8), {0: Fraction(1)}, 0, 0
    for trial in range(1, 25):
        trials += sum(running.values())
        after = defaultdict(Fraction)
        for failures, mass in running.items():
            after[failures] += mass * (1 - chance)
            if failures + 1 < 4 and trial > TRIALS.reject[failures + 1]:
                after[failures + 1] += mass * chance
        accepted += sum(mass for failures, mass in after.items() if trial >= TRIALS.accept[failures])
        running = {failures: mass for failures, mass in after.items() if trial < TRIALS.accept[failures]}
    found = performance(TRIALS, 1 / 8)
    assert (found.acceptance, found.expected_exposure) == approx((float(accepted), float(trials)), rel=1e-12)


@pytest.mark.parametrize(("plan", "rate", "other"), [(TIMED, 0.4, 1.0), (TRIALS, 0.08, 0.2)])
def test_reweighting_gives_what_a_second_pass_does(plan, rate, other):
    assert acceptance_at(plan, performance(plan, rate), other) == approx(performance(plan, other).acceptance, rel=1e-11)


@pytest.mark.parametrize(
    ("failures", "exposure", "expected"),
    [
        ([], 2.39, Outcome(None, 0, 2.39)),
        ([], 9, Outcome(True, 0, 2.4)),
        ([2.5, 2.6], 9, Outcome(True, 0, 2.4)),
        ([2.4], 3, Outcome(None, 1, 3)),
        ([0, 1.0, 1.1], 9, Outcome(False, 2, 1.0)),
        ([0, 1.01], 5.7, Outcome(True, 2, 5.7)),
        ([2, 3, 4, 5, 6.5], 6.5, Outcome(False, 5, 6.5)),
    ],
)
def test_the_first_boundary_reached_decides(failures, exposure, expected):
    assert decide(TIMED, failures, exposure) == expected


def test_bounds_after_a_test_of_fixed_length_are_the_textbook_ones():
    plan, levels = SequentialPlan((800,) * 5, (None,) * 5), {"low_confidence": 0.95, "high_confidence": 0.95}
    rate = rate_bounds_after(plan, Outcome(True, 2, 800), **levels)
    assert (1 / rate.high, 1 / rate.low) == approx((127.069, 2251.229), rel=1e-5)  # NIST e-Handbook, 8.4.5.1
    rate = rate_bounds_after(plan, Outcome(False, 5, 300), **levels)
    assert (rate.low, rate.high) == approx(stats.chi2.ppf([0.05, 0.95], 10) / 600)
    chance = rate_bounds_after(SequentialPlan((50,) * 5, (None,) * 5, True), Outcome(True, 2, 50), **levels)
    assert (chance.low, chance.high) == approx(tuple(stats.binomtest(2, 50).proportion_ci(0.9)))


@pytest.mark.parametrize(("plan", "rate"), [(TIMED, 0.8), (TRIALS, 0.2)])
def test_bounds_cover_the_true_rate(plan, rate):
    levels = {"low_confidence": 0.8, "high_confidence": 0.8}
    bounds_after = cache(lambda outcome: rate_bounds_after(plan, outcome, **levels))
    bounds = [bounds_after(outcome) for outcome in outcomes(plan, rate, 200)]
    assert 0.74 < np.mean([bound.low <= rate for bound in bounds]) < 0.95
    assert 0.74 < np.mean([bound.high >= rate for bound in bounds]) < 0.95
