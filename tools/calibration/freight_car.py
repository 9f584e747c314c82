"""Freight-car tests at q = 0.9. Runs are in multiples of the norm."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
import pandas as pd
from scipy import special

from relia.inputs.tables import Table
from relia.methods import freight_car
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.tables import Data
from relia.verdict import Verdict
from tools.calibration.scenario import Judged, Scenario

SHORT = 0.99
CARS = 27
NO_VALUE = float("nan")


@cache
def _params(kind: str, norm: str) -> Params:
    return Params.model_validate(
        {"method": "freight-car", "plan": "time", "indicators": [{"kind": kind, "norm": norm}]}
    )


def _judged(
    params: Params, runs: np.ndarray, cars: np.ndarray, at: np.ndarray, restorations: np.ndarray | float = NO_VALUE
) -> Judged:
    """Failure j is of the car `cars[j]`, at its run `at[j]`."""
    unknown = dict.fromkeys(("operating_h", "prior_run_km", "prior_operating_h"), NO_VALUE)
    fleet = pd.DataFrame({"car": np.arange(len(runs)), "run_km": runs, **unknown})
    log = pd.DataFrame({"car": cars, "run_km": at, "restoration_h": restorations, "limit_state": True, **unknown})
    headers = {"run_km": "run_km"}
    data = Data(Table(fleet, "cars", headers), Table(log, "failures", headers), pd.Series(True, index=log.index))
    found = freight_car.assess(freight_car.plan(params.indicators[0], params), params, data)
    return Judged(found.verdict is Verdict.COMPLIES, bool(found.reservations))


def _repaired(mtbf: float, random: np.random.Generator, *, shape: float = 1, variance: float = 0) -> Judged:
    """Each car runs 3 norms, and `mtbf` holds at that age. The cars' own rates have this `variance`."""
    run = 3.0
    own_rates = random.gamma(1 / variance, variance, CARS) if variance else np.ones(CARS)
    cars = np.repeat(np.arange(CARS), random.poisson(own_rates * run / mtbf / shape))
    return _judged(_params("mtbf", "1 km"), np.full(CARS, run), cars, run * random.random(len(cars)) ** (1 / shape))


def _lives(mean: float, shape: float, length: float, random: np.random.Generator) -> Judged:
    lives = random.weibull(shape, 100) * mean / special.gamma(1 + 1 / shape)
    ended = np.flatnonzero(lives < length)
    return _judged(_params("life", "1 km"), np.minimum(lives, length), ended, lives[ended])


def _restorations(times: Callable[[np.random.Generator, int], np.ndarray], random: np.random.Generator) -> Judged:
    count = 20
    return _judged(
        _params("restoration-time", "1 h"), np.ones(count), np.arange(count), np.zeros(count), times(random, count)
    )


def _lognormal(random: np.random.Generator, count: int) -> np.ndarray:
    sigma = 1.5
    return random.lognormal(-(sigma**2) / 2, sigma, count) / SHORT


SCENARIOS = [
    Scenario("A constant rate", False, partial(_repaired, SHORT)),
    Scenario("Ageing cars (b = 2), judged at the oldest age", False, partial(_repaired, SHORT, shape=2)),
    Scenario("Weibull lives (b = 3), tested for 0.1 of the norm", False, partial(_lives, SHORT, 3, 0.1)),
    Scenario("Weibull lives (b = 1.5), tested for 0.8 of the norm", False, partial(_lives, SHORT, 1.5, 0.8)),
    Scenario("27 cars whose rates differ (gamma, variance 1)", False, partial(_repaired, SHORT, variance=1)),
    Scenario("20 lognormal restorations (σ = 1.5)", False, partial(_restorations, _lognormal)),
    Scenario("MTBF 1.6 times the norm", True, partial(_repaired, 1.6)),
    Scenario("Exponential lives 1.6 times the norm, tested for 1.2 of it", True, partial(_lives, 1.6, 1, 1.2)),
    Scenario(
        "20 exponential restorations at half the norm",
        True,
        partial(_restorations, lambda random, count: random.exponential(0.5, count)),
    ),
]
