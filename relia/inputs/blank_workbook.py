"""A workbook to fill in: a sheet for each table, which the reader finds and understands as it is."""

import io
from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

from xlsxwriter import Workbook

from relia.inputs.columns import Column, Kind, TableSpec
from relia.inputs.tables.locate import sheet_name
from relia.inputs.tables.names import Names
from relia.inputs.tables.sheet import column_letters, in_quotes
from relia.inputs.tables.spelling import fold
from relia.inputs.tables.units import example_header
from relia.language import _, current_language

_LAST_ROW = 1_048_575
_LONGEST_INLINE_LIST = 255
_NO_CLOCK = datetime(2000, 1, 1)
_HEADER = {"bold": True, "text_wrap": True, "valign": "vcenter", "align": "center", "border": 1, "num_format": "@"}
_REQUIRED_FILL, _OPTIONAL_FILL = "#C9DAF0", "#F2F2F2"
_TEXT_WIDTH, _OTHER_WIDTH, _LINE_HEIGHT = 28, 18, 15


def blank_workbook(specs: Iterable[TableSpec]) -> bytes:
    """An XLSX file in the current language. The same tables give the same bytes."""
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": _NO_CLOCK})
        long_lists: list[list[str]] = []
        for spec in specs:
            _add_sheet(book, spec, long_lists)
        if long_lists:
            lists = book.add_worksheet("lists")
            lists.hide()
            for index, entries in enumerate(long_lists):
                for row, entry in enumerate(entries):
                    lists.write_string(row, index, entry)
    return file.getvalue()


def _add_sheet(book: Workbook, spec: TableSpec, long_lists: list[list[str]]) -> None:
    taken = {fold(sheet.name) for sheet in book.worksheets()}
    sheet = book.add_worksheet(spec.name if fold(sheet_name(spec)) in taken else sheet_name(spec))
    lines = 2
    for index, column in enumerate(spec.columns):
        header = _header(column, spec)
        needed = column.required or (column.key,) in spec.any_of
        fill = {"bg_color": _REQUIRED_FILL if needed else _OPTIONAL_FILL}
        width = max(_TEXT_WIDTH if column.kind is Kind.TEXT else _OTHER_WIDTH, *map(len, header.split())) + 2
        lines = max(lines, len(header) // (width - 6) + 1)
        sheet.set_column(index, index, width, book.add_format({"num_format": _number_format(column)}))
        sheet.write_string(0, index, header, book.add_format(_HEADER | fill))
        sheet.write_comment(0, index, _comment(column, spec), {"author": "relia", "x_scale": 2.2, "y_scale": 1.6})
        if rule := _validation(column, long_lists):
            sheet.data_validation(1, index, _LAST_ROW, index, rule)
    sheet.set_row(0, lines * _LINE_HEIGHT)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.set_paper(9)  # A4
    sheet.fit_to_pages(1, 0)


def _header(column: Column, spec: TableSpec) -> str:
    """The column's title; or its key, if another column goes by that title too."""
    header = example_header(column)
    return header if [match.column for match in Names(spec).matches(header)] == [column] else column.key


def _comment(column: Column, spec: TableSpec) -> str:
    about = _(column.about).removesuffix(".") + "." if column.about else ""
    group = next((group for group in spec.any_of if column.key in group), ())
    if column.required:
        need = _("Fill it in for every row.")
    elif len(group) > 1:
        titles = ", ".join(in_quotes(_header(spec[key], spec)) for key in group)
        need = _("Fill in at least one of these columns: {columns}.").format(columns=titles)
    else:
        need = "" if group else _("It may be left empty.")
    return "\n".join(filter(None, (about, need))) or column.title


def _number_format(column: Column) -> str:
    day = "dd\\.mm\\.yyyy" if current_language() == "ru" else "yyyy\\-mm\\-dd"
    # In a text cell, leading zeros stay, and what starts with = or - is not taken for a formula.
    formats = {Kind.IDENTIFIER: "@", Kind.TEXT: "@", Kind.DATE: day, Kind.TIMESTAMP: f"{day} hh:mm:ss"}
    return formats.get(column.kind, "General")


def _validation(column: Column, long_lists: list[list[str]]) -> dict[str, Any] | None:
    if column.kind in (Kind.DATE, Kind.TIMESTAMP):
        message = _("Type a date.")
        return {"validate": "date", "criteria": ">=", "value": date(1901, 1, 1), "error_message": message}
    if column.kind in (Kind.NUMBER, Kind.COUNT) and not column.signed:
        whole = column.kind is Kind.COUNT
        message = _("Type a whole number, 0 or more.") if whole else _("Type a number, 0 or more.")
        return {"validate": "integer" if whole else "decimal", "criteria": ">=", "value": 0, "error_message": message}
    if not (entries := _entries(column)):
        return None
    source: str | list[str] = entries
    if len(",".join(entries)) > _LONGEST_INLINE_LIST or not all(map(_is_safe_inline, entries)):
        letter = column_letters(len(long_lists))
        source = f"=lists!${letter}$1:${letter}${len(entries)}"
        long_lists.append(entries)
    strict = column.kind is not Kind.NUMBER_OR_CHOICE
    return {"validate": "list", "source": source, "show_error": strict, "error_message": _("Choose from the list.")}


def _entries(column: Column) -> list[str]:
    if column.kind is not Kind.YES_NO:
        return [column.choice_title(key) for key in column.choices]
    usual = ("да", "нет") if current_language() == "ru" else ("yes", "no")
    titled = all(len(column.choices.get(key, ())) > 1 for key in ("yes", "no"))
    return [column.choice_title(key) for key in ("yes", "no")] if titled else list(usual)


def _is_safe_inline(entry: str) -> bool:
    """An inline list is split at commas, and an entry picked from it is taken as if typed."""
    return not entry.startswith(("=", "+", "-", "@")) and not set(entry) & set(',;"')
