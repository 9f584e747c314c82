import contextlib
import io
import random
import struct
import zipfile
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msoffcrypto.format.ooxml import OOXMLFile

from relia.errors import InputError
from relia.inputs.fields import TableSource
from relia.inputs.tables import limits
from tests.inputs.tables.samples import CARS, FAILURES, STATES, ods, read, reader_of, refusal, xls, xlsx

ROWS = [["car", "run_km", "date"], *([number, 10.5 * number, date(2024, 1, number)] for number in range(1, 20))]
every_format = pytest.mark.parametrize("write", [xlsx, xls, ods])


def archive(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as target:
        for name, content in parts.items():
            target.writestr(name, content)
    return file.getvalue()


def changed(workbook, part, old, new):
    source = zipfile.ZipFile(io.BytesIO(workbook))
    parts = {name: source.read(name) for name in source.namelist()}
    assert old in parts[part]
    return archive(parts | {part: parts[part].replace(old, new)})


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf\r\n", "is empty"),
        (b";;;\n;;;\n", "is empty"),
        (random.Random(1).randbytes(5000), "is not a table"),
        (b"car,run_km\n1,2\n" + bytes(100), "is not a table"),
        (b"%PDF-1.7\n", "is not a table"),
        (b"<html><table><tr><td>car", "ends in the middle of a table"),
        (archive({"word/document.xml": "<a/>"}), "with no table in it"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "is damaged"),
        ("car,run_km\n1,2\n".encode("utf-16")[:-1], "not valid UTF-16"),
    ],
    ids=range(10),
)
def test_what_is_no_table_is_refused_by_name(data, words):
    message = refusal(data, CARS)
    assert message.startswith("log")
    assert words in message


@every_format
def test_the_extension_does_not_matter(write):
    reader = reader_of(**{"a.csv": write({"S": ROWS}), "b.xlsx": "car,run_km\n1,2\n"})
    assert [len(reader.read(CARS, TableSource(file=name)).frame) for name in ("a.csv", "b.xlsx")] == [19, 1]


def test_a_password_is_named():
    locked = io.BytesIO()
    OOXMLFile(io.BytesIO(xlsx({"S": ROWS}))).encrypt("secret", locked)
    manifest = "<m:manifest xmlns:m='m'><m:file-entry><m:encryption-data/></m:file-entry></m:manifest>"
    for data in (locked.getvalue(), archive({"content.xml": b"\x93\x01", "META-INF/manifest.xml": manifest})):
        assert "protected by a password" in refusal(data)


@every_format
def test_a_workbook_cut_short_is_refused_or_read_whole(write):
    data = write({"S": ROWS})
    whole = read(data)
    for length in range(4, len(data), 97):
        with contextlib.suppress(InputError):
            assert read(data[:length]).equals(whole)


@every_format
def test_flipped_bytes_give_no_traceback(write):
    data, generator = write({"S": ROWS}), random.Random(2)
    refused = 0
    for _attempt in range(60):
        damaged = bytearray(data)
        for _byte in range(4):
            damaged[generator.randrange(len(data))] = generator.randrange(256)
        try:
            read(bytes(damaged))
        except InputError:
            refused += 1
    assert refused


CELLS = st.lists(st.sampled_from([*"0123456789.,-+e:/ \"'T#%\u00a0\u200b−Z²", "км", "мая", "12", "2024", "Итого", "h"]))


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(st.lists(st.lists(CELLS.map("".join), max_size=9), max_size=4), st.sampled_from([FAILURES, STATES]))
def test_any_cells_are_read_or_refused_by_name(rows, spec):
    text = "\n".join(map(";".join, [[column.key for column in spec.columns], *rows]))
    try:
        assert len(read(text, spec)) <= len(rows)
    except InputError as error:
        assert all(problem.startswith("log") for problem in error.problems)


def test_too_many_rows(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 3)
    assert len(read('car,part\n1,"a\nb\nc"\n2,d\n3,e\n')) == 3
    for data in ("car\n1\n2\n3\n4", xlsx({"S": ROWS}), ods({"S": ROWS})):
        assert "5,000,000 rows" in refusal(data)


def test_too_many_columns():
    assert len(read("car" + ",x" * 999 + "," * 5000 + "\n1" + "," * 5999)) == 1
    wide = {"S": [["car", *["x"] * 1000]]}
    for data in ("car" + ",x" * 1000, "car\n1" + ",x" * 1000, "car\n" + "," * 9_000_000, xlsx(wide), ods(wide)):
        assert "1,000 columns" in refusal(data)


def test_a_stray_cell_far_away_is_refused_before_the_sheet_is_loaded():
    stray = b'<row r="1000000"><c r="ZZ1000000"><v>1</v></c></row></sheetData>'
    data = changed(xlsx({"S": ROWS}), "xl/worksheets/sheet1.xml", b"</sheetData>", stray)
    assert "row 1000000 and column ZZ" in refusal(data)


def test_repeats_in_ods_are_counted_and_not_expanded():
    def with_row(cell):
        row = b'<table:table-row table:number-rows-repeated="2000000000">%s</table:table-row></table:table>' % cell
        return changed(ods({"S": ROWS}), "content.xml", b"</table:table>", row)

    assert len(read(with_row(b'<table:table-cell table:number-columns-repeated="2000000000"/>'))) == 19
    assert "5,000,000 rows" in refusal(with_row(b'<table:table-cell office:value-type="float" office:value="1"/>'))


@pytest.mark.parametrize(("size", "words"), [(600_000_000, "unpacks to more than the limit of 500 MB"), (9, "damaged")])
def test_the_size_that_an_archive_states_is_limited_and_checked(size, words):
    data = bytearray(xlsx({"S": ROWS}))
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, size)
    assert words in refusal(bytes(data))


def test_xml_entities_are_not_expanded():
    assert "damaged" in refusal(archive({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}))
