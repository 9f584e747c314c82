import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from relia.errors import InputError
from relia.methods.aerospace_accelerated import assess

HEADER = "sample,test_time_h,event,class "
# An hour on test is worth 10 h, so two samples gather one Tβ in 50 h.
TIMED = {
    "samples": 2,
    "boundaries": "failures,reject,accept 0,,2 1,,3 2,1,4 3,4,",
    "factors": {"operation": {"acceleration": 10}},
}
# An hour on test is half a mission.
MISSIONS = TIMED | {
    "mtbf": None,
    "probability": 0.8,
    "mission_time": "20 h",
    "boundaries": "failures,reject,accept 0,,10 1,,16 2,5,20 3,20,",
    "boundaries_in_trials": True,
}


@pytest.fixture
def judge(analyse):
    return lambda rows, setting=TIMED: analyse(log=HEADER + rows, **setting)[2]


def test_with_no_failure_it_accepts_at_the_first_boundary(judge):
    assessment = judge("A,120,end, B,120,end,")
    assert (assessment.verdict, assessment.total_time_h, assessment.test_time_h) == ("complies", 2000, approx(100))
    assert (assessment.estimate, assessment.lower, assessment.upper) == (None, approx(2000 / math.log(10)), None)


def test_a_sample_taken_off_adds_no_more_time(judge):
    assessment = judge("B,300,end, A,40,end, B,100,failure,")
    assert assessment.failures["exposure"].tolist() == approx([1.4])
    assert (assessment.verdict, assessment.test_time_h, assessment.estimate) == ("complies", approx(260), approx(3000))


def test_an_early_failure_rejects_and_later_ones_change_nothing(judge):
    assessment = judge("A,10,failure, B,50,failure,design A,60,failure, A,500,end, B,500,end,")
    assert (assessment.verdict, assessment.total_time_h, assessment.test_time_h) == (
        "does-not-comply",
        approx(1000),
        50,
    )
    assert assessment.failures["status"].tolist() == ["counted", "counted", "late"]
    assert assessment.upper < 2000


def test_a_failure_after_acceptance_changes_nothing(judge):
    assessment = judge("A,101,failure, A,110,end, B,110,end,")
    assert (assessment.verdict, assessment.failures["status"].tolist()) == ("complies", ["late"])


def test_excluded_classes_do_not_count(results):
    rows = "A,1,failure,dependent A,2,failure,operator B,3,failure,overstress B,4,failure, A,100,end, B,100,end,"
    test = results(log=HEADER + rows, **TIMED)["test"]
    assert (test["failures"], test["excluded_failures"], test["time_to_accept_h"]) == (1, 3, approx(1000))


def test_samples_with_no_end_run_until_the_last_record(judge):
    assessment = judge("A,70,failure,")
    assert (assessment.verdict, assessment.total_time_h, assessment.open_samples) == ("inconclusive", approx(1400), 2)


def test_trials_are_numbered_by_mission_and_then_by_sample(judge):
    # Sample 10 fails twice in its third mission; its ninth, cut short, is no trial.
    assessment = judge("10,4.5,failure, 10,6,failure, 9,16,end, 10,17,end,", MISSIONS)
    assert assessment.failures["status"].tolist() == ["counted", "repeat"]
    assert assessment.with_status("counted")["exposure"].tolist() == [6]
    assert (assessment.verdict, assessment.logged_exposure, assessment.estimate) == ("complies", 16, approx(15 / 16))
    assert assessment.test_time_h == approx(16)


def test_a_mission_that_failed_is_a_trial_though_cut_short(judge):
    assessment = judge("A,0,failure, A,4.1,failure, A,4.1,end, B,4.1,end,", MISSIONS)
    assert (assessment.verdict, assessment.outcome.exposure) == ("does-not-comply", 5)


@pytest.mark.parametrize("setting", [TIMED, MISSIONS])
def test_simulated_logs_are_accepted_as_often_as_the_plan_says(analyse, setting):
    plan, random, runs = analyse(**setting)[0], np.random.default_rng(3), 80
    per_hour = -math.log(0.8) / 2 if plan.trials else 1 / 100

    def log():
        count = random.poisson(2 * 200 * per_hour)
        samples, times = [*random.choice(["A", "B"], count), "A", "B"], [*random.uniform(0, 200, count), 200, 200]
        events = ["failure"] * count + ["end"] * 2
        return pd.DataFrame({"sample": samples, "test_time_h": times, "event": events, "cause": "", "class": ""})

    accepted = np.mean([assess(log(), plan, 10).outcome.accepted for _ in range(runs)])
    risk = plan.rated.consumer_risk
    assert accepted == approx(risk, abs=3 * math.sqrt(risk * (1 - risk) / runs))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,10,end, A,11,failure,", "row 3.*11 is after this sample's test ended, in row 2"),
        ("A,10,end, A,10,end,", "row 3.*already ended"),
        ("A,10,end, B,10,end, C,10,end,", 'row 4.*C is one sample more than "samples"'),
        ("A,10,end,design", "only a failure has a class"),
    ],
)
def test_a_log_that_cannot_be_true_is_refused(judge, rows, message):
    with pytest.raises(InputError, match=message):
        judge(rows)
