from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from relia.methods.relay_mtbf.assessment import Decision, decide, project
from relia.methods.relay_mtbf.operation import operate
from relia.methods.relay_mtbf.planning import Plan, single_stage_plan
from relia.verdict import Verdict

DAY = 24
ANSWERS = {True: "yes", False: "no"}
ONE_UNIT = "serial,type,shipped 1,A,2023-01-01"
CLAIMS = "serial,date,accepted "
DELAYS = {"A": {"commissioning_delay": "8.5 months", "claimed_delay": "2.5 months", "repair_time": "2 months"}}


def plan_of(failure_limit, days):
    return Plan(failure_limit, 0.1, 0.1, days * DAY, level_ratio=1, time_ratio=1, printed=False)


def day(number):
    return date(2023, 1, 1) + timedelta(int(number))


def test_a_units_time_follows_formulas_5_and_6(judge):
    assessment = judge(ONE_UNIT + " 2,A,2023-01-01 3,A,2023-12-01", CLAIMS + "2,2023-06-01,no", types=DELAYS)
    assert assessment.operation.units["operating_h"].tolist() == [8760 - 8.5 * 720, 8760 - (2.5 + 2) * 720, 0]
    assert (assessment.failures, assessment.estimate_h) == (0, None)
    assert assessment.lower_h == approx(assessment.operation.total_time_h / -np.log(0.05))


def test_duration_matches_the_articles_formula_3_before_rounding(judge):
    shipped = date(2024, 1, 1) - timedelta(119 * 30)
    assert judge(f"serial,type,shipped 1,A,{shipped}", types=DELAYS).duration_h == 108.5 * 720


def test_a_type_that_has_not_started_has_no_time_and_a_projection(judge):
    assessment = judge("serial,type,shipped 1,A,2024-01-01", types=DELAYS, mtbf="100 h")
    assert (assessment.duration_h, assessment.min_units, assessment.lower_h) == (0, None, 0)
    assert assessment.projection.acceptance_on == date(2024, 1, 1) + timedelta(255 + 140)  # 3359.66 h is 139.99 days


@pytest.mark.parametrize(
    ("failure_days", "expected"),
    [
        ([10, 100], Decision(Verdict.COMPLIES, day(100), 1, 100 * DAY)),  # the time is tested first
        ([10, 99], Decision(Verdict.DOES_NOT_COMPLY, day(99), 2, 99 * DAY)),
        ([10, 50, 50], Decision(Verdict.DOES_NOT_COMPLY, day(50), 3, 50 * DAY)),
    ],
)
def test_whichever_limit_comes_first_decides(judge, failure_days, expected):
    operation = judge(ONE_UNIT, CLAIMS + " ".join(f"1,{day(number)},yes" for number in failure_days)).operation
    assert decide(operation, plan_of(2, 100)) == expected


def test_the_end_date_itself_may_decide(judge):
    operation = judge(ONE_UNIT).operation
    assert decide(operation, plan_of(1, 365)).day == date(2024, 1, 1)
    assert decide(operation, plan_of(1, 365.01)) is None


def test_projection_gives_both_ways_that_the_test_may_end(judge):
    operation = judge(ONE_UNIT + " 2,A,2023-01-01", CLAIMS + "1,2023-05-05,yes").operation
    projection = project(operation, plan_of(3, 4000))
    assert (projection.acceptance_on, projection.rejection_on) == (day(2000), day(3 * 365))
    assert (projection.spare_failures, projection.mean_units) == (1, 2)
    assert project(operation, plan_of(3, 1e9)).acceptance_on is None  # past the calendar


def test_a_retired_fleet_never_decides(judge):
    assessment = judge("serial,type,shipped,retired 1,A,2023-01-01,2023-02-01")
    assert (assessment.verdict, assessment.projection.acceptance_on) == (Verdict.INCONCLUSIVE, None)


def test_failures_after_acceptance_keep_the_verdict_but_disagree(judge):
    claims = CLAIMS + " ".join(f"1,{day(number)},yes" for number in range(300, 360))
    assessment = judge(ONE_UNIT, claims, mtbf="200 h")
    assert (assessment.verdict, assessment.later_data_disagree) == (Verdict.COMPLIES, True)
    assert assessment.lower_h == approx(2 * 8760 / stats.chi2.ppf(0.95, 122))


def test_the_printed_plan_may_accept_before_the_exact_one(judge):
    assessment = judge(ONE_UNIT, mtbf="260.5 h")  # T_max is 8752 h as printed and 8793 h exactly
    assert (assessment.verdict, assessment.exact_verdict) == (Verdict.COMPLIES, Verdict.INCONCLUSIVE)


def count_half_days(units, claims, *, recorded):
    """The oracle: marks every half day of every unit as running or not. Delays are 20.5, 6 and 15.5 days."""
    half_days = np.arange(2 * 365) / 2
    running = np.zeros((len(units), len(half_days)), bool)
    for serial, (shipped, commissioned, retired) in enumerate(units):
        own = [when for unit, when, _ in claims if unit == serial and when <= 365]
        start = commissioned if recorded and commissioned is not None else shipped + (6 if own else 20.5)
        running[serial] = (half_days >= start) & (half_days < (np.inf if retired is None else retired))
        for when in own:
            running[serial] &= (half_days < when) | (half_days >= when + 15.5)
    return np.concatenate([[0], np.cumsum(running.sum(axis=0)) * 12])[::2]


@pytest.mark.parametrize("seed", range(20))
def test_random_fleets_agree_with_a_walk_through_the_calendar(judge, seed):
    random, recorded = np.random.default_rng(seed), seed % 2 == 1

    def perhaps(number):
        return number if random.random() < 0.4 else None

    units = [(at, perhaps(at + 9), perhaps(at + random.integers(9, 99))) for at in random.integers(0, 380, 12)]
    claims = [(unit, units[unit][0] + random.integers(60), random.random() < 0.7) for unit in random.integers(0, 9, 14)]
    unit_rows = [f"{i},A," + ",".join("" if at is None else str(day(at)) for at in row) for i, row in enumerate(units)]
    assessment = judge(
        " ".join(["serial,type,shipped,commissioned,retired", *unit_rows]),
        CLAIMS + " ".join(f"{unit},{day(when)},{ANSWERS[accepted]}" for unit, when, accepted in claims),
        types={"A": {"commissioning_delay": "20.5 days", "claimed_delay": "6 days", "repair_time": "15.5 days"}},
        commissioning="recorded" if recorded else "average",
        failure_limit=7,
        mtbf="700 h",
    )

    totals, failures, expected = count_half_days(units, claims, recorded=recorded), 0, None
    for number, total in enumerate(totals):
        if total >= assessment.plan.max_time_h:
            expected = Decision(Verdict.COMPLIES, day(number), failures, total)
            break
        failures += sum(accepted and when == number for _, when, accepted in claims)
        if failures >= 7:
            expected = Decision(Verdict.DOES_NOT_COMPLY, day(number), failures, total)
            break
    assert assessment.operation.total_time_h == totals[-1]
    assert assessment.decision == expected


@pytest.mark.parametrize("level", ["accept_level_h", "reject_level_h"])
def test_simulated_fleets_are_accepted_as_often_as_the_plan_says(load, level):
    plan, fleets, random = single_stage_plan(5, 20_000, 0.2, 0.2), 800, np.random.default_rng(7)
    _, data = load("serial,type,shipped " + " ".join(f"{serial},A,{day(5 * serial)}" for serial in range(40)))
    operation = operate(data.fleets[0], data.end_date, recorded_starts=False)
    days = pd.date_range(day(0), periods=365).to_numpy()
    daily_failures = np.minimum(np.arange(365) // 5 + 1, 40) * DAY / getattr(plan, level)

    def accepted():
        claims = pd.DataFrame({"date": np.repeat(days, random.poisson(daily_failures)), "accepted": True})
        return decide(replace(operation, claims=claims), plan).verdict is Verdict.COMPLIES

    share = np.mean([accepted() for _ in range(fleets)])
    assert share == approx(plan.acceptance_at(getattr(plan, level)), abs=3 * np.sqrt(0.2 * 0.8 / fleets))
