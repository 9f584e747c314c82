import io
import zipfile
from dataclasses import replace
from datetime import datetime

import openpyxl
import pandas as pd
import pytest

from relia.inputs.blank_workbook import blank_workbook
from relia.inputs.columns import Column, Kind, TableSpec
from relia.inputs.fields import TableSource
from relia.language import speaking
from tests.inputs.tables.samples import CARS, FAILURES, STATES, read, reader_of, saved

TYPED = {
    Kind.IDENTIFIER: "007",
    Kind.TEXT: "a, b",
    Kind.NUMBER: 1.5,
    Kind.COUNT: 2,
    Kind.DATE: datetime(2024, 3, 4),
    Kind.TIMESTAMP: datetime(2024, 3, 4, 5, 6),
    Kind.NUMBER_OR_CHOICE: -2.5,
}


def opened(*specs):
    return openpyxl.load_workbook(io.BytesIO(blank_workbook(specs)))


def drop_down(sheet, index):
    cell = sheet.cell(2, index + 1).coordinate
    return next(rule for rule in sheet.data_validations.dataValidation if cell in rule.sqref).formula1


@pytest.mark.parametrize("language", ["en", "ru"])
def test_filled_in_it_reads_back_with_no_options(language):
    specs = (CARS, FAILURES, STATES)
    with speaking(language):
        book = opened(*specs)
    for spec, sheet in zip(specs, book, strict=True):
        last_choices = {index for index, column in enumerate(spec.columns) if column.kind not in TYPED}
        sheet.append(
            drop_down(sheet, index).strip('"').split(",")[-1] if index in last_choices else TYPED[column.kind]
            for index, column in enumerate(spec.columns)
        )
    reader = reader_of(log=saved(book))
    expected = TYPED | {Kind.CHOICE: "operation", Kind.YES_NO: False}
    for spec in specs:
        row = reader.read(spec, TableSource(file="log")).frame.loc[2]
        assert [row[column.key] for column in spec.columns] == [expected[column.kind] for column in spec.columns]
    assert not any(reading.doubts or reading.ignored for reading in reader.readings)


def test_the_sheet_guides_whoever_fills_it():
    with speaking("ru"):
        sheet = opened(FAILURES).active
    assert [cell.value for cell in sheet[1]][:3] == ["Номер вагона", "Дата", "Пробег, км"]
    assert sheet["C1"].comment.text.startswith("Since the test began.")
    assert sheet.freeze_panes == "A2"
    assert [sheet.column_dimensions[letter].number_format for letter in "AB"] == ["@", "dd\\.mm\\.yyyy"]
    assert drop_down(sheet, 6) == '"учитываемый,не учитываемый"'


def test_left_blank_it_is_an_empty_table():
    assert isinstance(frame := read(blank_workbook([CARS, FAILURES])), pd.DataFrame)
    assert frame.empty


def test_the_bytes_hold_no_clock():
    data = blank_workbook([CARS, FAILURES])
    archive = zipfile.ZipFile(io.BytesIO(data))
    assert data == blank_workbook([CARS, FAILURES])
    assert {member.date_time[0] for member in archive.infolist()} == {1980}
    assert archive.read("docProps/core.xml").count(b"2000-01-01T00:00:00Z") == 2


def test_no_text_becomes_a_formula():
    column = Column("x", Kind.CHOICE, ("=1+1",), ("=1+1",), choices={"a": ("=cmd()", "а"), "b": ("b, c", "б")})
    book = opened(TableSpec("t", "[a]/b: a title far too long for a sheet", (column,)))
    assert book.sheetnames == ["a b a title far too long for a", "lists"]
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert [(cell.value, cell.data_type) for cell in cells] == [("=1+1", "s"), ("=cmd()", "s"), ("b, c", "s")]
    assert drop_down(book.active, 0) == "lists!$A$1:$A$2"


def test_columns_and_tables_that_share_a_title_are_named_by_their_keys():
    twins = TableSpec("a", "Log", tuple(Column(key, Kind.TEXT, ("Note",), ("Заметка",)) for key in ("x", "y")))
    book = opened(twins, replace(twins, name="b"))
    assert book.sheetnames == ["Log", "b"]
    assert [cell.value for cell in book["b"][1]] == ["x", "y"]
