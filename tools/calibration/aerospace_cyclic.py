"""Cyclic tests of a probability of 0.99, by the article's plan with up to three failures."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
import pandas as pd

from relia.methods import aerospace_cyclic as cyclic
from relia.methods.aerospace_cyclic.assessment import Assessment
from relia.methods.aerospace_cyclic.decision import first_pass
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.planning import Plan
from relia.methods.aerospace_cyclic.system import System
from relia.methods.aerospace_cyclic.tables import Data, Log
from relia.verdict import Verdict
from tools.calibration.scenario import Judged, Scenario

ALLOWED = 0.01  # the chance of a failed cycle that the norm allows
SHORT = 1.01 * ALLOWED
PLANNED = 666
PRIOR = {"successes": 200, "failures": 0, "source": "Another design"}
BASE = {
    "method": "aerospace-cyclic",
    "indicator": {"probability": 1 - ALLOWED},
    "cycle": {"flight": "2 h"},
    "annual_flight_time": "200 h",
}


@cache
def _planned(*, prior: bool = False) -> tuple[Params, Plan]:
    params = Params.model_validate(BASE | {"prior": PRIOR if prior else None})
    return params, cyclic.plan(params)


def _assessed(failed: np.ndarray, cycles: int, *, fixed: bool, prior: bool) -> Assessment:
    """Each failure has a cause of its own, which gets a fix at once if they are `fixed`."""
    params, plan = _planned(prior=prior)
    kinds = ("failure", "fix") if fixed else ("failure",)
    rows = [(cycle, kind, str(cycle), "flight", False, "") for cycle in failed[failed <= cycles] for kind in kinds]
    events = pd.DataFrame(rows, columns=["cycle", "event", "cause", "phase", "redundant", "class"])
    log = Log("events", events.astype({"redundant": bool}), cycles, {})
    return cyclic.assess(cyclic.tally(log, params.indicator.rules), plan, params)


def _judged(found: Assessment | System) -> Judged:
    return Judged(found.verdict is Verdict.COMPLIES, bool(found.scrutiny.codes))


def _test(
    chance: Callable[[np.ndarray], np.ndarray | float],
    cycles: int,
    random: np.random.Generator,
    *,
    fixed: bool = False,
    stops: bool = False,
    prior: bool = False,
) -> Judged:
    """`chance` is that of a failure, by the share of the test gone. One that `stops` ends as soon as it has passed."""
    failed = 1 + np.flatnonzero(random.random(cycles) < chance(np.arange(1, cycles + 1) / cycles))
    found = _assessed(failed, cycles, fixed=fixed, prior=prior)
    if stops and found.verdict is Verdict.COMPLIES:
        first = first_pass(found.tally, _planned(prior=prior)[1].cycles)
        found = _assessed(failed, first.cycles if first else cycles, fixed=fixed, prior=prior)
    return _judged(found)


def _system(chances: tuple[float, float, float], cycles: int, random: np.random.Generator) -> Judged:
    """One part in series with a parallel pair."""
    one, *pair = (
        {"name": str(n), "successes": cycles - failures, "failures": failures}
        for n, failures in enumerate(random.binomial(cycles, chances).tolist())
    )
    params = Params.model_validate(BASE | {"structure": {"series": [one, {"parallel": pair}]}})
    return _judged(cyclic.reduce_system(params, Data(None, {}), _planned()[1]))


SCENARIOS = [
    Scenario(
        "A constant rate, stopped at the first stage passed",
        False,
        partial(_test, lambda _: SHORT, PLANNED, stops=True),
    ),
    Scenario("A constant rate, run to the plan's end", False, partial(_test, lambda _: SHORT, PLANNED)),
    Scenario("Fixes that do nothing, run for 1,000 cycles", False, partial(_test, lambda _: SHORT, 1000, fixed=True)),
    Scenario(
        "Fixes that do nothing, stopped at the first pass",
        False,
        partial(_test, lambda _: SHORT, 1000, fixed=True, stops=True),
    ),
    Scenario(
        "Ageing (b = 2) over 5,000 cycles, judged at the end", False, partial(_test, lambda gone: SHORT * gone, 5000)
    ),
    Scenario(
        "Earlier evidence of 200 clean cycles that does not hold",
        False,
        partial(_test, lambda _: SHORT, PLANNED, prior=True),
    ),
    Scenario("A system from its parts, 700 cycles each", False, partial(_system, (0.0076, 0.05, 0.05), 700)),
    Scenario(
        "a fifth of the failures allowed, run to the plan's end", True, partial(_test, lambda _: ALLOWED / 5, PLANNED)
    ),
    Scenario(
        "a third of the failures allowed, each fixed, 1,500 cycles",
        True,
        partial(_test, lambda _: ALLOWED / 3, 1500, fixed=True),
    ),
    Scenario("a system with a quarter of the failures allowed", True, partial(_system, (0.0016, 0.03, 0.03), 1000)),
]
