"""Reads the tables that a parameter file names."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from relia.errors import InputError, Problems
from relia.inputs.columns import Kind, TableSpec
from relia.inputs.fields import TableSource
from relia.inputs.files import Files, display_name
from relia.inputs.tables import locate
from relia.inputs.tables.body import Body
from relia.inputs.tables.draft import Draft, check_header
from relia.inputs.tables.formats import open_workbook, reading_workbook
from relia.inputs.tables.parsed import Parsed
from relia.inputs.tables.reading import Reading
from relia.inputs.tables.sheet import Workbook
from relia.inputs.tables.table import Table
from relia.inputs.tables.zeros import restore_zeros


class TableReader:
    def __init__(self, files: Files) -> None:
        self.files = files
        self.readings: list[Reading] = []
        self._identifiers: dict[str, list[Parsed]] = defaultdict(list)

    def read(self, spec: TableSpec, source: TableSource) -> Table:
        """Raises InputError with every problem."""
        (table,) = self.read_together((spec, source))
        assert table is not None
        return table

    def read_together(self, *tables: tuple[TableSpec, TableSource | None]) -> list[Table | None]:
        """Read several tables, and report the problems of them all at once. A table with no source is None."""
        requests = {index: (spec, source) for index, (spec, source) in enumerate(tables) if source is not None}
        workbooks: dict[str, Workbook | None] = {}
        drafts: dict[int, Draft] = {}
        errors: dict[int, InputError] = {}
        for index, request in requests.items():
            others = [other for other in requests.values() if other is not request and other[1].file == request[1].file]
            try:
                drafts[index] = self._draft(request, others, workbooks)
            except InputError as error:
                errors[index] = error
        read: list[Table | None] = [None] * len(tables)
        for index, draft in drafts.items():
            for key in draft.columns.keys() & self._identifiers.keys():
                restore_zeros(draft.columns[key], self._identifiers[key])
            try:
                read[index], reading = draft.finish()
            except InputError as error:
                errors[index] = error
            else:
                self.readings += [reading] if reading not in self.readings else []
        problems = Problems()
        # Two tables in one damaged file have one problem.
        for distinct in {str(errors[index]): errors[index] for index in sorted(errors)}.values():
            problems.absorb(distinct)
        problems.raise_any()
        return read

    def _draft(
        self, request: locate.Request, others: Sequence[locate.Request], workbooks: dict[str, Workbook | None]
    ) -> Draft:
        spec, source = request
        data, file = self.files.read(source.file), display_name(source.file)
        if source.file not in workbooks:
            opened = open_workbook(data, file)
            workbooks[source.file] = opened and replace(opened, sheet=cache(opened.sheet))
        if workbook := workbooks[source.file]:
            located = locate.in_workbook(workbook, file, request, others)
            check_header(located)
            with reading_workbook(file):
                body = Body(located)
        else:
            located = locate.in_text(data, file, spec, source)
            check_header(located)
            body = Body(located)
        draft = Draft(spec, source, located, body)
        for key, parsed in draft.columns.items():
            if spec[key].kind is Kind.IDENTIFIER:
                self._identifiers[key].append(parsed)
        return draft
