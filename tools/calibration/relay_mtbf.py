"""Relay types against 100,000 h, by the plan with α = β = 0.1 and r = 15, which stops at 2,011,590 h."""

from datetime import date
from functools import cache, partial

import numpy as np
import pandas as pd

from relia.methods import relay_mtbf
from relia.methods.relay_mtbf.delays import Basis, Delay, TypeDelays
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.planning import Plan
from relia.methods.relay_mtbf.tables import Data, Fleet
from relia.verdict import Verdict
from tools.calibration.scenario import Judged, Scenario

NORM_H = 100_000
SHORT = 0.99
END = date(2024, 12, 31)
NO_DELAYS = TypeDelays(*[Delay(0.0, Basis.GIVEN)] * 3)


@cache
def _planned() -> tuple[Params, Plan]:
    risks = {"supplier_risk": 0.1, "consumer_risk": 0.1}
    params = Params.model_validate({"method": "relay-mtbf", "mtbf": f"{NORM_H} h", "failure_limit": 15, **risks})
    return params, relay_mtbf.plan(params)


def _type(
    mtbf: float,
    units: int,
    days: int,
    random: np.random.Generator,
    *,
    shape: float = 1,
    variance: float = 0,
    latest_claim: int = 0,
) -> Judged:
    """The units run `days` together, and `mtbf`, in norms, holds at that age. A claim is up to `latest_claim` late."""
    own_rates = random.gamma(1 / variance, variance, units) if variance else np.ones(units)
    failed = np.repeat(np.arange(units), random.poisson(own_rates * days * 24 / (mtbf * NORM_H) / shape))
    ages = days * random.random(len(failed)) ** (1 / shape)
    arrived = ages + latest_claim * random.random(len(failed)) <= days
    shipped = pd.Timestamp(END) - pd.Timedelta(days=days)
    shipments = pd.DataFrame({"shipped": shipped, "commissioned": pd.NaT, "retired": pd.NaT}, index=range(units))
    dates = shipped + pd.to_timedelta(ages[arrived].round(), unit="D")
    claims = pd.DataFrame({"unit": failed[arrived], "date": dates, "accepted": True}).sort_values("date")
    fleet = Fleet("A", shipments, claims, NO_DELAYS)
    params, plan = _planned()
    found = relay_mtbf.assess(fleet, Data(END, (fleet,), shipments[:0], claims[:0], "", ""), plan, params)
    return Judged(found.verdict is Verdict.COMPLIES, found.reserved)


SCENARIOS = [
    Scenario("A constant rate", False, partial(_type, SHORT, 100, 1100)),
    Scenario("Ageing units (b = 2), judged at the oldest age", False, partial(_type, SHORT, 200, 2200, shape=2)),
    Scenario("30 units whose rates differ (gamma, variance 2)", False, partial(_type, SHORT, 30, 3700, variance=2)),
    Scenario(
        "A young fleet, with claims up to 180 days late", False, partial(_type, SHORT, 700, 150, latest_claim=180)
    ),
    Scenario("MTBF 2.5 times the norm", True, partial(_type, 2.5, 200, 1100)),
]
