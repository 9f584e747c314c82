"""A test of the whole equipment: its counts, estimates and verdict."""

from dataclasses import dataclass

import pandas as pd

from relia.methods.aerospace_cyclic.counting import Tally
from relia.methods.aerospace_cyclic.decision import Decision, decide
from relia.methods.aerospace_cyclic.estimation import Estimate, estimate
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.planning import Plan
from relia.methods.aerospace_cyclic.reservations import Scrutiny, scrutinise
from relia.verdict import Verdict


@dataclass(frozen=True)
class Assessment:
    """`stricter` is what the plan that holds the nominal risk would decide."""

    tally: Tally
    estimate: Estimate
    decision: Decision
    stricter: Decision
    scrutiny: Scrutiny

    @property
    def verdict(self) -> Verdict:
        return self.decision.verdict


def assess(tally: Tally, plan: Plan, params: Params) -> Assessment:
    decision, stricter = decide(tally, plan.cycles), decide(tally, plan.stricter.cycles)
    return Assessment(tally, estimate(tally, params), decision, stricter, scrutinise(tally, decision, plan, params))


def ranking(tally: Tally) -> pd.Series:
    """The counted events by cause, the most frequent first."""
    counted = tally.events[tally.events["counted"]]
    return counted.groupby("cause", sort=False).size().sort_values(ascending=False, kind="stable")
