import pytest

from relia.errors import InputError, Problems
from relia.inputs.fields import TableSource
from tests.inputs.tables.samples import CARS, FAILURES, read, read_with_account, reader_of, refusal, skipped


def test_every_row_is_read_or_accounted_for():
    rows = [
        "Форма 1;;;",
        "",
        "№;Номер вагона;Пробег, км;Депо",
        "1;2;3;4",
        "1;61200002;100;Лиски",
        "  ; ;;",
        "Итого по депо Лиски;;100;",
        "№;Номер вагона;Пробег, км;Депо",
        "2;61200374;200;Орёл",
        "3;;;",
        "ВСЕГО:;2;300;х",
        ";Начальник депо;________;",
        ";;;",
    ]
    table, reading = read_with_account("\n".join(rows), CARS)
    assert table.frame.run_km.to_dict() == {5: 100, 9: 200}
    assert skipped(reading) == {
        "above the header": [(1, 1)],
        "empty": [(2, 2), (6, 6)],
        "column numbers": [(4, 4)],
        "totals": [(7, 7), (11, 11)],
        "the header again": [(8, 8)],
        "empty in every column that is read": [(10, 10)],
        "a note or a signature": [(12, 12)],
    }


@pytest.mark.parametrize("label", ["Total", "TOTAL:", "Grand total", "Итoго", "Среднее", "Total run", "Σ", ""])
def test_a_totals_row_is_not_a_car(label):
    assert list(read(f"car;run_km\nA;10,5\nB;20\n{label};30,5\n", CARS).car) == ["A", "B"]


def test_a_last_row_with_no_car_that_is_not_the_sum_is_refused():
    assert 'row 4, column "car": the cell is empty' in refusal("car,run_km\nA,10\nB,20\n,31\n", CARS)


def test_data_that_starts_like_a_total_is_data():
    assert list(read("part,car\nTotal loss,1\nTotal,2\nСумматор,3\n").car) == ["1", "2", "3"]
    assert list(read("car,run_km\nTOTAL-1,5\n#2,6\n", CARS).car) == ["TOTAL-1", "#2"]


def test_cars_numbered_from_one_are_not_the_numbers_of_the_columns():
    assert list(read("car,run_km\n1,2\n2,5\n", CARS).car) == ["1", "2"]
    table, reading = read_with_account("car,run_km\n1,2\n61200002,5\n", CARS)
    assert list(table.frame.car) == ["61200002"]
    assert "row 2 was skipped" in reading.doubts[0]


def test_a_car_after_an_empty_row_is_not_a_note():
    assert list(read("car,part\n1,a\n\nA-2,\n\nChecked by the depot,\n").car) == ["1", "A-2"]


def test_a_header_alone():
    frame = read("car,date,run_km,counted\n")
    assert frame.empty
    assert frame.dtypes.equals(read("car\n1\n").dtypes)
    assert refusal("car,run_km\n", CARS) == "log has a header but no rows. Fill in the table."


def test_an_optional_column_left_empty_is_as_good_as_absent():
    table, _reading = read_with_account("car,run_km,operating_h,depot\n1,5,,\n", CARS)
    assert [key for key in table.frame if table.has(key)] == ["car", "run_km"]


def test_a_repeated_identifier_names_both_rows():
    assert 'row 4, column "car": 007 is already in row 2' in refusal("car,run_km\n007,1\n7,1\n007,2\n", CARS)


def test_the_first_twenty_problems_are_listed_by_row_and_all_are_counted():
    lines = refusal("car,run_km,date\n" + "1,-1,never\n" * 30).splitlines()
    assert [line.split(", ")[1] for line in lines[:4]] == ["row 2", "row 2", "row 3", "row 3"]
    assert lines[20:] == ["… and 40 more problems (60 in all)."]


def test_the_problems_of_several_tables_come_at_once():
    reader = reader_of(a="car,run_km\n1,x\n", b="car,date\n1,x\n", c="car\n1\n")
    with pytest.raises(InputError) as caught:
        reader.read_together((CARS, TableSource(file="a")), (FAILURES, TableSource(file="b")))
    assert [problem[:8] for problem in caught.value.problems] == ["a, row 2", "b, row 2"]
    absent, present = reader.read_together((CARS, None), (FAILURES, TableSource(file="c")))
    assert (absent, list(present.frame.car)) == (None, ["1"])


def test_a_method_refuses_a_row_with_the_cell_as_typed():
    table, _reading = read_with_account("Car;Пробег, тыс. км\n\n{a};1,50\nb;1\n", CARS)
    problems = Problems()
    table.refuse(problems, table.frame.run_km > 1000, "run_km", lambda row: f"{{value}} of {table.frame.car[row]}")
    with pytest.raises(InputError) as caught:
        problems.raise_any()
    assert str(caught.value) == 'log, row 3, column "Пробег, тыс. км": 1,50 of {a}'
