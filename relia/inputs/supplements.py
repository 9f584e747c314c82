"""The user's appendices and photographs. They are data, and come only from the parameter file's folder."""

import posixpath
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import PureWindowsPath

from relia.errors import InputError, Problems
from relia.inputs import markdown, pictures
from relia.inputs.common import ReportDetails
from relia.inputs.files import Files
from relia.inputs.issuing import Appendix
from relia.inputs.parameter_file import ParameterFile
from relia.inputs.pictures import Picture, picture_of
from relia.inputs.tables import delimited, encoding
from relia.inputs.tables.formats import open_workbook, reading_workbook
from relia.inputs.tables.sheet import Cell, Merge, Row, Sheet
from relia.language import _

_MAX_TEXT_BYTES = 2_000_000
_TEXT_SUFFIXES = (".md", ".markdown", ".txt")
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


@dataclass(frozen=True)
class Prose:
    tokens: list[markdown.Token]
    pictures: dict[str, Picture]  # by their addresses in the text


@dataclass(frozen=True)
class Grid:
    rows: list[list[Cell]]  # of one length
    merges: tuple[Merge, ...] = ()  # here rows count from 0


@dataclass(frozen=True)
class Supplements:
    """In the order of `report.appendices` and `report.photographs`."""

    appendices: tuple[Prose | Picture | Grid, ...] = ()
    photographs: tuple[Picture, ...] = ()


def read_supplements(file: ParameterFile, details: ReportDetails, files: Files) -> Supplements:
    problems = Problems()

    @contextmanager
    def reading(key: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            problems.add(file.problem(f"report.{key}", str(error)))

    appendices, photographs = [], []
    for position, appendix in enumerate(details.appendices):
        with reading(f"appendices.{position}.file"):
            appendices.append(_appendix(appendix, files))
    for position, photograph in enumerate(details.photographs):
        with reading(f"photographs.{position}"):
            content = _read(files, photograph.file, pictures.MAX_BYTES)
            photographs.append(picture_of(content, photograph.file, photograph=True))
    problems.raise_any()
    return Supplements(tuple(appendices), tuple(photographs))


def beside(name: str, address: str) -> str:
    """The name, from the parameter file's folder, of what the file `name` calls `address`."""
    address = address.replace("\\", "/")
    if re.match(r"[\w+.-]+:", address):
        return address
    return posixpath.normpath(posixpath.join(posixpath.dirname(name.replace("\\", "/")), address))


def _read(files: Files, name: str, limit: int) -> bytes:
    if not files.holds(name):
        message = _("{file} lies outside the parameter file's folder. Copy it there, and name the copy.")
        raise InputError(message.format(file=name[:200]))
    return files.read(name, limit=limit)


def _appendix(appendix: Appendix, files: Files) -> Prose | Picture | Grid:
    name, suffix = appendix.file, PureWindowsPath(appendix.file).suffix.lower()
    if suffix in pictures.SUFFIXES:
        return picture_of(_read(files, name, pictures.MAX_BYTES), name)
    if suffix in _TABLE_SUFFIXES:
        return _grid(_read(files, name, pictures.MAX_BYTES), appendix)
    if suffix in _TEXT_SUFFIXES:
        return _prose(_read(files, name, _MAX_TEXT_BYTES), appendix, files)
    message = _(
        "{file} cannot be an appendix. Give Markdown (.md), a picture (PNG, JPEG, SVG) or a table (CSV, XLSX, XLS, "
        "ODS). To attach it only, list it under extra_files."
    )
    raise InputError(message.format(file=name))


def _prose(content: bytes, appendix: Appendix, files: Files) -> Prose:
    try:
        text = content.decode(encoding.candidates(content, appendix.file, appendix.encoding)[0].codec)
    except (InputError, UnicodeError) as error:
        raise InputError(_("{file} is not text. Save it as UTF-8.").format(file=appendix.file)) from error
    if not text.strip("\ufeff \t\r\n"):
        raise _empty(appendix.file)
    tokens = markdown.parse(text.removeprefix("\ufeff"))
    shown = {}
    for address in markdown.picture_addresses(tokens):
        try:
            if (embedded := pictures.embedded(address)) is None:
                embedded = _read(files, beside(appendix.file, address), pictures.MAX_BYTES)
            shown[address] = picture_of(embedded, address[:200])
        except InputError as error:
            raise InputError(f"{appendix.file}: {error}") from error
    return Prose(tokens, shown)


def _grid(content: bytes, appendix: Appendix) -> Grid:
    name = appendix.file
    workbook = open_workbook(content, name)
    if workbook is None:
        return _trimmed(_text_rows(content, appendix), name)
    with reading_workbook(name):
        if appendix.sheet is None:
            offered = [title for title in workbook.names if title not in workbook.hidden]
        else:
            offered = [title for title in workbook.names if title.casefold() == appendix.sheet.casefold()]
        sheets = [sheet for sheet in map(workbook.sheet, offered) if any(map(_is_filled, sheet.rows()))]
        if len(sheets) != 1:
            message = _('{file}: name a sheet that holds a table, as "sheet". Its sheets are: {sheets}.')
            raise InputError(message.format(file=name, sheets=", ".join(workbook.names)))
        return _trimmed([list(row) for row in sheets[0].rows()], name, tuple(sheets[0].merges))


def _text_rows(content: bytes, appendix: Appendix) -> list[list[Cell]]:
    """With the separator that gives the most rows one width. A comma yields, since it may be a decimal mark."""
    likeliest = encoding.candidates(content, appendix.file, appendix.encoding)[0]
    delimited.check_size(content, appendix.file, likeliest)
    sheets = list(delimited.readings(content, appendix.file, likeliest))

    def regularity(sheet: Sheet) -> tuple[int, bool]:
        with suppress(InputError):
            widths = [len(row) for row in sheet.rows() if _is_filled(row)]
            if widths and widths[0] > 1:
                return widths.count(widths[0]), sheet.separator != ","
            if len(widths) > 2 and len(set(widths[1:])) == 1 and widths[1] > 1 and _has_words(sheet):
                return len(widths) - 1, sheet.separator != ","  # under a title
        return 0, sheet.separator != ","

    return [list(row) for row in max(sheets, key=regularity).rows()]


def _has_words(sheet: Sheet) -> bool:
    """In its second row, which is then a header and not a number with a decimal comma."""
    second = [row for row in sheet.rows() if _is_filled(row)][1]
    return any(letter.isalpha() for cell in second for letter in str(cell))


def _is_filled(row: Row) -> bool:
    return any(str(cell).strip() for cell in row)


def _trimmed(rows: list[list[Cell]], name: str, merges: tuple[Merge, ...] = ()) -> Grid:
    """Without the empty rows and columns around the table."""
    filled = [number for number, row in enumerate(rows) if _is_filled(row)]
    if not filled:
        raise _empty(name)
    used = {column for row in rows for column, cell in enumerate(row) if str(cell).strip()}
    top, left, width = filled[0], min(used), max(used) + 1
    rows = [[*row, *[""] * width][left:width] for row in rows[top : filled[-1] + 1]]
    moved = (Merge(one.top - 1 - top, one.left - left, one.bottom - 1 - top, one.right - left) for one in merges)
    return Grid(rows, tuple(merge for merge in moved if merge.top >= 0 and merge.left >= 0))


def _empty(name: str) -> InputError:
    return InputError(_("{file} is empty. Fill it in, or remove the appendix.").format(file=name))
