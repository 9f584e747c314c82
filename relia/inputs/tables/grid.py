"""A sheet that is built up cell by cell from markup, within the limits."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from relia.errors import InputError
from relia.inputs.tables import limits
from relia.inputs.tables.sheet import Cell, Marks, Merge, Place, Row, Sheet, Workbook, in_batches, text_of
from relia.language import _


@dataclass
class Grid:
    """Rows count from 1 and columns from 0."""

    place: Place
    cells: dict[int, list[Cell]] = field(default_factory=dict)  # of the rows that have any
    merges: list[Merge] = field(default_factory=list)
    marks: Marks = field(default_factory=Marks)
    height: int = 0
    width: int = 0

    def put(self, row: int, column: int, cell: Cell, *, rows: int = 1, columns: int = 1) -> None:
        if cell == "":
            return
        if row < 1 or column < 0:
            raise ValueError("a cell outside the sheet")
        if row > self.height or column >= self.width:
            self.height, self.width = max(self.height, row), max(self.width, column + 1)
            limits.check_extent(self.place, self.height, self.width)
        filled = self.cells.setdefault(row, [])
        filled += [""] * (column + 1 - len(filled))
        filled[column] = cell
        if rows * columns > 1:
            self.merges.append(Merge(row, column, row + rows - 1, column + columns - 1))

    def rows(self) -> Iterator[Row]:
        for number in range(1, self.height + 1):
            filled = self.cells.get(number, [])
            yield filled + [""] * (self.width - len(filled)) if filled else []

    def append(self, other: "Grid") -> None:
        top = self.height
        for number, row in other.cells.items():
            for column, cell in enumerate(row):
                self.put(top + number, column, cell)
        self.merges += (merge._replace(top=merge.top + top, bottom=merge.bottom + top) for merge in other.merges)
        self.marks.hidden.update(top + row for row in other.marks.hidden)
        self.marks.struck.update((top + row, column) for row, column in other.marks.struck)

    def is_continued_by(self, other: "Grid") -> bool:
        """Whether the other table is this one's next page: it has the same header, or starts with values."""
        own, first = (next(iter(grid.cells.values())) for grid in (self, other))
        has_values = any(re.fullmatch(r"\d[\d\s.,:/-]*", text_of(cell)) for cell in first)
        return first == own or (has_values and len(own) > 1 and other.width <= self.width < 2 * other.width)


def document_of(tables: Sequence[Grid], file: str, format: str, encoding: str | None = None) -> Workbook:
    """The tables of a web page or a text document, as sheets named 1, 2 …"""
    joined: list[Grid] = []
    for table in (table for table in tables if table.cells):
        if joined and joined[-1].is_continued_by(table):
            joined[-1].append(table)
        else:
            joined.append(table)
    if not joined:
        message = _("{file} is a document with no table in it. Copy the table to a spreadsheet, and save it as XLSX.")
        raise InputError(message.format(file=file))
    grids = {str(number): grid for number, grid in enumerate(joined, start=1)}

    def sheet(name: str) -> Sheet:
        shown = name if len(grids) > 1 else None
        grid = grids[name]
        return Sheet(Place(file, shown), format, in_batches(grid.rows), shown, grid.merges, encoding, marks=grid.marks)

    return Workbook(list(grids), frozenset(), sheet)
