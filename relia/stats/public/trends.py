"""Whether repaired units fail more often as they age, and how often they fail now."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relia.stats.ageing import FEWEST_FOR_TREND, SHAPES, AgeRecord, PowerLaw, TrendTest, closing_events, fit_power_law
from relia.stats.exposure import Floats
from relia.stats.public import arguments


@dataclass(frozen=True)
class AgeingFit:
    """One unit expects (t/scale)^shape failures by the age t. Its rate rises if the shape is above 1."""

    shape: float
    scale: float
    oldest: float  # the oldest age watched
    rate: float  # of one unit, at the oldest age
    upper_rate: float  # the one-sided bound on that rate


def trend_test(failure_ages: ArrayLike | Sequence[ArrayLike], ends: ArrayLike, *, starts: ArrayLike = 0) -> TrendTest:
    """Laplace's test of a constant failure rate, for one repaired unit or a fleet.

    For one unit, give the list of its ages at failure, and the age at which its record ends. For a fleet, give a list
    of such lists, and a list of ends. `starts` is the age at which each record begins. The test needs three failures,
    besides any last failure of several that ends its unit's record.

    Units: ages are times or runs since the unit was new, in any one unit.

    Source: Meeker and Escobar, "Statistical Methods for Reliability Data", chapter 16.

    For one unit, U = (Σt/T − n/2)/√(n/12), here (2.7 − 1.5)/0.5. The exact p-value is 2·(3 − 2.7)³/3!:

    >>> test = trend_test([850, 900, 950], ends=1000)
    >>> round(test.statistic, 3), round(test.p_value, 4), test.rises
    (2.4, 0.009, True)
    """
    test = _record(failure_ages, ends, starts).trend
    if test is None:
        raise ValueError(f"failure_ages needs {FEWEST_FOR_TREND} failures or more, besides those that end a record")
    return test


def fit_ageing(
    failure_ages: ArrayLike | Sequence[ArrayLike], ends: ArrayLike, *, confidence: float, starts: ArrayLike = 0
) -> AgeingFit:
    """The power-law process by maximum likelihood, with an upper bound on the failure rate at the oldest age.

    The records are given as for `trend_test`, and need three failures. The bound is by the likelihood ratio, so its
    confidence is approximate. Shapes from 0.1 to 10 are tried.

    Units: the scale is in the unit of the ages, and the rates are failures of one unit per that unit.

    Source: Meeker and Escobar, "Statistical Methods for Reliability Data", chapter 16.

    For one unit, the shape is n/Σln(T/t), here 3/ln(1000³/(400·700·900)), and the rate is n·shape/T:

    >>> fit = fit_ageing([400, 700, 900], ends=1000, confidence=0.9)
    >>> round(fit.shape, 3), round(3 / math.log(1000**3 / (400 * 700 * 900)), 3), round(fit.rate, 5)
    (2.177, 2.177, 0.00653)
    """
    confidence = arguments.confidence(confidence)
    record = _record(failure_ages, ends, starts)
    if record.events < FEWEST_FOR_TREND:
        raise ValueError(f"failure_ages needs {FEWEST_FOR_TREND} failures or more, and has {record.events}")
    if not record.ages.all():
        raise ValueError("failure_ages has a failure at the age 0, which a power law cannot have. Leave it out")
    fit = fit_power_law(record, confidence=confidence)
    assert fit.best is not None
    if any(math.isclose(fit.best.shape, limit, rel_tol=1e-4) for limit in SHAPES):
        raise ValueError(f"failure_ages are too bunched for a power law with a shape from {SHAPES[0]} to {SHAPES[1]:g}")
    worst = fit.worst(PowerLaw.rate_at_oldest, higher_is_better=False)
    return AgeingFit(
        shape=float(fit.best.shape),
        scale=float(fit.best.age_at(1.0)),
        oldest=record.oldest,
        rate=float(fit.best.rate_at_oldest()),
        upper_rate=float(worst.rate_at_oldest()),
    )


def _record(failure_ages: ArrayLike | Sequence[ArrayLike], ends: ArrayLike, starts: ArrayLike) -> AgeRecord:
    last, first = arguments.times("ends", ends), arguments.times("starts", starts)
    if len(first) not in (1, len(last)):
        raise ValueError(f"starts must be one number, or one for each of the {len(last)} ends, and has {len(first)}")
    first = np.broadcast_to(first, last.shape)
    by_unit = _ages_by_unit(failure_ages, ends)
    for unit, (ages, start, end) in enumerate(zip(by_unit, first, last, strict=True)):
        if end <= start:
            raise ValueError(f"ends[{unit}] must be above its start of {start:g}, not {end:g}")
        if len(outside := ages[(ages < start) | (ages > end)]):
            raise ValueError(
                f"failure_ages has {outside[0]:g} for unit {unit}, outside its record, {start:g} to {end:g}"
            )
    pooled = np.concatenate(by_unit)
    owners = np.repeat(np.arange(len(last)), [len(ages) for ages in by_unit])
    return AgeRecord.of(pooled, last, starts=first, closing=closing_events(pooled, owners, last))


def _ages_by_unit(failure_ages: Any, ends: ArrayLike) -> list[Floats]:
    if np.ndim(ends) == 0:
        return [arguments.times("failure_ages", failure_ages)]
    lists = list(failure_ages) if np.iterable(failure_ages) else []
    if not lists or len(lists) != np.size(ends) or not all(map(np.iterable, lists)):
        raise ValueError("failure_ages must have a list for each of the ends. For a unit that never failed, write []")
    return [arguments.times(f"failure_ages[{unit}]", ages) for unit, ages in enumerate(lists)]
