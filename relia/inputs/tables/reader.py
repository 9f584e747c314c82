"""Reads the tables that a parameter file names."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

from relia.errors import InputError, Problems
from relia.inputs.columns import Kind, TableSpec
from relia.inputs.fields import TableSource
from relia.inputs.files import Files, display_name
from relia.inputs.tables import locate
from relia.inputs.tables.assembly import assemble
from relia.inputs.tables.body import Body
from relia.inputs.tables.draft import Draft, check_header
from relia.inputs.tables.formats import open_workbook, reading_workbook
from relia.inputs.tables.header import Located
from relia.inputs.tables.locate import Request
from relia.inputs.tables.parsed import Parsed
from relia.inputs.tables.preview import Preview, preview_of
from relia.inputs.tables.reading import Doubt, Reading
from relia.inputs.tables.sheet import Workbook
from relia.inputs.tables.table import Table
from relia.inputs.tables.zeros import restore_zeros


@dataclass
class _Part:
    """One sheet or file of a table, as far as it has been read."""

    request: Request
    file: str  # as `Files` knows it
    located: Located
    reading: Reading | None = None
    draft: Draft | None = None  # until the table is accepted


class TableReader:
    def __init__(self, files: Files) -> None:
        self.files = files
        self._parts: list[_Part] = []
        self._workbooks: dict[tuple[str, str | None], Workbook | None] = {}
        self._identifiers: dict[str, list[Parsed]] = defaultdict(list)

    @property
    def readings(self) -> list[Reading]:
        """Of each sheet or file that has been accepted so far. A sheet is left out only if no table has read it."""
        readings: list[Reading] = []
        for part in self._parts:
            if part.reading and (reading := self._with_other_sheets(part, part.reading)) not in readings:
                readings.append(reading)
        return readings

    def previews(self, rows: int = 200) -> list[Preview]:
        """Of each sheet or file that a table was looked for in, whether or not it was accepted."""
        return [
            preview_of(part.located, part.draft.reading() if part.draft else part.reading, self._sheets(part), rows)
            for part in self._parts
        ]

    def read(self, spec: TableSpec, source: TableSource) -> Table:
        """Raises InputError with every problem."""
        (table,) = self.read_together((spec, source))
        assert table is not None
        return table

    def read_together(self, *tables: tuple[TableSpec, TableSource | None]) -> list[Table | None]:
        """Read several tables, and report the problems of them all at once. A table with no source is None."""
        requests = {index: Request(spec, source) for index, (spec, source) in enumerate(tables) if source is not None}
        parts: dict[int, list[_Part]] = {}
        errors: dict[int, InputError] = {}
        for index, request in requests.items():
            try:
                parts[index] = self._drafted(
                    replace(request, others=[o for o in requests.values() if o is not request])
                )
            except InputError as error:
                errors[index] = error
        read: list[Table | None] = [None] * len(tables)
        for index, own in parts.items():
            try:
                read[index] = self._accept(own)
            except InputError as error:
                errors[index] = error
        problems = Problems()
        # Two tables in one damaged file have one problem.
        for distinct in {str(errors[index]): errors[index] for index in sorted(errors)}.values():
            problems.absorb(distinct)
        problems.raise_any()
        return read

    def search(self, spec: TableSpec, source: TableSource) -> Iterator[Located]:
        """The sheets that a table is on, for a method whose columns depend on what the file holds."""
        request = Request(spec, source)
        for file in self.files.matching(source.file):
            yield from self._locate(request, file)

    def sheet_names(self, file: str, encoding: str | None = None) -> Sequence[str]:
        """Empty for a file that is no workbook, or cannot be opened."""
        with suppress(InputError):
            if workbook := self._workbook(file, TableSource(file=file, encoding=encoding)):
                return workbook.names
        return ()

    def doubt(self, table: Table, message: str) -> None:
        """Warn of something in an accepted table that only its method can see."""
        part = next(part for part in reversed(self._parts) if part.located.sheet.place == table.origins[-1].place)
        assert part.reading
        part.reading = replace(part.reading, doubts=(*part.reading.doubts, Doubt(message).of(table.name)))

    def _drafted(self, request: Request) -> list[_Part]:
        problems, parts = Problems(), []
        for file in self.files.matching(request.source.file):
            try:
                for located in self._locate(request, file):
                    parts.append(_Part(request, file, located))
                    parts[-1].draft = self._draft(parts[-1])
            except InputError as error:
                problems.absorb(error.in_file(display_name(file)))
        self._parts += parts
        problems.raise_any()
        return parts

    def _workbook(self, file: str, source: TableSource) -> Workbook | None:
        if (file, source.encoding) not in self._workbooks:
            opened = open_workbook(self.files.read(file), display_name(file), source.encoding)
            self._workbooks[file, source.encoding] = opened and replace(opened, sheet=cache(opened.sheet))
        return self._workbooks[file, source.encoding]

    def _sheets(self, part: _Part) -> Sequence[str]:
        workbook = self._workbook(part.file, part.request.source)
        return workbook.names if workbook and part.located.sheet.name else ()

    def _locate(self, request: Request, file: str) -> list[Located]:
        sharing = [other for other in request.others if file in self.files.matching(other.source.file)]
        request = replace(request, sharing=sharing)
        if workbook := self._workbook(file, request.source):
            return locate.in_workbook(workbook, display_name(file), request)
        return [locate.in_text(self.files.read(file), display_name(file), request)]

    def _draft(self, part: _Part) -> Draft:
        spec, located = part.request.spec, part.located
        check_header(located)
        if located.sheet.separator:
            body = Body(located)
        else:
            with reading_workbook(display_name(part.file)):
                body = Body(located)
        draft = Draft(spec, part.request.source, located, body)
        for key, placed in located.layout.placed.items():
            if placed.column.kind is Kind.IDENTIFIER:
                self._identifiers[key].append(draft.columns[key])
        return draft

    def _accept(self, parts: Sequence[_Part]) -> Table:
        drafts = [part.draft for part in parts if part.draft]
        for draft in drafts:
            for key in draft.columns.keys() & self._identifiers.keys():
                restore_zeros(draft.columns[key], self._identifiers[key])
        table, readings = assemble(parts[0].request.spec, parts[0].request.source, drafts)
        for part, reading in zip(parts, readings, strict=True):
            part.reading, part.draft = reading, None
        return table

    def _with_other_sheets(self, part: _Part, reading: Reading) -> Reading:
        workbook = self._workbook(part.file, part.request.source)
        in_file = [each for each in self._parts if each.file == part.file]
        own = [each for each in in_file if each.request is part.request]
        if not workbook or len(workbook.names) == 1 or part is not own[-1]:
            return reading
        read = {each.located.sheet.name: each.request.spec for each in in_file}
        others, doubts = locate.other_sheets(workbook, [each.located for each in own], part.request, read)
        return replace(reading, other_sheets=others, doubts=(*reading.doubts, *doubts))
