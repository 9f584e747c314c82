"""A sheet as it stands in its file, with what was made of it, for a program to show."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from relia.errors import InputError
from relia.inputs.tables.header import Located
from relia.inputs.tables.layout import Placed
from relia.inputs.tables.reading import ColumnReading, Reading, SkippedRows
from relia.inputs.tables.sheet import text_of
from relia.inputs.tables.units import unit_text
from relia.language import _


@dataclass(frozen=True)
class Preview:
    name: str  # of the table
    title: str
    file: str
    sheet: str | None
    sheets: tuple[str, ...]  # all that the workbook has
    grid: tuple[tuple[str, ...], ...]  # the first rows, from row 1, all of one length
    header_rows: tuple[int, ...]
    headers: tuple[str, ...]  # of each column, as `columns` would name it
    columns: tuple[ColumnReading, ...]  # those that were matched
    missing: tuple[tuple[str, ...], ...]  # of each group of keys, one is needed
    skipped: tuple[SkippedRows, ...]
    doubts: tuple[str, ...]


def preview_of(located: Located, reading: Reading | None, sheets: Sequence[str], rows: int) -> Preview:
    layout, sheet = located.layout, located.sheet
    grid: list[list[str]] = []
    with suppress(InputError):  # it is among the problems, and the rows before it are still worth seeing
        for row in islice(sheet.rows(), rows):
            grid.append([text_of(cell) for cell in row])
    width = max(map(len, grid), default=0)
    return Preview(
        name=layout.names.spec.name,
        title=_(layout.names.spec.title),
        file=sheet.place.file,
        sheet=sheet.name,
        sheets=tuple(sheets),
        grid=tuple((*row, *[""] * (width - len(row))) for row in grid),
        header_rows=tuple(located.rows),
        headers=tuple(forms[0] if forms else "" for forms in layout.headers),
        columns=reading.columns if reading else tuple(map(_unread, layout.placed.values())),
        missing=tuple(tuple(column.key for column in group) for group in layout.missing),
        skipped=reading.skipped if reading else (),
        doubts=reading.doubts if reading else (),
    )


def _unread(placed: Placed) -> ColumnReading:
    """A column that was matched in a header which lacks another."""
    column, unit = placed.column, unit_text(placed.unit) if placed.unit else None
    return ColumnReading(placed.header, column.key, column.title, "", placed.index, unit)
