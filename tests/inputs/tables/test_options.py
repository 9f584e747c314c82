"""The options that make one table of several files, pick its rows, and work out its columns."""

import pytest

from relia.errors import InputError, Problems
from relia.inputs.fields import TableSource
from relia.inputs.files import Files
from relia.inputs.parameter_file import files_by_pattern
from relia.inputs.tables import TableReader
from relia.methods.freight_car.tables import CARS, FAILURES
from tests.inputs.tables.samples import read, read_with_account, reader_of, refusal, skipped, xlsx

DEPOTS = {"depot-2.csv": "car,run_km\n1,5\n", "DEPOT-10.csv": "Пробег, тыс. км;Вагон\n7;2\n", "other.csv": "x"}


def test_a_pattern_finds_the_same_files_on_disk_and_in_a_report(tmp_path):
    for name, text in {**DEPOTS, "~$depot-2.csv": "", "p.yaml": "data: {cars: '*depot-*.csv'}"}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    for reader in (TableReader(Files(tmp_path)), reader_of(**DEPOTS)):
        frame = reader.read(CARS, TableSource(file="*depot-*.csv")).frame
        assert frame.run_km.to_dict() == {"2 (depot-2.csv)": 5, "2 (DEPOT-10.csv)": 7000}
    assert files_by_pattern(Files(tmp_path), "p.yaml") == {"depot-2.csv", "DEPOT-10.csv"}
    with pytest.raises(InputError, match="no file has such a name"):
        Files(tmp_path).matching("yard-*.csv")


def test_a_problem_names_its_own_file_and_header():
    table = reader_of(**DEPOTS).read(CARS, TableSource(file=["depot-2.csv", "DEPOT-10.csv"]))
    problems = Problems()
    table.refuse(problems, table.frame.run_km > 100, "run_km", "{value} is too far. Correct it.")
    with pytest.raises(InputError) as caught:
        problems.raise_any()
    (problem,) = caught.value.problems
    assert (problem.file, problem.row, problem.column) == ("DEPOT-10.csv", 2, "Пробег, тыс. км")
    assert (problem.value, problem.remedy) == ("7", "Correct it.")


def test_a_car_in_two_files_is_refused():
    with pytest.raises(InputError, match=r"b, row 2.*already in row 2 \(a\)"):
        reader_of(a="car,run_km\n1,5\n", b="car,run_km\n1,6\n").read(CARS, TableSource(file=["a", "b"]))


def test_all_sheets_but_those_of_another_table():
    sheets = {"Fleet": [["car", "run_km"], [1, 5]], "H1": [["car", "run_km", "class"], [1, 2, "design"]]}
    reader = reader_of(log=xlsx({**sheets, "H2": [["class", "run_km", "car"], ["external", 3, 1]]}))
    every = TableSource(file="log", sheet="*")
    cars, failures = reader.read_together((CARS, every), (FAILURES, every))
    assert (list(cars.frame.run_km), failures.frame.run_km.to_dict()) == ([5], {"2 (H1)": 2, "2 (H2)": 3})
    assert not any(reading.doubts for reading in reader.readings)


def test_a_sheet_that_sums_up_the_others_is_doubted():
    header, one, two = ["car", "class"], [1, "design"], [2, "design"]
    reader = reader_of(log=xlsx({"A": [header, one], "B": [header, two], "All": [header, one, two]}))
    reader.read(FAILURES, TableSource(file="log", sheet="*"))
    assert "counted again" in reader.readings[-1].doubts[0]
    assert len(reader.read(FAILURES, TableSource(file="log", sheet="*", repeated="same")).frame) == 2


LOG = "car;Вид отказа;Модель\n1;конструктивный;12-132\n2;внешний;12-132\n3;?;13-401\n"


def test_where_picks_rows_before_their_cells_are_judged():
    table, reading = read_with_account(LOG, FAILURES, where={"Модель": "12–132"})
    assert (list(table.frame.car), reading.doubts) == (["1", "2"], ())
    assert skipped(reading) == {'not selected by "where"': [(4, 4)]}
    assert list(read(LOG, FAILURES, where={"class": ["design"]}).car) == ["1"]


def test_where_knows_the_columns_of_the_other_table():
    reader, only = reader_of(a="car,run_km,model\n1,5,12-132\n", b=LOG), {"model": "12-132"}
    tables = reader.read_together(
        (CARS, TableSource(file="a", where=only)), (FAILURES, TableSource(file="b", where=only))
    )
    assert [len(table.frame) for table in tables] == [1, 2]


@pytest.mark.parametrize(
    ("data", "where", "words"),
    [
        (LOG, {"Модель": "12-133"}, 'no row has "12-133"'),
        (LOG + "4;внешний;\n", {"Модель": "12-132"}, "left out row 5"),
        ("car;date;class\n1;01.02.2024;design\n2;02.02.2024;\n3;;\n", {"class": "*"}, "left out row 3 (1 such"),
    ],
)
def test_where_may_not_lose_failures_unseen(data, where, words):
    assert words in read_with_account(data, FAILURES, where=where)[1].doubts[0]


def test_own_codes_are_replaced_and_shown():
    data, codes = xlsx({"S": [["car", "class"], [1, 1], [2, "02"]]}), {"class": {"01": "design", "02": "external"}}
    table, reading = read_with_account(data, FAILURES, values=codes)
    assert list(table.frame["class"]) == ["design", "external"]
    assert '"01" → "design" (1)' in reading.columns[1].how
    assert 'values: {class: {"02": …}}' in refusal(data, FAILURES)


def test_a_difference_and_a_sum():
    readings = {"run_km": {"end": "B, тыс. км", "start": "A, км"}}
    assert list(read("car;A, км;B, тыс. км\n1;100,5;2\n", CARS, columns=readings).run_km) == [1899.5]
    assert "below the reading at the start" in refusal("car;A, км;B, тыс. км\n1;3000;2\n", CARS, columns=readings)
    assert "only one of the two" in refusal("car;A, км;B, тыс. км\n1;;2\n", CARS, columns=readings)
    quarters = {"run_km": {"sum": ["I", "II"]}}
    assert list(read("car;Пробег, тыс. км;\n;I;II\n1;5;6\n2;-;1\n", CARS, columns=quarters).run_km) == [11000, 1000]
    assert '"III" was ignored' in read_with_account("car;I;II;III\n1;5;6;7\n", CARS, columns=quarters)[1].doubts[0]


def test_a_time_between_two_moments():
    data = "car;date;class;Out\n1;01.02.2024 10:00;design;02.02.2024 12:30"
    assert list(read(data, FAILURES, columns={"restoration_h": {"end": "Out", "start": "date"}}).restoration_h) == [
        26.5
    ]


def test_repeated_rows_are_added_or_must_agree():
    data = "car;run_km;prior_run_km;depot\n1;5;100;A\n2;7;;A\n1;6;100;B\n"
    assert "repeated: sum" in refusal(data, CARS)
    frame = read(data, CARS, repeated="sum")
    assert (list(frame.run_km), frame.prior_run_km.iloc[0], list(frame.depot)) == ([11, 7], 100, ["A; B", "A"])
    assert "6 differs from row 2" in refusal(data, CARS, repeated="same")


def test_totals_are_not_added_up_unseen():
    data = "car;run_km\n1;5\n1;5\n2;7\n2;\n"
    assert "repeated: same" in refusal(data, CARS)
    assert list(read(data, CARS, repeated="same").run_km) == [5, 7]
    assert "totals already" in read_with_account(data, CARS, repeated="sum")[1].doubts[0]


def test_a_row_of_several_failures_has_one_problem():
    table, _reading = read_with_account("car,class,count\n1,design,3\n2,design,\n", FAILURES)
    assert list(table.frame.index) == ["2/1", "2/2", "2/3", "3"]
    problems = Problems()
    table.refuse(problems, table.frame.car == "1", "car", "wrong")
    assert problems.total == 1
    assert "limit of 5,000,000" in refusal("car,class,count\n1,design,1e12\n", FAILURES)
