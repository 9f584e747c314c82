"""A column that is the sum of several, or the difference of two readings."""

from collections.abc import Sequence

import numpy as np

from relia.inputs.columns import Column
from relia.inputs.quantities import Quantity
from relia.inputs.tables.dates import read_dates
from relia.inputs.tables.names import fits
from relia.inputs.tables.numbers import rounded
from relia.inputs.tables.parsed import Parsed
from relia.inputs.tables.units import factor
from relia.language import _

_SECOND = Quantity(1, "s")


def as_moments(cells: Sequence[np.ndarray], column: Column, date_order: str | None) -> list[Parsed] | None:
    """Two readings of a clock, in the column's unit. None unless the column is a time and they hold dates."""
    if not fits(_SECOND, column):
        return None
    read = [read_dates(each, date_order, with_time=True) for each in cells]
    if any(np.isnat(parsed.values).all() for parsed in read):
        return None
    for parsed in read:
        parsed.values = (parsed.values - np.datetime64("2000-01-01")) / np.timedelta64(1, "s")
        parsed.notes.append(_("a date and time"))
    start = np.nan_to_num(read[1].values)  # so that no digits are lost in the difference
    for parsed in read:
        parsed.values = (parsed.values - start) * factor(_SECOND, column)
    return read


def calculate(terms: Sequence[tuple[int, Parsed]], column: Column) -> Parsed:
    """Each term has its sign. What is wrong is added to the terms' faults, so that the message names their cells."""
    empty = np.logical_and.reduce([parsed.empty for _sign, parsed in terms])
    total = np.sum([sign * np.nan_to_num(parsed.values) for sign, parsed in terms], axis=0)
    result = Parsed(np.where(empty, np.nan, rounded(np.round(total, 9))), empty)
    if column.choices:
        result.choices = np.full(len(empty), "", dtype=object)
    if all(sign > 0 for sign, _parsed in terms):
        for _sign, parsed in terms:
            parsed.notes += [_("an empty cell adds nothing")] if (parsed.empty & ~empty).any() else []
        return result
    end, start = (parsed for _sign, parsed in terms)
    sound = ~(end.empty | start.empty | end.faulty | start.faulty)
    for parsed in (end, start):
        parsed.refuse(parsed.empty & ~empty, _("only one of the two readings is given. Fill in this one."))
    if not column.signed:
        message = _('{value} is below the reading at the start. Correct one of them, or swap "end" and "start".')
        end.refuse(sound & (total < 0), message)
    return result
