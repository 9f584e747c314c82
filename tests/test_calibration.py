"""A small seeded slice of `make calibrate`."""

import pytest

from tools.calibration.methods import METHODS, scenarios_of

TRIALS = 40


@pytest.mark.parametrize(
    "scenario", [pytest.param(one, id=f"{method}: {one.truth}") for method in METHODS for one in scenarios_of(method)]
)
def test_plain_passes_keep_to_their_target(scenario):
    rates = scenario.rates(TRIALS)
    assert scenario.meets_target(rates, slack=scenario.noise(TRIALS)), rates
