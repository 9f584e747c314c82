import numpy as np
import pandas as pd
import pytest

from tests.inputs.tables.samples import FAILURES, STATES, read, read_with_account, refusal


def with_cells(key, cells):
    return f"car\tflight\ttime_s\t{key}\n" + "".join(f"1\tF\t0\t{cell}\n" for cell in cells)


def values(key, *cells, spec=FAILURES, **options):
    return list(read(with_cells(key, cells), spec, **options)[key])


def refused(key, *cells, spec=FAILURES, **options):
    return refusal(with_cells(key, cells), spec, **options)


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1 234,5", "1\u00a0234\u202f567", " 12 ", "+3", "1'234"], [1234.5, 1234567, 12, 3, 1234]),
        (["1,234", "0,5"], [1.234, 0.5]),
        (["1,234", "0,125"], [1.234, 0.125]),
        (["1,234", "1234,567"], [1.234, 1234.567]),
        (["1,234", "1,234.5", "2.25"], [1234, 1234.5, 2.25]),
        (["1,234", "1,234,567"], [1234, 1234567]),
        (["1.234", "1.234,5"], [1234, 1234.5]),
        (["1.234", "38.729"], [1.234, 38.729]),
        (["0,8", "1.5", ".5", "5."], [0.8, 1.5, 0.5, 5]),
        (["1e3", "1,5E+03", "2.500e-1"], [1000, 1500, 0.25]),
        (["", "-", "—", "н/д", "N/A", "1"], [np.nan] * 5 + [1]),
    ],
)
def test_numbers(cells, numbers):
    np.testing.assert_array_equal(values("run_km", *cells), numbers)


@pytest.mark.parametrize("cells", [["1,234", "85,600", "7"], ["1,234", "2.5"], ["1.234", "2,5"]])
def test_thousands_or_decimals_are_not_guessed(cells):
    message = refused("run_km", *cells)
    assert message.startswith(f'log, row 2, column "run_km": in {cells[0]} the mark may')
    assert len(message.splitlines()) == 1


def test_the_stated_decimal_mark_decides_and_is_enforced():
    assert values("run_km", "1,234", decimal=",") == [1.234]
    assert values("run_km", "1,234", decimal=".") == values("run_km", "1.234", decimal=",") == [1234]
    assert 'does not have the decimal mark "."' in refused("run_km", "0,5", decimal=".")


def test_a_point_before_three_digits_is_suspect_where_commas_are_decimal():
    assert "in 41.234 the mark may" in refusal("car;run_km;restoration_h\n1;41.234;0,8\n")
    assert "41.234" in read_with_account("car;run_km\n1;41.234\n")[1].doubts[0]


@pytest.mark.parametrize(
    "cell", ["inf", "1e999", "1_000", "12 34", "1,2,3", "0x10", "5 h", "~5", "5?", "٣", "-5", "(5)", "50%", "#ДЕЛ/0!"]
)
def test_what_is_not_a_run_is_refused_with_its_value(cell):
    assert cell in refused("run_km", "1", cell).removeprefix('log, row 3, column "run_km": ')


def test_a_count_is_whole():
    assert "1,5 is not a whole number" in refused("count", "2", "1,5")


def test_durations():
    assert values("restoration_h", "1:30", "36:00:00", "90 min", "2") == [1.5, 36, 1.5, 2]
    assert '"1:30" is not a number' in refusal("car,Restoration (min)\n1,1:30\n")
    assert '"1:75" is not a number' in refused("restoration_h", "1:75")


def test_numbers_mixed_with_words():
    frame = read(with_cells("lateral_m", ["−1,5", "AC", "", "Emergency"]), STATES)
    np.testing.assert_array_equal(frame.lateral_m, [-1.5, np.nan, np.nan, np.nan])
    assert list(frame["lateral_m:choice"]) == ["", "emergency", "", "emergency"]
    assert "nor one of: emergency" in refused("lateral_m", "bad", spec=STATES)


@pytest.mark.parametrize(
    "cell",
    [
        *("2024-03-04", "2024/3/4", "20240304", "04.03.2024", "4.3.24", "04.03.2024 г.", "2024-03-04T23:10:00+03:00"),
        *("04.03.2024 0:00", "4 марта 2024 г.", "«04» МАРТА 2024 года", "04-мар-24", "4 Mar 2024", "March 4th, 2024"),
        *("Monday, March 4, 2024", "Mar 4, 2024 1:05 PM", "2024-Mar-04"),
    ],
)
def test_dates(cell):
    assert values("date", cell) == [pd.Timestamp(2024, 3, 4)]


def test_one_day_above_twelve_settles_the_column():
    assert values("date", "03/04/2024", "13/04/2024")[0] == pd.Timestamp(2024, 4, 3)
    assert values("date", "03/04/2024", "04/13/2024")[0] == pd.Timestamp(2024, 3, 4)
    assert values("date", "3/4/24", "4/13/24")[0] == pd.Timestamp(2024, 3, 4)
    assert values("date", "03/04/2024", date_order="mdy") == [pd.Timestamp(2024, 3, 4)]
    assert values("date", "24/03/04", date_order="ymd") == [pd.Timestamp(2024, 3, 4)]


@pytest.mark.parametrize(
    "cells",
    [
        ["03/04/2024", "05/06/2024"],
        ["03-04-2024", "2024-12-31"],
        ["03/04/2024", "13/04/2024", "04/13/2024"],
        ["24/01/15", "24/03/20"],
        ["24-01-15"],
    ],
)
def test_the_order_of_day_and_month_is_not_guessed(cells):
    message = refused("date", *cells)
    assert cells[0] in message
    assert "date_order" in message


@pytest.mark.parametrize(
    "cell", ["31.02.2024", "12.31.2024", "2024", "03.2024", "March 2024", "45355", "01.01.0224", "1.1.2024 25:00", "?"]
)
def test_what_is_not_a_date_is_refused_with_its_value(cell):
    assert cell in refused("date", cell).removeprefix('log, row 2, column "date": ')


def test_timestamps():
    noon = pd.Timestamp("2024-12-31 12:00:01.5")
    assert values("time", "31.12.2024 12:00:01,5", "12/31/2024 12:00:01.5 PM", spec=STATES) == [noon] * 2
    assert values("time", "2024-12-31T15:00:01.5+03:00", "2024-12-31 12:00:01.5Z", spec=STATES) == [noon] * 2
    assert "has no time zone" in refused("time", "2024-12-31 12:00Z", "2024-12-31 12:01", spec=STATES)


def test_many_timestamps_are_read_at_once_and_a_wrong_one_is_still_named():
    times = pd.date_range("2024-01-01", periods=21_000, freq="s")
    assert values("time", *times.astype(str), spec=STATES) == list(times)
    assert "row 21002" in refused("time", *times.astype(str), "2024-02-30 00:00:00", spec=STATES)


def test_identifiers_stay_text():
    cells = [
        "007",
        " А-1 ",
        "NA",
        "1E5",
        "1.10",
        '="0012"',
        "'0013",
        "61200002.0",
        "61 200 374",
        "61,200,747",
        "\u200b9",
    ]
    expected = ["007", "А-1", "NA", "1E5", "1.10", "0012", "0013", "61200002", "61200374", "61200747", "9"]
    assert list(read("car\tpart\n" + "".join(f"{cell}\tx\n" for cell in cells)).car) == expected
    assert "rounded this to 6,12E+07" in refusal("car;part\n6,12E+07;x\n")


def test_yes_and_no():
    assert values("counted", "Yes", "ДА", "дa", "1", "+", "TRUE", "учитываемый") == [True] * 7
    assert values("counted", "no", "Нет", "0", "ЛОЖЬ", "Неучитываемый", "не учитываемый") == [False] * 6
    assert values("counted", "+", "-", "−", "нет") == [True, False, False, False]
    assert values("counted", "", "1")[0] is pd.NA
    assert len(refused("counted", "-1", "да?", "2", "maybe").splitlines()) == 4


def test_choices():
    assert values("class", "Design", "эксплуатационный", "operation", "") == ["design", "operation", "operation", ""]
    assert '"other" is not one of: design, operational' in refused("class", "other")


def test_text_stays_as_typed_but_for_a_look_alike_that_would_split_one_part_in_two():
    texts = ["=1+1", "<b>{x}</b>", "None", "-", "Кран Nº", "👨\u200d🔧", "Букса"]
    assert values("part", *texts, "Бyкca") == [*texts, "Букса"]
