"""Tables of records, which may be too long for the pages."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from relia.document.blocks import Table
from relia.document.numbers import NO_VALUE, day, given
from relia.document.rich_text import Field, Inline, plain, text
from relia.language import _, current_language

MAX_ROWS = 2000
FIRST_ROWS = 40


@dataclass(frozen=True)
class Listed:
    """A column of a listing. `show` words a value for the pages; the attached list keeps the value itself."""

    title: Inline
    values: Any  # a Series, an array or a list
    show: Callable[[Any], Field] | None = None
    align: str = ""  # l, c or r; by default, after the values' type


def listing(
    caption: Inline, columns: Sequence[Listed], *, note: Inline = "", side_by_side: int = 1, most_rows: int = MAX_ROWS
) -> Table:
    """All the rows; or past `most_rows`, the first 40, with the whole list attached. Put those that matter first.

    A narrow list can stand in several `side_by_side` groups of columns.
    """
    frame = pd.DataFrame({n: pd.Series(column.values).reset_index(drop=True) for n, column in enumerate(columns)})
    header = [column.title for column in columns]
    align = "".join(column.align or _alignment(frame[n]) for n, column in enumerate(columns))
    full_list = ""
    if len(frame) > max(most_rows, FIRST_ROWS):
        full_list = _as_csv(frame, [plain(title) for title in header])
        cut = _("{note} The table shows the first {shown} of {count} rows.")
        note = text(cut if note else cut.removeprefix("{note} "), note=note, shown=FIRST_ROWS, count=len(frame))
        frame = frame.head(FIRST_ROWS)
    cells = [[(column.show or cell)(value) for value in frame[n].tolist()] for n, column in enumerate(columns)]
    rows: list[list[Field]] = [list(row) for row in zip(*cells, strict=True)]
    groups = side_by_side if len(rows) >= 4 * side_by_side else 1
    rows += [[""] * len(columns)] * (-len(rows) % groups)
    # Across, then down: the order then holds over page breaks.
    folded = [[value for row in rows[n : n + groups] for value in row] for n in range(0, len(rows), groups)]
    return Table(caption, header * groups, folded, align * groups, note, full_list)


def facts(caption: Inline, rows: Sequence[tuple[Inline, Field]], *, note: Inline = "") -> Table:
    """Names and their values."""
    return Table(caption, [_("Item"), _("Value")], rows, "ll", note)


def cell(value: Any) -> Field:
    """A record's value, unrounded."""
    if isinstance(value, str):
        return value or NO_VALUE
    if pd.isna(value) is True:
        return NO_VALUE
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, pd.Timestamp):
        return day(value) if value == value.normalize() else f"{day(value)} {value:%H:%M:%S}"
    return given(value) if isinstance(value, int | float) else str(value)


def _alignment(values: pd.Series) -> str:
    return {"f": "r", "i": "r", "u": "r", "M": "c", "b": "c"}.get(values.dtype.kind, "l")


def _as_csv(frame: pd.DataFrame, header: list[str]) -> str:
    """In the form that a spreadsheet of the report's language opens."""
    russian = current_language() == "ru"
    output = io.StringIO()
    writer = csv.writer(output, delimiter=";" if russian else ",")
    writer.writerow(map(_never_a_formula, header))
    writer.writerows(zip(*(_csv_column(frame[n], "," if russian else ".") for n in frame), strict=True))
    return output.getvalue()


def _csv_column(values: pd.Series, decimal_mark: str) -> list[str]:
    if values.dtype.kind in "fiu":
        numbers = values.to_numpy(dtype=float, na_value=float("nan")).tolist()
        return [f"{value:.15g}".replace(".", decimal_mark) if value == value else "" for value in numbers]
    codes, distinct = pd.factorize(values)
    worded = [_never_a_formula(value if type(value) is str else plain(cell(value))) for value in distinct.tolist()]
    worded.append("")  # for an empty cell, whose code is -1
    return [worded[code] for code in codes.tolist()]


_FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")


def _never_a_formula(value: str) -> str:
    return "'" + value if _FORMULA_START.match(value) else value
