from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia.stats.staged import pass_probability, plan_holding_risk, probability_passing, staged_plan


@pytest.mark.parametrize(("probability", "confidence"), [(0.9, 0.8), (0.99, 0.9), (0.99999, 0.99)])
def test_each_stage_is_the_shortest_that_the_binomial_law_allows(probability, confidence):
    # P(Beta(n − m + 1, m + 1) ≥ p) is the chance of more than m failures in n + 1 trials.
    for failures, cycles in enumerate(staged_plan(probability, 6, confidence=confidence).cycles):
        assert stats.binom.sf(failures, cycles + 1, 1 - probability) >= confidence
        assert stats.binom.sf(failures, cycles, 1 - probability) < confidence


def test_a_lone_stage_has_the_risk_of_a_success_run():
    plan = staged_plan(0.99, 0, confidence=0.9)
    assert plan.cycles == (229,)
    assert plan.consumer_risk == approx(0.99**229)


def test_an_exact_tie_suffices_and_a_stage_is_never_empty():
    assert staged_plan(0.5, 0, confidence=0.875).cycles == (2,)
    assert staged_plan(0.05, 0, confidence=0.9).cycles == (1,)


def test_pass_probability_matches_every_path_counted():
    stages, good = (3, 6, 10), 0.8
    expected = sum(
        (1 - good) ** sum(path) * good ** (10 - sum(path))
        for path in product((0, 1), repeat=10)
        if any(sum(path[:cycles]) <= failures for failures, cycles in enumerate(stages))
    )
    assert pass_probability(stages, good) == approx(expected, rel=1e-12)
    assert (pass_probability(stages, 0), pass_probability(stages, 1)) == (0, 1)


@pytest.mark.parametrize(("design", "risk"), [(staged_plan, 0.201), (plan_holding_risk, 0.1)])
def test_true_risk_matches_a_simulation(design, risk):
    plan = design(0.99, 3, confidence=0.9)
    failure_cycles = np.random.default_rng(5).geometric(0.01, size=(400_000, 4)).cumsum(axis=1)
    passed = (failure_cycles > plan.cycles).any(axis=1).mean()
    assert plan.consumer_risk == approx(passed, abs=0.002)
    assert plan.consumer_risk == approx(risk, abs=0.0005)


@pytest.mark.parametrize(("failures", "confidence"), [(0, 0.9), (3, 0.9), (10, 0.8), (40, 0.99)])
def test_the_stricter_plan_holds_the_risk_with_little_to_spare(failures, confidence):
    plan = plan_holding_risk(0.999, failures, confidence=confidence)
    assert 0.97 * (1 - confidence) < plan.consumer_risk <= 1 - confidence
    assert plan == staged_plan(0.999, failures, confidence=plan.confidence)


def test_the_risk_of_a_very_high_norm_tends_to_the_poisson_limit():
    assert staged_plan(1 - 1e-9, 1, confidence=0.9).consumer_risk == approx(0.1 + 2.302585 * np.exp(-3.889720), 1e-5)


def test_probability_passing_inverts_a_success_run():
    assert probability_passing((229,), 0.9) == approx(0.9 ** (1 / 229))
