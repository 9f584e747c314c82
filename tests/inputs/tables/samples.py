"""Tables to read in tests, and writers of the files that hold them."""

import io
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from relia.errors import InputError
from relia.inputs.columns import Column, Kind, TableSpec
from relia.inputs.fields import TableSource
from relia.inputs.files import Files
from relia.inputs.tables import TableReader
from relia.methods.freight_car import tables as freight_car

CAR = Column("car", Kind.IDENTIFIER, ("Car", "Car number"), ("Номер вагона", "Сетевой № вагона"), required=True)
RUN = Column(
    "run_km",
    Kind.NUMBER,
    ("Run", "Mileage"),
    ("Пробег", "Наработка", "Фактическая наработка с даты начала эксплуатационных испытаний"),
    about="Since the test began.",
    unit="km",
)
OPERATING = Column("operating_h", Kind.NUMBER, ("Operating time",), ("Наработка",), unit="h")
CARS = TableSpec(
    "cars",
    "Cars",
    (CAR, RUN, OPERATING, Column("depot", Kind.TEXT, ("Depot",), ("Депо",))),
    any_of=(("run_km", "operating_h"),),
    unique=("car",),
)
FAILURES = TableSpec(
    "failures",
    "Failure log",
    (
        CAR,
        Column("date", Kind.DATE, ("Date",), ("Дата", "Дата возникновения отказа")),
        RUN,
        Column("part", Kind.TEXT, ("Part",), ("Узел",)),
        Column(
            "restoration_h",
            Kind.NUMBER,
            ("Restoration time", "Restoration"),
            ("Время восстановления", "Фактическое время восстановления"),
            unit="h",
        ),
        Column(
            "class",
            Kind.CHOICE,
            ("Class",),
            ("Вид отказа",),
            choices={"design": ("design", "конструктивный"), "operation": ("operational", "эксплуатационный")},
        ),
        Column(
            "counted",
            Kind.YES_NO,
            ("Counted",),
            ("Оценка отказа",),
            choices={"yes": ("yes", "учитываемый"), "no": ("no", "не учитываемый")},
        ),
        Column("count", Kind.COUNT, ("Count",), ("Количество",)),
    ),
    may_be_empty=True,
)
STATES = TableSpec(
    "states",
    "States",
    (
        Column("flight", Kind.IDENTIFIER, ("Flight",), ("Полёт",), required=True),
        Column("time_s", Kind.NUMBER, ("Time",), ("Время",), unit="s"),
        Column("time", Kind.TIMESTAMP, ("Timestamp",), ("Дата и время",)),
        Column(
            "lateral_m",
            Kind.NUMBER_OR_CHOICE,
            ("lateral_m",),
            ("lateral_m",),
            signed=True,
            choices={"emergency": ("emergency", "аварийная", "АС")},
        ),
    ),
    any_of=(("time_s", "time"),),
)


def reader_of(**files):
    named = {name: data.encode() if isinstance(data, str) else data for name, data in files.items()}
    return TableReader(Files(Path(), only=named))


def read_with_account(data, spec=FAILURES, **options):
    reader = reader_of(log=data)
    return reader.read(spec, TableSource(file="log", **options)), reader.readings[0]


def read(data, spec=FAILURES, **options):
    return read_with_account(data, spec, **options)[0].frame


def doubts(data, spec=freight_car.CARS, **options):
    return " ".join(read_with_account(data, spec, **options)[1].doubts)


def refusal(data, spec=FAILURES, **options):
    with pytest.raises(InputError) as caught:
        read(data, spec, **options)
    return str(caught.value)


def skipped(reading):
    return {rows.reason: list(rows.ranges) for rows in reading.skipped}


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def xlsx(sheets, merges=(), formats=None):
    """`merges` are (top, left, bottom, right) and `formats` are by (row, column), all counted from 0."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if value == "" else value for value in row])
        for top, left, bottom, right in merges:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
        for (row, column), code in (formats or {}).items():
            sheet.cell(row + 1, column + 1).number_format = code
    return saved(book)


def xls(sheets, merges=(), formats=None):
    book = xlwt.Workbook(style_compression=2)
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for top, left, bottom, right in merges:
            sheet.merged_ranges.append((top, bottom, left, right))
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                code = (formats or {}).get((row, column), "dd.mm.yyyy" if isinstance(value, date) else "General")
                if value == "#N/A":
                    sheet.row(row).set_cell_error(column, 0x2A)
                elif value != "":
                    sheet.write(row, column, value, xlwt.easyxf(num_format_str=code))
    return saved(book)


def ods(sheets, merges=()):
    book = opendocument.OpenDocumentSpreadsheet()
    spans = {(top, left): (bottom - top + 1, right - left + 1) for top, left, bottom, right in merges}
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row, values in enumerate(rows):
            line = table.TableRow()
            for column, value in enumerate(values or [""]):
                cell = _ods_cell(value)
                if (row, column) in spans:
                    cell.setAttribute("numberrowsspanned", spans[row, column][0])
                    cell.setAttribute("numbercolumnsspanned", spans[row, column][1])
                line.addElement(cell)
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    return saved(book)


def _ods_cell(value):
    if isinstance(value, bool):
        return table.TableCell(valuetype="boolean", booleanvalue=str(value).lower())
    if isinstance(value, int | float):
        return table.TableCell(valuetype="float", value=value)
    if isinstance(value, date | datetime):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    cell = table.TableCell(valuetype="string") if value else table.TableCell()
    for line in value.split("\n") if value else ():
        cell.addElement(text.P(text=line))
    return cell
