import io
import re
import shutil
import subprocess
import zipfile
from datetime import date, datetime, time, timedelta

import pandas as pd
import pytest
import xlsxwriter

from relia.inputs.fields import TableSource
from tests.inputs.tables.samples import CARS, FAILURES, ods, read, read_with_account, reader_of, refusal, xls, xlsx

every_format = pytest.mark.parametrize("write", [xlsx, xls, ods])
CAR_ROWS = [["car", "run_km"], [1, 500], [2, 600]]
FAILURE_ROWS = [["car", "run_km", "date"], [1, 50, date(2024, 3, 4)]]


@every_format
def test_cells_keep_their_types_and_rows_their_numbers(write):
    rows = [[], ["", "Log"], ["", "car", "date", "run_km", "counted"], ["", 61200002, date(2024, 3, 4), 1.234, True]]
    frame = read(write({"Sheet": [*rows, ["", "007", "05.03.2024", "1 234,5", 0]]}))
    assert frame[["car", "date", "run_km", "counted"]].to_dict("index") == {
        4: {"car": "61200002", "date": pd.Timestamp(2024, 3, 4), "run_km": 1.234, "counted": True},
        5: {"car": "007", "date": pd.Timestamp(2024, 3, 5), "run_km": 1234.5, "counted": False},
    }


@every_format
@pytest.mark.parametrize("names", [("Cars", "failure log"), ("Лист2", "Лист1")])
def test_sheets_are_found_by_name_or_by_headers(write, names):
    reader = reader_of(log=write({"Empty": [], "Notes": [["Read me"]], names[0]: CAR_ROWS, names[1]: FAILURE_ROWS}))
    reader.read_together((CARS, TableSource(file="log")), (FAILURES, TableSource(file="log")))
    assert tuple(reading.sheet for reading in reader.readings) == names


@every_format
def test_a_choice_of_sheets_is_not_guessed(write):
    data = write({"2023": CAR_ROWS, "Year 2024": CAR_ROWS[:2]})
    assert 'any of the sheets "2023", "Year 2024"' in refusal(data, CARS)
    assert len(read(data, CARS, sheet="year 2024")) == 1
    assert 'no sheet "2025". Its sheets are: "2023", "Year 2024"' in refusal(data, CARS, sheet="2025")


@every_format
def test_merged_headers_and_cells(write):
    rows = [["Номер вагона", "Наработка", "", "Депо"], ["", "тыс. км", "сут", ""], [1, 2, 3, 4]]
    rows += [[11, 1, 1, "Лиски"], [12, 2, 2, ""], [13, 3, 3, ""]]
    merges = [(0, 0, 1, 0), (0, 1, 0, 2), (0, 3, 1, 3), (3, 3, 4, 3)]
    table, reading = read_with_account(write({"S": rows}, merges), CARS)
    assert table.frame.to_numpy().tolist() == [
        ["11", 1000, 24, "Лиски"],
        ["12", 2000, 48, "Лиски"],
        ["13", 3000, 72, ""],
    ]
    assert reading.header_rows == (1, 2)


@every_format
def test_a_number_merged_over_rows_is_refused(write):
    data = write({"S": [["car", "restoration_h"], [1, 6], [2, ""]]}, [(1, 1, 2, 1)])
    assert 'log, sheet "S", row 2, column "restoration_h": 6 is merged' in refusal(data)


@every_format
def test_an_error_cell_is_not_an_empty_one(write):
    rows = [["car", "restoration_h", "Remark"], [1, "#N/A", "#N/A"]]
    assert refusal(write({"S": rows})).startswith('log, sheet "S", row 2, column "restoration_h": #N/A is a spread')
    assert len(read(write({"S": [rows[0], [1, 2, "#N/A"]]}))) == 1


@every_format
def test_what_a_spreadsheet_changed_is_refused(write):
    rows = [["car", "run_km", "date"], [date(2024, 1, 12), date(2024, 5, 1), 45355], [1.2345678901234568e17]]
    problems = refusal(write({"S": rows})).splitlines()
    for problem, words in zip(problems, ["into the date", "not a number", "not a date", "rounded"], strict=True):
        assert words in problem


@pytest.mark.parametrize("write", [xlsx, xls])
def test_number_formats_give_zeros_durations_and_percentages(write):
    rows = [["car", "Restoration (min)"], [123, 1.5], [124, 0.0625]]
    frame = read(write({"S": rows}, formats={(1, 0): "00000000", (1, 1): "[h]:mm", (2, 1): "h:mm"}))
    assert (list(frame.car), list(frame.restoration_h)) == (["00000123", "124"], [36, 1.5])
    assert "150% is a percentage" in refusal(write({"S": rows}, formats={(1, 1): "0%"}))


@pytest.mark.parametrize("numbers_first", [True, False])
def test_zeros_lost_in_one_table_are_taken_from_the_other(numbers_first):
    cars, failures = (1234567, "01234567") if numbers_first else ("01234567", 1234567)
    reader = reader_of(log=xlsx({"cars": [["car", "run_km"], [cars, 5]], "failures": [["car"], [failures]]}))
    tables = reader.read_together((CARS, TableSource(file="log")), (FAILURES, TableSource(file="log")))
    assert [list(table.frame.car) for table in tables] == [["01234567"]] * 2
    assert "1234567 to 01234567" in reader.readings[not numbers_first].column_rows()[0][2]


def test_zeros_are_not_guessed():
    assert "row 4" in refusal(xlsx({"S": [["car"], ["07"], ["007"], [7]]}))


def written(fill, **options):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, options) as book:
        fill(book, book.add_worksheet())
    return file.getvalue()


def test_a_formula_is_read_only_with_its_value():
    def with_value(value):
        def fill(_book, sheet):
            sheet.write_row(0, 0, ["car", "run_km"])
            sheet.write(1, 0, 1)
            sheet.write_formula(1, 1, "=2*3", None, value)

        return written(fill)

    assert list(read(with_value(6)).run_km) == [6]
    for data in (with_value(0), xlsx({"S": [["car", "run_km"], [1, "=2*3"]]})):
        assert 'row 2, column "run_km": the formula was saved without its value' in refusal(data)


def test_hidden_sheets_are_passed_over_and_hidden_rows_are_read():
    def fill(book, sheet):
        old = book.add_worksheet("Old")
        for number, row in enumerate(CAR_ROWS):
            sheet.write_row(number, 0, row)
            old.write_row(number, 0, row)
        sheet.set_row(1, options={"hidden": True})
        old.hide()

    assert len(read(written(fill), CARS)) == 2


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(rb' r="\w+"', b"", xml),
        lambda xml: re.sub(rb'<c (r="\w+") ([^>]*)>', rb"<c \2 \1>", xml),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    ],
    ids=["no addresses", "address last", "prefixes"],
)
def test_sheets_as_other_programs_write_them(change):
    source, file = zipfile.ZipFile(io.BytesIO(xlsx({"S": [*CAR_ROWS, [3, "#N/A"]]}))), io.BytesIO()
    with zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            target.writestr(name, change(source.read(name)) if "sheet1" in name else source.read(name))
    assert refusal(file.getvalue(), CARS).startswith('log, sheet "S", row 4, column "run_km": #N/A')


def fill_with_formats(book, sheet):
    sheet.merge_range("A1:D1", "Журнал отказов")
    sheet.write_row("A3", ["Номер вагона", "Дата", "Время восстановления, ч", "Узел"])
    for row, duration, code in ((3, timedelta(hours=36), "[h]:mm"), (4, time(1, 30), "h:mm")):
        sheet.write(row, 0, 120 + row, book.add_format({"num_format": "00000000"}))
        sheet.write(row, 1, datetime(2024, 3, row), book.add_format({"num_format": "dd.mm.yyyy"}))
        sheet.write(row, 2, duration, book.add_format({"num_format": code}))
    sheet.merge_range("D4:D5", "Колёсная  пара\nправая")
    sheet.write_comment("D4", "Not the cell's text")


WITH_FORMATS = [
    ["00000123", pd.Timestamp(2024, 3, 3), 36, "Колёсная  пара\nправая"],
    ["00000124", pd.Timestamp(2024, 3, 4), 1.5, "Колёсная  пара\nправая"],
]


def test_dates_counted_from_1904():
    frame = read(written(fill_with_formats, date_1904=True))
    assert frame[["car", "date", "restoration_h", "part"]].to_numpy().tolist() == WITH_FORMATS


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("extension", ["ods", "xls"])
def test_a_workbook_saved_by_libreoffice(tmp_path, tmp_path_factory, extension):
    (tmp_path / "log.xlsx").write_bytes(written(fill_with_formats, date_1904=True))
    profile = f"-env:UserInstallation={(tmp_path_factory.getbasetemp() / 'office').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", extension, "log.xlsx"], cwd=tmp_path, check=True)
    frame = read((tmp_path / f"log.{extension}").read_bytes())
    assert frame[["car", "date", "restoration_h", "part"]].to_numpy().tolist() == WITH_FORMATS
