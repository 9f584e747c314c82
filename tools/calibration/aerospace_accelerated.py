"""Sequential tests of an MTBF of 1,000 h, with both risks at 0.1 and a level ratio of 2."""

import json
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from relia.methods import aerospace_accelerated as accelerated
from relia.methods.aerospace_accelerated.assessment import Assessment
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.planning import Plan
from relia.stats.sequential import decide
from relia.verdict import Verdict
from tools.calibration.scenario import Judged, Scenario

NORM_H = 1000
SHORT_H = 0.99 * NORM_H
SAMPLES = 8
BASE = {
    "method": "aerospace-accelerated",
    "mtbf": f"{NORM_H} h",
    "supplier_risk": 0.1,
    "consumer_risk": 0.1,
    "level_ratio": 2,
    "samples": SAMPLES,
}
# The article's credit leaves these cycles with 82% of the running.
CREDITED = {
    "equivalent_time": "3000 h",
    "scheme": "combined",
    "groups": [["humidity"], ["operation"]],
    "service": {"covered_life": "5 years"},
    "factors": {"humidity": {"per_year": "108 h", "running_acceleration": 2}, "operation": {"acceleration": 6}},
}


@cache
def _planned(changes: str) -> tuple[Plan, float, float]:
    params = Params.model_validate(BASE | json.loads(changes))
    plan = accelerated.plan(params)
    cycle = accelerated.schedule_test(params, plan.equivalent_time_h).chosen
    return plan, cycle.acceleration, cycle.running_share


def _test(
    mtbf_h: float,
    random: np.random.Generator,
    *,
    total_h: float | None = None,
    shape: float = 1,
    variance: float = 0,
    **changes: Any,
) -> Judged:
    """`mtbf_h` holds at the oldest age. With no `total_h` the test stops when the plan decides.

    `variance` is that of the samples' rates, against their mean. All the failures come from running.
    """
    plan, acceleration, running_share = _planned(json.dumps(changes))
    each_h = (total_h or plan.cut_off_h) / SAMPLES
    frailty = random.gamma(1 / variance, variance, SAMPLES) if variance else np.ones(SAMPLES)
    owners = np.repeat(np.arange(SAMPLES), random.poisson(frailty * running_share * each_h / mtbf_h / shape))
    times_h = each_h * random.random(len(owners)) ** (1 / shape) / acceleration

    def assessed(end_h: float) -> Assessment:
        rows = [(str(owner), time, "failure") for owner, time in zip(owners, times_h, strict=True) if time <= end_h]
        rows += [(str(sample), end_h, "end") for sample in range(SAMPLES)]
        log = pd.DataFrame(
            [(*row, "", "") for row in rows], columns=["sample", "test_time_h", "event", "cause", "class"]
        )
        return accelerated.assess(log, plan, acceleration)

    end_h = each_h / acceleration
    if total_h is None:
        to_units = SAMPLES * acceleration / plan.unit_h
        end_h = decide(plan.boundaries, sorted(times_h * to_units), end_h * to_units).exposure / to_units
    found = assessed(end_h)
    return Judged(found.verdict is Verdict.COMPLIES, bool(found.scrutiny.codes))


SCENARIOS = [
    Scenario("A constant rate, stopped by the plan", False, partial(_test, SHORT_H)),
    Scenario(
        "Levels on either side of the norm (`prior_compliance`)", False, partial(_test, SHORT_H, prior_compliance=True)
    ),
    Scenario(
        "Ageing (b = 2) over 50 norms of time, judged at the end",
        False,
        partial(_test, SHORT_H, total_h=50_000, shape=2),
    ),
    Scenario(
        "8 samples whose rates differ (gamma, variance 1), 40 norms of time",
        False,
        partial(_test, SHORT_H, total_h=40_000, variance=1),
    ),
    Scenario("Cycles that reproduce 82% of the running", False, partial(_test, SHORT_H, **CREDITED)),
    Scenario("MTBF 2.5 times the norm, stopped by the plan", True, partial(_test, 2.5 * NORM_H)),
    Scenario("MTBF 2.5 times the norm, 40 norms of time", True, partial(_test, 2.5 * NORM_H, total_h=40_000)),
]
