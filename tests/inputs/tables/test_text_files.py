import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relia.inputs.tables import delimited
from relia.inputs.tables.splitting import regular_rows
from tests.inputs.tables.samples import CARS, read, read_with_account, refusal

RUSSIAN = "Номер вагона;Узел\r\n1;Колёсная пара\r\n2;Букса\r\n"


@pytest.mark.parametrize(
    ("codec", "named"),
    [
        ("utf-8", "UTF-8"),
        ("utf-8-sig", "UTF-8"),
        ("utf-16", "UTF-16"),
        ("utf-16-le", "UTF-16-LE"),
        ("utf-16-be", "UTF-16-BE"),
        ("utf-32", "UTF-32"),
        ("cp1251", "cp1251"),
        ("cp866", "cp866"),
        ("koi8-r", "KOI8-R"),
    ],
)
@pytest.mark.parametrize("case", [str, str.upper])
def test_encodings_are_told_apart(codec, named, case):
    table, reading = read_with_account(case(RUSSIAN).encode(codec))
    assert list(table.frame.part) == [case("Колёсная пара"), case("Букса")]
    assert (reading.encoding, reading.separator, reading.doubts) == (named, ";", ())


@pytest.mark.parametrize("codec", ["cp1251", "cp866", "koi8-r"])
@pytest.mark.parametrize("part", ["Тормоз", "ТОРМОЗ", "автосцепка", "Боковая рама", "ВОЗДУХОРАСПРЕДЕЛИТЕЛЬ", "Букса"])
def test_one_russian_word_under_english_headers_shows_its_code_page(codec, part):
    assert list(read(f"car,part\n1,{part}\n".encode(codec)).part) == [part]


@pytest.mark.parametrize("part", ["Boîte d’essieu", "Drehgestell, Träger", "Válvula – 5°", "Façade à côté"])
def test_western_text_is_not_taken_for_russian(part):
    assert list(read(f"car;part\n1;{part}\n".encode("cp1252")).part) == [part]


def test_too_little_text_to_tell_the_code_page_is_doubted_until_it_is_stated():
    data = "car,part\n1,Е\n".encode("koi8-r")
    assert "encoding" in read_with_account(data)[1].doubts[0]
    table, reading = read_with_account(data, encoding="koi8-r")
    assert (list(table.frame.part), reading.doubts) == (["Е"], ())


@pytest.mark.parametrize("stated", ["cp9999", "zip", "rot13", "idna", "unicode_escape"])
def test_an_unknown_encoding_is_refused(stated):
    assert f'"{stated}" is not an encoding' in refusal("car\n1\n", encoding=stated)


def test_two_encodings_in_one_file_are_refused_by_line():
    assert "line 4: the text is not valid UTF-8" in refusal(RUSSIAN.encode() + "3;Рама\r\n".encode("cp1251"))


def test_a_stray_byte_in_utf_8_with_no_russian_word_is_refused():
    data = "car,part\n1,Kühler\n2,Träger\n3,Öl\n4,Tür\n5,x".encode() + b"\xff\n"
    assert "line 6: the text is not valid UTF-8" in refusal(data)


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_separators_and_line_ends(separator, end):
    frame = read(f'car{separator}part{end}1{separator}"a,b;c\td{end}""e"""{end}2{separator}3" pipe')
    assert frame.part.to_dict() == {2: 'a,b;c\td\n"e"', 3: '3" pipe'}


def test_the_separator_line_is_obeyed_and_has_no_row_number():
    assert read("sep=~\r\ncar~part\r\n1~a;b\r\n").part.to_dict() == {2: "a;b"}


def test_a_comma_in_a_header_is_not_the_separator():
    assert list(read("Номер вагона;Пробег, тыс. км\n1;66,1005\n", CARS).run_km) == [66100.5]


def test_an_unquoted_decimal_comma_is_refused():
    assert 'row 3: there are more cells than headers, from "5"' in refusal("car,run_km\n1,10\n2,20,5\n", CARS)


def test_a_row_that_may_have_shifted_is_doubted():
    _table, reading = read_with_account("car,run_km,depot\n1,10,\n2,20,5,\n3,30,\n", CARS)
    assert "first row 3" in reading.doubts[0]


@pytest.mark.parametrize(
    "rows", ['1,"open,x\n2,b,x\n3,c,x\n', '1,"open,x\n2,"b",x\n', '1,",x\n2,",x\n', '1,a,"cut sho']
)
def test_a_stray_quote_never_swallows_rows(rows):
    assert "row 2: a cell opens a quote" in refusal("car,part,remark\n" + rows)


def test_a_file_that_ends_inside_a_row_is_refused():
    assert "row 3: the file ends in the middle" in refusal("car,run_km,part\n1,100,a\n2,20")


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(st.lists(st.sampled_from(['"', '""', '"a,я"', ",", "\n", "\r\n", "\r", "a", "я"]), max_size=12).map("".join))
def test_the_quick_split_agrees_with_the_csv_module_or_declines(text):
    rows = regular_rows(text + "\n", ",")
    if rows is not None:
        assert rows.tolist() == [row or [""] for row in csv.reader(io.StringIO(text + "\n", newline=""), strict=True)]


def test_rows_keep_their_numbers_from_batch_to_batch(monkeypatch):
    monkeypatch.setattr(delimited, "_BATCH", 16)
    parts = ['a "b", c', "d", "two\nlines", "e", "f", "g", "h"] * 9
    file = io.StringIO(newline="")
    csv.writer(file).writerows([["Log"], [], ["car", "part"], *enumerate(parts, start=10)])
    assert read(file.getvalue()).part.to_dict() == dict(enumerate(parts, start=4))


def test_text_in_a_code_page_of_another_script_is_doubted():
    assert read_with_account("car,part\n1,車輪とブレーキの故障\n".encode("cp932"))[1].doubts
