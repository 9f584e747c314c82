"""Groups watched for 30 years. The extension sought is set against their true mean time to the next failure."""

import math
from datetime import date
from functools import cache, partial

import numpy as np
import pandas as pd

from relia.methods import residual_life
from relia.methods.residual_life.columns import CRITERIA
from relia.methods.residual_life.group import Group
from relia.methods.residual_life.params import Params
from relia.stats.flow import Flow
from relia.verdict import Verdict
from tools.calibration.scenario import Judged, Scenario

YEARS = 30
SHORT = 1 / 0.99  # the extension sought, against the truth
_UNNAMED = pd.DataFrame({"element": [""], "count": [0]})


def _judged(ages: np.ndarray, elements: int, extension: float, years: float = YEARS) -> Judged:
    """The failures are known by year. σ is given as the 3 years at which its iteration usually ends."""
    edges = np.append(np.arange(math.ceil(years)), years).astype(float)
    counts = np.histogram(ages, edges)[0]
    flow = Flow(elements, years, edges[:-1], edges[1:], counts.astype(float))
    group = Group("", date(1996, 1, 1), "", "", None, dict.fromkeys(CRITERIA, True), _UNNAMED, flow, edges, counts)
    params = _params(extension)
    tests = residual_life.examine_flow(group, params)
    if tests.is_ageing:  # it cannot comply, and the estimates are slow
        return Judged(complies=False, reserved=False)
    cross_check = residual_life.fit_cross_check(group)
    if cross_check and cross_check.forward_time_bound < extension:
        return Judged(complies=False, reserved=False)
    estimate = residual_life.estimate_life(group, tests, params)
    found = residual_life.assess(group, tests, estimate, cross_check, None, monitored=(), params=params)
    return Judged(found.verdict is Verdict.COMPLIES, found.reserved)


@cache
def _params(extension: float) -> Params:
    keys = {"method": "residual-life", "observed_until": "2025-12-31", "data": {"groups": "-", "failures": "-"}}
    return Params.model_validate(keys | {"extension": f"{extension:.6f} years", "sigma": "3 years"})


def _failure_ages(shape: float, scale: float, elements: int, random: np.random.Generator) -> np.ndarray:
    """A row for each element, long enough to pass the end of the observation."""
    return scale * random.weibull(shape, (elements, 15)).cumsum(axis=1)


@cache
def _true_forward_time(shape: float, scale: float) -> float:
    ages = _failure_ages(shape, scale, 50_000, np.random.default_rng(0))
    return float(np.where(ages > YEARS, ages, np.inf).min(axis=1).mean()) - YEARS


def _renewed(shape: float, scale: float, elements: int, sought: float, random: np.random.Generator) -> Judged:
    """Weibull lives, each element replaced as it fails. `sought` is the extension against the truth."""
    extension = sought * _true_forward_time(shape, scale)
    return _judged(_failure_ages(shape, scale, elements, random).ravel(), elements, extension)


def _repaired(elements: int, failures: float, random: np.random.Generator) -> Judged:
    """Repair leaves an element as old as it was (b = 2.5). The truth is the mean time at the present rate."""
    shape = 2.5
    ages = YEARS * random.random(random.poisson(failures)) ** (1 / shape)
    return _judged(ages, elements, SHORT * elements * YEARS / (shape * failures))


def _leap(months: int, random: np.random.Generator) -> Judged:
    """200 elements fail twice a year between them, and eight times as often in the last `months`."""
    elements, rate, last = 200, 2, months / 12
    before = random.uniform(0, YEARS, random.poisson(rate * YEARS))
    since = random.uniform(YEARS, YEARS + last, random.poisson(8 * rate * last))
    return _judged(np.append(before, since), elements, SHORT * elements / (8 * rate), YEARS + last)


SCENARIOS = [
    Scenario("A constant rate, about 40 failures", False, partial(_renewed, 1, 45, 60, SHORT)),
    Scenario("A constant rate, about 4 failures", False, partial(_renewed, 1, 45, 6, SHORT)),
    Scenario("8 worn elements (Weibull, b = 3), about 3 failures", False, partial(_renewed, 3, 40, 8, SHORT)),
    Scenario("100 elements starting to wear (b = 4), about 3 failures", False, partial(_renewed, 4, 72, 100, SHORT)),
    Scenario("60 worn elements (b = 2), about 30 failures", False, partial(_renewed, 2, 40, 60, SHORT)),
    Scenario("5 elements that age despite repair (b = 2.5), about 15 failures", False, partial(_repaired, 5, 15)),
    Scenario("An eightfold leap in the last 6 months", False, partial(_leap, 6)),
    Scenario("An eightfold leap in the last 11 months", False, partial(_leap, 11)),
    Scenario(
        "a constant rate, life 3 times the extension, about 40 failures", True, partial(_renewed, 1, 45, 60, 1 / 3)
    ),
    Scenario(
        "a constant rate, life 40 times the extension, about 5 failures", True, partial(_renewed, 1, 600, 100, 1 / 40)
    ),
]
