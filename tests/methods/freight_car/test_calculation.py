import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from relia import installation
from relia.inputs.loading import load
from relia.methods import freight_car
from relia.methods.freight_car.assessment import Requirement
from relia.methods.freight_car.estimation import estimate
from relia.methods.freight_car.history import wrong_check_digits
from relia.methods.freight_car.kinds import Kind, Model
from relia.methods.freight_car.observations import Observed
from relia.methods.freight_car.params import Params
from relia.stats.exponential import Interval
from relia.verdict import Verdict


def computed(indicator, **keys):
    params = Params.model_validate({"method": "freight-car", "indicators": [indicator], **keys})
    return results_of(params)


def results_of(params):
    plans = [freight_car.plan(indicator, params) for indicator in params.indicators]
    assessments = [] if params.plan_only else [freight_car.assess(plan, params, None) for plan in plans]
    outlooks = [freight_car.outlook(assessment, params, None) for assessment in assessments]
    return freight_car.results(plans, outlooks, None, None)["indicators"][0]


def standard_example(name):
    return results_of(load(freight_car.METHOD, installation.EXAMPLES / "freight-car" / f"{name}.yaml").params)


def test_example_v1_of_the_standard():
    assert standard_example("standard-v1")["planned"] == approx(
        {"failures": 114, "total": 28.5e6, "cars": 406, "duration_days": 365}
    )


def test_example_v2_of_the_standard():
    found = standard_example("standard-v2")
    assert (found["total"], found["lower"], found["upper"]) == approx((87.58, 3.38, 6.41), abs=0.005)
    assert found["verdict"] is Verdict.COMPLIES


def test_example_v3_of_the_standard_with_its_arithmetic_put_right():
    found = standard_example("standard-v3")
    assert found["upper"] == approx(20 / 7 * 14 / 9.312, abs=0.001)
    assert found["exact"]["upper"] == approx(2 * 20 / 7.790, abs=0.001)  # χ²(0.1; 14) from a printed table
    assert found["verdict"] is Verdict.DOES_NOT_COMPLY


@pytest.mark.parametrize(("kind", "norm", "level"), [("mtbf", "100 h", 0.1), ("failure-rate", "0.01 /h", 0.9)])
def test_off_the_table_the_plan_is_the_smallest_that_holds_the_error(kind, norm, level):
    counts = np.arange(1, 2000)
    errors = abs(2 * counts / stats.chi2.ppf(level, 2 * counts) - 1)
    planned = computed({"kind": kind, "norm": norm}, relative_error="0.07", planning={"cars": "10"})["planned"]
    assert planned["failures"] == counts[errors <= 0.07][0]
    assert planned["duration_days"] == approx(100 * planned["failures"] / 10 / 24)


@pytest.mark.parametrize(
    ("indicator", "value"),
    [
        ({"kind": "mtbf", "norm": "1 h"}, 200),
        ({"kind": "life", "gamma": "90", "norm": "1 day"}, 200 * math.log(1 / 0.9) / 24),
        ({"kind": "storage-life", "norm": "1 min"}, 200 * 60),
        ({"kind": "survival", "over": "1 day", "norm": "80%"}, math.exp(-24 / 200)),
        ({"kind": "failure-rate", "norm": "1 /day"}, 24 / 200),
        ({"kind": "restoration-time", "norm": "90 min"}, 120),
        ({"kind": "restoration-probability", "over": "3 h", "norm": "0.5"}, 1 - math.exp(-1.5)),
        ({"kind": "availability", "norm": "0.9"}, 200 / 202),
    ],
)
def test_each_kind_is_its_closed_form_in_the_unit_of_its_norm(indicator, value):
    totals = {"operating_time": "2000 h", "failures": "10", "restorations": "8", "restoration_time": "16 h"}
    found = computed(indicator, totals=totals)
    assert found["estimate"] == approx(value)
    assert found["lower"] < value < found["upper"]


@pytest.mark.parametrize("ended_by_failures", [False, True])
@pytest.mark.parametrize("kind", [Kind.MTBF, Kind.AVAILABILITY])
def test_the_exact_bounds_cover_the_truth_as_often_as_they_say(kind, ended_by_failures):
    random, model = np.random.default_rng(3), Model(kind)
    truth = model.value(0.1 if kind is Kind.AVAILABILITY else 1)
    covered = []
    for _ in range(3000):
        failures, total = (8, random.gamma(8)) if ended_by_failures else (max(random.poisson(12), 1), 12)
        observed = Observed(failures, total, failures, random.gamma(failures, 0.1))
        bounds = estimate(model, observed, ended_by_failures=ended_by_failures, confidence=0.9).exact.value
        covered.append((bounds.low <= truth, truth <= bounds.high))
    # A count is discrete, so bounds from a test ended by time cover somewhat more often.
    assert all(0.885 < share < (0.915 if ended_by_failures else 0.96) for share in np.mean(covered, axis=0))


def test_the_standards_second_row_covers_only_83_per_cent_at_eight_failures():
    totals = np.random.default_rng(4).gamma(8, size=4000)
    estimates = [
        estimate(Model(Kind.MTBF), Observed(8, total), ended_by_failures=True, confidence=0.9) for total in totals
    ]
    assert np.mean([one.standard.value.high >= 1 for one in estimates]) == approx(0.83, abs=0.015)


def test_one_failure_under_a_failure_plan_is_a_test_ended_by_time():
    found = computed(
        {"kind": "mtbf", "norm": "1 h"}, plan="failures", totals={"operating_time": "100 h", "failures": "1"}
    )
    assert (found["lower"], found["upper"]) == approx((200 / stats.chi2.ppf(0.9, 4), 100 / -math.log(0.9)))


@pytest.mark.parametrize(("failures", "divisor"), [(7, 14), (8, 14)])
def test_a_combined_plan_ends_by_failures_once_they_reach_the_limit(failures, divisor):
    totals = {"operating_time": "100 h", "failures": str(failures)}
    found = computed(
        {"kind": "failure-rate", "norm": "1 /h"},
        plan="time-or-failures",
        planning={"stop_failures": "8"},
        totals=totals,
    )
    assert found["upper"] == approx(failures / 100 * stats.chi2.ppf(0.9, 2 * failures + 2) / divisor)


@pytest.mark.parametrize(
    ("indicator", "bounds"),
    [
        ({"kind": "mtbf", "norm": "1 h"}, (1000 / math.log(10), None)),
        ({"kind": "survival", "over": "100 h", "norm": "0.5"}, (0.1**0.1, None)),
        ({"kind": "failure-rate", "norm": "1 /h"}, (None, math.log(10) / 1000)),
    ],
)
def test_with_no_failures_the_favourable_bound_is_open(indicator, bounds):
    found = computed(indicator, plan="failures", totals={"operating_time": "1000 h", "failures": "0"})
    assert (found["estimate"], found["lower"], found["upper"]) == approx((None, *bounds))
    assert found["verdict"] is Verdict.COMPLIES


@pytest.mark.parametrize(
    "indicator", [{"kind": "restoration-time", "norm": "4 h"}, {"kind": "availability", "norm": "0.9"}]
)
def test_with_no_restorations_nothing_is_estimated(indicator):
    found = computed(indicator, totals={"operating_time": "1000 h", "failures": "3"})
    assert (found["lower"], found["upper"], found["verdict"]) == (None, None, Verdict.INCONCLUSIVE)


@pytest.mark.parametrize(
    ("bounds", "if_positive", "if_negative"),
    [
        ((10, 21), "complies", "does-not-comply"),
        ((9, 20), "does-not-comply", "complies"),
        ((10, 20), "inconclusive", "inconclusive"),
        ((9, 21), "inconclusive", "inconclusive"),
    ],
)
def test_the_rules_of_clause_6_3_3_at_their_edges(bounds, if_positive, if_negative):
    assert Requirement(True, 10, Interval(10, 20)).judge(Interval(*bounds)) == if_positive
    assert Requirement(False, 20, Interval(10, 20)).judge(Interval(*bounds)) == if_negative


@pytest.mark.parametrize(
    ("indicator", "levels"),
    [
        ({"kind": "mtbf", "norm": "100 h", "level_ratio": "2"}, (100, 200)),
        ({"kind": "restoration-time", "norm": "4 h", "level_ratio": "2"}, (2, 4)),
        ({"kind": "survival", "over": "1 h", "norm": "0.81", "level_ratio": "2"}, (0.81, 0.9)),
        ({"kind": "restoration-probability", "over": "1 h", "norm": "0.9", "level_ratio": "2"}, (0.9, 0.99)),
        ({"kind": "availability", "norm": "0.8", "level_ratio": "2"}, (0.8, 8 / 9)),
        ({"kind": "mtbf", "norm": "100 h", "level_ratio": "from-risks"}, (100, 100 * 28.412 / 12.443)),
        ({"kind": "mtbf", "norm": "100 h", "levels": "derived"}, (2000 / 30.813, 2000 / 12.443)),
        ({"kind": "mtbf", "norm": "1 day", "reject_level": "24 h", "accept_level": "2 days"}, (1, 2)),
    ],
)
def test_each_way_of_setting_levels(indicator, levels):  # χ² for 20 and 22 degrees from a printed table
    keys = {"supplier_risk": "0.1", "consumer_risk": "0.1", "planning": {"stop_failures": "10"}}
    found = computed(indicator, totals={"operating_time": "9 h", "failures": "1"}, **keys)
    assert tuple(found["levels"].values()) == approx(levels, rel=1e-4)


def test_the_outlook_matches_closed_forms():
    totals = {"cars": "10", "duration": "100 h", "failures": "4"}
    short = computed({"kind": "mtbf", "norm": "200 h"}, totals=totals, planning={"stop_failures": "10"})["outlook"]
    assert (short["shortfall"], short["more_days"], short["more_cars"]) == (1000, 5, 10)
    assert short["run_to_comply"] == math.ceil(200 * stats.chi2.ppf(0.9, 10) / 2 - 1000)
    assert short["highest_confidence"] == math.floor(1000 * stats.chi2.cdf(10, 10)) / 1000
    firm = computed({"kind": "mtbf", "norm": "50 h"}, totals=totals)["outlook"]
    assert firm["failures_to_overturn"] == next(d for d in range(99) if stats.chi2.ppf(0.9, 2 * d + 2) > 40) - 4


def test_a_lower_confidence_narrows_the_interval():
    params = load(freight_car.METHOD, installation.EXAMPLES / "freight-car" / "standard-v2.yaml").params
    assessment = freight_car.assess(freight_car.plan(params.indicators[0], params), params, None)
    wide, narrow = assessment.estimate.standard.value, replace(assessment, confidence=0.8).estimate.standard.value
    assert wide.low < narrow.low < narrow.high < wide.high


def test_only_eight_digit_numbers_are_held_to_a_check_digit():
    # 6·2=12→3, 1, 2·2=4, 0, 0, 3, 7·2=14→5: the sum is 16, so the check digit is 4.
    assert wrong_check_digits(pd.Series(["61200374", "61200375", "A1", "6120037"])) == ["61200375"]


def test_a_plan_with_no_daily_run_still_gives_its_total():
    found = computed({"kind": "mtbf", "norm": "1000 km"}, planning={"duration": "1 year"})
    assert (found["planned"]["total"], found["planned"]["cars"], found["exact"]["verdict"]) == (217_000, None, None)
