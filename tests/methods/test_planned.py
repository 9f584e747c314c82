"""The plans that the planning screen shows."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia import installation
from relia.inputs.loading import load
from relia.methods import find_method, freight_car
from relia.methods.freight_car.assessment import Assessment, ends_by_failures, requirement
from relia.methods.freight_car.observations import Observed
from relia.methods.freight_car.planned import chance_of_passing
from relia.verdict import Verdict


def planned(name, *overrides):
    method = find_method(name)
    inputs = load(method, installation.EXAMPLES / name / "plan.yaml", overrides)
    return list(method.planned(inputs.params, inputs.data))


@pytest.mark.parametrize("name", ["freight-car", "relay-mtbf", "aerospace-cyclic", "aerospace-accelerated"])
def test_the_curve_passes_through_the_true_risks(name):
    for test in planned(name):
        values, chances = zip(*sorted(test.characteristic.points), strict=True)
        assert min(chances) < 0.1 and max(chances) > 0.9
        for _name, level, chance in test.characteristic.levels:
            assert np.interp(level, values, chances) == approx(chance, abs=0.02)
        assert test.risks[0].value == approx(test.characteristic.levels[0][2])


def test_the_relay_risk_is_that_of_the_poisson_law():
    (test,) = planned("relay-mtbf", "mtbf=1000 h")
    hours, failures = (amount.value for amount in test.volume[:2])
    assert test.risks[0].value == approx(stats.poisson.cdf(failures - 1, hours / 1000), abs=1e-4)


@pytest.mark.parametrize("ending", ["time", "failures", "time-or-failures"])
@pytest.mark.parametrize(
    ("indicator", "speed"),
    [
        ({"kind": "mtbf", "norm": "1000 km"}, 0.7),
        ({"kind": "survival", "norm": "0.9", "over": "100 km", "level_ratio": "1.5"}, 0.7),
        ({"kind": "restoration-time", "norm": "4 h"}, 1.4),
    ],
)
def test_a_freight_plans_chance_is_that_of_simulated_tests(ending, indicator, speed):
    stated = {"plan": ending, "planning": {"stop_failures": "12"}, "indicators": [indicator]}
    params = freight_car.Params.model_validate({"method": "freight-car", **stated})
    plan = freight_car.plan(params.indicators[0], params)
    rate, passed = speed / plan.mean, 0
    for times in np.random.default_rng(1).exponential(1 / rate, (1500, 60)).cumsum(axis=1):
        failures, total = int((times <= plan.total).sum()), plan.total
        if ending == "failures" or plan.indicator.kind.of_restorations or (ending != "time" and failures >= 12):
            failures, total = 12, times[11]
        ended = ends_by_failures(plan, params, failures)
        observed = replace(Observed(failures, total), restorations=failures, restoration_total=total)
        need = requirement(plan, params, ended_by_failures=ended)
        passed += Assessment(plan, need, observed, ended, params.q).verdict is Verdict.COMPLIES
    assert chance_of_passing(plan, params)(rate) == approx(passed / 1500, abs=0.04)
