"""Random tables, written in random forms, read back as the values that they were written from."""

import csv
import io
from datetime import date
from decimal import Decimal

import pandas as pd
from babel.dates import format_date
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.inputs.tables.samples import FAILURES, ods, read_with_account, xls, xlsx

pick = st.sampled_from
RECORDS = st.fixed_dictionaries(
    {
        "car": st.integers(10, 99_999_999).map("{:08}".format) | pick(["A-17", "Б/2", "NA"]),
        "date": st.none() | st.dates(date(1960, 1, 1), date(2049, 12, 31)),
        "run_km": st.none() | st.integers(0, 10**8).map(lambda tenths: Decimal(tenths) / 10),
        "part": pick(["", "Букса", "Колесная пара; ось", 'Кран "254", правый', "Две\nстроки", "Total loss", "1-2"]),
        "restoration_h": st.none() | st.integers(0, 5000).map(lambda tenths: Decimal(tenths) / 10),
        "class": pick(["", "design", "operation"]),
        "counted": st.none() | st.booleans(),
    }
)
# Each header, and what a value in the column's own unit is multiplied by under it.
HEADERS = {
    "car": {"car": 1, "Car number": 1, "Номер вагона": 1, "Сетевой номер вагона": 1},
    "date": {"date": 1, "Дата возникновения отказа": 1, "Дата (дд.мм.гггг)": 1},
    "run_km": {"run_km": 1, "Пробег, км": 1, "Наработка, тыс. км": Decimal("0.001"), "Mileage (km)": 1},
    "part": {"part": 1, "Узел": 1},
    "restoration_h": {"restoration_h": 1, "Restoration (min)": 60, "Время восстановления, с": 3600},
    "class": {"class": 1, "Вид отказа": 1},
    "counted": {"counted": 1, "Оценка отказа": 1},
}
CASES = [str, str.upper, str.lower, " {} ".format, lambda text: text.replace("о", "o").replace("е", "e")]
DATES = [("yyyy-MM-dd", "en"), ("dd.MM.yyyy", "ru"), ("d.M.yy", "ru"), ("long", "ru"), ("medium", "ru"), ("long", "en")]
NUMBERS = [(".", ""), (",", ""), (",", " "), (".", " ")]
YES_NO = [("no", "yes"), ("Нет", "Да"), ("0", "1"), ("-", "+"), ("не учитываемый", "учитываемый")]


@st.composite
def cell_writers(draw, native):
    (pattern, locale), (mark, space), answers = draw(pick(DATES)), draw(pick(NUMBERS)), draw(pick(YES_NO))
    language = draw(pick([0, 1]))

    def write(key, value, scale):
        if value is None or value == "":
            return ""
        if key == "class":
            return FAILURES[key].choices[value][language]
        if key == "car" and native and value[0] in "123456789":
            return int(value)
        if isinstance(value, Decimal):
            text = f"{value * scale:,.4f}".replace(",", space).replace(".", mark)
            return float(value * scale) if native else text
        if isinstance(value, str) or native:
            return value
        return answers[value] if key == "counted" else format_date(value, pattern, locale).replace("\u202f", " ")

    return write


@st.composite
def files(draw, records):
    """A file that holds the records, and the row that each is in."""
    workbook = draw(pick([None, None, None, xlsx, xls, ods]))
    write = draw(cell_writers(native=bool(workbook) and draw(st.booleans())))
    keys = draw(st.permutations([*HEADERS, "extra", "gap"]))
    headers = {key: draw(pick(list(HEADERS[key]))) for key in HEADERS}
    case = draw(pick(CASES))
    rows = draw(pick([[], [[]], [["Журнал отказов, 2024"], []], [["Депо", "Лиски"], ["Дата", "01.02.2024"]]]))[:]
    rows.append([case(headers.get(key, "Примечание" * (key == "extra"))) for key in keys])
    rows += [list(range(1, len(keys) + 1))] * draw(st.booleans())
    numbers = []
    for record in records:
        rows += [[""] * len(keys)] * draw(pick([0, 0, 1]))
        cells = {key: write(key, value, HEADERS[key][headers[key]]) for key, value in record.items()}
        rows.append([cells.get(key, "см. акт" * (key == "extra")) for key in keys])
        numbers.append(len(rows))
    rows += [["Итого:", *("100" * (key == "run_km") for key in keys[1:])]] * draw(st.booleans())
    return workbook({"Лист1": rows}) if workbook else draw(text_files(rows)), numbers


@st.composite
def text_files(draw, rows):
    separator, end = draw(pick(",;\t")), draw(pick(["\n", "\r\n"]))
    file = io.StringIO(newline="")
    file.write(f"sep={separator}{end}" * draw(st.booleans()))
    quoting = draw(pick([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    csv.writer(file, delimiter=separator, lineterminator=end, quoting=quoting).writerows(rows)
    return file.getvalue().encode(draw(pick(["utf-8", "utf-8-sig", "utf-16", "cp1251", "cp866", "koi8-r"])))


def as_read(value):
    if isinstance(value, Decimal):
        return float(value)
    return pd.Timestamp(value) if isinstance(value, date) else value


@settings(derandomize=True, max_examples=120, deadline=None, database=None)
@given(st.lists(RECORDS, max_size=6), st.data())
def test_any_form_reads_back_exactly(records, data):
    file, numbers = data.draw(files(records))
    table, reading = read_with_account(file)
    frame = table.frame[list(HEADERS)].astype(object)
    assert frame.where(frame.notna(), None).to_dict("index") == {
        number: {key: as_read(value) for key, value in record.items()}
        for number, record in zip(numbers, records, strict=True)
    }
    skipped = [row for rows in reading.skipped for first, last in rows.ranges for row in range(first, last + 1)]
    accounted = sorted([*numbers, *skipped, *range(reading.header_rows[0], reading.header_rows[1] + 1)])
    assert accounted == list(range(1, len(accounted) + 1))
