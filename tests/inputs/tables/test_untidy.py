"""Records as depots keep them. Each table is set against the clean one that it was made from."""

from datetime import date

import pytest

from relia.inputs.columns import Column, Kind, TableSpec
from relia.methods.aerospace_accelerated.tables import LOG
from relia.methods.aerospace_cyclic.tables import EVENTS
from relia.methods.flight_risk.tables import FLIGHTS
from relia.methods.freight_car.tables import CARS, FAILURES
from relia.methods.relay_mtbf.tables import CLAIMS, UNITS
from relia.methods.residual_life import columns as residual
from tests.inputs.tables.samples import doubts, read, read_with_account, refusal, skipped, xls, xlsx

HEADER = "Номер вагона;Пробег, км\n"
SOUTH, NORTH = "61200002;70010\n61200077;72390\n", "61200143;67810\n61200218;62880\n"
RUNS = [70010, 72390, 67810, 62880]
LOG_HEADER = "car;date;class;restoration_h"


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (f"Дирекция;273090\nДепо А;142400\n{SOUTH}Депо Б;130690\n{NORTH}", "the sums of a group of rows"),
        (f"{SOUTH}По депо А;142400\n{NORTH}По депо Б;130691\nПо парку;273090", "the sums of a group of rows"),
        (f"4512;142400\n{SOUTH}4513;130690\n{NORTH}", "the sums of a group of rows"),
        (f"{SOUTH};142400\n{NORTH};130690", "the sums of a group of rows"),
        (f"{SOUTH}Южное Итог;142400\n{NORTH}Северное Итог;130690", "totals"),
        (f"{SOUTH}{NORTH}Итого;273090\nв том числе порожний;100000", "totals"),
        (f"Депо Южное;\n{SOUTH}Депо Северное;\n{NORTH}", "the title of a section"),
        (f"А;1\n{SOUTH}{HEADER}А;1\n{NORTH}", "column numbers"),
        (f"{SOUTH}Продолжение таблицы 1;\n1;2\n{NORTH}", "column numbers"),
        (f"{SOUTH}{NORTH}\nГлавный инженер;И. О. Фамилия\nМ.П.;\n«03» февраля 2025 г.;", "a note or a signature"),
        (f"{SOUTH}{NORTH}Начальник депо;Фамилия\nИсп. тел. 12-34;\n03.02.2025;", "a note or a signature"),
    ],
    ids=range(11),
)
def test_rows_that_are_not_cars_are_skipped_with_a_reason(body, reason):
    table, reading = read_with_account(HEADER + body, CARS)
    assert list(table.frame.run_km) == RUNS
    assert reason in skipped(reading)
    assert not reading.doubts


def test_one_group_over_all_the_cars_raises_no_doubt():
    table, reading = read_with_account(f"{HEADER}Депо А;142400\n{SOUTH}61200143;0", CARS)
    assert (len(table.frame), reading.doubts) == (3, ())
    assert "Check that it is one" in doubts(f"{HEADER}{NORTH}Депо А;142400\n{SOUTH}")


def test_cars_whose_runs_add_up_by_chance_are_kept():
    table, reading = read_with_account("car,run_km\nC1,100\nC2,100\nC3,200\nC10,400\nSpare,400\n", CARS)
    assert len(table.frame) == 5
    assert not reading.skipped


@pytest.mark.parametrize(
    ("spec", "data", "key", "values"),
    [
        (
            FLIGHTS,
            "flight;duration_h\nRA-1;3:30\n101;1:30\n102;2:00\nRA-2;2\n103;1\n104;1",
            "duration_h",
            [1.5, 2, 1, 1],
        ),
        (EVENTS, "cycle;event;cause\n1;2;3\nЭтап 1;;\n5;отказ;пайка\n7;то же;-//-", "cause", ["пайка"] * 2),
        (LOG, "sample;test_time_h;event;count\n1;10;отказ;2\n2;1 сут 4 ч;окончание;0", "test_time_h", [10, 10, 28]),
        (residual.FAILURES, "group;year;count\nРеле;2020;1\nто же;2021;2\nРеле Итог;;3", "group", ["Реле"] * 2),
        (residual.FAILURES, "group;year;count\nTotal flow meters;2020;1\nRelays;2020;4", "count", [1, 4]),
        (UNITS, "serial;type;shipped\nТип А;;\n001;A;01.01.2020\n002;〃;01.01.2020", "type", ["A", "A"]),
        (FAILURES, f"{LOG_HEADER}\n1;;design;2 ч 30 мин\n2;;»;1h 15m", "restoration_h", [2.5, 1.25]),
        (FAILURES, f"{LOG_HEADER};Кол-во, шт.\n1;;design;2;3\n2;;;;0\n3;;design;1;", "car", ["1", "1", "1", "3"]),
        (FAILURES, "date;car;class\nЯнварь;;\n01.01.2024;1;design\nИтого за январь;1;", "car", ["1"]),
    ],
    ids=range(9),
)
def test_untidy_tables_of_every_method(spec, data, key, values):
    table, reading = read_with_account(data, spec)
    assert list(table.frame[key]) == values
    assert not reading.doubts


def test_a_ditto_mark_with_nothing_above_is_refused():
    assert "stands for the cell above" in refusal("serial;type;shipped\n1;то же;01.01.2020", UNITS)


def test_the_empty_dates_of_other_programs():
    marks = ["01.01.0001 0:00:00", "00.00.0000", "31.12.9999", "  .  .    ", "00000000", "0001-01-01T00:00:00"]
    rows = "".join(f"{n};A;01.01.2020;{mark}\n" for n, mark in enumerate(marks))
    assert read(f"serial;type;shipped;retired\n{rows}", UNITS).retired.isna().all()
    assert "the cell is empty" in refusal("serial;type;shipped\n1;A;01.01.0001", UNITS)


def test_a_dash_is_no_only_where_it_can_mean_nothing_else():
    assert read("car;class;counted\n1;design;—\n2;design;да", FAILURES).counted.isna().tolist() == [True, False]
    assert read("car;class;counted\n1;design;-\n2;design;+", FAILURES).counted.tolist() == [False, True]
    assert read("car;counted\n1;-\n2;да", FAILURES).counted.tolist() == [False, True]
    assert "a dash was read" in doubts("serial;date;accepted\n1;01.01.2020;нет\n2;01.01.2020;-", CLAIMS)


@pytest.mark.parametrize("write", [xlsx, xls])
@pytest.mark.parametrize(
    ("header", "stored", "code"),
    [
        ("Пробег, тыс. км", 70010, "0.00,"),
        ("Пробег, км", 70010, '#,##0.0,"тыс."'),
        ("Пробег, км", 70.01, '0.0" тыс. км"'),
        ("Пробег, тыс. км", 70.01, "#,##0.00"),
    ],
)
def test_a_format_that_shows_thousands(write, header, stored, code):
    assert list(read(write({"S": [["car", header], [1, stored]]}, formats={(1, 1): code}), CARS).run_km) == [70010]


@pytest.mark.parametrize(
    ("header", "km"),
    [
        ("Mileage (miles)", 8.04672),
        ("Odometer miles", 8.04672),
        ("Пробег, тыс.", 5000),
        ("Run (000 km)", 5000),
        ("Пробег, тыс.км (с начала испытаний)", 5000),
        ("Пробег за 2024 год", 5),
    ],
)
def test_a_named_header_keeps_its_unit(header, km):
    assert list(read(f"car;{header}\n1;5", CARS, columns={"run_km": header}).run_km) == [pytest.approx(km)]


@pytest.mark.parametrize("header", ["Cycles", "Работа, т·км", "Run, km/day", "Run, nautical miles", "Пробег, сотни км"])
def test_a_unit_that_cannot_be_converted_is_refused(header):
    assert "cannot be converted" in refusal(f"car;{header}\n1;5", CARS, columns={"run_km": header})


@pytest.mark.parametrize("header", ["car;тыс. км\n;Пробег", ";тыс. км\ncar;Пробег", "car;Пробег\n;тыс. км"])
@pytest.mark.parametrize("columns", [{}, {"run_km": "Пробег"}])
def test_a_unit_in_another_tier(header, columns):
    assert list(read(f"{header}\n1;5", CARS, columns=columns).run_km) == [5000]


def test_hours_and_minutes_are_not_decimals():
    header = "car;class;Время восстановления, ч.мин\n1;design;"
    assert list(read(f"{header}2:30", FAILURES).restoration_h) == [2.5]
    assert "hours and minutes" in refusal(f"{header}2.30", FAILURES)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (f"{HEADER}Депо А;150000\n{SOUTH}{NORTH}", "is not named as the others are"),
        ("car,run_km\nNorth,300.5\nAlpha,100\nBeta,200.5\nSouth,77\nGamma,70\nDelta,7", "holds the sum"),
        (f"{HEADER}{SOUTH}Списанные;\n{NORTH}", "was skipped as a title"),
        (f"{SOUTH}\n{HEADER}{NORTH}", "looks like a record"),
        (";Норматив\ncar;Пробег, км\n1;5", 'stands under "Норматив"'),
        ("car;Пробег, км;Пробег 2 полугодие, км\n1;5;9", "in a like unit"),
        ("car;Пробег, км;Количество вагонов\n1;5;9", "each row was taken as one record"),
        ("car;run_km;;;\n1;5;;2;6", "numbers but no header"),
        ("car\trun_km\n1\t70.010", "read as a decimal mark"),
    ],
    ids=range(9),
)
def test_what_looks_wrong_is_doubted(data, words):
    assert words in doubts(data)


def test_ordinary_extra_columns_raise_no_doubt():
    assert not doubts("№;car;Пробег, км;Норматив, км;Число отказов;Количество осей;Срок, лет\n1;7;5;9;2;4;3")


def test_a_counters_reading_is_not_offered_as_the_run():
    assert '"Пробег на конец года, км"}' not in refusal("car;Пробег на конец года, км\n1;9", CARS)
    assert "{end:" in refusal("car;Пробег на начало, км;Пробег на конец, км\n1;5;9", CARS)


def test_every_sheet_is_accounted_for():
    first, second = ([["car", "date", "class"], [car, date(2024, 1, car), "design"]] for car in (1, 2))
    book = xlsx({"Failures": first, "H2": second, "Notes": [["Kept by the depot"]], "Sheet3": []})
    _table, reading = read_with_account(book, FAILURES)
    assert dict(reading.other_sheets) == {
        "H2": "left out, though it is like this table",
        "Notes": "not this table",
        "Sheet3": "empty",
    }
    assert 'sheet: ["Failures", "H2"]' in reading.doubts[0]
    assert doubts(book, FAILURES, sheet="Failures")
    assert not doubts(book, FAILURES, sheet=["Failures"])
    assert "Page 2" in doubts(xlsx({"Failures": first, "Page 2": second[1:]}), FAILURES)


def test_a_merged_title_that_starts_as_the_header_does_is_no_record_in_a_table_of_one_column():
    rows = [["Car", "Colour"], ["61200002", "red"], ["Car park North"], ["61200077", "grey"]]
    spec = TableSpec("cars", "Cars", (Column("car", Kind.TEXT, ("Car",), ("Вагон",), required=True),))
    table = read(xlsx({"Cars": rows}, merges=[(2, 0, 2, 1)]), spec)
    assert table["car"].tolist() == ["61200002", "61200077"]
