"""Warnings about the records: rows that look wrong, and more running than the period can hold."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from relia.document import Caution, Part
from relia.document.numbers import listed, quantity
from relia.document.period import period_differs
from relia.document.phrases import row_cautions
from relia.inputs.quantities import HOURS_PER_DAY, Dimension
from relia.language import _
from relia.methods.freight_car.assessment import assess
from relia.methods.freight_car.observations import normative_hours, restoration_sums
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.planning import plan
from relia.methods.freight_car.tables import AGE_COLUMNS, Data, age_column
from relia.verdict import Verdict

ISOLATED_SHARE = 0.1  # of the restorations, beyond which normative times are no longer the exception
TOP_SPEED_KM_H = 120  # that freight cars are designed for


def cautions(params: Params, data: Data | None) -> Iterator[Part]:
    yield _longer_than_period(params, data)
    if data is None:
        return
    for caution in _of_rows(params, data):
        in_doubt = caution.code == "limit-state-not-recorded" and _blanks_could_overturn(params, data)
        yield replace(caution, could_change_verdict=in_doubt)
    yield _too_many_normative(params, data)
    dates = data.counted["date"].dropna()
    if len(dates):
        remedy = _("Correct the period, or the dates of the failures.")
        differs = period_differs(
            params.report.period, dates.min().date(), dates.max().date(), remedy=remedy, exact=False
        )
        # A failure too many earns no pass, and the cars' totals have a check of their own.
        yield replace(differs, could_change_verdict=False) if differs else None


def _longer_than_period(params: Params, data: Data | None) -> Iterator[Caution]:
    period = params.report.period
    if period is None:
        return
    hours = ((period.end - period.start).days + 2) * HOURS_PER_DAY  # a day to spare, for a year taken as 365.25
    used = {age_column(one.total_unit) for one in params.indicators if not one.kind.of_restorations}
    for key, most in (("run_km", hours * TOP_SPEED_KM_H), ("operating_h", hours)):
        longest, cars = _longest(params, data, key, most)
        if longest <= most:
            continue
        message = _(
            "A car is given {longest}, which the test's {days} cannot hold. Give only what it ran in the test, or "
            "correct the period."
        )
        days = quantity((period.end - period.start).days + 1, "day")
        message = message.format(longest=quantity(longest, AGE_COLUMNS[key]), days=days)
        if cars:
            message += " " + _("Such cars: {cars}.").format(cars=listed(cars, 5))
        yield Caution("log-longer-than-period", message, could_change_verdict=key in used)


def _longest(params: Params, data: Data | None, key: str, most: float) -> tuple[float, list[str]]:
    """The most that one car is said to have run, and the cars that are above `most`."""
    if data is not None:
        cars = data.cars.frame
        return float(cars[key].fillna(0).max()), cars["car"][cars[key] > most].tolist()
    totals, dimension = params.totals, Dimension.DISTANCE if key == "run_km" else Dimension.TIME
    assert totals is not None
    stated = ((totals.duration, 1), (totals.operating_time, totals.cars))
    each = [
        total.to(AGE_COLUMNS[key]) / cars for total, cars in stated if total and cars and total.dimension is dimension
    ]
    return max(each, default=0.0), []


def _too_many_normative(params: Params, data: Data) -> Caution | None:
    indicators = [one for one in params.indicators if one.kind.needs_restorations]
    normative, restorations = len(normative_hours(params, data)), restoration_sums(params, data)[0]
    if not indicators or normative <= ISOLATED_SHARE * restorations:
        return None
    timed_only = params.model_copy(update={"normative_restoration": {}})
    verdicts = [[assess(plan(one, each), each, data).verdict for each in (params, timed_only)] for one in indicators]
    rests_on_them = any(own is Verdict.COMPLIES and without is not own for own, without in verdicts)
    message = _("Normative times stand for {count} of the {all} restorations. A.12 allows that only in isolated cases.")
    return Caution("normative-restorations", message.format(count=normative, all=restorations), rests_on_them)


def _blanks_could_overturn(params: Params, data: Data) -> bool:
    """Where a log marks only the limit states, an empty cell is a "no". Beside a written "no", it is unknown."""
    marks = data.counted["limit_state"]
    if marks.dropna().all():
        return False
    for indicator in params.indicators:
        if indicator.kind.of_limit_states:
            found = assess(plan(indicator, params), params, data)
            worse = replace(found.observed, failures=found.observed.failures + int(marks.isna().sum()))
            if found.verdict is Verdict.COMPLIES and replace(found, observed=worse).verdict is not found.verdict:
                return True
    return False


def _of_rows(params: Params, data: Data) -> Iterator[Caution]:
    log, counted, period = data.failures.frame, data.counted, params.report.period
    kinds = [indicator.kind for indicator in params.indicators]
    timed = log[["date", *AGE_COLUMNS]].notna().any(axis=1)
    suspects = log[timed & log.duplicated(["car", "date", *AGE_COLUMNS], keep=False)]
    untimed = counted.index[counted["restoration_h"].isna()].difference(normative_hours(params, data).index)
    found = {
        "repeated-record": (
            suspects.index[suspects.duplicated()],
            _("These rows of {file} repeat an earlier row exactly, and each is taken as a separate failure: {rows}."),
        ),
        "failure-outside-period": (
            log.index[(log["date"] < pd.Timestamp(period.start)) | (log["date"] > pd.Timestamp(period.end))]
            if period
            else [],
            _("These rows of {file} are dated outside the test, yet are kept in the calculation: {rows}."),
        ),
        "restoration-not-recorded": (
            untimed if any(kind.needs_restorations for kind in kinds) else [],
            _("These counted failures in {file} have no restoration time, and count as no restoration: rows {rows}."),
        ),
        "limit-state-not-recorded": (
            counted.index[counted["limit_state"].isna()] if any(kind.of_limit_states for kind in kinds) else [],
            _("These counted failures in {file} are taken not to be limit states, as the cell is empty: rows {rows}."),
        ),
    }
    yield from row_cautions(found, file=data.failures.name)
