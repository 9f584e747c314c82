import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia.document.blocks import Caution, Formula, Reservation, flattened
from relia.document.rich_text import plain
from relia.inputs.files import Files
from relia.inputs.tables import TableReader
from relia.methods import freight_car
from relia.methods.freight_car import wording
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.tables import read_tables

YEAR = {"period": {"start": "2024-01-01", "end": "2024-12-31"}}


class Case:
    def __init__(self, indicator, cars=None, failures="car,class", **keys):
        tables = {"data": {"cars": "cars.csv", "failures": "failures.csv"}} if cars else {}
        keys = {"method": "freight-car", "plan": "time", "indicators": [indicator], **tables, **keys}
        self.params = Params.model_validate(keys)
        texts = {"cars.csv": cars or "", "failures.csv": failures}
        files = Files(Path(), only={name: "\n".join(text.split()).encode() for name, text in texts.items()})
        self.data = read_tables(self.params, TableReader(files))
        self.plan = freight_car.plan(self.params.indicators[0], self.params)
        self.found = freight_car.assess(self.plan, self.params, self.data)
        self.history = freight_car.rate_history(self.params, self.data)

    def parts(self, kind):
        outlook = freight_car.outlook(self.found, self.params, self.data)
        shown = [
            wording.statistical_data(self.params, self.data),
            wording.norms(self.params, [self.plan], [self.found.requirement]),
            wording.finding(outlook, self.params),
        ]
        return [part for part in flattened(shown) if isinstance(part, kind)]

    @property
    def reservations(self):
        assert self.found.verdict == "complies"
        return [one.code for one in self.parts(Reservation)]

    @property
    def warnings(self):
        return {one.code: one.could_change_verdict for one in self.parts(Caution)}

    @property
    def summary(self):
        blocks = flattened(wording.summary(self.params, [self.plan], [self.found], self.history))
        return " ".join(plain(block.text) for block in blocks if hasattr(block, "text"))


def one_car(shape, count=60, restoration=lambda n: 2):
    """The failures of one car in 1000 h, at the quantiles of a power law."""
    ages = 1000 * ((np.arange(count) + 0.5) / count) ** (1 / shape)
    rows = (f"A,{age:.6f},design,{restoration(n)}" for n, age in enumerate(ages))
    return ages, "car,operating_h A,1000", " ".join(["car,operating_h,class,restoration_h", *rows])


def test_a_rising_rate_is_judged_at_the_oldest_age():
    ages, *tables = one_car(2.5)
    case = Case({"kind": "mtbf", "norm": "12 h"}, *tables)
    shape = len(ages) / np.log(1000 / ages).sum()  # Crow's closed form
    ageing = case.found.scrutiny.ageing
    assert (ageing.fit.best.shape, ageing.estimate) == approx((shape, 1000 / len(ages) / shape), rel=1e-4)
    assert case.reservations == ["wear-out"]
    assert "confirms the norm" not in case.summary


@pytest.mark.parametrize(
    ("indicator", "shape", "code"),
    [
        ({"kind": "failure-rate", "norm": "0.08 /h"}, 2.5, "wear-out"),
        ({"kind": "availability", "norm": "0.84"}, 2.5, "wear-out"),
        ({"kind": "survival", "over": "1 h", "norm": "0.92"}, 2.5, "wear-out"),
        ({"kind": "survival", "over": "1 h", "norm": "0.92"}, 0.5, "early-failures"),
        ({"kind": "mtbf", "gamma": "90", "norm": "1.3 h"}, 2.5, "wear-out"),
        ({"kind": "mtbf", "gamma": "90", "norm": "1.3 h"}, 0.5, "early-failures"),
    ],
)
def test_each_kind_has_its_reservation_only_where_the_rate_changes(indicator, shape, code):
    assert Case(indicator, *one_car(shape)[1:]).reservations == [code]
    assert Case(indicator, *one_car(1)[1:]).reservations == []


def test_six_months_without_a_failure_do_not_show_a_life_of_32_years():
    case = Case({"kind": "life", "norm": "32 years"}, totals={"cars": 200, "duration": "0.5 years", "failures": 0})
    at_shape_4 = 0.5 * (200 / -math.log(0.1)) ** 0.25 * math.gamma(1.25)
    assert case.reservations == ["wear-out"]
    assert case.found.scrutiny.ageing.bound == approx(at_shape_4)


def test_a_life_beyond_the_oldest_age_is_reserved_even_with_no_ages_of_its_limit_states():
    totals = {"cars": 200, "duration": "3 years", "failures": 5}
    assert Case({"kind": "life", "norm": "4 years"}, totals=totals).reservations == ["wear-out"]
    assert Case({"kind": "life", "norm": "2 years"}, totals=totals).reservations == []


def test_cars_that_leave_at_their_limit_state_show_no_trend():
    lives = stats.expon.ppf((np.arange(60) + 0.5) / 60) * 1000
    cars = " ".join(["car,run_km", *(f"C{n},{life:.4f}" for n, life in enumerate(lives))])
    log = " ".join(["car,run_km,class,limit_state", *(f"C{n},{life:.4f},design,yes" for n, life in enumerate(lives))])
    case = Case({"kind": "life", "norm": "700 km"}, cars, log)
    assert abs(case.history.test.statistic) < 0.3
    assert case.reservations == []


def test_the_run_before_the_test_gives_the_true_ages():
    log = " ".join(["car,run_km,class", "new,500,design", *(f"old,{run},design" for run in range(50, 1000, 100))])
    mtbf = {"kind": "mtbf", "norm": "110 km"}
    assert not Case(mtbf, "car,run_km new,1000 old,1000", log).history.not_constant
    aged = Case(mtbf, "car,run_km,prior_run_km new,1000, old,1000,9000", log)
    shares = np.array([500, *range(1050, 2000, 100)]) / 2000
    assert aged.history.test.statistic == approx((shares.sum() - 5.5) / math.sqrt(11 / 12))
    assert (aged.history.last_age, aged.history.curve.mean[-1]) == (10_000, approx(11))
    assert "wear-out" in aged.reservations


@pytest.mark.parametrize("indicator", [{"kind": "mtbf", "norm": "600 h"}, {"kind": "availability", "norm": "0.9978"}])
def test_failures_that_cluster_name_their_cars(indicator):
    cars = " ".join(["car,operating_h", *(f"C{n},1000" for n in range(20))])
    case = Case(indicator, cars, " ".join(["car,class,restoration_h", *["C7,design,1"] * 12, *["C3,design,1"] * 8]))
    phi = 20 / 19 * (11**2 + 7**2 + 18) / 20
    assert case.found.scrutiny.clustering.inflation == approx(phi)
    assert case.reservations == ["units-differ"]
    assert "C7 (12), C3 (8)" in case.parts(Reservation)[0].message


@pytest.mark.parametrize(
    "indicator",
    [
        {"kind": "restoration-time", "norm": "4.2 h"},
        {"kind": "restoration-probability", "over": "10 h", "norm": "0.91"},
        {"kind": "availability", "norm": "0.91"},
    ],
)
def test_long_tailed_restorations(indicator):
    times = stats.lognorm.ppf((np.arange(20) + 0.5) / 20, 1.5)
    case = Case(indicator, *one_car(1, 20, lambda n: f"{times[n]:.5f}")[1:])
    assert case.reservations == ["restoration-spread"]
    assert any("bar{y}" in formula.lines[0] for formula in case.parts(Formula))


def test_levels_that_miss_the_norm_do_not_confirm_it():
    indicator = {"kind": "mtbf", "norm": "250 km", "reject_level": "120 km", "accept_level": "160 km"}
    case = Case(indicator, totals={"operating_time": "15000 km", "failures": 100})
    assert (case.reservations, list(case.warnings)) == (["norm-not-shown"], ["levels-miss-norm"])
    assert case.found.scrutiny.exact_bound == approx(30_000 / stats.chi2.ppf(0.9, 202))


def test_a_confidence_below_the_consumers_risk_earns_no_plain_pass():
    totals = {"operating_time": "1000 km", "failures": 0}
    case = Case({"kind": "mtbf", "norm": "500 km"}, totals=totals, confidence="0.8", consumer_risk="0.1")
    assert (case.reservations, list(case.warnings)) == (["norm-not-shown"], ["confidence-below-risk"])


@pytest.mark.parametrize(
    ("cars", "warnings"),
    [
        ("car,operating_h A,8784", {}),
        ("car,operating_h A,43800", {"log-longer-than-period": True}),
        ("car,operating_h,run_km A,8000,2000000", {"log-longer-than-period": False}),
    ],
)
def test_more_running_than_the_period_holds(cars, warnings):
    assert Case({"kind": "mtbf", "norm": "1000 h"}, cars, report=YEAR).warnings == warnings


@pytest.mark.parametrize(("marks", "in_doubt"), [(["yes", "", "", ""], False), (["no", "", "", ""], True)])
def test_an_empty_limit_state_is_in_doubt_only_beside_a_written_no(marks, in_doubt):
    log = " ".join(["car,class,limit_state", *(f"A,design,{mark}" for mark in marks)])
    case = Case({"kind": "life", "norm": "200 km"}, "car,run_km A,1000", log)
    assert case.warnings["limit-state-not-recorded"] is in_doubt


def test_the_summary_says_that_a_test_is_short_of_its_plan():
    keys = {"totals": {"operating_time": "5700 km", "failures": 3}, "relative_error": "0.15"}
    mtbf = {"kind": "mtbf", "norm": "100 km"}
    assert "50% of the 11\u00a0400\u00a0km planned" in Case(mtbf, **keys).summary
    assert "less than the standard plans" in Case(mtbf, **keys, plan="none").summary
    keys["totals"]["failures"] = 114  # all that were planned, which ends only a test to a number of failures
    assert "less than the standard plans" in Case(mtbf, **keys).summary
    assert "The test ran less" not in Case(mtbf, **keys, plan="failures").summary


def test_planned_days_are_rounded_up():
    planning = {"cars": 500, "daily_run": "200 km"}
    keys = {"relative_error": "0.15", "planning": planning, "indicators": [{"kind": "mtbf", "norm": "160000 km"}]}
    params = Params.model_validate({"method": "freight-car", **keys})
    plan = freight_car.plan(params.indicators[0], params)
    assert (plan.duration_days, plan.whole_days) == (approx(182.4), 183)


@pytest.mark.parametrize(("untimed", "warnings"), [(1, {}), (30, {"normative-restorations": True})])
def test_normative_times_may_stand_for_a_few_restorations(untimed, warnings):
    timed = [f"A,design,Door,{hours}" for hours in stats.expon.ppf((np.arange(10) + 0.5) / 10) * 3]
    log = " ".join(["car,class,part,restoration_h", *timed, *["A,design,brake,"] * untimed])
    norm = "4 h" if warnings else "5 h"
    norms = {"Brake": "2 h", "*": "9 h"}
    case = Case({"kind": "restoration-time", "norm": norm}, "car,run_km A,1000", log, normative_restoration=norms)
    hours = sum(float(row.split(",")[-1]) for row in timed) + 2 * untimed
    assert (case.found.observed.restorations, case.found.observed.restoration_total) == (10 + untimed, approx(hours))
    assert (case.found.verdict, case.warnings) == ("complies", warnings)
