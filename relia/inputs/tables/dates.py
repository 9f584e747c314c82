"""Columns of dates and timestamps. The order of day and month is told from the column's own cells."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

import numpy as np
import pandas as pd

from relia.inputs.tables.date_forms import NO_DATE, YEARS, WrittenDate, time_of_day, written_date
from relia.inputs.tables.parsed import Parsed, by_distinct, means_no_data, of_type, shapes, spreadsheet_fault
from relia.inputs.tables.sheet import quoted, text_of
from relia.language import _

_ISO_SHAPE = re.compile(r"1111-11-11(?:[T ]11:11(?::11(?:\.1{1,6})?)?)?|")
_TIME_START = re.compile(r"(?:(?<=\d)T|,? +(?:в +|at +)?)(?=[01]{1,2}:11)")
_FIRST, _LAST = np.datetime64(f"{YEARS[0]}-01-01", "us"), np.datetime64(f"{YEARS[-1]}-12-31", "us")
_LAST_EMPTY_DATE = np.datetime64("1900-01-01", "us")
_FIRST_STAND_IN = np.datetime64("2079-01-01", "us")  # one of SQL Server's calendars ends in that year
_FEW = 20_000  # distinct dates, which are quicker to read one by one
_FEWEST_TO_SHOW_ORDER, _CLOSER_TIMES = 3, 4


def read_dates(
    cells: np.ndarray, stated_order: str | None, *, with_time: bool, may_be_far_ahead: bool = False
) -> Parsed:
    parsed = _read_moments(cells, stated_order, with_time=with_time)
    outside = (parsed.values < _FIRST) | (parsed.values > _LAST)
    parsed.refuse(outside, _("{value} is too far in the past or the future to be true. Correct the year."))
    parsed.values[outside] = np.datetime64("NaT", "s")
    if (far_ahead := parsed.values >= _FIRST_STAND_IN).any() and not may_be_far_ahead:
        message = _(
            'in the column "{column}", {value} was read as a date, though it may stand for none. Clear such cells, or '
            "correct the year."
        )
        parsed.doubts.append(message.replace("{value}", quoted(cells[far_ahead.argmax()])))
    values = parsed.values if with_time else parsed.values.astype("datetime64[D]")
    parsed.values = values.astype("datetime64[ns]")
    return parsed


def _read_moments(cells: np.ndarray, stated_order: str | None, *, with_time: bool) -> Parsed:
    texts = cells if of_type(cells, str).all() else np.array([text_of(cell) for cell in cells], dtype=object)
    codes, forms = shapes(texts)
    if len(texts) > _FEW and all(_ISO_SHAPE.fullmatch(form) for form in forms):
        with suppress(ValueError):  # the slower way names the cell
            moments = pd.to_datetime(texts, format="ISO8601", cache=False).to_numpy().astype("datetime64[us]")
            if not ((moments <= _LAST_EMPTY_DATE) | (moments > _LAST)).any():
                return Parsed(moments, np.isnat(moments), date_order="ymd")
    days, times = _split(texts, codes, forms)
    parsed = by_distinct(days, lambda distinct: _read_days(distinct, stated_order))
    _add_times(parsed, times, with_time=with_time)
    return parsed


def _split(texts: np.ndarray, codes: np.ndarray, forms: Sequence[str]) -> tuple[np.ndarray, np.ndarray]:
    """Each text as its date and its time of day."""
    starts = [_TIME_START.search(form) for form in forms]
    spans = np.array([start.span() if start else (-1, -1) for start in starts], dtype=int).reshape(-1, 2)
    days, times = texts.copy(), np.full(len(texts), "", dtype=object)
    for end, start in {(int(end), int(start)) for end, start in spans if end >= 0}:
        mask = (spans == (end, start)).all(axis=1)[codes]
        whole = texts[mask].tolist()
        days[mask], times[mask] = [text[:end] for text in whole], [text[start:] for text in whole]
    return days, times


def _read_days(cells: np.ndarray, stated_order: str | None) -> Parsed:
    marks = [text for text in map(text_of, cells) if NO_DATE.fullmatch(text)]
    texts = ["" if text in marks else text for text in map(text_of, cells)]
    written = [written_date(text) for text in texts]
    order = stated_order or _order_shown([each for each in written if each and each.order is None])
    days: list[date | None] = []
    faults: list[str | None] = []
    orders = []
    for text, each in zip(texts, written, strict=True):
        own = each and (each.order if each.is_certain else stated_order or each.order or order)
        days.append(each.read(own) if each and own else None)
        if each and not own:
            readings = {each.read(possible) for possible in _possible_orders(each)} - {None}
            days[-1] = next(iter(readings)) if len(readings) == 1 and each.fields[0] == each.fields[1] else None
            faults.append(None if days[-1] else _undecided(readings))
        else:
            faults.append(None if days[-1] or means_no_data(text) else _not_a_date(text))
        orders += [own] if days[-1] and own else []
    empty = np.array([means_no_data(text) for text in texts], dtype=bool)
    parsed = Parsed(np.array(days, dtype="datetime64[D]").astype("datetime64[us]"), empty)
    parsed.whole_column.add(_ambiguous())
    parsed.refuse_each(faults)
    parsed.date_order = orders[0] if len(set(orders)) == 1 else None
    parsed.notes += [_('"{mark}" read as no date').format(mark=mark) for mark in marks]
    if any(each and each.has_short_year for each in written):
        parsed.notes.append(_("two-digit years are 1950 to 2049"))
    if not stated_order and (doubted := _with_the_year_perhaps_first(written)):
        message = _(
            'in the column "{column}", {value} was read with the day first, but the dates look as if the year comes '
            "first. Add date_order: ymd to the table in the parameter file if it does, or date_order: dmy if not."
        )
        parsed.doubts.append(message.replace("{value}", ".".join(doubted.fields)))
    return parsed


def _with_the_year_perhaps_first(written: Sequence[WrittenDate | None]) -> WrittenDate | None:
    """One of a column's dates like 24.03.15, if as 2024-03-15 they would all lie far closer together."""
    dotted = [each for each in written if each and each.order == "dmy" and not each.is_certain]
    if len(dotted) < _FEWEST_TO_SHOW_ORDER or not all(each.has_short_year and each.read("ymd") for each in dotted):
        return None
    as_read, other = (pd.DatetimeIndex([each.read(order) for each in dotted]) for order in ("dmy", "ymd"))
    if (as_read.is_month_start | as_read.is_month_end).all():  # the day is a convention, and so always the same
        return None
    return dotted[0] if as_read.max() - as_read.min() > _CLOSER_TIMES * (other.max() - other.min()) else None


def _possible_orders(written: WrittenDate) -> tuple[str, ...]:
    return ("dmy", "mdy", "ymd") if written.has_short_year else ("dmy", "mdy")


def _order_shown(dates: Sequence[WrittenDate]) -> str | None:
    """The one order in which all the dates that could be dates at all are dates."""
    fitting = [{order for order in _possible_orders(each) if each.read(order)} for each in dates]
    orders = {"dmy", "mdy", "ymd"}.intersection(*filter(None, fitting))
    # 31/12/24 could be of 2031. But a log has many more different days than years.
    if len({each.fields[0] for each in dates}) > 2 * len({each.fields[2] for each in dates}) and len(orders) > 1:
        orders.discard("ymd")
    return orders.pop() if len(orders) == 1 else None


def _add_times(parsed: Parsed, cells: np.ndarray, *, with_time: bool) -> None:
    codes, distinct = pd.factorize(cells)
    times = [time_of_day(text_of(text)) if text else (0.0, None) for text in distinct]
    message = _('"{value}" has no valid time of day. Write it as 2024-12-31 23:59:00.')
    parsed.refuse(np.array([time is None for time in times], dtype=bool)[codes], message)
    if not with_time:
        return
    seconds = np.array([time[0] - (time[1] or 0) if time else 0 for time in times], dtype=float)
    parsed.values += np.round(seconds * 1e6).astype("timedelta64[us]")[codes]
    zoned = np.array([time is not None and time[1] is not None for time in times], dtype=bool)[codes]
    if zoned.any():
        parsed.notes.append(_("converted to UTC"))
        message = _(
            "{value} has no time zone, while other times in the column have one. Give it in all of them, or in none."
        )
        parsed.refuse(~zoned & ~np.isnat(parsed.values), message, once=True)


def _undecided(readings: set[date | None]) -> str:
    return _ambiguous() if readings else _not_a_date("")


def _ambiguous() -> str:
    return _(
        "the column does not show whether {value} has the day or the month first. Add date_order: dmy or "
        "date_order: mdy to the table in the parameter file, or write all its dates as 2024-12-31."
    )


def _not_a_date(text: str) -> str:
    if re.fullmatch(r"[2-6]\d{4}(?:[.,]\d+)?", text):
        return _("{value} is a number, not a date. Give the cell a date format, or write it as 31.12.2024.")
    return spreadsheet_fault(text) or _('"{value}" is not a date. Write it as 2024-12-31 or 31.12.2024.')
