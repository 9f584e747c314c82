from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from relia.methods import aerospace_cyclic as cyclic
from relia.methods.aerospace_cyclic.decision import Decision
from relia.methods.aerospace_cyclic.kinds import KINDS
from relia.verdict import Verdict

STAGES = (229, 387, 530, 666)


@pytest.fixture
def counted(loaded):
    return lambda rows, done, kind="overall": cyclic.tally(loaded(rows, cycles_done=done).data.log, KINDS[kind])


def failures(*cycles):
    return [f"{cycle},failure,a" for cycle in cycles]


@pytest.mark.parametrize(
    ("cycles", "done", "decision"),
    [
        ((), 228, Decision(Verdict.INCONCLUSIVE, 0, cycles_needed=1)),
        ((), 229, Decision(Verdict.COMPLIES, 0, cycle=229)),
        ((229,), 229, Decision(Verdict.INCONCLUSIVE, 1, cycles_needed=158)),
        ((230, 231, 232, 233), 240, Decision(Verdict.COMPLIES, 0, cycle=229)),
        ((1, 2, 3), 666, Decision(Verdict.COMPLIES, 3, cycle=666)),
        ((1, 2, 3, 666), 700, Decision(Verdict.DOES_NOT_COMPLY, cycle=666)),
        ((1, 2, 3, 4), 4, Decision(Verdict.DOES_NOT_COMPLY, cycle=4)),
    ],
)
def test_without_fixes(counted, cycles, done, decision):
    assert cyclic.decide(counted(failures(*cycles), done), STAGES) == decision


def test_damage_counts_against_the_stage_for_the_last_two_kinds(counted):
    assert cyclic.decide(counted(["5,damage,a"], 229), STAGES).verdict == Verdict.COMPLIES
    assert cyclic.decide(counted(["5,damage,a"], 229, "with-damage"), STAGES).cycles_needed == 158


def test_with_fixes_many_failures_can_still_pass(counted):
    rows = [*failures(2, 4, 6, 8, 10), "10,fix,a"]
    assert cyclic.decide(counted(rows, 400), STAGES) == Decision(Verdict.COMPLIES, 1)


def test_with_fixes_a_test_fails_only_at_its_full_length(counted):
    rows = [*failures(2, 4, 6, 8), "5,fix,a"]
    assert cyclic.decide(counted(rows, 665), STAGES) == Decision(Verdict.INCONCLUSIVE)
    assert cyclic.decide(counted(rows, 666), STAGES) == Decision(Verdict.DOES_NOT_COMPLY)


@pytest.mark.parametrize("cycles", [(50,), (100, 200, 300), (90, 180, 270, 360, 450, 500), tuple(range(1, 40))])
def test_the_cycles_needed_are_the_fewest_that_pass(counted, cycles):
    rows, done = [*failures(*cycles), f"{cycles[-1]},fix,a"], cycles[-1]
    needed = cyclic.decide(counted(rows, done), STAGES).cycles_needed
    assert cyclic.decide(counted(rows, done + needed - 1), STAGES).verdict == Verdict.INCONCLUSIVE
    assert cyclic.decide(counted(rows, done + needed), STAGES).verdict == Verdict.COMPLIES


def test_the_rule_as_applied_has_the_risk_that_the_plan_prints(loaded, counted):
    plan, empty = cyclic.plan(loaded(indicator={"probability": 0.99}).params), counted([], 666)
    logs = np.random.default_rng(3).geometric(0.01, size=(20_000, 4)).cumsum(axis=1)
    verdicts = [cyclic.decide(replace(empty, counted_cycles=log[log <= 666]), plan.cycles).verdict for log in logs]
    assert verdicts.count(Verdict.COMPLIES) / len(logs) == approx(plan.stages.consumer_risk, abs=0.008)
