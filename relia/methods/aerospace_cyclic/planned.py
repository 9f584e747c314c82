"""The plan as data, for the planning screen."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from relia.inputs.planned import Amount, Characteristic, PlannedTest, TrueRisk
from relia.language import _
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.planning import plan
from relia.stats.staged import pass_probability


def planned(params: Params, _data: object) -> Iterator[PlannedTest]:
    found, in_hours = plan(params), params.planned_norm_h is not None

    def point(probability: float) -> tuple[float, float]:
        law = params.indicator.rules.law
        value = law.mean_time(probability, params.cycle_time_h) if in_hours else probability
        return value, pass_probability(found.cycles, probability)

    volume = (
        Amount(_("Cycles, if nothing fails"), found.cycles[0]),
        Amount(_("Cycles at the most"), found.cycles[-1]),
        Amount(_("Failures allowed"), found.max_failures),
        Amount(_("Base cycles at the most"), found.base_cycles[-1]),
    )
    at_norm = point(params.norm_probability)
    chances = special.expit(special.logit(found.probability) + np.linspace(-0.8, 2.2, 40)).tolist()
    label, unit = (_("True mean time"), "h") if in_hours else (_("True probability of a cycle with no failure"), None)
    curve = Characteristic(label, unit, tuple(map(point, chances)), ((_("norm"), *at_norm),))
    yield PlannedTest("", volume, (TrueRisk(_("Consumer's risk"), at_norm[1], 1 - params.confidence),), curve)
