"""A table whose cells have been read, before it is accepted: its problems, its doubts and the account of it."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from relia.errors import InputError, Problems
from relia.inputs.columns import TableSpec
from relia.inputs.fields import TableSource
from relia.inputs.tables.body import Body
from relia.inputs.tables.header import Located
from relia.inputs.tables.layout import no_unit
from relia.inputs.tables.numbers import ambiguous_number
from relia.inputs.tables.reading import ColumnReading, Reading
from relia.inputs.tables.sheet import column_letters, in_quotes, quoted
from relia.inputs.tables.table import Table
from relia.inputs.tables.values import absent_column, as_frame, how_read, read_column
from relia.language import _


class Draft:
    def __init__(self, spec: TableSpec, source: TableSource, located: Located, body: Body) -> None:
        self._spec, self._source, self._located, self._body = spec, source, located, body
        self._place, self._placed = located.sheet.place, located.layout.placed
        self._typed = body.columns()
        self.columns = {
            key: read_column(self._typed[key], placed.column, placed.unit, source)
            for key, placed in self._placed.items()
        }

    def finish(self) -> tuple[Table, Reading]:
        """Raises InputError with every problem."""
        rows = self._body.numbers
        columns = {
            column.key: self.columns.get(column.key) or absent_column(column, len(rows), self._source)
            for column in self._spec.columns
        }
        headers = {key: quoted(placed.header) for key, placed in self._placed.items()}
        table = Table(as_frame(columns, rows), self._place, headers, self._typed, self._unused())
        problems = Problems()
        for problem in self._table_problems():
            problems.add(problem)
        self._refuse_overflow(problems)
        table.refuse_all(problems, self._cell_problems(table))
        problems.raise_any()
        return table, self._reading()

    def _unused(self) -> frozenset[str]:
        """Optional columns that were left empty, as most of a blank workbook's are."""
        unused = {key for key, parsed in self.columns.items() if len(parsed.empty) and parsed.empty.all()}
        for group in self._spec.any_of:
            if unused.issuperset(key for key in group if key in self.columns):
                unused.difference_update(group)
        return frozenset(unused)

    def _table_problems(self) -> Iterator[str]:
        layout = self._located.layout
        unitless = [self._placed[key] for key, parsed in self.columns.items() if parsed.lacks_unit]
        for problem in (*layout.problems(), *(no_unit(placed.header, placed.column) for placed in unitless)):
            yield in_row(self._place, min(self._located.rows), problem)
        if not len(self._body.numbers) and not self._spec.may_be_empty:
            yield _("{file} has a header but no rows. Fill in the table.").format(file=self._place)
        if self._body.cut_short_at:
            message = _("the file ends in the middle of this row. Copy the file again, or complete the row.")
            yield in_row(self._place, self._body.cut_short_at, message)

    def _refuse_overflow(self, problems: Problems) -> None:
        message = _(
            'there are more cells than headers, from "{value}" on. If a value holds the separator, as a decimal comma '
            "does, put it in quotes; otherwise give the column a header."
        )
        overflowing = self._body.overflowing
        worded = (in_row(self._place, row, message.format(value=cell)) for row, cell in overflowing.items())
        problems.add_many(worded, len(overflowing))

    def _cell_problems(self, table: Table) -> Iterator[tuple[np.ndarray, str, str | Callable[[int], str]]]:
        rows = self._body.numbers
        # The cells of a row that overflows are under the wrong headers, so their faults would mislead.
        sound = ~np.isin(rows, list(self._body.overflowing))
        marks = {parsed.decimal for parsed in self.columns.values()}
        for key, parsed in self.columns.items():
            if parsed.point_may_group is not None and "," in marks and self._located.sheet.separator:
                parsed.refuse(parsed.point_may_group, ambiguous_number(), once=True)
            if self._spec[key].required:
                parsed.refuse(parsed.empty, _("the cell is empty. Fill it in, or delete the row."))
            merged = np.isin(rows, [row for row, shared in self._body.shared if shared == key])
            message = _("{value} is merged over several rows, and may be for each or for all. Give each row its own.")
            parsed.refuse(merged, message)
            yield from ((mask & sound, key, message) for mask, message in parsed.faults)
        yield from self._repeats(table)

    def _repeats(self, table: Table) -> Iterator[tuple[np.ndarray, str, Callable[[int], str]]]:
        keys = [key for key in self._spec.unique if key in self.columns]
        if not keys or any(self._spec[key].required and key not in self.columns for key in self._spec.unique):
            return
        known = ~np.logical_and.reduce([self.columns[key].empty for key in keys])
        for key in keys:
            for mask, _message in self.columns[key].faults:
                known &= ~mask
        values = table.frame[keys]
        repeated = values.duplicated().to_numpy() & known
        if not repeated.any():
            return
        groups = values.groupby(keys, dropna=False, sort=False).ngroup()
        shown = next((key for key in keys if self._spec[key].required), keys[0])
        also = ", ".join(in_quotes(table.headers[key]) for key in keys if key != shown)

        def message(row: int) -> str:
            first = str((groups == groups[row]).idxmax())
            if not also:
                text = _("{value} is already in row {row}. Delete one of the rows, or correct the value.")
            else:
                text = _("{value} is already in row {row}, with the same {columns}. Delete or correct one of the rows.")
            return text.replace("{row}", first).replace("{columns}", also)

        yield repeated, shown, message

    def _doubts(self) -> Iterator[str]:
        yield from (*self._located.sheet.doubts, *self._located.layout.doubts(), *self._body.doubts)
        # Where semicolons separate the cells, the decimal mark is seldom a point.
        if self._located.sheet.separator == ";" and all(parsed.decimal is None for parsed in self.columns.values()):
            message = _(
                'in the column "{column}", the point in numbers like {value} was read as a decimal mark. If it '
                'separates thousands, add decimal: "," to the table in the parameter file.'
            )
            for key, parsed in self.columns.items():
                if parsed.point_may_group is not None:
                    value = quoted(self._typed[key][parsed.point_may_group.argmax()])
                    yield message.format(column=quoted(self._placed[key].header), value=value)

    def _ignored(self) -> Iterator[str]:
        layout = self._located.layout
        ignored = layout.ignored
        for index, header in enumerate(layout.headers):
            if index in ignored:
                yield quoted(ignored[index])
            elif not header and self._body.filled_columns[index]:
                yield _("{column} (no header)").format(column=column_letters(index))

    def _reading(self) -> Reading:
        sheet = self._located.sheet
        return Reading(
            name=self._spec.name,
            title=_(self._spec.title),
            file=self._place,
            format=sheet.format,
            header_rows=(min(self._located.rows), max(self._located.rows)),
            columns=tuple(
                ColumnReading(each.header, key, each.column.title, how_read(each.column, each.unit, self.columns[key]))
                for key, each in self._placed.items()
            ),
            rows=len(self._body.numbers),
            sheet=sheet.name,
            encoding=sheet.encoding,
            separator=sheet.separator,
            decimal=_the_one(
                "." if parsed.point_may_group is not None else parsed.decimal for parsed in self.columns.values()
            ),
            date_order=_the_one(parsed.date_order for parsed in self.columns.values()) if sheet.separator else None,
            ignored=tuple(self._ignored()),
            skipped=self._body.skipped(),
            doubts=tuple(f"{self._place}: {doubt}" for doubt in self._doubts()),
        )


def check_header(located: Located) -> None:
    """Raise if there is no header to read the rows by."""
    if located.error:
        raise located.error
    place = located.sheet.place
    if not located.rows:
        raise InputError(_("{file} is empty. Put the table in it, with its header.").format(file=place))
    if not located.layout.placed:
        problems = [in_row(place, min(located.rows), problem) for problem in located.layout.problems()]
        message = _("{file} has none of the table's columns: {keys}. Add a header row.")
        keys = ", ".join(column.key for column in located.layout.names.spec.columns)
        raise InputError(*problems or [message.format(file=place, keys=keys)])


def in_row(place: str, row: int, problem: str) -> str:
    return _("{file}, row {row}: {problem}").format(file=place, row=row, problem=problem)


def _the_one(values: Iterable[str | None]) -> str | None:
    distinct = set(values) - {None}
    return distinct.pop() if len(distinct) == 1 else None
