import pytest

from relia.language import speaking
from tests.inputs.tables.samples import CARS, STATES, read, read_with_account, refusal


@pytest.mark.parametrize(
    ("header", "key", "value"),
    [
        ("run_km", "run_km", 6),
        (" RUN KM ", "run_km", 6),
        ("runKm", "run_km", 6),
        ("Mileage in km", "run_km", 6),
        ("Run [1000 km]", "run_km", 6000),
        ("run_thousand_km", "run_km", 6000),
        ("Пробег, тыс. км", "run_km", 6000),
        ("Пробег в тыс.км.", "run_km", 6000),
        ("Пpoбeг (км)", "run_km", 6),  # Latin p, o and e
        ("Наработка, km", "run_km", 6),
        ("Наработка, ч", "operating_h", 6),
        ('"Нара-\nботка,\nсут."', "operating_h", 144),
        ("operating_days", "operating_h", 144),
        ("Operating time (min)", "operating_h", 0.1),
        ("operating_years", "operating_h", 52596),
    ],
)
def test_a_header_gives_its_column_and_unit(header, key, value):
    table, _reading = read_with_account(f"№ вагона;{header}\n01;6\n", CARS)
    assert list(table.frame[key]) == [value]
    assert [each for each in ("run_km", "operating_h") if table.has(each)] == [key]


@pytest.mark.parametrize(
    ("header", "advice"), [("Пробег", '"Пробег, km"'), ("Наработка", '"Наработка, km" or "Наработка, h"')]
)
def test_a_quantity_without_a_unit_is_refused(header, advice):
    assert refusal(f"car;{header}\n1;6\n", CARS) == (
        f'log, row 1: the header "{header}" gives no unit. Add it, as in {advice}.'
    )


def test_the_cells_may_give_the_unit_instead():
    assert list(read("car;Пробег\n1;6 км\n2;1,5 тыс. км\n", CARS).run_km) == [6, 1500]


def test_time_is_a_number_or_a_timestamp_by_its_header():
    assert read_with_account("flight,time\nF,2024-01-01 10:00\n", STATES)[0].has("time")
    assert list(read("flight;Время, мин;Lateral (m)\nF;2;7\n", STATES).time_s) == [120]


def test_a_missing_column_names_the_nearest_header_and_the_remedy():
    assert 'columns: {run_km: "Run of the car"}' in refusal("car;Run of the car\n1;6\n", CARS)


def test_a_table_with_no_header_is_refused():
    assert 'there is no column "Car" (car). The headers are: "1", "6"' in refusal("1,6\n2,7\n", CARS)


def test_two_headers_for_one_column_are_refused_until_one_is_named():
    data = "car;Пробег, км;Наработка, км\n1;6;7\n"
    assert 'B "Пробег, км" and C "Наработка, км" could both be run_km' in refusal(data, CARS)
    assert list(read(data, CARS, columns={"run_km": "наработка, км"}).run_km) == [7]


@pytest.mark.parametrize("header", ["Restoraton (h)", "Restoration, shifts", "Date of repair"])
def test_an_ignored_header_that_resembles_an_optional_column_is_doubted(header):
    _table, reading = read_with_account(f"car;{header};Weather\n1;6;fine\n")
    assert reading.ignored == (header, "Weather")
    assert [header in doubt for doubt in reading.doubts] == [True]


@pytest.mark.parametrize(
    ("header", "columns", "hours"),
    [
        ("T", {"operating_h": "T"}, 2),
        ("T", {"operating_days": "t"}, 48),
        ("T", {"T": "operating_days"}, 48),
        ("Days", {"operating_days": "Days"}, 48),
        ("In service (days)", {"operating_h": "In service (days)"}, 48),
        ("Hours this year", {"operating_hours": "Hours this year"}, 2),
    ],
)
def test_columns_maps_any_header(header, columns, hours):
    assert list(read(f"Wagon;{header}\n1;2\n", CARS, columns={"car": "Wagon", **columns}).operating_h) == [hours]


@pytest.mark.parametrize(
    ("header", "columns", "words"),
    [
        ("T, h", {"operating_days": "T, h"}, "differ in their unit"),
        ("T, km", {"operating_h": "T, km"}, "differ in their unit"),
        ("Service days", {"operating_h": "Service days"}, "differ in their unit"),
        ("T", {"operating_h": "U"}, 'names the header "U", which is not there'),
        ("T", {"age": "T"}, '"age" in "columns" is not a column'),
    ],
)
def test_a_wrong_mapping_is_refused(header, columns, words):
    assert words in refusal(f"car;{header}\n1;2\n", CARS, columns=columns)


@pytest.mark.parametrize(
    "header",
    [
        "Номер вагона;Наработка;\n;км;ч",
        "Номер вагона;Наработка;Наработка\n;км;ч",
        "Вагон;С начала испытаний;\nНомер вагона;Пробег, км;Наработка, ч",
        "Номер;Пробег;Наработка\nвагона;(км);(ч)",
    ],
)
def test_a_header_of_two_rows(header):
    frame = read(f"Ведомость;;\n{header}\n7;100;5\n", CARS)
    assert frame[["car", "run_km", "operating_h"]].to_dict("index") == {
        4: {"car": "7", "run_km": 100, "operating_h": 5}
    }


def test_the_account_of_a_reading():
    data = "Учёт;;\r\n;;\r\n№ п/п;Номер вагона;Пробег, тыс. км\r\n1;01;1,5\r\n2;02;2\r\nИтого;;3,5\r\n".encode("cp1251")
    _table, reading = read_with_account(data, CARS)
    assert dict(reading.facts()) == {
        "Format": "CSV",
        "Encoding": "cp1251",
        "Separator": "semicolon",
        "Decimal mark": "comma",
        "Header row": "3",
        "Rows read": "2",
        "Rows skipped": "1 (above the header); 2 (empty); 6 (totals)",
        "Columns ignored": "№ п/п",
    }
    assert reading.column_rows() == [
        ("Номер вагона", "Car (car)", "identifier"),
        ("Пробег, тыс. км", "Run (run_km)", "thousand km, converted to km"),
    ]


def test_problems_are_worded_in_russian():
    with speaking("ru"):
        assert refusal("car,run_km\n1,-5\n", CARS).startswith("log, строка 2, столбец «run_km»: -5")


def test_a_row_of_units_and_a_dividing_line_are_not_data():
    assert read("car,run_km,depot\n-,km,\n---,---,---\n1,5,x\n", CARS).run_km.to_dict() == {4: 5}
    assert "row 2" in refusal("car,run_km\nA,km\n1,5\n", CARS)
