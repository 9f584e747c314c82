import pytest
from pytest import approx
from scipy import stats

from relia.methods import aerospace_cyclic as cyclic
from relia.verdict import Verdict

LOGGED = {"name": "a", "events": "events.csv", "cycles_done": 700}


@pytest.fixture
def reduced(loaded):
    def reduce(structure, rows=None, **keys):
        inputs = loaded(rows, structure=structure, **{"indicator": {"probability": 0.99}} | keys)
        return cyclic.reduce_system(inputs.params, inputs.data, cyclic.plan(inputs.params))

    return reduce


def part(successes, failures):
    return {"name": "a", "successes": successes, "failures": failures}


def test_nested_groups_by_hand(reduced):
    system = reduced({"series": [part(398, 2), {"identical": True, "parallel": [part(95, 5), part(98, 2)]}]})
    pair, whole = system.groups
    assert pair.trials.lower == approx(1 - stats.beta.isf(0.1, 8, 194) ** 2)
    good = 0.995 * (1 - 0.05 * 0.02)
    assert whole.trials.lower == approx(stats.beta.ppf(0.1, 400 * good + 1, 400 * (1 - good) + 1))
    assert ([node.number for node in system.nodes], system.verdict) == ([1, 2, 3, 4, 5], Verdict.DOES_NOT_COMPLY)


def test_a_lone_part_is_a_system(reduced):
    assert reduced(part(229, 0)).verdict == Verdict.COMPLIES
    assert reduced(part(228, 0)).verdict == Verdict.DOES_NOT_COMPLY


def test_a_part_with_its_own_log_gets_credit_for_a_fix(reduced):
    trials = reduced(LOGGED, ["100,failure,x", "100,fix,x"]).root.trials
    assert (trials.count, trials.probability) == approx((699 + 1 / 7, 699 / (699 + 1 / 7)))


def test_a_parts_damage_counts_where_the_indicator_counts_it(reduced):
    system = reduced(LOGGED, ["100,damage,x"], indicator={"kind": "with-damage", "norm": "200 h"})
    assert system.root.trials.probability == approx(699 / 700)


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ([], Verdict.COMPLIES),
        (["100,failure,x"], Verdict.DOES_NOT_COMPLY),
        (["100,failure,x", "100,fix,x"], Verdict.COMPLIES),  # r = 1/7, under x = 0.3
        (["300,failure,x", "300,fix,x"], Verdict.DOES_NOT_COMPLY),  # r = 3/7
        (["10,failure,x", "10,fix,x", "20,failure,y"], Verdict.DOES_NOT_COMPLY),
    ],
)
def test_a_zero_failure_plan(reduced, rows, verdict):
    assert reduced(LOGGED, rows, subsystems={"a": {"probability": 0.999}}).root.verdict == verdict


@pytest.mark.parametrize(
    ("counts", "verdict"),
    [
        ((738, 2), Verdict.COMPLIES),
        ((737, 2), Verdict.INCONCLUSIVE),
        ((10, 3), Verdict.DOES_NOT_COMPLY),
        ((1476, 4), Verdict.COMPLIES),
        ((1475, 4), Verdict.DOES_NOT_COMPLY),
    ],
)
def test_a_plan_of_two_failures_in_740_cycles(reduced, counts, verdict):
    assert reduced(part(*counts), subsystems={"a": {"probability": 0.994}}).root.verdict == verdict
