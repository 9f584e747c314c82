import doctest
import inspect
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize
from scipy import stats as oracle

from relia import stats

PAGE = Path(__file__).parents[2] / "docs" / "library.md"
FUNCTIONS = [one for one in (getattr(stats, name) for name in stats.__all__) if inspect.isfunction(one)]
METHODS = [
    stats.FixedTest.acceptance_probability,
    stats.SequentialTest.acceptance_probability,
    stats.SequentialTest.decide,
]
LEVELS = {"accept_mtbf": 3000, "reject_mtbf": 1000, "supplier_risk": 0.05, "consumer_risk": 0.2}
FLEET = {"failure_ages": [[400, 700], [], [900, 950]], "ends": [1000, 500, 1200], "starts": [0, 0, 300]}
LIVES = {"failed": [10, 30, 35], "running": [20, 40]}
GOOD_ARGUMENTS = {
    "rate_bounds": {"failures": 2, "exposure": 800, "confidence": 0.9},
    "mtbf_bounds": {"failures": 2, "exposure": 800, "confidence": 0.9},
    "success_bounds": {"failures": 2, "trials": 30, "confidence": 0.9},
    "fixed_plan": LEVELS,
    "sequential_plan": LEVELS,
    "staged_plan": {"probability": 0.9, "max_failures": 2, "confidence": 0.9},
    "trend_test": FLEET,
    "fit_ageing": FLEET | {"confidence": 0.9},
    "fit_weibull": LIVES,
    "kaplan_meier": LIVES,
}


def run_examples(text, names, title):
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, dict(names), title, None, 0))
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("function", FUNCTIONS + METHODS, ids=lambda function: function.__qualname__)
def test_each_docstring_has_units_a_source_and_an_example_that_runs(function):
    assert "Units: " in function.__doc__ and "Source: " in function.__doc__
    run_examples(function.__doc__, function.__globals__, function.__qualname__)


def test_the_page_names_everything_public_and_its_example_runs():
    page = PAGE.read_text("utf-8")
    assert [name for name in dir(stats) if f"`{name}" not in page] == []
    run_examples(page, {}, PAGE.name)


def test_importing_one_module_loads_no_other():
    program = "import sys, relia.stats.counts; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert [name for name in loaded if name.startswith(("relia.stats.", "scipy"))] == ["relia.stats.counts"]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_every_argument_refuses_what_is_no_quantity(function):
    good = GOOD_ARGUMENTS[function.__name__]
    function(**good)
    for name in good:
        for bad in (-1, math.nan, math.inf, "5", None, True, [[1], [2, "x"], 3], np.timedelta64(5, "D")):
            with pytest.raises((ValueError, TypeError), match=name):
                function(**good | {name: bad})


@pytest.mark.parametrize(
    ("function", "changes", "message"),
    [
        ("rate_bounds", {"confidence": 90}, "For 90%, write 0.9"),
        ("rate_bounds", {"confidence": 0.1}, "For a risk of 0.1, write 0.9"),
        ("rate_bounds", {"failures": 2.5}, "whole number"),
        ("mtbf_bounds", {"failures": 0, "ended_at_failure": True}, "1 or more"),
        ("success_bounds", {"failures": 31}, "more than trials"),
        ("fixed_plan", {"accept_mtbf": 900}, "must be above reject_mtbf"),
        ("sequential_plan", {"accept_mtbf": 1001}, "Raise accept_mtbf"),
        ("trend_test", {"failure_ages": [400, 450, 900]}, "a list for each"),
        ("trend_test", {"failure_ages": [[400, 700], [600], []]}, "600 for unit 1"),
        ("trend_test", {"failure_ages": [[400, 700, 1000], [], []]}, "besides those that end a record"),
        ("fit_ageing", {"failure_ages": [[], [], [1197, 1198, 1199]]}, "too bunched"),
        ("fit_weibull", {"failed": [7, 7, 7], "running": []}, "no maximum"),
        ("fit_weibull", {"failed": [0, 5, 9]}, "age 0"),
        ("kaplan_meier", {"failed": pd.Series([1, None, 3], dtype="Int64")}, r"failed\[1\]"),
    ],
)
def test_a_likely_slip_is_named(function, changes, message):
    with pytest.raises((ValueError, TypeError), match=message):
        getattr(stats, function)(**GOOD_ARGUMENTS[function] | changes)


def test_values_from_pandas_are_taken():
    log = pd.DataFrame({"unit": [1, 1, 2, 2], "age": [400, 700, 900, 950]}, index=[7, 5, 3, 1])
    by_unit = log.groupby("unit")["age"].agg(list)
    assert stats.trend_test(by_unit, pd.Series([1000, 1200])) == stats.trend_test(
        [[400, 700], [900, 950]], [1000, 1200]
    )
    assert stats.rate_bounds(np.float64(2), log["age"].sum(), confidence=0.9) == stats.rate_bounds(
        2, 2950, confidence=0.9
    )


@pytest.mark.parametrize("failures", [0, 3, 30])
def test_success_bounds_match_scipy(failures):
    exact = oracle.binomtest(30 - failures, 30).proportion_ci(0.9)
    bounds = stats.success_bounds(failures, 30, confidence=0.95)
    assert (bounds.low, bounds.high) == approx((exact.low, exact.high))


def test_a_test_that_ends_at_its_first_failure_has_the_bounds_of_one_exponential_life():
    bounds = stats.mtbf_bounds(1, 500, confidence=0.9, ended_at_failure=True)
    assert (bounds.low, bounds.high) == approx((500 / -math.log(0.1), 500 / -math.log(0.9)))
    assert stats.mtbf_bounds(0, 500, confidence=0.9).high == math.inf


def test_a_few_early_failures_in_a_large_fleet_are_fitted():
    failed, running = [0.1, 2, 45, 600], [1000] * 5000
    law = stats.fit_weibull(failed, running)

    def likelihood(shape, scale):
        weibull = oracle.weibull_min(shape, scale=scale)
        return weibull.logpdf(failed).sum() + weibull.logsf(running).sum()

    assert law.log_likelihood == approx(likelihood(law.shape, law.scale))
    nearby = [
        (law.shape * by_shape, law.scale * by_scale) for by_shape in (0.999, 1.001) for by_scale in (0.97, 1, 1.03)
    ]
    assert max(likelihood(*pair) for pair in nearby) < law.log_likelihood


def test_a_weibull_law_gives_the_survival_at_a_list_of_ages():
    law = stats.fit_weibull(**LIVES)
    assert law.survival([0, law.scale]) == approx([1, math.exp(-1)])


def test_the_plans_have_the_risks_that_they_state():
    fixed, sequential = stats.fixed_plan(**LEVELS), stats.sequential_plan(**LEVELS)
    random = np.random.default_rng(15)
    for mtbf, fixed_passes, sequential_passes in [
        (3000, 1 - fixed.supplier_risk, 1 - sequential.supplier_risk),
        (1000, fixed.consumer_risk, sequential.consumer_risk),
    ]:
        assert fixed_passes == approx(oracle.poisson.cdf(fixed.failure_limit - 1, fixed.exposure / mtbf))
        logs = random.exponential(mtbf, (4000, sequential.failure_limit)).cumsum(axis=1)
        passes = [sequential.decide(log, log[-1]).accepted for log in logs]
        assert np.mean(passes) == approx(sequential_passes, abs=0.015)
        assert sequential.acceptance_probability(mtbf) == approx(sequential_passes)


def test_the_ageing_of_a_fleet_is_the_maximum_of_its_likelihood():
    ages, ends, starts = np.concatenate(FLEET["failure_ages"]), np.array(FLEET["ends"]), np.array(FLEET["starts"])

    def cost(logs):
        shape, scale = np.exp(logs)
        expected = ((ends / scale) ** shape - (starts / scale) ** shape).sum()
        return expected - np.log(shape / scale * (ages / scale) ** (shape - 1)).sum()

    best = np.exp(optimize.minimize(cost, [0, 7]).x)
    fit = stats.fit_ageing(**FLEET, confidence=0.9)
    assert (fit.shape, fit.scale) == approx(best, rel=1e-4)
    assert fit.upper_rate > fit.rate == approx(best[0] / best[1] * (1200 / best[1]) ** (best[0] - 1), rel=1e-4)
