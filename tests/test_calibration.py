"""A small seeded slice of `make calibrate`."""

import math

import pytest

from tools.calibration.methods import METHODS, scenarios_of

TRIALS = 40


@pytest.mark.parametrize(
    "scenario", [pytest.param(one, id=f"{method}: {one.truth}") for method in METHODS for one in scenarios_of(method)]
)
def test_plain_passes_keep_to_their_target(scenario):
    two_standard_errors = 2 * math.sqrt(scenario.target * (1 - scenario.target) / TRIALS)
    rates = scenario.rates(TRIALS)
    assert scenario.meets_target(rates, slack=two_standard_errors), rates
