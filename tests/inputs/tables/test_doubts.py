"""What a file says against its own rows: totals, hidden and cancelled rows, units that are not the column's."""

import io
import re
import zipfile
from dataclasses import replace

import docx
import openpyxl
import pandas as pd
import pytest
import xlwt
import yaml
from odf import opendocument, style, table, text
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from relia.inputs.columns import TableSpec
from relia.inputs.fields import TableSource
from relia.methods.aerospace_cyclic.tables import EVENTS
from relia.methods.flight_risk.tables import FLIGHTS
from relia.methods.freight_car.tables import CARS, FAILURES
from relia.methods.relay_mtbf.nevada import read_chart
from relia.methods.relay_mtbf.params import Returns
from relia.methods.relay_mtbf.tables import CLAIMS, UNITS
from relia.methods.residual_life import METHOD
from relia.methods.residual_life import columns as residual
from tests.inputs.tables.samples import STATES, doubts, read, read_with_account, reader_of, refusal, saved, xlsx

HEADER = "Номер вагона;Пробег, км;Модель\n"
SOUTH, NORTH = "61200002;70010;А\n61200077;72390;А\n", "61200143;67810;Б\n61200218;62880;Б\n"
LOG = "car;class;restoration_h;count\n1;design;2,5;1\n2;operator;4;2\n3;design;1,5;\n"
ROWS = [["car", "run_km"], ["C1", 10], ["C2", 25], ["C3", 40]]


@pytest.mark.parametrize(
    ("body", "said"),
    [
        (f"{SOUTH}{NORTH}Итого;343100;", 'row 6 ("Итого") gives a total of 343100 in the column "Пробег, км"'),
        (f"Всего по парку;210210;\n{SOUTH}{NORTH}", "add up to 273090"),
        (f"{SOUTH}Итого по А;142400;\n{NORTH}Итого по Б;190690;", "row 7"),
        (f"{SOUTH}Итого по А;142400;\n{NORTH}Итого по Б;130690;\nВсего;343100;", "row 8"),
        (f"{SOUTH}{NORTH}Всего вагонов: 5;;", "gives 5 as the number of records, but 4 were read"),
        (f"{SOUTH}{NORTH}Количество записей:;3;", "gives 3 as the number of records"),
    ],
    ids=range(6),
)
def test_a_total_that_the_rows_do_not_make_is_doubted(body, said):
    assert said in doubts(HEADER + body)


@pytest.mark.parametrize(
    ("footer", "options"),
    [
        ("Итого;273090;", {"where": {"model": "А"}}),
        ("Итого;142400;", {"where": {"model": "А"}}),
        ("61200002;70010;А\nИтого;273090;", {"repeated": "same"}),
        ("Итого;273091;", {}),
        ("Итого;273000;", {}),
        ("Итого, тыс. км;273,1;", {}),
        ("Итого;4;", {}),
        ("Итого по цеху 1;137820;\nИтого по цеху 2;135270;", {}),
        ("Итого с начала года;900000;", {}),
        ("Итого за прошлый год;250000;", {}),
        ("Среднее;68272;\nМаксимум;72390;", {}),
        ("Всего вагонов: 4;;\nВсего отказов: 7;;\nКоличество записей:;4;", {}),
    ],
    ids=range(12),
)
def test_a_fair_total_raises_no_doubt(footer, options):
    assert not doubts(HEADER + SOUTH + NORTH + footer, **options)


def test_the_totals_of_a_log():
    assert not doubts(LOG + "Итого;;8;4", FAILURES)
    assert not doubts(LOG + "Итого;;12;4\nВсего отказов: 4;;;", FAILURES)
    assert 'total of 5 in the column "count"' in doubts(LOG + "Итого;;8;5", FAILURES)
    assert 'total of 9,5 in the column "restoration_h"' in doubts(LOG + "Итого;;9,5;4", FAILURES)
    assert "add up to 7" in doubts("group;year;count\nA;2020;3\nA;2021;4\nИтого;;8", residual.FAILURES)


def test_a_total_under_an_empty_log():
    assert "but 0 were read" in doubts("car;class;count\nВсего отказов: 5;;", FAILURES)
    assert "add up to 0" in doubts("car;class;count\nИтого;;5", FAILURES)
    assert not doubts("car;class;count\nИтого;;0", FAILURES)


@pytest.mark.parametrize(("total", "count"), [(75, 0), (65, 0), (90, 1)])
def test_a_grand_total_may_take_in_the_other_sheets(total, count):
    reader = reader_of(log=xlsx({"a": ROWS[:2], "b": [ROWS[0], *ROWS[2:], ["Total", total]]}))
    reader.read(CARS, TableSource(file="log", sheet="*"))
    assert sum(len(reading.doubts) for reading in reader.readings) == count


def chart_doubts(rows):
    reader = reader_of(log="Month,Shipped," + ",".join(f"2024-0{month}" for month in range(2, 9)) + "\n" + rows)
    read_chart(Returns(file="log", type="A"), pd.Timestamp("2024-09-01"), reader)
    return " ".join(reader.readings[0].doubts)


def test_the_totals_of_a_nevada_chart():
    rows = "2024-01,150,2,4,3,0,1,1,2\n2024-02,130,-,1,5,2,0,0,1\n"
    assert not chart_doubts(rows + "Total,280,2,5,8,2,1,1,3")
    assert 'total of 9 in the column "2024-04"' in chart_doubts(rows + "Total,280,2,5,9,2,1,1,3")
    assert "running totals" in chart_doubts("2024-01,150,2,6,9,9,10,11,13\n2024-02,130,-,1,6,8,9,9,10")


def marked_xlsx(outline=0):
    book = openpyxl.load_workbook(io.BytesIO(xlsx({"S": ROWS})))
    book.active.row_dimensions[2].hidden, book.active.row_dimensions[2].outlineLevel = True, outline
    book.active["B4"].font = book.active["C3"].font = Font(strike=True)
    return saved(book)


def marked_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for number, row in enumerate(ROWS):
        for column, value in enumerate(row):
            sheet.write(number, column, value, xlwt.easyxf("font: struck_out on" * (number == 3)))
    sheet.row(1).hidden = True
    return saved(book)


def marked_ods():
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="S")
    struck = style.Style(name="struck", family="table-cell")
    struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    book.automaticstyles.addElement(struck)
    for number, row in enumerate(ROWS):
        sheet.addElement(line := table.TableRow(visibility="filter" if number == 1 else "visible"))
        for value in row:
            line.addElement(cell := table.TableCell(valuetype="string", **{"stylename": struck} if number == 3 else {}))
            cell.addElement(text.P(text=value))
    book.spreadsheet.addElement(sheet)
    return saved(book)


def marked_page():
    return (
        "<table><tr><td>car<td>run_km<tr style='display: none'><td>1<td>10<tr><td>2<td>25<tr><td>3<td><s>40</s></table>"
    )


def marked_xml():
    cells = ["".join(f"<Cell><Data Type='String'>{value}</Data></Cell>" for value in row) for row in ROWS]
    rows = "<Row>{}</Row><Row Hidden='1'>{}</Row><Row>{}</Row><Row StyleID='s'>{}</Row>".format(*cells)
    return (
        "<?xml version='1.0'?><Workbook xmlns='urn:schemas-microsoft-com:office:spreadsheet'><Styles><Style ID='s'>"
        f"<Font StrikeThrough='1'/></Style></Styles><Worksheet Name='S'><Table>{rows}</Table></Worksheet></Workbook>"
    )


@pytest.mark.parametrize("write", [marked_xlsx, marked_xls, marked_ods, marked_page, marked_xml])
def test_hidden_and_struck_rows_are_read_and_named(write):
    found, reading = read_with_account(write(), CARS)
    assert list(found.frame.run_km) == [10, 25, 40]
    assert reading.steps == (("Hidden rows that were read", "2"), ("Struck-through rows that were read", "4"))
    assert len(reading.doubts) == 2


def corrected_xlsx():
    book = openpyxl.load_workbook(io.BytesIO(xlsx({"S": ROWS})))
    book.active["B3"] = CellRichText(TextBlock(InlineFont(strike=True), "120"), " 130")
    book.active["B4"] = CellRichText(TextBlock(InlineFont(strike=False), "40"))
    return saved(book)


def corrected_xlsx_with_shared_texts():
    whole = zipfile.ZipFile(io.BytesIO(xlsx({"S": [*ROWS[:2], ["C2", "120 130"], ROWS[3]]})))
    runs = b"<r><rPr><strike/></rPr><t>120</t></r><r><t xml:space='preserve'> 130</t></r>"
    with zipfile.ZipFile(changed := io.BytesIO(), "w") as archive:
        for name in whole.namelist():
            archive.writestr(name, whole.read(name).replace(b"<t>120 130</t>", runs))
    return changed.getvalue()


def corrected_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for number, (car, run) in enumerate(ROWS):
        sheet.write(number, 0, car)
        runs = [("120", xlwt.easyfont("struck_out on")), (" 130", xlwt.Font())] if number == 2 else [str(run)]
        sheet.write_rich_text(number, 1, runs)
    return saved(book)


def corrected_ods():
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="S")
    book.automaticstyles.addElement(struck := style.Style(name="struck", family="text"))
    struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    for row in ROWS:
        sheet.addElement(line := table.TableRow())
        for value in row:
            line.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(paragraph := text.P())
            if value == 25:
                paragraph.addElement(text.Span(stylename=struck, text="120"))
            paragraph.addText(" 130" if value == 25 else value)
    book.spreadsheet.addElement(sheet)
    return saved(book)


def corrected_xml():
    return marked_xml().replace(" StyleID='s'", "").replace(">25<", "><S>120</S> 130<")


@pytest.mark.parametrize(
    "write", [corrected_xlsx, corrected_xlsx_with_shared_texts, corrected_xls, corrected_ods, corrected_xml]
)
def test_a_value_struck_out_beside_its_correction(write):
    assert "struck-through values were read like all others: 3." in doubts(write())


def test_dotted_dates_that_may_start_with_the_year():
    def of(*dates, **options):
        return doubts("car,class,date\n" + "".join(f"1,design,{day}\n" for day in dates), FAILURES, **options)

    year_first = ["24.03.15", "24.07.02", "24.11.28"]
    assert "24.03.15 was read with the day first" in of(*year_first)
    assert not of(*year_first, date_order="ymd") + of(*year_first, date_order="dmy")
    assert not of("15.03.24", "02.07.24", "28.11.24")
    assert not of("01.01.05", "01.07.12", "01.01.20")
    assert not of("24.03.15", "24.07.02", "24.11.98")


@pytest.mark.parametrize("mark", ["31.12.2099", "2099-12-31", "01.01.2100", "2079-06-06 00:00:00"])
def test_a_date_that_stands_for_never(mark):
    log = f"car,class,date\n1,design,2024-03-15\n1,design,{mark}\n"
    assert f"{mark} was read as a date, though it may stand for none" in doubts(log, FAILURES)
    assert not doubts(f"type,serial,shipped,retired\nA,1,2024-03-15,{mark}\n", UNITS)


def test_a_daily_run_named_as_the_whole_run():
    data, columns = "car;Среднесуточный пробег, км\n1;210\n2;190\n", {"run_km": "Среднесуточный пробег, км"}
    assert "speaks of one day" in doubts(data, columns=columns)
    assert not doubts(data + "1;205\n", columns=columns, repeated="sum")


def test_an_oddly_numbered_car_that_happens_to_be_the_sum_of_the_few_others():
    assert 'row 4 ("7-17") was skipped' in doubts("car,run_km\n61200002,100\n61200077,200\n7-17,300\n")


def test_a_column_that_means_something_else_is_left_out_by_name():
    log = "car,class,Count\n1,design,4\n2,design,2\n"
    assert len(read(log, FAILURES)) == 6
    table, reading = read_with_account(log, FAILURES, ignore=["count"])
    assert (len(table.frame), reading.doubts) == (2, ())
    assert reading.steps == (("Columns that the parameter file leaves out", "Count"),)
    assert '"ignore" names the header "Qty", which is not there' in refusal(log, FAILURES, ignore=["Qty"])
    assert "there is no column" in refusal(log, FAILURES, ignore=["car"])


def test_a_failure_or_a_year_entered_twice():
    def of(failures):
        reader = reader_of(groups="group,elements,commissioned\na,10,2000-01-01\n", log=failures)
        keys = {"method": "residual-life", "observed_until": "2024-12-31", "extension": "10 years"}
        METHOD.read(METHOD.params.model_validate(keys | {"data": {"groups": "groups", "failures": "log"}}), reader)
        return " ".join(doubt for reading in reader.readings for doubt in reading.doubts)

    assert "row 3 is the same as an earlier one" in of("group,date,element\n" + "a,2020-05-01,7\n" * 2)
    assert "row 3 is the same as an earlier one" in of("group,year,count\n" + "a,2020,14\n" * 2)
    assert not of("group,date\n" + "a,2020-05-01\n" * 2) + of("group,year\n" + "a,2020\n" * 2)


def test_a_struck_row_in_a_word_file():
    document = docx.Document()
    grid = document.add_table(0, 2)
    for row in ROWS:
        for cell, value in zip(grid.add_row().cells, row, strict=True):
            cell.paragraphs[0].add_run(str(value)).font.strike = value == "C2"
    assert "struck-through values were read like all others: 3." in doubts(saved(document))


def test_a_closed_group_of_rows_and_rows_left_out_raise_no_doubt():
    assert not doubts(marked_xlsx(), where={"car": "C2"})
    reading = read_with_account(marked_xlsx(outline=1), CARS, where={"car": ["C1", "C2"]})[1]
    assert (reading.doubts, reading.steps[0]) == ((), ("Hidden rows that were read", "2"))


@pytest.mark.parametrize(
    ("header", "kept", "gone"),
    [("Пометка удаления", "Нет", "Да"), ("Deletion flag", "", "X"), ("Статус", "Проведён", "Аннулирован")],
)
def test_a_cancelled_row_is_doubted_and_the_advice_leaves_it_out(header, kept, gone):
    data = f"car;run_km;{header}\n1;10;{kept}\n2;25;{gone}\n3;40;{kept}\n"
    advice = yaml.safe_load("{" + re.search(r"as in (.*)\.$", doubts(data))[1] + "}")
    found, reading = read_with_account(data, CARS, **advice)
    assert (list(found.frame.car), reading.doubts) == (["1", "3"], ())


@pytest.mark.parametrize("header", ["Run, furlongs", "Пробег (вёрст)", "Distance in leagues", "Weg [Meilen]"])
def test_an_unknown_unit_is_doubted_until_the_unit_is_stated(header):
    data = f"car;{header}\n7;10\n"
    assert 'write "Run, km" in place of its key' in doubts(data, columns={"run_km": header})
    assert not doubts(data, columns={"Run, km": header})


@pytest.mark.parametrize("header", ["Пробег, факт", "Run (actual)", "Run in test", "Пробег (по ГВЦ)", "Run, 2024"])
def test_a_remark_is_not_taken_for_a_unit(header):
    assert not doubts(f"car;{header}\n7;10\n", columns={"run_km": header})


def test_a_measured_state_in_another_unit():
    lateral = replace(STATES["lateral_m"], en=("lateral_m", "lateral_m, m"))
    spec = TableSpec("states", "States", (STATES["flight"], lateral))
    assert '"ft" cannot be converted to m' in refusal("flight;Gap, ft\nF;5", spec, columns={"lateral_m": "Gap, ft"})
    assert "not a known unit" in doubts("flight;Gap, cables\nF;5", spec, columns={"lateral_m": "Gap, cables"})
    assert not doubts("flight;Интервал, м\nF;5", spec, columns={"lateral_m": "Интервал, м"})


def test_a_column_of_units():
    log = "car;class;restoration_h;Unit\n1;design;2;H\n2;design;90;{}\n"
    assert '"MIN" in it may be the unit of "restoration_h"' in doubts(log.format("MIN"), FAILURES)
    assert not doubts(log.format("h"), FAILURES)


def test_hours_and_minutes_with_a_slash():
    assert "hours and minutes" in refusal("flight;Налёт, час/мин\nF;1,30", FLIGHTS)


def test_minutes_in_a_column_of_their_own():
    data = "flight;Налёт, ч;мин\nF;1;30"
    assert 'columns: {duration_h: {sum: ["Налёт, ч", "мин"]}}' in doubts(data, FLIGHTS)
    found, reading = read_with_account(data, FLIGHTS, columns={"duration_h": {"sum": ["Налёт, ч", "мин"]}})
    assert (list(found.frame.duration_h), reading.doubts) == ([1.5], ())


def test_a_unit_with_a_factor():
    assert list(read("car;Пробег в тысячах километров\n7;10", CARS).run_km) == [10_000]
    for header in ("Run, 100 km", "Run, x100 km", "Laufleistung Tkm"):
        assert "cannot be converted" in refusal(f"car;{header}\n7;10", CARS, columns={"run_km": header})


def test_two_readings_of_which_one_has_a_unit():
    readings = {"run_km": {"end": "Конец, тыс. км", "start": "Начало"}}
    assert '"Начало" gives no unit' in doubts("car;Начало;Конец, тыс. км\n7;100;170", columns=readings)


def test_a_dash_for_a_count():
    data = "group;year;count\nA;2020;3\nA;2021;-\n"
    assert 'values: {count: {"-": 0}}' in doubts(data, residual.FAILURES)
    found, reading = read_with_account(data, residual.FAILURES, values={"count": {"-": "0"}})
    assert (list(found.frame["count"]), reading.doubts) == ([3, 0], ())


@pytest.mark.parametrize(
    ("last", "said"),
    [
        ("103;RР-1", "was taken to differ"),
        ("103;rp 1", "was taken to differ"),
        ("103-120;RP-1", "seems to name several"),
        ("103, 104;RP-1", "seems to name several"),
        ("103-1;RP-1.1", ""),
        ("103;аналогично", ""),
    ],
)
def test_names_of_units(last, said):
    found, reading = read_with_account(f"serial;type;shipped\n101;RP-1;2020-01-01\n{last};2020-01-01", UNITS)
    assert [said in doubt for doubt in reading.doubts] == [True] * bool(said)
    assert "аналогично" not in set(found.frame.type)


@pytest.mark.parametrize(
    ("spec", "rows"),
    [
        (CLAIMS, [["serial", "date", "accepted"], ["1", "2020-01-01", "yes"], ["2", "2020-02-01", "no"]]),
        (EVENTS, [["cycle", "event", "cause"], [5, "failure", "Seal"], [9, "failure", "Valve"]]),
    ],
)
def test_a_second_page_with_no_header(spec, rows):
    assert "p2" in doubts(xlsx({"p1": rows[:2], "p2": rows[2:]}), spec)


def test_a_month_left_out_of_a_sum():
    assert '"мар" was ignored' in doubts("car;янв;фев;мар\n7;1;2;3", columns={"run_km": {"sum": ["янв", "фев"]}})


def test_page_numbers_a_dated_signature_and_column_numbers_with_a_gap():
    groups = "group;elements;commissioned\nРеле;5;2001-01-01\nСтраница 1 из 2;;\nПлаты;7;2001-01-01\n"
    assert len(read(groups, residual.GROUPS)) == 2
    assert len(read("serial;date;accepted\n1;2020-01-01;yes\n\nСоставил:;Фамилия;\nДата:;15.01.2025;", CLAIMS)) == 1
    assert list(read("flight;group;duration_h\n1;2;4\nF-1;A;1\nF-2;A;2\nF-3;B;2", FLIGHTS).duration_h) == [1, 2, 2]
