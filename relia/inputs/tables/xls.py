"""Excel 95–2003 workbooks. Unlike calamine, xlrd tells an error cell from an empty one, and gives number formats."""

import io
from collections.abc import Iterator
from datetime import timedelta
from functools import partial

import xlrd

from relia.inputs.tables import encoding
from relia.inputs.tables.sheet import (
    Cell,
    Marks,
    Merge,
    Place,
    Row,
    Sheet,
    Workbook,
    as_shown,
    changes_meaning,
    in_batches,
)

_FIRST_UNICODE_VERSION = 80
_WESTERN = (None, 1252)  # what programs write, or leave out, whatever the text is in


def open_xls(data: bytes, file: str, stated: str | None) -> Workbook:
    book, code_page = _book(data, file, stated)
    codes = [getattr(book.format_map.get(style.format_key), "format_str", None) or "" for style in book.xf_list]
    meaningful = {style: code for style, code in enumerate(codes) if changes_meaning(code)}

    def value(cell: xlrd.sheet.Cell) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _date_or_duration(cell.value, codes[cell.xf_index or 0], book.datemode)
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            number = float(cell.value)
            return as_shown(number, meaningful[cell.xf_index]) if cell.xf_index in meaningful else number
        return str(cell.value).replace("\0", "")

    def rows(loaded: xlrd.sheet.Sheet) -> Iterator[Row]:
        for index in range(loaded.nrows):
            yield [*map(value, loaded.row(index)), *[""] * (loaded.ncols - loaded.row_len(index))]

    def sheet(name: str) -> Sheet:
        loaded = book.sheet_by_name(name)
        merges = [Merge(top + 1, left, bottom, right - 1) for top, bottom, left, right in loaded.merged_cells]
        marks = _marks(book, loaded)
        return Sheet(Place(file, name), "XLS", in_batches(partial(rows, loaded)), name, merges, code_page, marks=marks)

    return Workbook(book.sheet_names(), frozenset(each.name for each in book.sheets() if each.visibility), sheet)


def _marks(book: xlrd.Book, loaded: xlrd.sheet.Sheet) -> Marks:
    marks = Marks()
    for index, row in loaded.rowinfo_map.items():
        if row.hidden:
            marks.hide(index + 1, in_outline=row.outline_level > 0)
    fonts = {index for index, font in enumerate(book.font_list) if font.struck_out}
    styles = {index for index, style in enumerate(book.xf_list) if style.font_index in fonts}
    for index in range(loaded.nrows) if styles else ():
        cells = enumerate(loaded.row(index))
        marks.struck.update((index + 1, at) for at, cell in cells if cell.xf_index in styles and cell.value != "")
    for (index, at), runs in loaded.rich_text_runlist_map.items():
        if any(font in fonts for _start, font in runs):
            marks.struck.add((index + 1, at))
    return marks


def _book(data: bytes, file: str, stated: str | None) -> tuple[xlrd.Book, str | None]:
    """And its code page, if it is from before Excel 97 and so has one."""
    load = partial(
        xlrd.open_workbook, file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    with xlrd.open_workbook(
        file_contents=data, on_demand=True, encoding_override="latin-1", logfile=io.StringIO()
    ) as top:
        is_unicode, code_page = top.biff_version >= _FIRST_UNICODE_VERSION, top.codepage
    if is_unicode or (not stated and code_page not in _WESTERN):
        book = load()
        return book, None if is_unicode else book.encoding
    rows = (
        sheet.row_values(index) for sheet in load(encoding_override="latin-1").sheets() for index in range(sheet.nrows)
    )
    words = " ".join(cell for row in rows for cell in row if isinstance(cell, str)).replace("\0", "")
    codec = encoding.candidates(words.encode("latin-1"), file, stated)[0]
    return load(encoding_override=codec.codec), codec.title


def _date_or_duration(days: float, number_format: str, date_mode: int) -> Cell:
    try:
        if days < 1 or any(elapsed in number_format.lower() for elapsed in ("[h", "[m]", "[mm]", "[s")):
            return timedelta(milliseconds=round(days * 86_400_000))
        return xlrd.xldate_as_datetime(days, date_mode)
    except (OverflowError, ValueError):
        return days
