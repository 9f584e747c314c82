import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia.document.blocks import Caution, Formula, Reservation, flattened
from relia.errors import InputError
from relia.methods import aerospace_cyclic as cyclic
from relia.methods.aerospace_cyclic import wording

NORM = {"probability": 0.99}  # its stages end at cycles 229, 387, 530 and 666


@pytest.fixture
def judge(loaded):
    """What the notebook's steps find, and the parts that they show."""

    def judge(rows=None, **keys):
        inputs = loaded(rows, **{"indicator": NORM} | keys)
        params, plan = inputs.params, cyclic.plan(inputs.params)
        if params.structure:
            found = cyclic.reduce_system(params, inputs.data, plan)
        else:
            found = cyclic.assess(cyclic.tally(inputs.data.log, params.indicator.rules), plan, params)
        parts = list(flattened([wording.sample(params, found), wording.finding(params, found, plan)]))
        assert all("<math" in part.bundle()["text/html"] for part in parts if isinstance(part, Formula))
        return found, parts

    return judge


def said(parts, kind):
    return {part.code: part.message for part in parts if isinstance(part, kind)}


def failures(cycles, *, fixed=False):
    return [f"{cycle},{event},cause {cycle}" for cycle in cycles for event in ["failure", "fix"][: 1 + fixed]]


def test_a_pass_that_needs_its_fixes_gives_the_bound_without_them(judge):
    found, parts = judge(failures([20, 60, 110, 150, 200], fixed=True), cycles_done=700)
    assert (found.verdict, list(said(parts, Reservation))) == ("complies", ["rests-on-fixes"])
    assert found.scrutiny.lower_unfixed == approx(stats.beta.ppf(0.1, 696, 6))
    assert "0.9868" in said(parts, Reservation)["rests-on-fixes"]


def test_a_fix_never_revokes_a_pass(judge):
    rows = failures(range(240, 700, 40))
    without, with_fix = (judge(log, cycles_done=700)[0] for log in (rows, [*rows, "690,fix,cause 680"]))
    assert without.decision == with_fix.decision
    assert (with_fix.decision.cycle, with_fix.scrutiny.codes[0]) == (229, "norm-not-shown")


@pytest.mark.parametrize("seed", range(6))
def test_the_verdict_with_fixes_is_that_of_the_best_beginning_of_the_log(judge, seed):
    cycles = np.sort(np.random.default_rng(seed).choice(np.arange(1, 100), 4, replace=False)).tolist()

    stages = [next(n for n in range(m, 200) if stats.beta.sf(0.95, n - m + 1, m + 1) >= 0.9) for m in range(4)]

    def condition_holds(done):
        """The article's k + M ≥ n and M ≤ m, for causes that each failed once and were fixed at once."""
        past = [cycle for cycle in cycles if cycle <= done]
        good = done - len(past)
        weighted = sum((cycle - rank + 1) / (good + 1) for rank, cycle in enumerate(past, 1))
        return any(good + weighted >= n and weighted <= m for m, n in enumerate(stages))

    late = [f"{cycle},failure,late" for cycle in range(141, 150)]
    found, _ = judge(failures(cycles, fixed=True) + late, cycles_done=150, indicator={"probability": 0.95})
    assert (found.verdict, found.decision.cycle) == ("complies", next(filter(condition_holds, range(141))))


@pytest.mark.parametrize(
    ("cycles", "done", "codes"),
    [((), 229, ()), ((100,), 387, ()), ((100, 300), 530, ("norm-not-shown",)), ((100, 300), 630, ())],
)
def test_a_late_stage_needs_more_cycles_for_a_plain_pass(judge, cycles, done, codes):
    found, _ = judge(failures(cycles), cycles_done=done)
    assert (found.verdict, found.scrutiny.codes) == ("complies", codes)


def test_a_rising_rate_is_judged_at_the_end_of_the_test(judge):
    found, parts = judge(failures(round(5000 * (n / 30) ** (1 / 3)) for n in range(1, 30)), cycles_done=5000)
    assert (list(said(parts, Reservation)), list(said(parts, Caution))) == (["wear-out"], ["rate-not-constant"])
    ages = found.tally.counted_cycles - 0.5
    assert found.scrutiny.rise.shape == approx(29 / np.log(5000 / ages).sum(), rel=1e-4)


def test_a_lowered_norm_is_not_the_norm(judge):
    _, parts = judge([], cycles_done=240, indicator={"kind": "overall", "norm": "300 h"}, plan_on_lower_bound=True)
    assert list(said(parts, Reservation)) == ["norm-not-shown"]


def test_a_parts_redundant_failures_count(judge):
    part = {"name": "a", "events": "events.csv", "cycles_done": 300}
    found, _ = judge([f"{n},failure,a,flight,yes" for n in range(1, 44)], structure={"parallel": [part, part]})
    assert (found.verdict, found.parts[0].trials.probability) == ("does-not-comply", approx(257 / 300))


def test_parts_that_never_failed_were_tested_too_briefly(judge):
    parts = [{"name": name, "successes": cycles, "failures": 0} for name, cycles in (("a", 100), ("b", 400))]
    found, shown = judge(structure={"series": parts})
    assert (found.verdict, found.cycles_needed) == ("does-not-comply", 229)
    assert "229" in said(shown, Caution)["test-too-short"]


def test_cycles_that_the_dates_cannot_hold_are_in_doubt(judge):
    _, parts = judge([], cycles_done=300, report={"period": {"start": "2025-01-01", "end": "2025-01-10"}})
    [doubt] = [part for part in parts if isinstance(part, Caution)]
    assert (doubt.code, doubt.could_change_verdict) == ("log-longer-than-period", True)


def test_a_risk_written_as_the_confidence_is_refused(loaded):
    with pytest.raises(InputError, match=r"at least 0\.5"):
        loaded(confidence=0.1)


PRIOR = {"successes": 199, "failures": 1, "source": "Report 7/2024"}


def test_earlier_evidence_is_pooled_with_each_stage(loaded):
    params = loaded(indicator=NORM, prior=PRIOR).params
    plan = cyclic.plan(params)
    fewest = [next(n for n in range(999) if stats.beta.sf(0.99, n - m + 200, m + 2) >= 0.9) for m in range(4)]
    assert list(plan.cycles) == fewest == [187, 330, 466, 597]
    parts = list(flattened([wording.planned_volume(params, plan), wording.true_risks(params, plan)]))
    assert "earlier evidence" in said(parts, Caution)["risk-above-nominal"]
    assert all("<math" in part.bundle()["text/html"] for part in parts if isinstance(part, Formula))


@pytest.mark.parametrize(("done", "codes"), [(187, ["norm-not-shown"]), (229, [])])
def test_only_a_pass_that_needs_the_earlier_evidence_has_a_reservation(judge, done, codes):
    found, parts = judge([], cycles_done=done, prior=PRIOR)
    assert (found.verdict, list(said(parts, Reservation))) == ("complies", codes)


def test_a_test_that_contradicts_the_earlier_evidence(judge, loaded):
    prior = PRIOR | {"successes": 5000}
    found, parts = judge(failures([1, 2]), cycles_done=10, prior=prior)
    assert (list(said(parts, Caution)), list(said(parts, Reservation))) == (["prior-contradicted"], ["norm-not-shown"])
    assert found.scrutiny.prior_p_value == approx(stats.fisher_exact([[2, 8], [1, 5000]], "greater").pvalue)
    params = loaded(prior=prior).params
    assert "risk-above-nominal" in said(flattened(wording.true_risks(params, cyclic.plan(params))), Caution)


def test_earlier_evidence_cannot_hold_the_risk(loaded):
    with pytest.raises(InputError, match="hold_risk"):
        loaded(prior=PRIOR, hold_risk=True)
