"""Web pages, XML 2003, XLSB, Excel 95, DBF and Word. The files are written here from the formats' descriptions."""

import io
import random
import struct
import zipfile
from datetime import datetime

import docx
import pytest

from relia.errors import InputError
from tests.inputs.tables.samples import CARS, FAILURES, ods, read, read_with_account, refusal, saved, skipped
from tests.inputs.tables.test_damaged_files import archive

ROWS = [["Номер вагона", "Пробег, км", "Депо"], ["007", 10.5, "Южное"], ["008", 20, "Северное"]]


def web_page(rows, codec="cp1251"):
    cells = "".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows)
    return f"<html><meta charset={codec}><table><tr><td><table>{cells}</table></table>".encode(codec)


def xml_2003(rows):
    def cell(value):
        return f'<Cell><Data ss:Type="{"String" if isinstance(value, str) else "Number"}">{value}</Data></Cell>'

    body = "".join(f"<Row>{''.join(map(cell, row))}</Row>" for row in rows)
    return (
        f'<?xml version="1.0"?><Workbook><Worksheet ss:Name="S"><Table>{body}</Table></Worksheet></Workbook>'.encode()
    )


def word(*tables):
    document = docx.Document()
    for rows in tables:
        table = document.add_table(len(rows), len(rows[0]))
        for cell, value in zip(table._cells, (value for row in rows for value in row), strict=True):
            cell.text = str(value)
        document.add_paragraph()
    return saved(document)


def dbf(rows, deleted=()):
    fields = [(b"CAR", b"C", 8), (b"RUN_KM", b"N", 8), (b"DEPOT", b"C", 12)]
    header = struct.pack("<4BIHH20x", 3, 124, 1, 1, len(rows) - 1, 33 + 32 * len(fields), 29)
    header += b"".join(struct.pack("<11sc4xB15x", *field) for field in fields) + b"\r"
    lines = (f"{' *'[n in deleted]}{car:8}{run:8}{depot:12}" for n, (car, run, depot) in enumerate(rows[1:]))
    return header + "".join(lines).encode("cp866") + b"\x1a"


def excel_95(rows):
    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def cell(row, column, value):
        if isinstance(value, str):
            return record(0x204, struct.pack("<4H", row, column, 0, len(value)) + value.encode("cp1251"))
        return record(0x203, struct.pack("<3Hd", row, column, 0, value))

    def book(sheet_at):
        styles = record(0xE0, struct.pack("<3H10x", 0, 0, 0xFFF5)) * 16
        font = record(0x31, struct.pack("<5H4BB", 200, 0, 8, 400, 0, 0, 0, 0, 0, 1) + b"A")
        sheet = record(0x85, struct.pack("<IHB", sheet_at, 0, 1) + b"S")
        return record(0x809, struct.pack("<4H", 0x500, 5, 3515, 1995)) + font + styles + sheet + record(0xA)

    cells = b"".join(cell(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row))
    return book(len(book(0))) + record(0x809, struct.pack("<4H", 0x500, 16, 3515, 1995)) + cells + record(0xA)


def xlsb(rows, last_row=None):
    def record(kind, body=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        place = struct.pack("<II", column, 0)
        if value == "#N/A":
            return record(3, place + b"\x2a")
        return record(6, place + text(value)) if isinstance(value, str) else record(5, place + struct.pack("<d", value))

    numbered = [*enumerate(rows), *([(last_row, [""] * 900)] if last_row else [])]
    cells = b"".join(record(0, struct.pack("<I21x", n)) + b"".join(map(cell, range(999), row)) for n, row in numbered)
    extent = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, 2))
    sheets = record(143) + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("S")) + record(144)
    link = '<Relationship Id="rId1" Type="x/worksheet" Target="worksheets/sheet1.bin"/>'
    return archive(
        {
            "xl/workbook.bin": record(131) + sheets + record(157, bytes(26)) + record(132),
            "xl/_rels/workbook.bin.rels": f"<Relationships>{link}</Relationships>",
            "xl/worksheets/sheet1.bin": record(129) + extent + record(145) + cells + record(146) + record(130),
        }
    )


@pytest.mark.parametrize("write", [web_page, xml_2003, word, dbf, excel_95, xlsb])
def test_each_format_gives_the_table(write):
    table, reading = read_with_account(write(ROWS), CARS)
    assert table.frame[["car", "run_km", "depot"]].to_numpy().tolist() == ROWS[1:]
    assert not reading.doubts


def test_a_page_with_merged_cells_a_script_and_a_footnote():
    page = (
        "<table><tr><th rowspan=2>Car<th colspan=2>Наработка<tr><th>км<th>ч<script>1</script>"
        "<tr><td>7<td x:num='70010.25'>70&nbsp;010<td>5</table>"
    )
    assert read(page, CARS)[["run_km", "operating_h"]].to_numpy().tolist() == [[70010.25, 5]]
    assert "is not a number" in refusal(page.replace("<td>5", "<td>5<sup>1</sup>"), CARS)


def test_a_table_split_over_pages_is_one_table():
    signatures = [["Начальник депо", "________"]]
    assert list(read(word(ROWS[:2], [ROWS[0], ROWS[2]], [["009", 1, ""]], signatures), CARS).run_km) == [10.5, 20, 1]


def test_tracked_changes_are_read_as_accepted():
    source = zipfile.ZipFile(io.BytesIO(word(ROWS)))
    change = b"<w:del><w:r><w:delText>20</w:delText></w:r></w:del><w:ins><w:r><w:t>30</w:t></w:r></w:ins>"
    text = source.read("word/document.xml").replace(b"<w:r><w:t>20</w:t></w:r>", change)
    assert list(read(archive({"word/document.xml": text}), CARS).run_km) == [10.5, 30]


def test_xml_with_skipped_cells_dates_and_comments():
    cells = (
        b'<Row ss:Index="4"><Cell><Data ss:Type="String">7</Data><Comment><Data>new</Data></Comment></Cell>'
        b'<Cell ss:Index="3"><Data ss:Type="DateTime">2024-03-01T00:00:00.000</Data></Cell></Row></Table>'
    )
    frame = read(xml_2003([["car", "part", "date"]]).replace(b"</Table>", cells), FAILURES)
    assert frame[["car", "part", "date"]].to_dict("index") == {
        4: {"car": "7", "part": "", "date": datetime(2024, 3, 1)}
    }


def test_a_deleted_record_is_accounted_for():
    table, reading = read_with_account(dbf(ROWS, deleted=[0]), CARS)
    assert (list(table.frame.car), skipped(reading)) == (["008"], {"marked as deleted": [(2, 2)]})
    assert "cut short" in refusal(dbf(ROWS)[:-10], CARS)


def test_the_limits_hold_and_nothing_is_expanded():
    far = xml_2003(ROWS).replace(b"<Row>", b'<Row ss:Index="900000000">', 1)
    assert "5,000,000 rows" in refusal(far, CARS)
    assert "20,000,000 cells" in refusal(xlsb(ROWS, last_row=1_000_000), CARS)
    assert "1,000 columns" in refusal("<table><tr><td colspan=9999999>car<td>x</table>", CARS)
    assert "damaged" in refusal(xml_2003(ROWS).replace(b"?>", b'?><!DOCTYPE a [<!ENTITY b "c">]>'), CARS)
    assert "spreadsheet's error" in refusal(xlsb([*ROWS, ["9", "#N/A"]]), CARS)


def part_of(data, name):
    source = zipfile.ZipFile(io.BytesIO(data))
    kept = {each: source.read(each) for each in source.namelist() if each == name or each.startswith("xl/")}
    return kept[name], lambda part: archive(kept | {name: part})


SOUND = {
    "text": lambda: ("\n".join(";".join(map(str, row)) for row in ROWS).encode(), bytes),
    "web page": lambda: (web_page(ROWS), bytes),
    "XML 2003": lambda: (xml_2003(ROWS), bytes),
    "DBF": lambda: (dbf(ROWS), bytes),
    "Word": lambda: part_of(word(ROWS), "word/document.xml"),
    "ODS": lambda: part_of(ods({"S": ROWS}), "content.xml"),
    "XLSB": lambda: part_of(xlsb(ROWS), "xl/worksheets/sheet1.bin"),
}


@pytest.mark.parametrize("kind", SOUND)
def test_any_bytes_give_a_table_or_a_refusal_that_names_the_file(kind, rounds=60):
    (sound, packed), generator, refused = SOUND[kind](), random.Random(13), 0
    for _round in range(rounds):
        data = bytearray(sound)
        for _change in range(generator.randint(1, 3)):
            at, source, size = generator.randrange(len(data)), generator.randrange(len(data)), generator.randint(1, 30)
            data[at : at + generator.choice([0, 1, size])] = generator.choice(
                [generator.randbytes(1), data[source : source + size]]
            )
        try:
            assert len(read(packed(bytes(data)), CARS)) < 10
        except InputError as error:
            refused += 1
            assert all(problem.startswith("log") and problem.file == "log" for problem in error.problems)
    assert refused
