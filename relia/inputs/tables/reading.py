"""The account of how a table was understood, for `relia check` and the report's last appendix."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from relia.language import N_, _

_SEPARATORS = {",": N_("comma"), ";": N_("semicolon"), "\t": N_("tab"), "|": N_("vertical bar")}
_DECIMAL_MARKS = {",": N_("comma"), ".": N_("point")}
_DATE_ORDERS = {"dmy": N_("day, month, year"), "mdy": N_("month, day, year"), "ymd": N_("year, month, day")}
_SHOWN_RANGES = 12


class Doubt(str):
    """A warning about a table. It `matters` unless it could change only the report's words."""

    matters: bool

    def __new__(cls, text: str, *, matters: bool = True) -> Self:
        doubt = super().__new__(cls, text)
        doubt.matters = matters
        return doubt

    def of(self, place: str) -> "Doubt":
        return Doubt(f"{place}: {self}", matters=self.matters)


@dataclass(frozen=True)
class ColumnReading:
    header: str  # as in the file
    key: str
    title: str
    how: str  # its type, or its unit and conversion
    index: int = 0  # of the column in the file, from 0
    unit: str | None = None  # that its cells are in


@dataclass(frozen=True)
class SkippedRows:
    reason: str
    ranges: tuple[tuple[int, int], ...]  # the first and last row of each run

    @property
    def count(self) -> int:
        return sum(last - first + 1 for first, last in self.ranges)


@dataclass(frozen=True)
class Reading:
    """Its texts are in the language that was current when the table was read."""

    name: str  # the table's key in the parameter file
    title: str
    file: str  # with the sheet
    format: str
    header_rows: tuple[int, int]  # the first and the last
    columns: tuple[ColumnReading, ...]
    rows: int
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    ignored: tuple[str, ...] = ()
    skipped: tuple[SkippedRows, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    steps: tuple[tuple[str, str], ...] = ()  # what the table's options did, as labels and values
    other_sheets: tuple[tuple[str, str], ...] = ()  # their names, and why they are not in this table

    def facts(self) -> list[tuple[str, str]]:
        """Labels and values. What does not apply to the file is left out."""
        skipped = "; ".join(f"{_ranges(rows.ranges)} ({rows.reason})" for rows in self.skipped)
        facts = [
            (_("Format"), self.format),
            (_("Encoding"), self.encoding),
            (_("Separator"), self.separator and _(_SEPARATORS.get(self.separator, self.separator))),
            (_("Decimal mark"), self.decimal and _(_DECIMAL_MARKS[self.decimal])),
            (_("Order in dates"), self.date_order and _(_DATE_ORDERS[self.date_order])),
            (_("Header row"), _ranges([self.header_rows])),
            (_("Rows read"), str(self.rows)),
            (_("Rows skipped"), skipped or "0"),
            (_("Columns ignored"), "; ".join(self.ignored)),
            (_("Other sheets"), "; ".join(f"{name} ({reason})" for name, reason in self.other_sheets)),
            *self.steps,
        ]
        return [(label, value) for label, value in facts if value]

    def column_rows(self) -> list[tuple[str, str, str]]:
        """For each column read: its header in the file, the column that it became, and how it was read."""
        return [(column.header, f"{column.title} ({column.key})", column.how) for column in self.columns]


def runs(numbers: np.ndarray) -> tuple[tuple[int, int], ...]:
    """The first and last of each run of sorted row numbers."""
    starts = np.flatnonzero(np.diff(numbers, prepend=-1) != 1)
    return tuple(zip(numbers[starts].tolist(), numbers[np.append(starts[1:], len(numbers)) - 1].tolist(), strict=True))


def listed_rows(numbers: np.ndarray) -> str:
    return _ranges(runs(numbers))


def _ranges(ranges: Sequence[tuple[int, int]]) -> str:
    listed = ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in ranges[:_SHOWN_RANGES])
    if len(ranges) <= _SHOWN_RANGES:
        return listed
    total = sum(last - first + 1 for first, last in ranges)
    return _("{rows}, … ({total} in all)").format(rows=listed, total=total)
