"""Finds a table in its file: the sheet of a workbook, or the encoding and separator of text."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from relia.errors import InputError
from relia.inputs.columns import TableSpec
from relia.inputs.fields import TableSource
from relia.inputs.tables import delimited, encoding
from relia.inputs.tables.formats import reading_workbook
from relia.inputs.tables.header import SEARCHED_ROWS, TALLEST, Located, find_header
from relia.inputs.tables.left_out import looks_like
from relia.inputs.tables.names import Names
from relia.inputs.tables.reading import Doubt
from relia.inputs.tables.sheet import Workbook, in_yaml, listed
from relia.inputs.tables.spelling import fold
from relia.language import LANGUAGES, _, speaking

ALL_SHEETS = "*"
LONGEST_SHEET_NAME = 31


@dataclass(frozen=True)
class Request:
    spec: TableSpec
    source: TableSource
    others: Sequence["Request"] = ()  # the tables that are read with it
    sharing: Sequence["Request"] = ()  # those of them that the same file holds

    def names(self) -> Names:
        return Names(self.spec, [other.spec for other in self.others], {other.spec.name for other in self.sharing})


def in_text(data: bytes, file: str, request: Request) -> Located:
    source = request.source
    candidates = encoding.candidates(data, file, source.encoding)
    delimited.check_size(data, file, candidates[0])
    names = request.names()
    # Most headers are at the top, and each wrong encoding or separator would be searched to the full depth.
    for depth in (2 * TALLEST, SEARCHED_ROWS):
        found = [_with_best_separator(data, file, candidate, names, source, depth) for candidate in candidates]
        best = max(found, key=lambda located: located.rank)
        if best.layout.is_complete and len(best.above) <= TALLEST:
            break
    tied = [candidate for candidate, located in zip(candidates, found, strict=True) if located.rank == best.rank]
    if len(tied) > 1 and tied[0].likelihood - tied[1].likelihood < encoding.CLEAR_LEAD:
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
    return replace(best, sheet=replace(best.sheet, doubts=(Doubt(doubt, matters=False),)))


def _with_best_separator(
    data: bytes, file: str, candidate: encoding.Candidate, names: Names, source: TableSource, depth: int
) -> Located:
    found = [find_header(sheet, names, source, depth) for sheet in delimited.readings(data, file, candidate)]
    return max(found, key=lambda located: (located.rank, bool(located.error), len(located.layout.headers)))


def in_workbook(workbook: Workbook, file: str, request: Request) -> list[Located]:
    search, stated = _searcher(workbook, file), request.source.sheet
    shown = [name for name in workbook.names if name not in workbook.hidden] or workbook.names
    if not shown:
        raise encoding.not_a_table(file)
    if stated is not None and stated != ALL_SHEETS:
        names = [_stated_sheet(workbook, file, name) for name in ([stated] if isinstance(stated, str) else stated)]
        return [search(name, request) for name in dict.fromkeys(names)]
    own = [search(name, request) for name in shown if fold(name) in _sheet_names(request.spec)]
    if len(own) == 1 and own[0].layout.placed and stated is None:
        return own
    found = {name: search(name, request) for name in shown}
    best = max(found.values(), key=lambda located: located.rank)
    if len(found) == 1 or not best.layout.is_complete:
        return [best]

    def suits_another_table(name: str) -> bool:  # a failure log has all the columns of a list of cars, and more
        # Where both tables are picked out of the same rows, every sheet holds both.
        rivals = (
            other
            for other in request.sharing
            if not (stated == other.source.sheet == ALL_SHEETS and _picks(other, request))
        )
        rank, rival = found[name].rank, max((search(name, other).rank for other in rivals), default=(False, 0))
        return rival > rank or rival == rank < best.rank

    complete = [name for name in shown if found[name].layout.is_complete]
    free = [name for name in complete if not suits_another_table(name)]
    if len(complete) == 1 and not free and any(_picks(other, request) for other in request.sharing):
        free = complete
    if not free or (len(free) > 1 and stated is None):
        message = _(
            '{file}: the table "{table}" could be on any of the sheets {sheets}. If it goes on over them all, add '
            "{every} to the table in the parameter file; otherwise name the right one, as in {one}."
        )
        names = free or complete
        every, one = f"sheet: {in_yaml(names)}", f"sheet: {in_yaml(names[:1])}"
        raise InputError(message.format(file=file, table=request.spec.name, sheets=listed(names), every=every, one=one))
    return [found[name] for name in free]


def other_sheets(
    workbook: Workbook, own: Sequence[Located], request: Request, read: Mapping[str | None, TableSpec]
) -> tuple[tuple[tuple[str, str], ...], list[Doubt]]:
    """Why each other sheet is not in the table, and a doubt of those that look like more of it.

    `read` has the sheets that any table took. A list under `sheet` says that the others are not wanted.
    """
    file, taken = own[0].sheet.place.file, [located.sheet.name or "" for located in own]
    search, reasons, alike = _searcher(workbook, file), [], []
    for name in (name for name in workbook.names if name not in taken):
        if name in read:
            reasons.append((name, _('read as the table "{table}"').format(table=_(read[name].title))))
            continue
        try:
            other = search(name, request)
            # A second log has the columns of the list of cars too.
            is_alike = looks_like(other, own[0]) and all(search(name, o).rank <= other.rank for o in request.others)
        except InputError:
            reasons.append((name, _("could not be read")))
            continue
        reason = _("left out, though it is like this table") if is_alike else _("not this table")
        reason = reason if other.rows else _("empty")
        reasons.append((name, _("hidden; {reason}").format(reason=reason) if name in workbook.hidden else reason))
        alike += [name] if is_alike else []
    if not alike or isinstance(request.source.sheet, list):
        return tuple(reasons), []
    message = _(
        'what is on {sheets} was left out, though it looks like more of the table "{table}". To read it too, add '
        "{every} to the table in the parameter file; if it does not belong, add {one}."
    )
    every, one = f"sheet: {in_yaml([*taken, *alike])}", f"sheet: {in_yaml(taken)}"
    doubt = Doubt(message.format(sheets=listed(alike), table=request.spec.name, every=every, one=one))
    return tuple(reasons), [doubt.of(file)]


def _picks(*requests: Request) -> bool:
    return any(request.source.repeated == "same" for request in requests)


def _searcher(workbook: Workbook, file: str) -> Callable[[str, Request], Located]:
    def search(name: str, request: Request) -> Located:
        with reading_workbook(file):
            return find_header(workbook.sheet(name), request.names(), request.source)

    return search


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
