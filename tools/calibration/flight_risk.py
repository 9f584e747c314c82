"""Five flights of an hour, with two causes of one factor recorded every 30 s. A bad group has one excursion."""

from functools import cache, partial

import numpy as np
import pandas as pd

from relia.methods import flight_risk
from relia.methods.flight_risk.tables import NO_WORD, Data
from relia.verdict import Verdict
from tools.calibration.scenario import Judged, Scenario

FLIGHTS, STATES, STEP_S = 5, 121, 30.0
EXCURSION, OUTAGE = 4, 12  # in states
CAUSE = {"normal": 100, "critical": 140, "admissible_error": 5}
USUAL, SPREAD = 85, 2
# Alone, this state takes the sum of the five flights' probabilities just past what is acceptable.
EXCESSIVE = 110.7


@cache
def _params() -> flight_risk.Params:
    return flight_risk.Params.model_validate({"factors": {"engine": {"causes": {"oil": CAUSE, "gearbox": CAUSE}}}})


def _flights(random: np.random.Generator, *, bad: bool, lost: tuple[str, ...] = (), dropped: float = 0.0) -> Judged:
    """The `lost` causes go unrecorded around the excursion. Any cell is empty with the chance `dropped`."""
    states = {cause: random.normal(USUAL, SPREAD, (FLIGHTS, STATES)) for cause in ("oil", "gearbox")}
    start = random.integers(STATES - EXCURSION)
    if bad:
        states["oil"][0, start : start + EXCURSION] = EXCESSIVE
    for cause in lost:
        first = max(start - random.integers(OUTAGE - EXCURSION + 1), 0)
        states[cause][0, first : first + OUTAGE] = np.nan
    numbers = {
        cause: np.where(random.random(each.size) < dropped, np.nan, each.ravel()) for cause, each in states.items()
    }
    data = Data(
        flights=pd.DataFrame({"flight": list("ABCDE"), "aircraft": "", "group": "all", "duration_h": 1.0}),
        flight=np.repeat(np.arange(FLIGHTS), STATES),
        time_s=np.tile(STEP_S * np.arange(STATES), FLIGHTS),
        numbers=numbers,
        words={cause: np.full(FLIGHTS * STATES, NO_WORD) for cause in numbers},
        has_aircraft=False,
        has_groups=False,
        timestamps=False,
        unsorted=(),
        repeated=(),
    )
    params = _params()
    tracks = flight_risk.track_factors(data, params)
    levels = flight_risk.safety_levels(data, tracks, flight_risk.acceptable_risk(params))
    return Judged(levels.verdict is Verdict.COMPLIES, bool(levels.groups["reserved"].any()))


SCENARIOS = [
    Scenario("An excursion of 2 minutes, with 5% of the cells empty", False, partial(_flights, bad=True, dropped=0.05)),
    Scenario(
        "The excursion falls in a 6-minute outage of its sensor", False, partial(_flights, bad=True, lost=("oil",))
    ),
    Scenario("no excursion, with 5% of the cells empty", True, partial(_flights, bad=False, dropped=0.05)),
]
