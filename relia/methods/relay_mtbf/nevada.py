"""A Nevada chart, read as the units and claims that it counts.

It has a row for each month of shipment, and a column for each month of return. A month stands for its 15th day.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np
import pandas as pd

from relia.errors import InputError, Problems
from relia.inputs.columns import Column, Kind, TableSpec
from relia.inputs.tables import Table, TableReader
from relia.inputs.tables.date_forms import written_month
from relia.inputs.tables.limits import MAX_ROWS
from relia.inputs.tables.sheet import text_of
from relia.language import N_, _
from relia.methods.relay_mtbf.params import Returns

MIDDLE_DAY = 15
_TELLING_RISES = 8  # monthly counts hardly ever rise so often without once falling
_CHART = TableSpec(
    "returns",
    N_("Shipments and returns by month"),
    (
        Column(
            "month",
            Kind.TEXT,
            ("Month", "Month shipped", "Ship month", "Shipment month", "Period", "Shipment date", "Date"),
            ("Месяц", "Месяц отгрузки", "Месяц поставки", "Период", "Период отгрузки", "Дата отгрузки"),
            required=True,
        ),
        Column(
            "shipped",
            Kind.COUNT,
            ("Shipped", "Units shipped", "Quantity shipped", "Shipments", "Quantity", "Qty", "Units", "Sales", "Sold"),
            ("Отгружено", "Отгрузка", "Поставлено", "Количество", "Кол-во", "Объём отгрузки", "Продано"),
            required=True,
            adds_up=True,
        ),
    ),
)


def read_chart(source: Returns, end: pd.Timestamp, reader: TableReader) -> tuple[pd.DataFrame, pd.DataFrame, str]:
    """The units, the claims with the row of each one's unit, and the file's name. Each return is of another unit."""
    months = dict(_months_in_header(source, reader))
    columns = [Column(text, Kind.COUNT, (text,), (text,), adds_up=True) for text in months]
    chart = reader.read(replace(_CHART, columns=(*_CHART.columns, *columns)), source)
    months = {key: day for key, day in sorted(months.items(), key=lambda item: item[1]) if key in chart.headers}
    if not months:
        message = _("{file} has no month of return in its header. Head each such column as in Jul 2024 or 2024-07.")
        raise InputError(message.format(file=chart.name))
    shipped_on = pd.to_datetime(chart.frame["month"].map(_middle_of)).astype("datetime64[ns]")
    returns = chart.frame[list(months)].fillna(0)
    _check(chart, shipped_on, returns, months)
    _doubt_gaps(chart, shipped_on, months, end, reader)
    _doubt_running_totals(chart, list(months), reader)

    lots, counts = chart.frame["shipped"].to_numpy(dtype=np.int64), returns.to_numpy(dtype=np.int64)
    rows = [(row, n) for row, size in zip(chart.frame.index, lots.tolist(), strict=True) for n in range(1, size + 1)]
    no_date = np.datetime64("NaT", "ns")
    units = pd.DataFrame(index=pd.Index([f"{row}/{n}" for row, n in rows], dtype=object, name="row"))
    units["serial"] = pd.Series(units.index, index=units.index, dtype=object)
    units = units.assign(type=source.type, shipped=shipped_on.to_numpy().repeat(lots))
    units = units.assign(commissioned=no_date, retired=no_date, site="", ordinal=0)
    firsts = np.cumsum(lots) - lots
    returned = np.concatenate([first + np.arange(n) for first, n in zip(firsts, counts.sum(axis=1), strict=True)])
    days = np.tile(np.array(list(months.values()), dtype="datetime64[ns]"), len(lots)).repeat(counts.ravel())
    claims = units.iloc[returned][["serial", "type", "ordinal"]]
    claims = claims.assign(date=days, accepted=True, returned=no_date, cause="", unit=claims["serial"])
    return units, claims, chart.name


def _middle_of(text: str) -> pd.Timestamp | None:
    month = written_month(text)
    return pd.Timestamp(month.replace(day=MIDDLE_DAY)) if month else None


def _months_in_header(source: Returns, reader: TableReader) -> Iterator[tuple[str, pd.Timestamp]]:
    """Those of the header, or of the row under it where "Returns" stands over them all."""
    for located in reader.search(_CHART, source):
        top, own = min(located.rows, default=1), {placed.index for placed in located.layout.placed.values()}
        for row in islice(located.sheet.rows(), top - 1, max(located.rows, default=1) + 1):
            texts = (" ".join(text_of(cell).split()) for index, cell in enumerate(row) if index not in own)
            if found := [(text, day) for text in texts if (day := _middle_of(text))]:
                yield from found
                break


def _check(chart: Table, shipped_on: pd.Series, returns: pd.DataFrame, months: dict[str, pd.Timestamp]) -> None:
    problems, shipped = Problems(), chart.frame["shipped"]
    early = _("{value} cannot have come back before the month of shipment. Correct the cell or the month.")
    faults = [
        (shipped_on.isna(), "month", _('"{value}" is not a month. Write it as Jul 2024 or 2024-07.')),
        (returns.sum(axis=1) > shipped, "shipped", _("more than these {value} came back. Correct the row.")),
        (shipped.cumsum() > MAX_ROWS, "shipped", _("{value} takes the units past the limit of 5,000,000. Correct it.")),
        *(((returns[key] > 0) & (shipped_on > day), key, early) for key, day in months.items()),
    ]
    chart.refuse_all(problems, faults)
    if not shipped.any():
        problems.add(_("{file} has no unit shipped. Fill in the chart.").format(file=chart.name))
    problems.raise_any()


def _doubt_running_totals(chart: Table, months: list[str], reader: TableReader) -> None:
    changes = np.diff(chart.frame[months].fillna(0).to_numpy(), axis=1)
    if (changes >= 0).all() and (changes > 0).sum() >= _TELLING_RISES + len(changes):
        message = _(
            "the returns never fall from one month to the next, so they may be running totals. Each was read as that "
            "month's own. If they are totals, write the differences."
        )
        reader.doubt(chart, message)


def _doubt_gaps(
    chart: Table, shipped_on: pd.Series, months: dict[str, pd.Timestamp], end: pd.Timestamp, reader: TableReader
) -> None:
    """Operating time in a month that has no column would count as free of failures."""
    covered = {day.to_period("M") for day in months.values()}
    observed = pd.period_range(shipped_on.min().to_period("M") + 1, (end - pd.Timedelta(days=1)).to_period("M"))
    if missing := [month for month in observed if month not in covered]:
        message = _(
            "there is no column of returns for {month} ({count} such months in all), so no unit is taken to have "
            "failed then. Add the columns, or give an end_date that the chart reaches."
        )
        reader.doubt(chart, message.format(month=missing[0], count=len(missing)))
