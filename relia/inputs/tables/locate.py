"""Finds a table in its file: the sheet of a workbook, or the encoding and separator of text."""

import re
from collections.abc import Sequence
from dataclasses import replace

from relia.errors import InputError
from relia.inputs.columns import TableSpec
from relia.inputs.fields import TableSource
from relia.inputs.tables import delimited, encoding
from relia.inputs.tables.formats import reading_workbook
from relia.inputs.tables.header import SEARCHED_ROWS, TALLEST, Located, find_header
from relia.inputs.tables.layout import listed
from relia.inputs.tables.names import Names
from relia.inputs.tables.sheet import Workbook
from relia.inputs.tables.spelling import fold
from relia.language import LANGUAGES, _, speaking

Request = tuple[TableSpec, TableSource]
LONGEST_SHEET_NAME = 31
_CLEAR_LEAD = 3.0  # of one code page's likelihood over the next: about 20 to 1


def in_text(data: bytes, file: str, spec: TableSpec, source: TableSource) -> Located:
    candidates = encoding.candidates(data, file, source.encoding)
    delimited.check_size(data, file, candidates[0])
    names = Names(spec)
    # Most headers are at the top, and each wrong encoding or separator would be searched to the full depth.
    for depth in (2 * TALLEST, SEARCHED_ROWS):
        found = [_with_best_separator(data, file, candidate, names, source, depth) for candidate in candidates]
        best = max(found, key=lambda located: located.rank)
        if best.layout.is_complete and len(best.titles) <= TALLEST:
            break
    tied = [candidate for candidate, located in zip(candidates, found, strict=True) if located.rank == best.rank]
    if len(tied) > 1 and tied[0].likelihood - tied[1].likelihood < _CLEAR_LEAD:
        doubt = _(
            "it was read as {encoding}, but has too little text to rule out {other}. If its letters come out wrong, "
            'give its "encoding" in the parameter file.'
        ).format(encoding=tied[0].title, other=tied[1].title)
    elif tied[0].is_garbled:
        doubt = _("it was read as {encoding}, but its text looks garbled. If it is, save the file as UTF-8.").format(
            encoding=tied[0].title
        )
    else:
        return best
    return replace(best, sheet=replace(best.sheet, doubts=(doubt,)))


def _with_best_separator(
    data: bytes, file: str, candidate: encoding.Candidate, names: Names, source: TableSource, depth: int
) -> Located:
    found = [find_header(sheet, names, source.columns, depth) for sheet in delimited.readings(data, file, candidate)]
    return max(found, key=lambda located: (located.rank, bool(located.error), len(located.layout.headers)))


def in_workbook(workbook: Workbook, file: str, request: Request, others: Sequence[Request]) -> Located:
    """`others` are the other tables that the same workbook holds."""
    spec, source = request

    def search(name: str, request: Request = request) -> Located:
        with reading_workbook(file):
            return find_header(workbook.sheet(name), Names(request[0]), request[1].columns)

    if source.sheet is not None:
        return search(_stated_sheet(workbook, file, source.sheet))
    shown = [name for name in workbook.names if name not in workbook.hidden] or workbook.names
    if not shown:
        raise encoding.not_a_table(file)
    own = [search(name) for name in shown if fold(name) in _sheet_names(spec)]
    if len(own) == 1 and own[0].layout.placed:
        return own[0]
    found = {name: search(name) for name in shown}
    best = max(found.values(), key=lambda located: located.rank)
    if len(found) == 1 or not best.layout.is_complete:
        return best

    def suits_another_table(name: str) -> bool:  # a failure log has all the columns of a list of cars, and more
        rank, rival = found[name].rank, max((search(name, other).rank for other in others), default=(False, 0))
        return rival > rank or rival == rank < best.rank

    free = [name for name in shown if found[name].layout.is_complete and not suits_another_table(name)]
    if len(free) != 1:
        message = _(
            '{file}: the table "{table}" could be on any of the sheets {sheets}. Give its "sheet" in the '
            "parameter file."
        )
        raise InputError(message.format(file=file, table=spec.name, sheets=listed(free or shown)))
    return found[free[0]]


def sheet_name(spec: TableSpec) -> str:
    """The table's title, as far as a sheet's name can hold it."""
    name = " ".join(re.sub(r"[\[\]:*?/\\']", " ", _(spec.title)).split())
    if len(name) > LONGEST_SHEET_NAME:
        name = name[: LONGEST_SHEET_NAME + 1].rpartition(" ")[0]
    return name or spec.name[:LONGEST_SHEET_NAME]


def _sheet_names(spec: TableSpec) -> set[str]:
    names = {spec.name, sheet_name(spec)}
    for language in LANGUAGES:
        with speaking(language):
            names.add(sheet_name(spec))
    return set(map(fold, names))


def _stated_sheet(workbook: Workbook, file: str, stated: str) -> str:
    alike = [name for name in workbook.names if fold(name) == fold(stated)]
    if stated in workbook.names or len(alike) == 1:
        return stated if stated in workbook.names else alike[0]
    message = _('{file} has no sheet "{sheet}". Its sheets are: {sheets}. Correct "sheet" in the parameter file.')
    raise InputError(message.format(file=file, sheet=stated, sheets=listed(workbook.names)))
