"""An identifier on several rows: refused, or made one row as the option `repeated` says."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from relia.errors import InputError, Problems
from relia.inputs.columns import Column, Kind, TableSpec
from relia.inputs.fields import TableSource
from relia.inputs.tables.draft import empty_cell
from relia.inputs.tables.numbers import rounded
from relia.inputs.tables.reading import Doubt
from relia.inputs.tables.sheet import in_quotes
from relia.inputs.tables.table import Table
from relia.language import _

_RUNNING_TOTAL = re.compile(r"нараст|накопл|с начала|одометр|показани|cumulative|to date|odometer|since", re.IGNORECASE)


def refuse(table: Table, spec: TableSpec, identified: np.ndarray | None, problems: Problems) -> None:
    if identified is None:
        return
    keys = [key for key in spec.unique if key in table.headers]
    repeated = table.frame[keys].duplicated().to_numpy() & identified
    if not repeated.any():
        return
    groups = _groups(table, keys)
    shown = next((key for key in keys if spec[key].required), keys[0])
    also = ", ".join(in_quotes(table.headers[key]) for key in keys if key != shown)
    advice = _advice(table, spec, groups)

    def message(row: Any) -> str:
        first = str((groups == groups[row]).idxmax())
        if not also:
            text = _("{value} is already in row {row}. Delete one of the rows, or correct the value.")
        else:
            text = _("{value} is already in row {row}, with the same {columns}. Delete or correct one of the rows.")
        text = text.replace("{row}", first).replace("{columns}", also)
        return f"{text} {advice}" if row == table.frame.index[repeated.argmax()] else text

    table.refuse(problems, repeated, shown, message)


def _advice(table: Table, spec: TableSpec, groups: pd.Series) -> str:
    amounts = _amounts(table, spec)
    if all(_agree(table.frame[column.key], groups) for column in amounts):
        return _("If the rows are of one and the same, add repeated: same to the table in the parameter file.")
    if any(_RUNNING_TOTAL.search(table.headers[column.key]) for column in amounts):
        return _('If the rows are running totals, keep the last, or select it with "where".')
    return _(
        "If each row holds a part, such as one quarter's and not a running total, add repeated: sum to the table in "
        "the parameter file."
    )


def doubts(table: Table, spec: TableSpec, source: TableSource) -> Iterator[Doubt]:
    if source.repeated != "sum" or not spec.unique:
        return
    groups = _groups(table, list(spec.unique))
    for column in _amounts(table, spec) if groups.duplicated().any() else ():
        values, header = table.frame[column.key], table.headers[column.key]
        # A full quarter has the same hours for every car, but one figure for each car is its total.
        is_copied = _agree(values, groups) and values.nunique() > 1 and values.dropna().size > groups.nunique()
        if is_copied or _holds_totals(values, groups) or _RUNNING_TOTAL.search(header):
            message = _(
                'repeated: sum added up the column "{column}", which seems to hold totals already. If it does, write '
                'repeated: same, or select the last row of each with "where".'
            )
            yield Doubt(message.format(column=header)).of(table.name)


def merge(table: Table, spec: TableSpec, source: TableSource, problems: Problems) -> tuple[Table, tuple[str, str]]:
    """The table with the first row of each identifier, and a line for the account of it."""
    if not spec.unique and source.repeated == "sum":
        message = _(
            "{file}: each row of this table is a record of its own, so none can be added. Remove repeated: sum."
        )
        raise InputError(message.format(file=table.name))
    groups = _groups(table, list(spec.unique or table.frame.columns))
    firsts = np.flatnonzero(~groups.duplicated())
    merged = table.take(firsts)
    frame, typed = merged.frame.copy(), dict(merged.typed)
    added = _amounts(table, spec) if source.repeated == "sum" else []
    for column in spec.columns if spec.unique else ():
        if column.key in spec.unique or column.key not in table.headers:
            continue
        values = table.frame[column.key]
        if column in added:
            totals = (values.fillna(1) if column.key == "count" else values).groupby(groups).sum(min_count=1)
            frame[column.key] = rounded(totals.to_numpy())
            typed[column.key] = totals.astype(object).where(totals.notna(), "").to_numpy()
        else:
            may_differ = source.repeated == "sum" and column.kind is Kind.TEXT
            shared = _listed(values, groups) if may_differ else _shared(table, column.key, groups, problems)
            frame[column.key] = shared.set_axis(frame.index)
        if column.required:
            merged.refuse(problems, frame[column.key].isna() | (frame[column.key] == ""), column.key, empty_cell())
    if added:
        step = _("Rows: {rows}. Records, after adding up {columns}: {records}.")
    else:
        step = _("Rows: {rows}. Records, with the rows that agree taken once: {records}.")
    columns = ", ".join(in_quotes(table.headers[column.key]) for column in added)
    worded = step.format(rows=len(groups), records=len(firsts), columns=columns)
    return replace(merged, frame=frame, typed=typed), (_("Repeated rows"), worded)


def _groups(table: Table, keys: list[str]) -> pd.Series:
    """A number for each identifier, in the order of their first rows."""
    return table.frame.groupby(keys, dropna=False, sort=False).ngroup()


def _amounts(table: Table, spec: TableSpec) -> list[Column]:
    return [column for column in spec.columns if column.adds_up and column.key in table.headers]


def _agree(values: pd.Series, groups: pd.Series) -> bool:
    return bool((values.groupby(groups).nunique() <= 1).all())


def _holds_totals(values: pd.Series, groups: pd.Series) -> bool:
    """Whether each identifier has a row that is the sum of its others, or has values that only ever grow."""
    by_group = values.groupby(groups)
    several = by_group.count() > 2
    has_its_sum = several.any() and np.isclose(2 * by_group.max(), by_group.sum())[several].all()
    return bool(has_its_sum or (several.sum() > 2 and (by_group.diff().dropna() > 0).all()))


def _shared(table: Table, key: str, groups: pd.Series, problems: Problems) -> pd.Series:
    """The one value of each identifier. An empty cell agrees with any."""
    values = table.frame[key]
    given = values.where(values != "") if values.dtype == object else values
    differs = given.notna() & (given != given.groupby(groups).transform("first"))

    def message(row: Any) -> str:
        text = _("{value} differs from row {row}, which has the same identifier. Correct one of them.")
        return text.replace("{row}", str(((groups == groups[row]) & given.notna()).idxmax()))

    table.refuse(problems, differs, key, message)
    first = given.groupby(groups).first()
    return first.astype(object).where(first.notna(), "") if values.dtype == object else first


def _listed(texts: pd.Series, groups: pd.Series) -> pd.Series:
    lists: list[dict[str, None]] = [{} for _group in range(groups.nunique())]
    for group, text in zip(groups.tolist(), texts.tolist(), strict=True):
        lists[group][text] = None
    return pd.Series(["; ".join(filter(None, each)) for each in lists], dtype=object)
