"""One sheet or file of a table, read but not yet accepted: its problems, its doubts and the account of it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from relia.errors import InputError, Problem, Problems
from relia.inputs.columns import Kind, TableSpec
from relia.inputs.fields import TableSource
from relia.inputs.quantities import Quantity
from relia.inputs.tables import calculated, ditto, identifiers, left_out, marks, selection, totals
from relia.inputs.tables.body import Body
from relia.inputs.tables.header import Located
from relia.inputs.tables.layout import Placed, no_unit
from relia.inputs.tables.numbers import ambiguous_number
from relia.inputs.tables.parsed import DASHES, Parsed
from relia.inputs.tables.reading import ColumnReading, Doubt, Reading
from relia.inputs.tables.sheet import Place, column_letters, quoted
from relia.inputs.tables.stated import not_a_column
from relia.inputs.tables.strays import drop_strays
from relia.inputs.tables.table import Origin, Table
from relia.inputs.tables.units import unit_text
from relia.inputs.tables.values import absent_column, as_frame, how_read, read_column
from relia.inputs.tables.words import settle_dashes
from relia.language import N_, _

COUNT_OF_NONE = N_("a count of 0")
_KILOMETRE = Quantity(1, "km")


class Draft:
    def __init__(self, spec: TableSpec, source: TableSource, located: Located, body: Body) -> None:
        self._spec, self._source, self.located, self._body = spec, source, located, body
        self._layout, self._place, self._placed = located.layout, located.sheet.place, located.layout.placed
        self._notes: dict[str, list[str]] = defaultdict(list)
        self._orphans: dict[str, np.ndarray] = {}  # the rows whose ditto mark has nothing above it
        self.selected: set[tuple[str, str]] = set()  # the names and values of `where` that some row has
        self.unselected = 0  # how many rows it left out
        self._ledger: totals.Ledger | None = None  # kept only where there are totals to check
        self._read_cells()
        if self._sort_out():
            self._read_cells()
        if spec.expands and "count" in self.columns and (none := self.columns["count"].values == 0).any():
            body.drop_all(none & ~self.columns["count"].faulty, COUNT_OF_NONE)
            self._read_cells()

    def _read_cells(self) -> None:
        self._typed = self._body.columns()
        self.columns = {
            key: read_column(self._typed[key], placed.column, placed.unit, self._source)
            for key, placed in self._placed.items()
        }
        for key, placed in self._placed.items():
            self.columns[key].notes += filter(None, self._notes[key])
            if placed.column.kind is Kind.YES_NO:
                settle_dashes(self.columns[key], placed.column, has_fallback=placed.column.overrides in self._placed)
        if self._spec.counts_only and {"count", self._spec.counts_only[0]} <= self.columns.keys():
            key, choice = self._spec.counts_only
            counts = self.columns["count"].values
            counts[(self.columns[key].values != choice) & (counts == 0)] = 1
        for key, terms in self._layout.calculated.items():
            keys, column = [term for _sign, term in terms], self._spec[key]
            if terms[-1][0] < 0 and any(self.columns[term].faults for term in keys):
                moments = calculated.as_moments([self._typed[term] for term in keys], column, self._source.date_order)
                self.columns |= zip(keys, moments or (), strict=False)
            self.columns[key] = calculated.calculate([(sign, self.columns[term]) for sign, term in terms], column)

    def _sort_out(self) -> bool:
        """Keep the rows that are wanted records, and make each cell say what it means. True if anything changed."""
        body, layout, rows = self._body, self._layout, len(self._body.numbers)
        marked = [
            key
            for key, placed in self._placed.items()
            if ditto.find_dittos(self._typed[key], placed.column.kind, self.columns[key])
        ]
        drop_strays(body, layout, self.columns)
        cells = body.columns()
        for key in marked:
            note, orphans = ditto.fill_dittos(cells[key])
            self._notes[key].append(note)
            self._orphans[key] = body.numbers[orphans]
        for name, meanings in self._source.values.items():
            matches = layout.names.matches(name)
            if not matches and name not in layout.filters:
                layout.faults.append(not_a_column(layout.names, "values", name))
            elif (key := layout.filters.get(name) or matches[0].column.key) in cells:
                self._notes[key].append(selection.replace_codes(cells[key], meanings))
        has_changed = bool(marked or self._source.values) or len(body.numbers) != rows
        if body.totals and has_changed:
            self._read_cells()
            has_changed = False
        records = len(body.numbers)
        if body.totals:
            self._ledger = totals.Ledger(body.numbers, self.columns, body.breaks())
        if layout.filters:
            self.selected = selection.select_rows(body, layout, self._source)
            self.unselected = records - len(body.numbers)
        return has_changed or self.unselected > 0

    def check_totals(self, parts: Sequence["Draft"]) -> None:
        """`parts` are all the sheets and files of the table."""
        if self._ledger:
            others = [part._all_records() for part in parts if part is not self]
            self._body.doubts += totals.doubts(self._body, self._layout, self._ledger, others)

    def _all_records(self) -> totals.Ledger:
        return self._ledger or totals.Ledger(self._body.numbers, self.columns, self._body.numbers[:0])

    def table(self, problems: Problems) -> Table:
        """The rows as they stand. Where a problem has been added, their values mean nothing."""
        rows = self._body.numbers
        columns = {
            column.key: self.columns.get(column.key) or absent_column(column, len(rows), self._source)
            for column in self._spec.columns
        }
        headers = {key: quoted(placed.header) for key, placed in self._placed.items()}
        typed = dict(self._typed)
        for key, terms in self._layout.calculated.items():
            signed = (f"{'+' if sign > 0 else '−'} {headers[term]}" for sign, term in terms)
            headers[key] = " ".join(signed).removeprefix("+ ")
            typed[key] = np.where(columns[key].empty, "", columns[key].values.astype(object))
        table = Table(as_frame(columns, rows), self._place, headers, typed, origins=(Origin(self._place, headers),))
        for problem in self._table_problems():
            problems.add(problem)
        self._refuse_overflow(problems)
        table.refuse_all(problems, self._cell_problems())
        return table

    def _table_problems(self) -> Iterator[str]:
        unitless = [self._placed[key] for key, parsed in self.columns.items() if parsed.lacks_unit]
        for problem in (*self._layout.problems(), *(no_unit(placed.header, placed.column) for placed in unitless)):
            yield in_row(self._place, min(self.located.rows), problem)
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

    def _cell_problems(self) -> Iterator[tuple[np.ndarray, str, str]]:
        rows, repeated = self._body.numbers, self._source.repeated
        # The cells of a row that overflows are under the wrong headers, so their faults would mislead.
        sound = ~np.isin(rows, list(self._body.overflowing))
        marks = {parsed.decimal for parsed in self.columns.values()}
        required = {column.key for column in self._spec.columns if column.required}
        if repeated and self._spec.unique:  # another row of the same identifier may have the value
            required.intersection_update(self._spec.unique)
        for key, parsed in self.columns.items():
            if parsed.point_may_group is not None and "," in marks:
                parsed.refuse(parsed.point_may_group, ambiguous_number(), once=True)
            if key in required:
                parsed.refuse(parsed.empty, empty_cell())
            if shared := [row for row, merged in self._body.shared if merged == key and repeated != "same"]:
                message = _(
                    "{value} is merged over several rows, and may be for each or for all. Give each row its own."
                )
                parsed.refuse(np.isin(rows, shared), message)
            if key in self._orphans:
                orphans = np.isin(rows, self._orphans[key])
                parsed.faults = [(mask & ~orphans, message) for mask, message in parsed.faults]
                parsed.refuse(orphans, _('"{value}" stands for the cell above, which has no value. Write the value.'))
            yield from ((mask & sound, key, message) for mask, message in parsed.faults)

    def _doubts(self) -> Iterator[str]:
        sheet = self.located.sheet
        yield from (*sheet.doubts, *left_out.column_doubts(self.located, self._body.sample), *self._body.doubts)
        yield from () if self._source.repeated == "sum" else left_out.about_daily_figures(self._layout)
        yield from identifiers.doubts(self._layout, self.columns, self._body.numbers)
        yield from self._about_dashes()
        for number, row in self.located.above.items():
            if left_out.is_like_a_record(row, self.located):
                message = _("row {row} is above the header and was skipped, but looks like a record. Move it down.")
                yield message.format(row=number)
                break
        for key, parsed in self.columns.items():
            yield from (doubt.replace("{column}", quoted(self._placed[key].header)) for doubt in parsed.doubts)
        if not any(parsed.decimal == "." for parsed in self.columns.values()):
            message = _(
                'in the column "{column}", the point in numbers like {value} was read as a decimal mark. If it '
                'separates thousands, add decimal: "," to the table in the parameter file; if not, add decimal: ".".'
            )
            for key, parsed in self.columns.items():
                # Between commas the point is all but sure to be decimal. Yet nobody keeps runs to the metre.
                is_unsure = sheet.separator != "," or (key in self._placed and self._placed[key].unit == _KILOMETRE)
                if parsed.point_may_group is not None and is_unsure:
                    value = quoted(self._typed[key][parsed.point_may_group.argmax()])
                    yield message.format(column=quoted(self._placed[key].header), value=value)

    def _about_dashes(self) -> Iterator[str]:
        """An empty count is 1, while a statistical form has a dash for none."""
        if "count" not in self._placed or self._spec.counts_only:
            return
        rows = np.flatnonzero(self.columns["count"].empty)
        cells = self._typed["count"][rows]
        if (cells != "").any() and (dashes := [text for text in map(quoted, set(cells)) if text and text in DASHES]):
            message = _(
                'in the column "{column}", a dash was read as no entry, which counts as 1. If it means none, add '
                "{setting} to the table in the parameter file; if not, write 1."
            )
            setting = f'values: {{count: {{"{min(dashes)}": 0}}}}'
            yield message.format(column=quoted(self._placed["count"].header), setting=setting)

    def _ignored(self) -> Iterator[str]:
        ignored = self._layout.ignored
        for index, header in enumerate(self._layout.headers):
            if index in ignored:
                yield quoted(ignored[index])
            elif not header and self._body.filled_columns[index]:
                yield _("{column} (no header)").format(column=column_letters(index))

    def _column_reading(self, key: str, placed: Placed, parsed: Parsed) -> ColumnReading:
        how, own = how_read(placed.column, placed.unit, parsed), key.partition("#")[0]
        if own in self._layout.calculated:
            signs = {term: sign for sign, term in self._layout.calculated[own]}
            role = _("the reading at the end") if signs.get(key, 1) > 0 else _("the reading at the start")
            how += "; " + (role if min(signs.values()) < 0 else _("a term of the sum"))
        shown = own if own in self._layout.calculated or key.startswith("where#") else key
        unit = unit_text(placed.unit) if placed.unit else None
        return ColumnReading(placed.header, shown, placed.column.title, how, placed.index, unit)

    def reading(self) -> Reading:
        sheet, columns = self.located.sheet, self.columns
        steps, of_marks = marks.of_rows_read(self.located, self._body.numbers)
        if left := [quoted(header) for index, header in self._layout.ignored.items() if index in self._layout.left_out]:
            steps.append((_("Columns that the parameter file leaves out"), "; ".join(left)))
        if self._layout.filters:
            steps.append((_("Rows selected"), selection.worded(self._layout, self._source)))
        doubts = (doubt if isinstance(doubt, Doubt) else Doubt(doubt) for doubt in (*self._doubts(), *of_marks))
        return Reading(
            name=self._spec.name,
            title=_(self._spec.title),
            file=self._place,
            format=sheet.format,
            header_rows=(min(self.located.rows), max(self.located.rows)),
            columns=tuple(self._column_reading(key, each, columns[key]) for key, each in self._placed.items()),
            rows=len(self._body.numbers),
            sheet=sheet.name,
            encoding=sheet.encoding,
            separator=sheet.separator,
            decimal=_the_one("." if each.point_may_group is not None else each.decimal for each in columns.values()),
            date_order=_the_one(parsed.date_order for parsed in columns.values()) if sheet.separator else None,
            ignored=tuple(self._ignored()),
            skipped=self._body.skipped(),
            doubts=tuple(doubt.of(self._place) for doubt in doubts),
            steps=tuple(steps),
        )


def check_header(located: Located) -> None:
    """Raise if there is no header to read the rows by."""
    if located.error:
        raise located.error
    place = located.sheet.place
    if not located.rows:
        raise InputError(_("{file} is empty. Put the table in it, with its header.").format(file=place))
    if not located.layout.placed:
        problems: list[str] = [in_row(place, min(located.rows), problem) for problem in located.layout.problems()]
        message = _("{file} has none of the table's columns: {keys}. Add a header row.")
        keys = ", ".join(column.key for column in located.layout.names.spec.columns)
        raise InputError(*problems or [message.format(file=place, keys=keys)])


def empty_cell() -> str:
    return _("the cell is empty. Fill it in, or delete the row.")


def in_row(place: Place, row: int, problem: str) -> Problem:
    text = _("{file}, row {row}: {problem}").format(file=place, row=row, problem=problem)
    return Problem(text, message=problem, file=place.file, sheet=place.sheet, row=row)


def _the_one(values: Iterable[str | None]) -> str | None:
    distinct = set(values) - {None}
    return distinct.pop() if len(distinct) == 1 else None
