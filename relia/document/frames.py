"""A user's own tables: a DataFrame, and a sheet of a workbook."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np
import pandas as pd

from relia.document.blocks import Table
from relia.document.listing import Listed, cell, listing
from relia.document.numbers import number
from relia.document.rich_text import Field, Inline
from relia.inputs.supplements import Grid
from relia.inputs.tables.sheet import text_of

_ALL_DIGITS = 15
_COMPUTED_DIGITS = 6


def from_frame(frame: pd.DataFrame) -> Table:
    """Its caption is `frame.attrs["caption"]`."""
    columns = []
    # The name of a pivot's columns stands over them.
    over = [_title(frame.columns.name)] if frame.columns.name is not None else []
    depth = frame.columns.nlevels + len(over)
    if any(frame.index.names) or not frame.index.equals(pd.RangeIndex(len(frame))) or frame.columns.empty:
        for level, name in enumerate(frame.index.names):
            columns.append(([_title(name), *[""] * (depth - 1)], pd.Series(frame.index.get_level_values(level))))
    for position, name in enumerate(frame.columns):
        titles = [*over, *map(_title, name if frame.columns.nlevels > 1 else [name])]
        columns.append((titles, frame.iloc[:, position]))
    listed = [Listed("", values, _shown_as(values)) for _titles, values in columns]
    return tiered(str(frame.attrs.get("caption", "")), [titles for titles, _values in columns], listed)


def from_grid(caption: Inline, grid: Grid) -> Table:
    """Titles above the table become its note. The header is the next row, with those that its merged cells reach."""
    start = next((n for n, row in enumerate(grid.rows) if any(map(text_of, row[1:]))), 0)
    note = "\n".join(filter(None, (text_of(row[0]) for row in grid.rows[:start])))
    rows = [list(row) for row in grid.rows[start:]]
    merges = [one._replace(top=one.top - start, bottom=one.bottom - start) for one in grid.merges if one.top >= start]
    merged = [merge for merge in merges if merge.top == 0]
    depth = max((merge.bottom + 1 + (merge.right > merge.left and not merge.bottom) for merge in merged), default=1)
    depth = min(depth, max(len(rows) - 1, 1))
    for merge in merges:
        if merge.top < depth and merge.left < len(rows[0]):
            for column in range(merge.left, min(merge.right + 1, len(rows[0]))):
                rows[merge.top][column] = rows[merge.top][merge.left]
    titles = [[text_of(row[column]) for row in rows[:depth]] for column in range(len(rows[0]))]
    body = [row for row in rows[depth:] if any(value != "" for value in row)]
    values = [[row[column] for row in body] for column in range(len(titles))]
    return tiered(caption, titles, [Listed("", column, _as_typed, side_of(column)) for column in values], note)


def tiered(caption: Inline, titles: Sequence[Sequence[str]], columns: Sequence[Listed], note: str = "") -> Table:
    """`titles` has, for each column, its title in each tier of the header."""
    named = [replace(column, title=" / ".join(filter(None, own))) for own, column in zip(titles, columns, strict=True)]
    table = listing(caption, named, note=note)
    if not any(table.header):
        return replace(table, header=[]) if table.rows else table
    return replace(table, tiers=titles) if len(titles[0]) > 1 else table


def side_of(values: Sequence[Any]) -> str:
    """Numbers stand at the right, also where they are text."""
    texts = (value for value in values if isinstance(value, str))
    return "l" if any(text.lower().replace("nan", "").strip("0123456789.,+-−—%e \u00a0") for text in texts) else "r"


def _title(name: Any) -> str:
    if name is None:
        return ""
    return str(cell(name)) if isinstance(name, pd.Timestamp) else str(name)


def _as_typed(value: Any) -> Field:
    if isinstance(value, float):
        return number(value, _ALL_DIGITS)
    if isinstance(value, timedelta):
        return text_of(value)
    return cell(pd.Timestamp(value)) if isinstance(value, datetime) else value


def _shown_as(values: pd.Series) -> Callable[[Any], Field]:
    """Typed numbers keep every digit. Computed ones keep six decimals, as in JupyterLab, and six digits at least."""
    single = values.dtype in (np.float32, "Float32")

    def meant(value: float) -> float:
        return float(str(np.float32(value))) if single else value

    floats = [meant(value) for value in values.head(2000).tolist() if isinstance(value, float) and math.isfinite(value)]
    # A sum such as 0.1 + 0.2 is off only in its last bits.
    typed = all(float(f"{one:.15g}") in (one, float(f"{one:.12g}")) for one in floats)

    def show(value: Any) -> Field:
        if isinstance(value, int) and not isinstance(value, bool) and abs(value) >= 10**12:
            return str(value)
        if not isinstance(value, float) or not math.isfinite(value):
            return cell(value)
        whole_digits = len(str(int(abs(value)))) if abs(value) >= 1 else 0
        return number(meant(value), _ALL_DIGITS if typed else min(whole_digits + _COMPUTED_DIGITS, _ALL_DIGITS))

    return show
