"""The law of a life, from units that have failed and units that are still running."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from relia.stats.exposure import Floats
from relia.stats.lifetimes import FittedLaw, Law
from relia.stats.public import arguments

_SHAPES = (0.03, 1e4)


def fit_weibull(failed: ArrayLike, running: ArrayLike = ()) -> FittedLaw:
    """The two-parameter Weibull law by maximum likelihood, for units that are not repaired.

    `failed` has the age of each failure. `running` has the last known age of each unit that did not fail.

    Units: ages are in any one unit, and the scale and the mean are in the same.

    Source: the NIST/SEMATECH e-Handbook of Statistical Methods, section 8.4.1.3.

    The handbook's test of 20 units for 500 hours, with its shape, scale, mean and AIC:

    >>> law = fit_weibull([54, 187, 216, 240, 244, 335, 361, 373, 375, 386], running=[500] * 10)
    >>> round(law.shape, 3), round(law.scale, 1), round(law.mean, 1), round(law.aic, 2)
    (1.721, 606.5, 540.7, 154.27)
    """
    failed, running = _lives(failed, running)
    if not len(failed):
        raise ValueError("failed is empty, and a law cannot be fitted to no failures. mtbf_bounds gives a bound")
    if not failed.all():
        raise ValueError("failed has a failure at the age 0, which a Weibull law cannot have. Leave it out")
    ages = np.concatenate([failed, running[running > 0]])
    oldest = float(ages.max())
    log_ages, log_failed = np.log(ages / oldest), np.log(failed / oldest)

    # Given the shape, the best scale has a closed form. So one root suffices, even for a few early failures in a large
    # fleet, whose scale is beyond the reach of the general search in `fit_law`.
    def slope(shape: float) -> float:
        return 1 / shape + log_failed.mean() - np.average(log_ages, weights=np.exp(shape * log_ages))

    if slope(_SHAPES[0]) <= 0 or slope(_SHAPES[1]) >= 0:
        raise ValueError("the likelihood has no maximum for these ages in failed, as when they are all equal")
    shape = float(optimize.brentq(slope, *_SHAPES))
    log_scale = math.log(np.exp(shape * log_ages).sum() / len(failed)) / shape
    log_hazards = math.log(shape / oldest) - log_scale + (shape - 1) * (log_failed - log_scale)
    return FittedLaw(Law.WEIBULL, shape, oldest * math.exp(log_scale), float(log_hazards.sum()) - len(failed))


def kaplan_meier(failed: ArrayLike, running: ArrayLike = ()) -> Any:
    """The share of units that outlive each age, with no law assumed. The arguments are `fit_weibull`'s.

    The result is the survival function of `scipy.stats.ecdf`, with `quantiles` (the ages), `probabilities`,
    `evaluate(age)`, `confidence_interval()` and `plot()`.

    Units: ages are in any one unit, and the probabilities are fractions of 1.

    Source: Kaplan and Meier, "Nonparametric estimation from incomplete observations".

    Four of five units outlive the age 10, and two of the three that are still watched outlive 30: 4/5 · 2/3.

    >>> survival = kaplan_meier([10, 30], running=[20, 40, 40])
    >>> survival.evaluate([10, 30]).round(4).tolist()
    [0.8, 0.5333]
    """
    from scipy import stats  # slow to import, and no other function needs it

    failed, running = _lives(failed, running)
    return stats.ecdf(stats.CensoredData(failed, right=running)).sf


def _lives(failed: ArrayLike, running: ArrayLike) -> tuple[Floats, Floats]:
    failed, running = arguments.times("failed", failed), arguments.times("running", running)
    if not len(failed) + len(running):
        raise ValueError("failed and running are both empty")
    return failed, running
