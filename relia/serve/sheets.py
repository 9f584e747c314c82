"""A sheet as the page shows it: its header, the matched columns, the skipped rows, and each problem at its cell."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from relia.errors import Problem
from relia.inputs.columns import Column, Kind, TableSpec
from relia.inputs.fields import TableSource
from relia.inputs.quantities import Quantity
from relia.inputs.tables import Preview
from relia.inputs.tables.sheet import column_letters, quoted
from relia.inputs.tables.units import unit_text
from relia.inputs.tables.values import read_column
from relia.language import _, pgettext

PREVIEW_ROWS = 20_000  # that codes and the values of a filter are gathered from
MOST_VALUES = 60
_FIRST_ROWS, _LAST_ROWS, _MOST_SKIPPED, _MOST_COLUMNS = 12, 3, 30, 100
_UNITS = {
    "km": (Quantity(1, "km"), Quantity(1000, "km")),
    "time": tuple(Quantity(1, unit) for unit in ("s", "min", "h", "day", "month", "year")),
}


@dataclass(frozen=True)
class Code:
    text: str
    rows: int
    understood_as: str | None  # None if it is not understood
    meaning: str | None  # as the user gave it; "" for no entry


@dataclass(frozen=True)
class SheetColumn:
    index: int
    header: str
    column: Column | None  # that it is read as
    unit: str | None
    is_term: bool  # of a sum or a difference

    @property
    def letters(self) -> str:
        return column_letters(self.index)

    @property
    def units(self) -> list[str]:
        """Those that it may be said to be in."""
        own = self.column and self.column.unit
        offered = map(unit_text, _UNITS["km" if own == "km" else "time"]) if own and own[0] != "/" else ()
        return list(dict.fromkeys([*offered, *filter(None, [self.unit])]))


@dataclass(frozen=True)
class SheetRow:
    number: int
    cells: Sequence[tuple[str, list[str]]]  # the text and its problems
    is_header: bool
    note: str  # why it was skipped
    problems: list[str]  # that no one cell has
    follows_gap: bool


class SheetView:
    def __init__(
        self, preview: Preview, spec: TableSpec, source: TableSource, problems: Sequence[Problem], header_row: int = 0
    ) -> None:
        """`header_row` is the user's choice, for a header that has nothing to be found by."""
        self.preview, self.spec, self.source = preview, spec, source
        self.all_problems = [problem for problem in problems if is_in(problem, preview)]
        self.problems = [one for one in self.all_problems if 0 < (one.row or 0) <= len(preview.grid)]
        is_chosen = 0 < header_row <= len(preview.grid) and header_row not in preview.header_rows
        self.header_rows = (header_row,) if is_chosen else preview.header_rows
        headers = preview.grid[header_row - 1] if is_chosen else preview.headers
        width = min(max(len(headers), len(preview.grid[0]) if preview.grid else 0), _MOST_COLUMNS)
        padded = [*headers, *[""] * width]
        self.columns = [self._column(index, padded[index], is_matched=not is_chosen) for index in range(width)]

    @property
    def missing(self) -> list[str]:
        return [_(" or ").join(self.spec[key].title for key in group) for group in self.preview.missing]

    @property
    def headers(self) -> list[str]:
        return list(dict.fromkeys(column.header for column in self.columns if column.header))

    @property
    def coded(self) -> list[SheetColumn]:
        return [each for each in self.columns if each.column and each.column.kind in (Kind.CHOICE, Kind.YES_NO)]

    def rows(self) -> Iterator[SheetRow]:
        grid, header = self.preview.grid, max(self.header_rows, default=0)
        shown = {*range(1, min(header, 100) + _FIRST_ROWS), *range(len(grid) - _LAST_ROWS + 1, len(grid) + 1)}
        # Of a long run of skipped rows, its ends.
        ends = [end for skipped in self.preview.skipped for run in skipped.ranges[:_MOST_SKIPPED] for end in run]
        shown |= {*sorted(ends)[:_MOST_SKIPPED], *(problem.row or 0 for problem in self.problems)}
        for before, number in pairwise([0, *sorted(n for n in shown if 0 < n <= len(grid))]):
            own = [problem for problem in self.problems if problem.row == number]
            at = [[p for p in own if p.column in (each.header, quoted(each.header))] for each in self.columns]
            texts = [*grid[number - 1], *[""] * len(self.columns)]
            cells = [
                (text[:200], [self._in_cell(problem, column) for problem in found])
                for text, found, column in zip(texts, at, self.columns, strict=False)
            ]
            others = [problem.message for problem in own if not any(problem in found for found in at)]
            is_header = number in self.header_rows
            if self.preview.missing and number in self.preview.header_rows:
                others = []  # the screen asks for those columns in its own words
            yield SheetRow(number, cells, is_header, self._why_skipped(number), others, number > before + 1)

    def values(self, header: str, *, as_read: bool = False) -> Counter[str]:
        """A column's filled cells. With `as_read`, only those of the rows that were not skipped."""
        index = next((column.index for column in self.columns if column.header == header), None)
        skipped = {n for each in self.preview.skipped for first, last in each.ranges for n in range(first, last + 1)}
        rows = list(enumerate(self.preview.grid, 1))[max(self.header_rows, default=0) :]
        wanted = (row for number, row in rows if not (as_read and number in skipped))
        return Counter(row[index] for row in wanted if index is not None and index < len(row) and row[index])

    def codes(self) -> list[tuple[SheetColumn, list[Code]]]:
        return [(shown, codes) for shown in self.coded if (codes := self._codes(shown))]

    def _codes(self, shown: SheetColumn) -> list[Code]:
        """Those that are not understood come first."""
        assert shown.column is not None
        counts = self.values(shown.header, as_read=True)
        # A refused value may lie beyond the rows of the preview.
        counts.update({one.value: 0 for one in self.all_problems if one.column == shown.header and one.value})
        given, titles = self.source.values.get(shown.column.key, {}), meanings(shown.column)
        read = read_column(np.array([*counts, ""], dtype=object), shown.column, None, self.source)
        codes = []
        for text, value, is_empty, is_faulty in zip(counts, read.values, read.empty, read.faulty, strict=False):
            if is_faulty or is_empty:
                title = None if is_faulty else _("no entry")
            else:
                title = titles[value if shown.column.kind is Kind.CHOICE else "yes" if value else "no"]
            codes.append(Code(text, counts[text], title, (given[text] or "") if text in given else None))
        return sorted(codes, key=lambda code: (code.understood_as is not None, code.text))[:MOST_VALUES]

    def _in_cell(self, problem: Problem, column: SheetColumn) -> str:
        """The reader advises on the parameter file, where the page has a list to choose from."""
        if column in self.coded and "values" in (problem.remedy or ""):
            return _("This code is not known. Choose its meaning under the sheet.")
        return problem.message

    def _column(self, index: int, header: str, *, is_matched: bool) -> SheetColumn:
        read = next((each for each in self.preview.columns if each.index == index and is_matched), None)
        key = read.key.partition("#")[0] if read else ""
        column = next((column for column in self.spec.columns if column.key == key), None)
        stated = self.source.columns
        is_term = not isinstance(stated.get(key, ""), str)
        return SheetColumn(index, header, column, read.unit if read else None, is_term)

    def _why_skipped(self, number: int) -> str:
        runs = ((each.reason, first, last) for each in self.preview.skipped for first, last in each.ranges)
        return next((reason for reason, first, last in runs if first <= number <= last), "")


def meanings(column: Column) -> dict[str, str]:
    """What a code in the column may stand for, with the titles."""
    if column.kind is Kind.YES_NO:
        return {"yes": pgettext("form", "yes"), "no": pgettext("form", "no")}
    return {key: column.choice_title(key) for key in column.choices}


def is_in(problem: Problem, preview: Preview) -> bool:
    return problem.file == preview.file and problem.sheet in (None, preview.sheet)
