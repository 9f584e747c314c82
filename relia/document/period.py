"""The dates that the report states, against those that the calculation used."""

from datetime import date, timedelta

from relia.document.blocks import Caution
from relia.document.numbers import day
from relia.inputs.common import Period
from relia.language import _

# A last day may be meant as its morning or as its evening.
_SLACK = timedelta(days=1)


def period_differs(stated: Period | None, start: date, end: date, *, remedy: str, exact: bool = True) -> Caution | None:
    """Warn where the `stated` period is not the one from `start` to `end` that was computed.

    Where those are only the first and last dates of the records, and so not `exact`, a wider period agrees with them.
    Time counted outside the stated period could change the verdict.
    """
    if stated is None:
        return None
    counts_outside = start < stated.start - _SLACK or end > stated.end + _SLACK
    stated_wider = start > stated.start + _SLACK or end < stated.end - _SLACK
    if not (counts_outside or (exact and stated_wider)):
        return None
    message = _(
        "The report states the period {stated_start} to {stated_end}, but the calculation covers {start} to {end}."
    )
    dates = {"stated_start": stated.start, "stated_end": stated.end, "start": start, "end": end}
    message = message.format(**{name: day(value) for name, value in dates.items()})
    return Caution("period-differs", f"{message} {remedy}", could_change_verdict=counts_outside)
