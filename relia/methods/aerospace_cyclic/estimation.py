"""Estimates of the probability of a good cycle and of the mean time."""

from dataclasses import dataclass

from relia.methods.aerospace_cyclic.counting import Tally
from relia.methods.aerospace_cyclic.kinds import Law
from relia.methods.aerospace_cyclic.params import Params
from relia.stats.trials import posterior


@dataclass(frozen=True)
class Estimate:
    """The mean time is None for a plain probability, and its variance also with fewer than two events."""

    probability: float
    variance: float
    lower: float
    mean_time_h: float | None = None
    mean_time_variance_h2: float | None = None
    mean_time_lower_h: float | None = None


def estimate(tally: Tally, params: Params) -> Estimate:
    found = posterior(tally.clean_cycles, tally.against, confidence=params.confidence)
    if params.indicator.kind is None:
        return Estimate(found.probability, found.variance, found.lower)
    law, time, events = params.indicator.rules.law, params.cycle_time_h, tally.against
    if law is Law.END:
        mean = (tally.trials + 1) * time / max(events, 1)
        # The source's difference of two squares, with the common factor taken out.
        spread = (tally.trials + 1) * (tally.trials + events + 1)
    else:
        mean = (tally.successes + 1) * time / max(events, 1) + law.shift * time
        spread = (tally.successes + 1) * (tally.trials + 1)
    variance = time**2 * spread / (events**2 * (events - 1)) if events >= 2 else None
    return Estimate(found.probability, found.variance, found.lower, mean, variance, law.mean_time(found.lower, time))
