"""The bounds, the verdict and its reservation."""

from collections.abc import Iterator

import pandas as pd

from relia import stats
from relia.plugin import Analysis, Reservation, ReservationCode, Verdict, _
from relia_pass_fail.inputs import Params


def analyse(params: Params, lots: pd.DataFrame) -> Analysis:
    trials, failures = int(lots["trials"].sum()), int(lots["failures"].sum())
    bounds = stats.success_bounds(failures, trials, confidence=params.confidence)
    estimate = 1 - failures / trials
    values = {"trials": trials, "failures": failures, "estimate": estimate, "lower": bounds.low, "upper": bounds.high}
    if bounds.low >= params.norm:
        return Analysis.of(params, Verdict.COMPLIES, values, bad_lots(params, lots))
    if bounds.high < params.norm:
        return Analysis.of(params, Verdict.DOES_NOT_COMPLY, values)
    return Analysis.of(params, Verdict.INCONCLUSIVE, values)


def bad_lots(params: Params, lots: pd.DataFrame) -> Iterator[Reservation]:
    """The sum of the lots may pass while one of them is clearly below the norm."""
    confidence = 1 - (1 - params.confidence) / len(lots)  # Bonferroni's: each lot is a chance of a false alarm
    for lot in lots.itertuples():
        if stats.success_bounds(lot.failures, lot.trials, confidence=confidence).high < params.norm:
            message = _("The lot “{lot}” by itself is below the norm.").format(lot=lot.lot)
            yield Reservation(ReservationCode.UNITS_DIFFER, message, lot.lot)
